#include "control/commands/library_commands.h"

#include <string.h>

#include "base/nearest.h"
#include "control/protocol/words.h"
#include "control/store/settings_file.h"

/* A plural will do, as `list` has it. */
static const struct library_kind *find_kind(const char *word, struct error *error)
{
	struct nearest nearest = { .typed = word };
	for (const struct library_kind *kind = library_kinds; kind->noun; kind++) {
		if (strcasecmp(word, kind->noun) == 0 || strcasecmp(word, kind->folder) == 0)
			return kind;
		nearest_offer(&nearest, kind->noun);
	}
	error_set(error, ERROR_USAGE, "'%.200s' is not model, ramp, image or look%s", word,
		  nearest_hint(&nearest));
	return NULL;
}

bool library_is_option(const char *word, const char *option)
{
	return strncmp(word, option, strlen(option)) == 0 && strchr("=", word[strlen(option)]);
}

/* Moves `*index` on if the value is a word of its own. */
static bool take_option(const json_t *words, size_t *index, struct library_operation *operation,
			struct error *error)
{
	const char *word = words_get(words, *index), *equals = strchr(word, '=');
	const char *value = equals ? equals + 1 : words_get(words, ++*index);
	if (!value)
		return error_set(error, ERROR_USAGE, "%s needs a value", word);
	if (library_is_option(word, "--name")) {
		operation->name = value;
		return true;
	}
	operation->kind = find_kind(value, error);
	return operation->kind;
}

size_t library_parse_add(const json_t *words, struct library_operation *operation, json_t *files,
			 struct error *error)
{
	size_t count = 0;
	for (size_t i = 1; i < json_array_size(words); i++) {
		const char *word = words_get(words, i);
		if (!library_is_option(word, "--name") && !library_is_option(word, "--as")) {
			operation->file = word;
			json_array_append(files, json_array_get(words, i));
			count++;
		} else if (!take_option(words, &i, operation, error)) {
			return 0;
		}
	}
	if (count == 0)
		return error_set(error, ERROR_USAGE, "a file is missing");
	if (count > 1 && operation->name)
		return error_set(error, ERROR_USAGE, "--name goes with one file");
	const struct library_kind *kind =
		operation->kind ? operation->kind : library_kind_of(NAMES_MODEL);
	return !operation->name || library_check_name(kind, operation->name, error) ? count : 0;
}

bool check_add(const json_t *words, struct error *error)
{
	return library_parse_add(words, &(struct library_operation){ 0 }, NULL, error) > 0;
}

bool check_remove(const json_t *words, struct error *error)
{
	return !words_get(words, 2) || find_kind(words_get(words, 1), error);
}

bool check_save(const json_t *words, struct error *error)
{
	return library_check_name(library_kind_of(NAMES_LOOK), words_get(words, 1), error);
}

/* True of a path that stays below where it starts. */
static bool leads_down(const char *path)
{
	for (const char *part = path;; part++) {
		size_t length = strcspn(part, "/");
		if (length <= 2 && strspn(part, ".") == length)
			return false;
		part += length;
		if (!*part)
			return true;
	}
}

static bool hand_over(const struct command_host *host, struct request *request,
		      struct library_operation *operation)
{
	if (operation->verb != LIBRARY_UPLOAD)
		operation->descriptor = -1;
	host->library(host->data, operation, request);
	return true;
}

bool run_upload(const struct command_host *host, struct request *request, struct error *error)
{
	struct library_operation operation = { .verb = LIBRARY_UPLOAD,
					       .file = words_get(request->words, 1) };
	if (!leads_down(operation.file))
		return error_set(error, ERROR_BAD_VALUE,
				 "cannot upload as '%.200s'; give a relative path with no . or ..",
				 operation.file);
	operation.descriptor = session_take_descriptor(request->session);
	if (operation.descriptor < 0)
		return error_set(error, ERROR_BAD_REQUEST,
				 "upload needs an open file sent with it; use 'rampctl add FILE'");
	return hand_over(host, request, &operation);
}

bool run_add(const struct command_host *host, struct request *request, struct error *error)
{
	struct library_operation operation = { .verb = LIBRARY_ADD };
	if (library_parse_add(request->words, &operation, NULL, NULL) > 1)
		return error_set(error, ERROR_USAGE,
				 "a request adds one file, so that it is all or nothing; send one "
				 "for each");
	return hand_over(host, request, &operation);
}

bool run_remove(const struct command_host *host, struct request *request,
		struct error *error UNUSED)
{
	const char *first = words_get(request->words, 1), *second = words_get(request->words, 2);
	struct library_operation operation = { .verb = LIBRARY_REMOVE,
					       .kind = second ? find_kind(first, NULL) : NULL,
					       .name = second ? second : first };
	return hand_over(host, request, &operation);
}

bool run_save(const struct command_host *host, struct request *request, struct error *error)
{
	struct buffer text = { 0 };
	struct store *own = store_copy(host->store, LAYER_OVERRIDE - 1, error);
	bool is_handed_over =
		own && (look_format(store_settings(own), &text) || error_no_memory(error)) &&
		hand_over(host, request,
			  &(struct library_operation){ .verb = LIBRARY_SAVE,
						       .kind = library_kind_of(NAMES_LOOK),
						       .name = words_get(request->words, 1),
						       .text = text.data });
	store_destroy(own);
	buffer_finish(&text);
	return is_handed_over;
}
