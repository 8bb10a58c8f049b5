/* Where settings come from, and which source wins. It reads no file. */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "scene/settings.h"

/* Each overrides those before it. Only LAYER_SAVED reaches the disk. */
enum layer {
	LAYER_DEFAULT,
	LAYER_CONFIG,
	LAYER_SAVED,
	LAYER_COMMAND_LINE,
	LAYER_SOCKET,
	/* The playlist's entry on show, and what was set since it came on, so that a set shows. */
	LAYER_ENTRY,
	LAYER_SET_DURING_ENTRY,
	LAYER_OVERRIDE,
	/* A visitor's overrides lie apart, so that the owner's are still there after the visit. */
	LAYER_VISITOR,
	LAYER_COUNT,
	/* Only as a source: the look in force, which lies just under the layer that names it. */
	LAYER_LOOK = LAYER_COUNT,
};

struct store;

/* Holds the defaults, with the default look applied. */
struct store *store_create(struct error *error);
void store_destroy(struct store *store);

/* Copies the layer `values`. NULL says that the configuration could not be read. */
bool store_put_config(struct store *store, json_t *values, struct error *error);
/* One KEY=VALUE of the command line. These apply in order. */
bool store_add_argument(struct store *store, const char *assignment, struct error *error);

/* The settings in force. Valid until the store is destroyed; the contents follow changes. */
const struct settings *store_settings(const struct store *store);
enum layer store_source(const struct store *store, enum setting_id id);
/* As `get` tells it. */
const char *store_source_name(const struct store *store, enum setting_id id);
/* The value that one layer holds, or NULL. */
const char *store_value(const struct store *store, enum layer layer, enum setting_id id);
/*
 * The setting's value, then each that would take its place if the one before were taken away, and
 * its default last. Returns how many. They are valid until the store changes.
 */
size_t store_lower_values(const struct store *store, enum setting_id id,
			  const char *values[LAYER_COUNT + 1]);
bool store_has_layers_above(const struct store *store, enum layer layer);

/* Gives the values of a look that is a file. Until then, the next look down applies in its place.
 */
bool store_put_look(struct store *store, const char *name, json_t *values, struct error *error);

/*
 * A copy without the layers above `top`. A change is made on such a draft, which is then committed
 * or just destroyed.
 */
struct store *store_copy(const struct store *store, enum layer top, struct error *error);
/* Exchanges their contents. Returns true if the saved settings have changed. */
bool store_commit(struct store *store, struct store *draft);
