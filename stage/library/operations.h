/* Carries out a struct library_operation. All of this blocks. */
#pragma once

#include "control/commands/command.h"
#include "stage/library/disk.h"
#include "stage/loader/content_key.h"

struct library_task {
	/* The pool's job that this runs in. */
	struct job *job;
	const char *root;
	const struct importer *importer;
	struct library_operation operation;
	uint64_t client;
	/* See struct check. */
	struct content_key model;
	/* What the client has uploaded. An add or a failure leaves it empty. */
	struct staging staging;
	/* Set from the loop. */
	atomic_bool client_has_left;

	/* What was added or removed, and lines for the user, each ended by \n. */
	const struct library_kind *kind;
	char name[LIBRARY_NAME_SIZE];
	struct buffer warnings;
};

/* A new object with the members of the reply, or NULL. */
json_t *library_carry_out(struct library_task *task, struct error *error);
