/* Where settings come from, and which source wins. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"
#include "base/error.h"
#include "scene/settings.h"

struct store;

/* Holds the defaults, with the default look applied. */
struct store *store_create(struct error *error);
void store_destroy(struct store *store);
/* Borrows the library's folder. Until then it is NULL, and there is no library. */
void store_use_library(struct store *store, const char *root);
const char *store_library(const struct store *store);

/* On failure, which names the file and the line, nothing has changed. */
bool store_load_config(struct store *store, const char *path, struct error *error);
/*
 * After the configuration. A missing file is fine. What cannot be read of a damaged one is logged
 * and skipped, and the file is first copied aside, so that the next save loses nothing.
 * Returns true if it should be saved again, as when the configuration was edited since.
 */
bool store_load_saved(struct store *store, const char *path);
/* One KEY=VALUE of the command line. These apply in order, and are never saved. */
bool store_add_argument(struct store *store, const char *assignment, struct error *error);

/* The settings in force. Valid until the store is destroyed; the contents follow changes. */
const struct settings *store_settings(const struct store *store);
/* "default", "look", "config", "saved", "command-line", "socket" or "playlist". */
const char *store_source(const struct store *store, enum setting_id id);
/* Appends the contents of the saved settings file. */
bool store_format_saved(const struct store *store, struct buffer *text);

/*
 * For a model or a ramp that cannot be loaded: replaces that one value in `settings` with the next
 * one down, through the lower layers to the table's default. Start `*step` at 0, and call again if
 * the new value fails too. False when none is left. The store is not touched.
 */
bool store_fall_back(const struct store *store, enum setting_id id, unsigned *step,
		     struct settings *settings);

/*
 * A look that is a file is read by the three loading functions above, and otherwise given here. One
 * that cannot be read keeps its last values, or has those of the next look down.
 */
void store_put_look(struct store *draft, const char *name, json_t *values);
void store_note_look_fault(struct store *store, const char *name, const struct error *fault);
/* False if the look in force could not be read, when last tried. */
bool store_look_is_sound(const struct store *store, struct error *problem);
/* Whether the look in force is sound, and has these values. */
bool store_look_has(const struct store *store, const json_t *values);
/* Works out the settings in force from the layers. */
bool store_resolve(struct store *store, struct error *error);

/*
 * A change from the socket is made on a draft, which is then committed or just destroyed. After a
 * failure, the draft is fit only to be destroyed.
 */
struct store *store_draft(const struct store *store, struct error *error);
bool store_set(struct store *draft, const struct setting *setting, const char *text,
	       struct error *error);
/* Drops the socket's and the saved value of one setting, or of all if `setting` is NULL. */
bool store_reset(struct store *draft, const struct setting *setting, struct error *error);
/* Replaces the configuration. `look` has the values of its look, if that is a file. */
bool store_put_config(struct store *draft, json_t *values, json_t *look, struct error *error);
/* Likewise the playlist's entry, which lies over all else for as long as there is a playlist. */
bool store_play(struct store *draft, json_t *values, json_t *look, struct error *error);
/* Exchanges their contents. Returns true if the saved settings have changed. */
bool store_commit(struct store *store, struct store *draft);
