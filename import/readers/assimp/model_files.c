#include "import/readers/assimp/model_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "import/readers/assimp/model_text.h"

struct open_file {
	struct aiFile file;
	const char *bytes;
	size_t size, offset;
};

static size_t read_items(struct aiFile *file, char *out, size_t item_size, size_t count)
{
	struct open_file *open = (struct open_file *)file;
	count = item_size > 0 ? MIN(count, (open->size - open->offset) / item_size) : 0;
	memcpy(out, open->bytes + open->offset, count * item_size);
	open->offset += count * item_size;
	return count;
}

static size_t tell(struct aiFile *file)
{
	return ((struct open_file *)file)->offset;
}

static size_t size_of(struct aiFile *file)
{
	return ((struct open_file *)file)->size;
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin)
{
	struct open_file *open = (struct open_file *)file;
	if (origin != aiOrigin_SET)
		offset += origin == aiOrigin_CUR ? open->offset : open->size;
	if (offset > open->size)
		return aiReturn_FAILURE;
	open->offset = offset;
	return aiReturn_SUCCESS;
}

/* Reads a companion on first use. Its contents have no data if it could not be read. */
static const struct buffer *find_contents(struct model_files *files, const char *name)
{
	while (strncmp(name, "./", 2) == 0)
		name += 2;
	size_t count = BUFFER_COUNT(&files->sources, struct source), i = 0;
	while (i < count && strcmp(BUFFER_ITEMS(&files->sources, struct source)[i].name, name) != 0)
		i++;
	if (i < count)
		return &BUFFER_ITEMS(&files->contents, struct buffer)[i];
	struct buffer *contents = buffer_extend(&files->contents, sizeof *contents);
	if (!contents)
		return NULL;
	if (source_read(&files->origin, name, &files->sources, contents, NULL) &&
	    (!material_file_prepare(contents, NULL) || contents->size == 0))
		buffer_finish(contents);
	if (BUFFER_COUNT(&files->sources, struct source) > count)
		return contents;
	buffer_truncate(&files->contents, count * sizeof *contents);
	return NULL;
}

static struct aiFile *open_file(struct aiFileIO *io, const char *name, const char *mode)
{
	const struct buffer *contents =
		*mode == 'r' ? find_contents((struct model_files *)io, name) : NULL;
	struct open_file *open = contents && contents->data ? malloc(sizeof *open) : NULL;
	if (!open)
		return NULL;
	*open = (struct open_file){
		.file = { .ReadProc = read_items,
			  .TellProc = tell,
			  .FileSizeProc = size_of,
			  .SeekProc = seek },
		.bytes = contents->data,
		.size = contents->size,
	};
	return &open->file;
}

static void close_file(UNUSED struct aiFileIO *io, struct aiFile *file)
{
	free(file);
}

bool model_files_init(struct model_files *files, const char *path, struct error *error)
{
	*files = (struct model_files){ .io = { .OpenProc = open_file, .CloseProc = close_file },
				       .origin.main_path = path };
	struct buffer *contents = buffer_extend(&files->contents, sizeof *contents);
	if (!contents)
		return error_no_memory(error);
	return model_format_of(path, &files->format, error) &&
	       source_read_main(&files->origin, model_format_extension(files->format),
				&files->sources, contents, error) &&
	       (model_file_prepare(files->format, contents, error) ||
		error_prefix(error, "%s", path));
}

void model_files_finish(struct model_files *files)
{
	for (size_t i = 0; i < BUFFER_COUNT(&files->contents, struct buffer); i++)
		buffer_finish(&BUFFER_ITEMS(&files->contents, struct buffer)[i]);
	buffer_finish(&files->contents);
	buffer_finish(&files->sources);
}

/*
 * For a material file that it cannot open, Assimp tries other spellings and last the model's own
 * name. So each run of failures is one missing file, unless it ends with that name being found.
 */
void model_files_warn(const struct model_files *files, struct buffer *warnings)
{
	const struct source *sources = BUFFER_ITEMS(&files->sources, struct source);
	const char *missing = NULL;
	size_t count = BUFFER_COUNT(&files->sources, struct source);
	for (size_t i = 1; i <= count; i++) {
		bool own_name = i < count && strstr(sources[i].name, SOURCE_STEM);
		bool found = i < count && BUFFER_ITEMS(&files->contents, struct buffer)[i].data;
		if (i < count && !found && !own_name) {
			missing = missing ? missing : sources[i].name;
			continue;
		}
		if (missing && !(own_name && found)) {
			char name[sizeof sources->name];
			text_make_printable(name, sizeof name, missing);
			buffer_printf(warnings,
				      "cannot read %s, so its materials are white; "
				      "put it beside the model\n",
				      name);
		}
		missing = NULL;
	}
}
