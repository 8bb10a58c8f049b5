/*
 * A change to the store, as data. Other changes go ahead while one waits for its files, so it is
 * applied to the store as that is by then.
 */
#pragma once

#include "control/store/store.h"

enum edit_kind {
	/* These three leave the layers alone. The second and third name files to be read. */
	EDIT_NOTHING,
	EDIT_START,
	EDIT_REREAD,
	EDIT_SET,
	EDIT_RESET,
	EDIT_OVERRIDE,
	EDIT_RELEASE,
	/* A visitor's override and release. */
	EDIT_VISIT,
	EDIT_LEAVE,
	/* Each replaces its whole layer. */
	EDIT_ENTRY,
	EDIT_CONFIG,
	/* Drops these values wherever a command has set them, as they name what has been removed.
	 */
	EDIT_FORGET,
};

/* With a kind and the rest zeroed, it is ready. A reset or release of no setting is one of all. */
struct edit {
	enum edit_kind kind;
	/* A layer, or NULL. */
	json_t *values;
	bool named[SETTING_COUNT];
};

void edit_finish(struct edit *edit);
/* Checks the key and the form of the value. */
bool edit_add(struct edit *edit, const char *key, const char *value, struct error *error);
/* Shares the layer `values`, and names all that it holds. */
void edit_use_layer(struct edit *edit, json_t *values);

/* After a failure, the draft is fit only to be destroyed. */
bool edit_apply(const struct edit *edit, struct store *draft, struct error *error);
/* The highest layer that it writes. Those above may hide its values. */
enum layer edit_layer(const struct edit *edit);
/* Whether it gives the setting a value, rather than uncovering one or leaving it alone. */
bool edit_chooses(const struct edit *edit, enum setting_id id);
/* Whether applying `older` after `newer` would bring back a choice that `newer` has replaced. */
bool edit_supersedes(const struct edit *newer, const struct edit *older);
