/*
 * What one edit needs loaded. Two rules keep a bad file from blocking anything else: an edit fails
 * only for a file that it names, and waits only for content that it changes.
 */
#pragma once

#include "control/store/edit.h"
#include "stage/stage.h"

/* In order of weight. */
enum plan_result {
	PLAN_DONE,
	PLAN_WAITS,
	PLAN_FAILS,
};

struct planner {
	struct loader *loader;
	const struct stage *stage;
	const struct edit *edit;
	/* With the edit applied. */
	struct store *draft;
	/* It waits for nothing more. */
	bool is_overdue;
	/* What the edit names. The caller keeps these from one attempt to the next. */
	struct holds *named;

	struct slot_plan plan;
	/* Lines for the user, about what the edit names. */
	struct buffer warnings;
	/* The model that it names is there, and is being imported. */
	bool is_importing_model;
	/* After PLAN_FAILS: why, and the setting to blame. */
	struct error error;
	enum setting_id culprit;
};

/* Gives the draft the values of its looks. With `checks`, one that the edit names must be sound. */
enum plan_result plan_looks(struct planner *planner, bool checks);
/* Loads each file that the edit names, even one that is not used or that a higher layer hides. */
enum plan_result plan_checks(struct planner *planner);
/* Chooses for the slots that the edit changes. It cannot fail, as there are stand-ins. */
enum plan_result plan_slots(struct planner *planner);
void planner_finish(struct planner *planner);
