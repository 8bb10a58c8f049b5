/* One loaded thing. It does not change once it is made. */
#pragma once

#include "control/store/playlist.h"
#include "import/client/importer.h"
#include "stage/loader/content_key.h"

/* What its key's kind has no use for is zero. */
struct content {
	/* Counted on the loop's thread alone. */
	unsigned references;
	struct model *model;
	struct ramp ramp;
	struct image_asset *image;
	/* A look, or the configuration. */
	struct settings_file settings;
	struct playlist playlist;
	/* Lines for the user, each ended by \n. */
	struct buffer warnings;
};

/* The file for each of a key's names. Empty where that is a built-in's, or no name of a file. */
struct content_paths {
	char of[2][PATH_MAX];
};

/* True if it has no file, and is quick enough to make on the loop. */
bool content_is_instant(const struct content_key *key);
/* Blocks, unless it is instant. NULL on failure. */
struct content *content_create(const struct content_key *key, const struct content_paths *paths,
			       const struct importer *importer, struct error *error);
/* Lets go of what `*holder` has, and has it share `content`. Either may be NULL. */
void content_hold(struct content **holder, struct content *content);
