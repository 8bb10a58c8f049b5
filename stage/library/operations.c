#include "stage/library/operations.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/nearest.h"
#include "base/text.h"
#include "import/client/companions.h"
#include "stage/library/check.h"

#define SAVED_LOOK "saved.look"

static void allow_import(const struct library_task *task)
{
	/* An image may be imported twice: to see what it is, and as that. */
	job_allow(task->job, 2 * task->importer->timeout_seconds + POOL_STALL_SECONDS);
}

static json_t *upload(struct library_task *task, struct error *error)
{
	struct staging *staging = &task->staging;
	if ((staging->client || staging_init(staging, task->root, task->client, error)) &&
	    staging_copy(staging, task->operation.file, task->operation.descriptor, task->importer,
			 task->job, &task->client_has_left, error))
		return json_pack("{sI sI}", "files", (json_int_t)staging->files, "bytes",
				 (json_int_t)staging->bytes);
	staging_finish(staging);
	return NULL;
}

static bool copy_path(struct library_task *task, const char *name, const char *path,
		      struct error *error)
{
	static const atomic_bool never;
	job_allow(task->job, POOL_STALL_SECONDS);
	int fd = file_open_regular(path, (uint64_t)SOURCE_MAX_SIZE, NULL, error);
	if (fd < 0)
		return false;
	bool copied =
		staging_copy(&task->staging, name, fd, task->importer, task->job, &never, error);
	close(fd);
	return copied;
}

