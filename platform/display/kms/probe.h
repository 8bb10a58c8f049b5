/* Finds a card by its connected output. Reading a screen's modes can take tens of milliseconds. */
#pragma once

#include "platform/display/choice.h"
#include "platform/display/kms/card.h"
#include "platform/display/kms/output.h"

struct kms_query {
	struct parsed_choice choice;
	/* The card and connector in use, if any. They win over others that match as well. */
	struct kms_card *held;
	uint32_t connector;
	/* A limit on the mode, or 0. */
	uint32_t max_pixels;
	/* An automatic mode keeps to it, where the screen has one of its own shape that does. */
	struct display_fit fit;
	/* Any mode within the fit's longest side is better than one past it. */
	bool needs_addressable_mode;
	/* Fail if the screen lacks the chosen mode, rather than take its preferred one. */
	bool exact_mode;
	/* Have every screen read again. Otherwise only outputs that seem empty are probed. */
	bool rereads_screens;
	/* Take a card that another program holds, too. */
	bool only_looks;
};

struct kms_match {
	/* We are its master, unless `only_looks`. The caller owns it, unless it is the query's
	 * `held`. */
	struct kms_card *card;
	struct kms_output output;
	/* Also set when the probe fails because a screen has no mode that will do. */
	bool mode_was_missing;
	/* With no fit, the mode would be another. */
	bool mode_was_fitted;
};

bool kms_probe(const struct kms_query *query, struct kms_match *match, struct error *error);
