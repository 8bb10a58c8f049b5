/* What store.c shares with saved.c. */
#pragma once

#include <jansson.h>

#include "control/store/store.h"

/* Each overrides those before it. */
enum layer {
	LAYER_DEFAULT,
	LAYER_CONFIG,
	LAYER_SAVED,
	LAYER_COMMAND_LINE,
	LAYER_SOCKET,
	/* The entry on show. It is never saved. */
	LAYER_PLAYLIST,
	LAYER_COUNT,
};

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
	/* See store_looks.c. */
	json_t *looks;
	const char *library;
	struct settings settings;
	const char *sources[SETTING_COUNT];
};

/* Lets edits to the configuration win over saved values. True if there were any. */
bool store_adopt_edits(struct store *store);

/* A new reference, or NULL if the look has never been read. */
json_t *store_look_values(const struct store *store, const char *name);
/* Reads the look that a layer names, if it is a file. A failure is noted too. Blocks. */
bool store_read_look(struct store *store, enum layer layer, struct error *error);
void store_forget_unused_looks(struct store *store);
