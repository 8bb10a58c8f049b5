/* The commands that change the library. */
#pragma once

#include "control/commands/command.h"

command_function run_upload, run_add, run_remove, run_save;
bool check_add(const json_t *words, struct error *error);
bool check_remove(const json_t *words, struct error *error);
bool check_save(const json_t *words, struct error *error);

/*
 * Reads the options of `add` into a zeroed `operation`, and appends the other words to the array
 * `files`, which may be NULL. `operation->file` is the last of them. Returns their number, or 0.
 */
size_t library_parse_add(const json_t *words, struct library_operation *operation, json_t *files,
			 struct error *error);
/* Whether `word` is the option, alone or with "=VALUE". */
bool library_is_option(const char *word, const char *option);
