#include "import/readers/source_reader.h"

#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"

bool source_read_main(const struct source_origin *origin, const char *extension,
		      struct buffer *sources, struct buffer *contents, struct error *error)
{
	if (!file_read(origin->main_path, (size_t)SOURCE_MAX_SIZE, contents, error))
		return false;
	struct source source = { .digest = digest_bytes(contents->data, contents->size) };
	snprintf(source.name, sizeof source.name, SOURCE_STEM "%s", extension);
	if (buffer_append(sources, &source, sizeof source))
		return true;
	buffer_finish(contents);
	return error_no_memory(error);
}

static struct source *record(struct buffer *sources, const struct source *source,
			     struct error *error)
{
	size_t count = BUFFER_COUNT(sources, struct source);
	for (size_t i = 0; i < count; i++)
		if (strcmp(BUFFER_ITEMS(sources, struct source)[i].name, source->name) == 0)
			return &BUFFER_ITEMS(sources, struct source)[i];
	if (count == SOURCE_MAX_COUNT)
		error_set(error, ERROR_TOO_LARGE,
			  "it refers to more than %d files; export it as one .glb",
			  SOURCE_MAX_COUNT);
	else if (buffer_append(sources, source, sizeof *source) || error_no_memory(error))
		return &BUFFER_ITEMS(sources, struct source)[count];
	return NULL;
}

/* The same words whether or not it exists out of reach, so that they tell nothing about there. */
static bool explain_absence(const struct source *source, struct error *error)
{
	bool leaves =
		*source->name == '/' || strstr(source->name, "../") || strstr(source->name, "..\\");
	if (leaves && !source->anywhere)
		return error_set(error, ERROR_NOT_FOUND,
				 "%s is outside the model's folder; put it beside the model, or "
				 "set model.reach to anywhere",
				 source->name);
	return error_set(error, ERROR_NOT_FOUND, "cannot find %s; put it beside the model",
			 source->name);
}

bool source_read(const struct source_origin *origin, const char *name, struct buffer *sources,
		 struct buffer *contents, struct error *error)
{
	char path[PATH_MAX];
	struct source wanted = { .anywhere = origin->reads_anywhere };
	if (!text_copy(wanted.name, sizeof wanted.name, name))
		return error_set(error, ERROR_BAD_FILE, "the name %.40s... is too long; shorten it",
				 name);
	struct source *source = record(sources, &wanted, error);
	if (!source)
		return false;
	if (!origin->main_path || !source_find(origin->main_path, source, path))
		return explain_absence(source, error);
	if (!file_read(path, (size_t)SOURCE_MAX_SIZE, contents, error))
		return false;
	source->digest = digest_bytes(contents->data, contents->size);
	return true;
}
