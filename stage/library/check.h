/* Tries a file as what it is meant to be, before it may enter the library. Blocks. */
#pragma once

#include "control/commands/library_kind.h"
#include "stage/loader/content.h"

struct check {
	const struct importer *importer;
	/* The library's folder. */
	const char *root;
	/* How the stage would load a model now, so that the check also fills the cache for it. */
	const struct content_key *model;
	struct content_paths paths;
	/* NULL has it guessed. */
	const struct library_kind *kind;
	/* Lines for the user, each ended by \n. */
	struct buffer warnings;
};

bool library_check(struct check *check, struct error *error);
