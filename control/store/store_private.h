/* The store's insides, for edit.c and saved.c. */
#pragma once

#include <jansson.h>

#include "control/store/store.h"

/* The sections of the saved file. It may hold others, from a later release, which are kept. */
#define SECTION_HEADER "rampd"
/* The saved layer. */
#define SECTION_SAVED "saved"
/* The configuration as it was, to tell what the operator has edited since. */
#define SECTION_CONFIG "config"
/* The look settings that were edited in the configuration after the saved look was chosen. */
#define SECTION_EDITED "edited-after-look"
/* The settings that were set while the configuration could not be read, and so after any edit. */
#define SECTION_LATER "set-after-config"

struct store {
	/* LAYER_SAVED is a section of `file`. */
	json_t *layers[LAYER_COUNT];
	/* The saved file: an object of sections, each an object of texts. */
	json_t *file;
	/* A configuration that could not be read is not one from which every key was removed. */
	bool has_config, config_failed;
	/* The values of the looks that the layers name, by name, so that resolving needs no disk.
	 */
	json_t *looks;
	struct settings settings;
	enum layer sources[SETTING_COUNT];
};

static inline json_t *store_section(const struct store *store, const char *name)
{
	return json_object_get(store->file, name);
}

/* Works out the settings in force from the layers. */
bool store_resolve(struct store *store, struct error *error);
/* Drops what was set over the socket, in this run or an earlier one. */
void store_drop_setting(struct store *store, enum setting_id id);
/* Lets edits to the configuration win over saved values. True if there were any. */
bool store_adopt_edits(struct store *store);
