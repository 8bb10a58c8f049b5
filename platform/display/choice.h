/* A display_choice, parsed. Empty text and zero mean "auto". */
#pragma once

#include "platform/display/display.h"

struct parsed_choice {
	char card[256], connector[32];
	unsigned width, height, refresh_millihertz;
};

/* `choice` may be NULL. */
bool display_choice_parse(const struct display_choice *choice, struct parsed_choice *parsed,
			  struct error *error);
