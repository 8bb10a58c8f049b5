#include "stage/library/library_orders.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/nearest.h"
#include "base/text.h"
#include "control/store/looks.h"
#include "import/client/companions.h"

#define SAVED_LOOK "saved.look"

/* Client 0 finds one that is not in use. */
static struct staging *find_staging(struct library_desk *desk, uint64_t client)
{
	for (size_t i = 0; i < MOST_STAGINGS; i++)
		if (desk->stagings[i].client == client)
			return &desk->stagings[i];
	return NULL;
}

void library_forget_client(struct library_desk *desk, uint64_t client)
{
	struct staging *staging = find_staging(desk, client);
	if (staging)
		staging_finish(staging);
}

static json_t *upload(struct task *task, struct error *error)
{
	const struct order *order = &task->order;
	struct staging *staging = find_staging(task->desk, order->client);
	if (!staging && !(staging = find_staging(task->desk, 0))) {
		error_set(error, ERROR_BUSY, "%d clients are adding files; try again later",
			  MOST_STAGINGS);
		return NULL;
	}
	if ((staging->client || staging_init(staging, task->desk->root, order->client, error)) &&
	    staging_copy(staging, order->file, order->descriptor, &task->abandoned, error))
		return json_pack("{sI sI}", "files", (json_int_t)staging->files, "bytes",
				 (json_int_t)staging->bytes);
	staging_finish(staging);
	return NULL;
}

static bool copy_path(struct staging *staging, const char *name, const char *path,
		      struct error *error)
{
	static const atomic_bool never;
	int fd = file_open_regular(path, (uint64_t)SOURCE_MAX_SIZE, NULL, error);
	if (fd < 0)
		return false;
	bool copied = staging_copy(staging, name, fd, &never, error);
	close(fd);
	return copied;
}

/* Does for a path what rampctl does by uploading. */
static bool fetch(const struct task *task, struct staging *staging, struct error *error)
{
	json_t *path, *files = library_gather(task->desk->importer, task->order.file,
					      task->options.model.reads_anywhere, error);
	bool fetched = files && staging_init(staging, task->desk->root, task->order.client, error);
	const char *name;
	json_object_foreach(files, name, path)
		fetched = fetched && copy_path(staging, name, json_string_value(path), error);
	json_decref(files);
	return fetched;
}

/* The user knows the files by their own names, and not by where they wait. */
static void hide_staging(char *text, const struct staging *staging)
{
	size_t length = strlen(staging->folder);
	for (char *at = text; at && (at = strstr(at, staging->folder));) {
		const char *rest = at + length + (at[length] == '/');
		memmove(at, rest, strlen(rest) + 1);
	}
}

static bool choose_name(const struct order *order, struct check *check,
			char name[LIBRARY_NAME_SIZE], struct error *error)
{
	const struct shelf *shelf = check->shelf;
	const char *file = path_name(check->path);
	char stem[NAME_MAX + 1];
	text_copy(stem, MIN(sizeof stem, (size_t)(strrchr(file, '.') - file) + 1), file);
	for (char *mark; shelf->borrows && (mark = strpbrk(stem, "#,"));)
		*mark = '-';
	const char *wanted = order->name ? order->name : text_trim(stem);
	if (!library_check_name(shelf, wanted, error))
		return false;
	bool taken = library_name_is_taken(shelf, wanted);
	snprintf(name, LIBRARY_NAME_SIZE, "%s%.197s", taken ? LIBRARY_OWN_PREFIX : "", wanted);
	if (taken)
		buffer_printf(&check->warnings, "the name '%s' is built in, so yours is '%s'\n",
			      wanted, name);
	return true;
}

static json_t *describe(const struct shelf *shelf, const char *name)
{
	return json_pack("{ss ss s[]}", "name", name, "kind", shelf->noun, "warnings");
}

/* Checks the staged `file`, and only then puts it on its shelf. */
static json_t *admit(const struct task *task, const struct staging *staging, const char *file,
		     bool may_go_on, struct error *error)
{
	char path[PATH_MAX], name[LIBRARY_NAME_SIZE];
	struct check check = {
		task->desk->importer, &task->options, path, task->order.shelf, { 0 }
	};
	bool replaced;
	json_t *outcome = NULL;
	if (path_format(path, error, "%s/%s", staging->folder, file) &&
	    library_check(&check, error) && choose_name(&task->order, &check, name, error) &&
	    (may_go_on || !task->abandoned ||
	     error_set(error, ERROR_CANCELLED, "the add of %s was cut off", file)) &&
	    library_install(task->desk->root, check.shelf, name, staging, file, &replaced, error)) {
		outcome = describe(check.shelf, name);
		json_object_update_new(outcome, json_pack("{sb sI sI}", "replaced", replaced,
							  "files", (json_int_t)staging->files,
							  "bytes", (json_int_t)staging->bytes));
		hide_staging(check.warnings.data, staging);
		order_append_warnings(outcome, check.warnings.data);
	}
	hide_staging(error->message, staging);
	buffer_finish(&check.warnings);
	return outcome;
}