/* Does for a path what rampctl does by uploading. */
static bool fetch(struct library_task *task, struct error *error)
{
	file_probe(task->operation.file);
	allow_import(task);
	json_t *path, *files = library_gather(task->importer, task->operation.file,
					      task->model.spec.options.reads_anywhere, error);
	bool fetched = files && staging_init(&task->staging, task->root, task->client, error);
	const char *name;
	json_object_foreach(files, name, path)
		fetched = fetched && copy_path(task, name, json_string_value(path), error);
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

static bool choose_name(const struct library_operation *operation, struct check *check,
			char name[LIBRARY_NAME_SIZE], struct error *error)
{
	const struct library_kind *kind = check->kind;
	const char *file = path_name(check->paths.of[0]);
	char stem[NAME_MAX + 1];
	text_copy(stem, MIN(sizeof stem, (size_t)(strrchr(file, '.') - file) + 1), file);
	for (char *mark; kind->borrows && (mark = strpbrk(stem, "#,"));)
		*mark = '-';
	const char *wanted = operation->name ? operation->name : text_trim(stem);
	if (!library_check_name(kind, wanted, error))
		return false;
	bool taken = library_name_is_taken(kind, wanted);
	snprintf(name, LIBRARY_NAME_SIZE, "%s%.197s", taken ? LIBRARY_OWN_PREFIX : "", wanted);
	if (taken)
		buffer_printf(&check->warnings, "the name '%s' is built in, so yours is '%s'\n",
			      wanted, name);
	return true;
}

/* Checks the staged `file`, and only then puts it in its folder. */
static json_t *admit(struct library_task *task, const char *file, bool needs_client,
		     struct error *error)
{
	const struct staging *staging = &task->staging;
	struct check check = { task->importer, task->root, &task->model,
			       .kind = task->operation.kind };
	bool replaced;
	json_t *result = NULL;
	allow_import(task);
	if (path_format(check.paths.of[0], error, "%s/%s", staging->folder, file) &&
	    library_check(&check, error) &&
	    choose_name(&task->operation, &check, task->name, error) &&
	    (!(task->job->is_abandoned || (needs_client && task->client_has_left)) ||
	     error_set(error, ERROR_CANCELLED, "the add of %s was cut off", file)) &&
	    library_install(task->root, check.kind, task->name, staging, file, &replaced, error))
		result = json_pack("{ss ss sb sI sI}", "name", task->name, "kind", check.kind->noun,
				   "replaced", replaced, "files", (json_int_t)staging->files,
				   "bytes", (json_int_t)staging->bytes);
	task->kind = check.kind;
	task->warnings = check.warnings;
	hide_staging(task->warnings.data, staging);
	hide_staging(error->message, staging);
	return result;
}

static bool check_file_name(const struct library_operation *operation, bool uploaded,
			    struct error *error)
{
	const char *file = path_name(operation->file);
	if (uploaded && file != operation->file)
		return error_set(error, ERROR_BAD_VALUE,
				 "%s is not at the top of what was uploaded; name a file that is",
				 operation->file);
	if (!library_kind_for(file, operation->kind, error))
		return false;
	return file[0] != '.' ||
	       error_set(error, ERROR_BAD_VALUE, "%s is a hidden file; rename it", operation->file);
}

static json_t *add(struct library_task *task, struct error *error)
{
	bool is_uploaded = task->staging.client;
	json_t *result = NULL;
	if (check_file_name(&task->operation, is_uploaded, error) &&
	    (is_uploaded || fetch(task, error)))
		result = admit(task, path_name(task->operation.file), is_uploaded, error);
	staging_finish(&task->staging);
	return result;
}

static json_t *save(struct library_task *task, struct error *error)
{
	const char *text = task->operation.text;
	struct staging uploads = task->staging, *staging = &task->staging;
	char path[PATH_MAX];
	json_t *result = NULL;
	allow_import(task);
	if (staging_init(staging, task->root, task->client, error) &&
	    path_format(path, error, "%s/" SAVED_LOOK, staging->folder) &&
	    file_write_atomic(path, text, strlen(text), error)) {
		staging->files = 1;
		staging->bytes = strlen(text);
		result = admit(task, SAVED_LOOK, false, error);
	}
	staging_finish(staging);
	*staging = uploads;
	return result;
}

static void refuse_removal(const char *root, const struct library_operation *operation,
			   struct error *error)
{
	struct nearest nearest = { .typed = operation->name };
	bool built_in = false;
	for (const struct library_kind *kind = library_kinds; kind->noun; kind++) {
		if (operation->kind && kind != operation->kind)
			continue;
		built_in |= embedded_find(kind->builtins, operation->name) != NULL;
		struct buffer list = { 0 };
		library_scan(root, kind, NULL, &list);
		for (size_t i = 0; i < BUFFER_COUNT(&list, struct library_entry); i++)
			nearest_offer(&nearest, BUFFER_ITEMS(&list, struct library_entry)[i].name);
		buffer_finish(&list);
	}
	if (built_in)
		error_set(error, ERROR_BAD_VALUE, "'%s' is built in, and cannot be removed",
			  operation->name);
	else
		error_set(error, operation->kind ? operation->kind->unknown : ERROR_NOT_FOUND,
			  "the library has no %s '%.200s'%s; 'rampctl list' tells what it has",
			  operation->kind ? operation->kind->noun : "entry", operation->name,
			  nearest_hint(&nearest));
}

static json_t *remove_entry(struct library_task *task, struct error *error)
{
	const struct library_operation *operation = &task->operation;
	const struct library_kind *found = NULL;
	for (const struct library_kind *kind = library_kinds; kind->noun; kind++) {
		if ((operation->kind && kind != operation->kind) ||
		    !library_holds(task->root, kind, operation->name))
			continue;
		if (found) {
			error_set(error, ERROR_USAGE,
				  "'%s' is among both the %s and the %s; say which, as in 'remove "
				  "%s NAME'",
				  operation->name, found->folder, kind->folder, found->noun);
			return NULL;
		}
		found = kind;
	}
	if (!found) {
		refuse_removal(task->root, operation, error);
		return NULL;
	}
	task->kind = found;
	text_copy(task->name, sizeof task->name, operation->name);
	allow_import(task);
	return library_delete(task->root, found, operation->name, NULL, error)
		       ? json_pack("{ss ss}", "name", operation->name, "kind", found->noun)
		       : NULL;
}

json_t *library_carry_out(struct library_task *task, struct error *error)
{
	static json_t *(*const verbs[])(struct library_task *, struct error *) = {
		[LIBRARY_UPLOAD] = upload,
		[LIBRARY_ADD] = add,
		[LIBRARY_REMOVE] = remove_entry,
		[LIBRARY_SAVE] = save,
	};
	/* All that can go wrong without saying so. */
	error_no_memory(error);
	return verbs[task->operation.verb](task, error);
}
