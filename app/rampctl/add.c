#include "app/rampctl/commands.h"

#include <string.h>
#include <unistd.h>

#include "app/rampctl/client.h"
#include "app/rampctl/progress.h"
#include "base/file.h"
#include "import/client/companions.h"

struct adding {
	struct client client;
	struct progress progress;
	/* The latest, or NULL with the error set. */
	json_t *reply;
	struct error *error;
};

/* Takes over `words`. Each request has the whole timeout. */
static bool ask(struct adding *adding, json_t *words, int descriptor)
{
	client_restart_timeout(&adding->client);
	json_decref(adding->reply);
	adding->reply = client_ask(&adding->client, words, descriptor, adding->error);
	json_decref(words);
	return json_is_true(json_object_get(adding->reply, "ok"));
}

static void drop_reply(struct adding *adding)
{
	json_decref(adding->reply);
	adding->reply = NULL;
}

static json_t *gather(struct adding *adding, const char *path)
{
	if (!ask(adding, json_pack("[ss]", "get", "model.reach"), -1))
		return NULL;
	const char *reach = member_text(json_object_get(adding->reply, "result"), "value");
	bool reads_anywhere = strcmp(reach, "anywhere") == 0;
	drop_reply(adding);
	progress_step(&adding->progress, "Reading", path_name(path), -1);
	struct importer *importer = importer_create(&(struct importer_options){ 0 }, adding->error);
	json_t *files =
		importer ? library_gather(importer, path, reads_anywhere, adding->error) : NULL;
	importer_destroy(importer);
	return files;
}

static bool upload(struct adding *adding, const char *name, const char *path)
{
	drop_reply(adding);
	int fd = file_open_regular(path, (uint64_t)SOURCE_MAX_SIZE, NULL, adding->error);
	if (fd < 0)
		return false;
	progress_step(&adding->progress, "Copying", name, fd);
	bool uploaded = ask(adding, json_pack("[ss]", "upload", name), fd);
	progress_step(&adding->progress, "Copying", name, -1);
	close(fd);
	return uploaded;
}

static void converse(struct adding *adding, const struct library_operation *operation,
		     const char *path)
{
	json_t *source, *files = gather(adding, path);
	bool uploaded = files;
	const char *name;
	json_object_foreach(files, name, source)
		uploaded = uploaded && upload(adding, name, json_string_value(source));
	json_decref(files);
	if (!uploaded)
		return;
	progress_step(&adding->progress, "Importing", path_name(path), -1);
	ask(adding,
	    json_pack("[ss s*s* s*s*]", "add", path_name(path), operation->name ? "--name" : NULL,
		      operation->name, operation->kind ? "--as" : NULL,
		      operation->kind ? operation->kind->noun : NULL),
	    -1);
}

json_t *add_file(const struct options *options, const struct library_operation *operation,
		 const char *path, struct error *error)
{
	int fd = file_open_regular(path, (uint64_t)SOURCE_MAX_SIZE, NULL, error);
	if (fd < 0)
		return NULL;
	close(fd);
	if (!library_kind_for(path, operation->kind, error))
		return NULL;
	struct adding adding = { .error = error };
	progress_init(&adding.progress, !options->json);
	progress_step(&adding.progress, "Waiting for", "rampd", -1);
	if (client_init(&adding.client, options->socket, options->timeout, error))
		converse(&adding, operation, path);
	progress_finish(&adding.progress);
	client_finish(&adding.client);
	return adding.reply;
}
