/* The commands that change the library. Each runs twice: to give its order, and once it is done. */
#include "control/commands/order.h"

#include <stdlib.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"
#include "control/protocol/words.h"
#include "control/request.h"
#include "control/store/looks.h"

/* A plural will do, as `list` has it. */
static const struct shelf *find_shelf(const char *word, struct error *error)
{
	struct nearest nearest = { .typed = word };
	for (const struct shelf *shelf = library_shelves; shelf->noun; shelf++) {
		if (strcasecmp(word, shelf->noun) == 0 || strcasecmp(word, shelf->folder) == 0)
			return shelf;
		nearest_offer(&nearest, shelf->noun);
	}
	error_set(error, ERROR_USAGE, "'%.200s' is not model, ramp, image or look%s", word,
		  nearest_hint(&nearest));
	return NULL;
}

bool order_is_option(const char *word, const char *option)
{
	return strncmp(word, option, strlen(option)) == 0 && strchr("=", word[strlen(option)]);
}

/* Moves `*index` on if the value is a word of its own. */
static bool take_option(const json_t *words, size_t *index, struct order *order,
			struct error *error)
{
	const char *word = words_get(words, *index), *equals = strchr(word, '=');
	const char *value = equals ? equals + 1 : words_get(words, ++*index);
	if (!value)
		return error_set(error, ERROR_USAGE, "%s needs a value", word);
	if (order_is_option(word, "--name")) {
		order->name = value;
		return true;
	}
	order->shelf = find_shelf(value, error);
	return order->shelf;
}

size_t order_parse_add(const json_t *words, struct order *order, json_t *files, struct error *error)
{
	size_t count = 0;
	for (size_t i = 1; i < json_array_size(words); i++) {
		const char *word = words_get(words, i);
		if (!order_is_option(word, "--name") && !order_is_option(word, "--as")) {
			order->file = word;
			json_array_append(files, json_array_get(words, i));
			count++;
		} else if (!take_option(words, &i, order, error)) {
			return 0;
		}
	}
	if (count == 0)
		return error_set(error, ERROR_USAGE, "a file is missing");
	if (count > 1 && order->name)
		return error_set(error, ERROR_USAGE, "--name goes with one file");
	const struct shelf *shelf = order->shelf ? order->shelf : library_shelf(NAMES_MODEL);
	return !order->name || library_check_name(shelf, order->name, error) ? count : 0;
}

bool check_add(const json_t *words, struct error *error)
{
	return order_parse_add(words, &(struct order){ 0 }, NULL, error) > 0;
}

bool check_remove(const json_t *words, struct error *error)
{
	return !words_get(words, 2) || find_shelf(words_get(words, 1), error);
}

bool check_save(const json_t *words, struct error *error)
{
	return library_check_name(library_shelf(NAMES_LOOK), words_get(words, 1), error);
}

static bool holds_text(const json_t *list, const char *text)
{
	for (size_t i = 0; i < json_array_size(list); i++)
		if (strcmp(words_get(list, i), text) == 0)
			return true;
	return false;
}

void order_append_warnings(json_t *result, const char *lines)
{
	json_t *list = json_object_get(result, "warnings");
	char *copy = lines ? strdup(lines) : NULL;
	for (char *rest = copy; rest;) {
		char line[ERROR_MESSAGE_SIZE];
		text_make_printable(line, sizeof line, strsep(&rest, "\n"));
		if (line[0] && !holds_text(list, line))
			json_array_append_new(list, json_string(line));
	}
	free(copy);
}

bool order_give(struct request *request, struct order *order, struct error *error)
{
	const struct control_host *host = &request->control->host;
	order->client = request->client;
	if (order->verb != ORDER_UPLOAD)
		order->descriptor = -1;
	request->waits = host->order(host->data, order, request, error);
	return request->waits;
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

bool run_upload(struct request *request, struct error *error)
{
	if (request->outcome)
		return request_set_result(request, json_incref(request->outcome), error);
	const struct session_output *output = &request->session->output;
	struct order order = { .verb = ORDER_UPLOAD, .file = words_get(request->words, 1) };
	if (!leads_down(order.file))
		return error_set(error, ERROR_BAD_VALUE,
				 "cannot upload as '%.200s'; give a relative path with no . or ..",
				 order.file);
	order.descriptor = output->take_descriptor ? output->take_descriptor(output->data) : -1;
	if (order.descriptor < 0)
		return error_set(error, ERROR_BAD_REQUEST,
				 "upload needs an open file sent with it; use 'rampctl add FILE'");
	request->session->has_uploaded = true;
	return order_give(request, &order, error);
}

bool run_add(struct request *request, struct error *error)
{
	if (request->outcome)
		return change_after_adding(request, error);
	struct order order = { .verb = ORDER_ADD };
	if (order_parse_add(request->words, &order, NULL, NULL) > 1)
		return error_set(error, ERROR_USAGE,
				 "a request adds one file, so that it is all or nothing; send one "
				 "for each");
	return order_give(request, &order, error);
}

bool run_remove(struct request *request, struct error *error)
{
	if (request->outcome)
		return change_after_removing(request, error);
	const char *first = words_get(request->words, 1), *second = words_get(request->words, 2);
	struct order order = { .verb = ORDER_REMOVE,
			       .shelf = second ? find_shelf(first, NULL) : NULL,
			       .name = second ? second : first };
	return order_give(request, &order, error);
}

bool run_save(struct request *request, struct error *error)
{
	if (request->outcome)
		return change_after_adding(request, error);
	if (!looks_format(request->control->store, &request->text))
		return error_no_memory(error);
	struct order order = { .verb = ORDER_SAVE,
			       .shelf = library_shelf(NAMES_LOOK),
			       .name = words_get(request->words, 1),
			       .text = request->text.data };
	return order_give(request, &order, error);
}
