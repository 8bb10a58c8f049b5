/* Work on the library's files, which a command hands to the host because it needs the disk. */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "control/commands/library.h"

enum order_verb {
	ORDER_UPLOAD,
	ORDER_ADD,
	ORDER_REMOVE,
	ORDER_SAVE,
	ORDER_READ_LOOK,
	ORDER_VERB_COUNT
};

/* The texts last until the request is answered. */
struct order {
	enum order_verb verb;
	/* Tells one connection from every other. */
	uint64_t client;
	/* NULL leaves the kind to the host. */
	const struct shelf *shelf;
	/* An add with no name takes its file's. */
	const char *name, *file;
	/* Of the look to save. */
	const char *text;
	/* Of the file to upload, and the host's to close. Otherwise -1. */
	int descriptor;
};

/*
 * Reads the options of `add` into a zeroed `order`, and appends the other words to the array
 * `files`, which may be NULL. `order->file` is the last of them. Returns their number, or 0.
 */
size_t order_parse_add(const json_t *words, struct order *order, json_t *files,
		       struct error *error);
/* Whether `word` is the option, alone or with "=VALUE". */
bool order_is_option(const char *word, const char *option);
/* Adds `lines`, which may be NULL and each end with \n, to the "warnings" of a result. */
void order_append_warnings(json_t *result, const char *lines);
