/* Tries a file as what it is meant to be, before it may enter the library. Blocks. */
#pragma once

#include "control/commands/library.h"
#include "stage/loader/content.h"

/* How the stage would load each kind now, so that a check also fills the cache for it. */
struct check_options {
	struct model_options model;
	struct image_options picture;
};

struct check {
	struct importer *importer;
	const struct check_options *options;
	const char *path;
	/* NULL has it guessed. */
	const struct shelf *shelf;
	/* Lines for the user, each ended by \n. */
	struct buffer warnings;
};

bool library_check(struct check *check, struct error *error);
