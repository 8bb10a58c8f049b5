/* The one table of commands. It drives dispatch, help and usage errors, in rampctl too. */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "control/control.h"

struct command {
	const char *name;
	/* As help shows them. */
	const char *arguments;
	const char *help;
	size_t least_arguments, most_arguments;
	/* What the counts cannot tell of wrong usage. May be NULL. */
	bool (*check)(const json_t *words, struct error *error);
	/* Sets the request's result, or has it wait for the host, or fails. */
	bool (*run)(struct request *request, struct error *error);
};

/* Ends with a NULL name. */
extern const struct command commands_table[];

/* Ignores letter case. NULL, with the nearest name in the error, if there is no such command. */
const struct command *command_find(const char *name, struct error *error);
/* The command that the array `words` begins with, or NULL if they are not a right use of one. */
const struct command *command_check(const json_t *words, struct error *error);
/* What `list` means by a word, or NAMES_NOTHING. */
enum setting_names command_list_kind(const char *word, struct error *error);
