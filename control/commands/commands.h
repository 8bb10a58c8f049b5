/* The one table of commands. It drives dispatch, help and usage errors, in rampctl too. */
#pragma once

#include "control/commands/command.h"

/* Ends with a NULL name. */
extern const struct command commands_table[];

/* Ignores letter case. NULL, with the nearest name in the error, if there is no such command. */
const struct command *command_find(const char *name, struct error *error);
/* The command that the array `words` begins with, or NULL if they are not a right use of one. */
const struct command *command_check(const json_t *words, struct error *error);
/* Takes over the request. */
void command_dispatch(const struct command_host *host, struct request *request);
/* See help_describe. It needs no daemon. */
json_t *commands_help(const char *topic, struct error *error);
