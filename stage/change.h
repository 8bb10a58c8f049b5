/*
 * Takes edits to the store and the stage, each wholly or not at all. While one waits for its files,
 * the old picture stays and other edits go ahead.
 */
#pragma once

#include "control/protocol/session.h"
#include "control/store/edit.h"
#include "stage/stage.h"

enum change_state {
	/* It waits for the configuration or a look, which decide its settings. */
	CHANGE_READING,
	/* For the files that it names, any of which can fail it. */
	CHANGE_CHECKING,
	/* For what else it changes: content at another size, or a stand-in. */
	CHANGE_LOADING,
	/* For change_commit. */
	CHANGE_READY,
	CHANGE_DONE,
	CHANGE_FAILED,
};

struct change {
	enum change_state state;
	struct edit edit;
	/* The client's, if one asked for it. */
	struct request *request;
	/* Once it is done. The warnings are lines for the user, each ended by \n. */
	bool changed[SETTING_COUNT], needs_saving;
	struct buffer warnings;
	/* Once it has failed: why, and the setting to blame or SETTING_COUNT. */
	struct error error;
	enum setting_id culprit;

	/* The rest is the queue's. */
	struct change_queue *queue;
	/* What it names, and what else it has loaded. */
	struct holds named, loaded;
	struct content *config;
	bool is_due, is_overdue, may_commit;
	/* NULL unless it has an owner. */
	void (*notify)(void *data);
	void *data;
	TAILQ_ENTRY(change) link;
};

/* Either hook may be NULL. */
struct change_listener {
	void *data;
	/* A change is done, or one with no owner has failed. Takes over its request. */
	void (*ended)(void *data, const struct change *change);
	/* What is on show has a new problem, which has been logged. */
	void (*problem)(void *data, enum slot_id slot, const struct error *problem);
};

/* The caller sets the members down to `is_strict`, and zeroes the rest. */
struct change_queue {
	struct store *store;
	struct stage *stage;
	const char *config_path;
	struct change_listener listener;
	/* What would get a stand-in is an error. */
	bool is_strict;

	/* Why the GPU refused a file's new version, or ERROR_NONE. */
	struct error problem;
	struct pool *pool;
	struct loader *loader;
	/* Those that have not ended, oldest first. */
	TAILQ_HEAD(, change) changes;
	unsigned count;
	bool is_running, needs_refresh, is_stopped;
};

bool change_queue_init(struct change_queue *queue, const struct loader_options *options,
		       struct error *error);
/* Fails every change, and all that come later. Takes a zeroed queue too. */
void change_queue_stop(struct change_queue *queue);
/* After the stage is finished and the pool has stopped. */
void change_queue_finish(struct change_queue *queue);

/*
 * Puts the first scene on the stage, blocking. What the command line names must load. Anything else
 * that fails, or is not there by the deadline, gets a stand-in.
 */
bool change_queue_start(struct change_queue *queue, uint64_t deadline_usec, struct error *error);
/* Blocks until the edit, which it takes over, is in force. For modes that run no loop. */
bool change_queue_apply(struct change_queue *queue, struct edit *edit, struct error *error);
/* Takes over the edit, and `request`, which may be NULL. It may end before this returns. */
void change_queue_submit(struct change_queue *queue, struct edit *edit, struct request *request);
/* Fits what is on show to the stage's output, as far as that has changed. */
void change_queue_refresh(struct change_queue *queue);
/* How many changes of this kind have yet to end. */
unsigned change_queue_count(const struct change_queue *queue, enum edit_kind kind);
/* How many wait for a load. */
unsigned change_queue_loading(const struct change_queue *queue);

/*
 * A change that its owner commits and destroys. `notify` is called whenever it has become ready,
 * done or failed, and must not call back. Takes over the edit. NULL if memory ran out.
 */
struct change *change_create(struct change_queue *queue, struct edit *edit,
			     void (*notify)(void *data), void *data);
/* It may have to load again instead, if the settings under it have changed. */
void change_commit(struct change *change);
void change_destroy(struct change *change);