static bool check_file_name(const struct order *order, bool uploaded, struct error *error)
{
	const char *file = path_name(order->file);
	if (uploaded && file != order->file)
		return error_set(error, ERROR_BAD_VALUE,
				 "%s is not at the top of what was uploaded; name a file that is",
				 order->file);
	if (!library_shelf_for(file, order->shelf, error))
		return false;
	return file[0] != '.' ||
	       error_set(error, ERROR_BAD_VALUE, "%s is a hidden file; rename it", order->file);
}

static json_t *add(struct task *task, struct error *error)
{
	struct staging fetched = { 0 }, *uploaded = find_staging(task->desk, task->order.client);
	struct staging *staging = uploaded ? uploaded : &fetched;
	json_t *outcome = NULL;
	if (check_file_name(&task->order, uploaded, error) &&
	    (uploaded || fetch(task, staging, error)))
		outcome = admit(task, staging, path_name(task->order.file), !uploaded, error);
	staging_finish(staging);
	return outcome;
}

static json_t *save(struct task *task, struct error *error)
{
	struct staging staging;
	char path[PATH_MAX];
	json_t *outcome = NULL;
	if (staging_init(&staging, task->desk->root, task->order.client, error) &&
	    path_format(path, error, "%s/" SAVED_LOOK, staging.folder) &&
	    file_write_atomic(path, task->order.text, strlen(task->order.text), error)) {
		staging.files = 1;
		staging.bytes = strlen(task->order.text);
		outcome = admit(task, &staging, SAVED_LOOK, true, error);
	}
	staging_finish(&staging);
	return outcome;
}

static void refuse_removal(const char *root, const struct order *order, struct error *error)
{
	struct nearest nearest = { .typed = order->name };
	bool built_in = false;
	for (const struct shelf *shelf = library_shelves; shelf->noun; shelf++) {
		if (order->shelf && shelf != order->shelf)
			continue;
		built_in |= embedded_find(shelf->builtins, order->name) != NULL;
		struct buffer list = { 0 };
		library_scan(root, shelf, &list);
		for (size_t i = 0; i < BUFFER_COUNT(&list, struct library_entry); i++)
			nearest_offer(&nearest, BUFFER_ITEMS(&list, struct library_entry)[i].name);
		buffer_finish(&list);
	}
	if (built_in)
		error_set(error, ERROR_BAD_VALUE, "'%s' is built in, and cannot be removed",
			  order->name);
	else
		error_set(error, order->shelf ? order->shelf->unknown : ERROR_NOT_FOUND,
			  "the library has no %s '%.200s'%s; 'rampctl list' tells what it has",
			  order->shelf ? order->shelf->noun : "entry", order->name,
			  nearest_hint(&nearest));
}

static json_t *remove_entry(struct task *task, struct error *error)
{
	const struct order *order = &task->order;
	const struct shelf *found = NULL;
	for (const struct shelf *shelf = library_shelves; shelf->noun; shelf++) {
		if ((order->shelf && shelf != order->shelf) ||
		    !library_holds(task->desk->root, shelf, order->name))
			continue;
		if (found) {
			error_set(error, ERROR_USAGE,
				  "'%s' is among both the %s and the %s; say which, as in 'remove "
				  "%s NAME'",
				  order->name, found->folder, shelf->folder, found->noun);
			return NULL;
		}
		found = shelf;
	}
	if (!found)
		refuse_removal(task->desk->root, order, error);
	else if (library_delete(task->desk->root, found, order->name, NULL, error))
		return describe(found, order->name);
	return NULL;
}

static json_t *read_look(struct task *task, struct error *error)
{
	return looks_load(task->desk->root, task->order.name, error);
}

json_t *library_carry_out(struct task *task, struct error *error)
{
	static json_t *(*const verbs[ORDER_VERB_COUNT])(struct task *, struct error *) = {
		[ORDER_UPLOAD] = upload,       [ORDER_ADD] = add,
		[ORDER_REMOVE] = remove_entry, [ORDER_SAVE] = save,
		[ORDER_READ_LOOK] = read_look,
	};
	/* All that can go wrong without saying so. */
	error_no_memory(error);
	return verbs[task->order.verb](task, error);
}
