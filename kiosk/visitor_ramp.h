/*
 * The ramp that a visitor has stepped to. It goes straight to the stage, past the store, so it is
 * never saved, and any change from the owner replaces it.
 */
#pragma once

#include "stage/changes.h"

struct visitor_ramp {
	struct job job;
	struct changes *changes;
	const struct store *store;
	bool is_active;
	/* What the visitor last asked for, and what is on the stage meanwhile. */
	char wanted[SETTING_TEXT_SIZE], shown[SETTING_TEXT_SIZE];
	/* The owner's ramp stays loaded, so that going back to it needs no file. */
	struct content_set home;
	char home_name[SETTING_TEXT_SIZE];
	bool home_is_chosen;
	int64_t home_nsec;
	/* Holds a ramp while the loader has it. */
	struct content_set loading;
	int64_t loading_nsec;
};

/* The caller has set `changes` and `store`, and zeroed the rest. A load ends in changes_finish. */
void visitor_ramp_finish(struct visitor_ramp *ramp);
/* `list` is the reply to `list ramps`, and `step` is 1 or -1. */
void visitor_ramp_step(struct visitor_ramp *ramp, const json_t *list, int step);
/* Puts the owner's ramp back. If it is still active, that must be tried again. */
void visitor_ramp_restore(struct visitor_ramp *ramp);
/* Something was put on the stage. */
void visitor_ramp_notice(struct visitor_ramp *ramp);
