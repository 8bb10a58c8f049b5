/* Looks at the cards for the doctor. It sets no mode, and takes no card from anyone. */
#pragma once

#include "base/buffer.h"
#include "platform/display/display.h"

#define SURVEY_OUTPUTS 16

struct surveyed_output {
	char name[32];
	bool is_connected;
	/* Empty with no screen. */
	char modes[800];
};

struct surveyed_card {
	char path[256];
	/* Why there is no more to say: ERROR_UNSUPPORTED for a GPU without outputs. */
	struct error problem;
	bool is_atomic, has_master;
	unsigned output_count;
	struct surveyed_output outputs[SURVEY_OUTPUTS];
};

/* What the daemon would make of a choice. */
struct surveyed_choice {
	struct display_status display;
	/* GL_RENDERER, or empty if `display.problem` says why there is no context. */
	char renderer[128];
};

/*
 * Appends a struct surveyed_card for each. Reading the screens of a free card keeps it from others
 * meanwhile; without `reads_screens`, what the kernel last saw has to do.
 */
void kms_survey_cards(bool reads_screens, struct buffer *cards);
/* Fails if the card, the output or the mode is not there. Another master is no obstacle. */
bool kms_survey_choice(const struct display_choice *choice, struct surveyed_choice *result,
		       struct error *error);
