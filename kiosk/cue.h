/* One entry of a playlist, loaded beside the drawing and held until its turn. */
#pragma once

#include "stage/changes.h"

/* All borrowed, for longer than any cue's job runs. */
struct cue_crew {
	struct control *control;
	struct store *store;
	struct changes *changes;
	struct worker *worker;
	/* A cue has stopped loading. Called from the loop. */
	void (*settled)(void *data);
	void *data;
};

enum cue_state {
	CUE_LOADING,
	CUE_READY,
	CUE_FAILED,
	CUE_SHOWN
};

struct cue {
	struct job job;
	const struct cue_crew *crew;
	enum cue_state state;
	/* Once it has failed: why, and the setting to blame. */
	struct error error;
	enum setting_id culprit;

	json_t *values, *look;
	struct content_set content;
	/* Those not yet loaded, and so not shared: the worker has them to itself. */
	bool is_missing[SLOT_COUNT];
	int64_t read_nsec;
	bool is_abandoned;
};

/* Starts to load the layer `values`. NULL if memory ran out. */
struct cue *cue_create(const struct cue_crew *crew, json_t *values);
/* At any time. */
void cue_destroy(struct cue *cue);
/*
 * Puts a ready cue on show, after which `request`, which may be NULL, is answered with the frame.
 * It may instead fail, or load again if the settings under it have changed.
 */
void cue_show(struct cue *cue, struct request *request);
