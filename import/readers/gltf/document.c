#include "import/readers/gltf/document.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define MAX_WARNINGS 12

void gltf_finish(struct gltf *gltf)
{
	for (size_t i = 0; i < BUFFER_COUNT(&gltf->blocks, void *); i++)
		free(BUFFER_ITEMS(&gltf->blocks, void *)[i]);
	buffer_finish(&gltf->blocks);
	buffer_finish(&gltf->wanted_images);
	buffer_finish(&gltf->joints_needed);
	buffer_finish(&gltf->vertex_numbers);
	json_decref(gltf->root);
}

bool gltf_pass_on(struct gltf *gltf, const struct error *error)
{
	if (!gltf->failed && gltf->error)
		*gltf->error = *error;
	gltf->failed = true;
	return false;
}

bool gltf_fail(struct gltf *gltf, enum error_code code, const char *format, ...)
{
	char text[ERROR_MESSAGE_SIZE];
	struct error error;
	TEXT_FORMAT(text, format);
	error_set(&error, code, "%s", text);
	return gltf_pass_on(gltf, &error);
}

bool gltf_damaged(struct gltf *gltf, const char *format, ...)
{
	char cause[ERROR_MESSAGE_SIZE / 2];
	TEXT_FORMAT(cause, format);
	return gltf_fail(gltf, ERROR_BAD_FILE, "it is damaged (%s); export it again", cause);
}

void gltf_warn(struct gltf *gltf, const char *format, ...)
{
	char text[ERROR_MESSAGE_SIZE], line[ERROR_MESSAGE_SIZE];
	struct buffer *warnings = &gltf->scene->model.warnings;
	TEXT_FORMAT(text, format);
	text_make_printable(line, sizeof line, text);
	if (gltf->warning_count > MAX_WARNINGS || (warnings->data && strstr(warnings->data, line)))
		return;
	bool is_last = gltf->warning_count++ == MAX_WARNINGS;
	buffer_printf(warnings, "%s\n", is_last ? "further warnings are left out" : line);
}

static void *out_of_memory(struct gltf *gltf)
{
	struct error error;
	error_no_memory(&error);
	gltf_pass_on(gltf, &error);
	return NULL;
}

bool gltf_spend(struct gltf *gltf, uint64_t size)
{
	if (size > GLTF_MAX_EXPANSION - gltf->expansion)
		return gltf_fail(gltf, ERROR_TOO_LARGE,
				 "it unpacks to more than %u MiB; export it with fewer vertices, "
				 "morph targets or keyframes",
				 (unsigned)(GLTF_MAX_EXPANSION >> 20));
	gltf->expansion += size;
	return !gltf->failed;
}

static void *adopt(struct gltf *gltf, void *block)
{
	if (block && buffer_append(&gltf->blocks, &block, sizeof block))
		return block;
	free(block);
	return out_of_memory(gltf);
}

void *gltf_allocate(struct gltf *gltf, uint64_t size)
{
	return gltf_spend(gltf, size) ? adopt(gltf, calloc(1, (size_t)size + 1)) : NULL;
}

void *gltf_extend(struct gltf *gltf, struct buffer *buffer, uint64_t size)
{
	if (!gltf_spend(gltf, size))
		return NULL;
	void *added = buffer_extend(buffer, (size_t)size);
	return added ? added : out_of_memory(gltf);
}

struct gltf_bytes gltf_keep(struct gltf *gltf, struct buffer *contents)
{
	struct gltf_bytes kept = { 0 };
	if (gltf_extend(gltf, contents, 0) && gltf_spend(gltf, contents->size)) {
		kept.data = adopt(gltf, contents->data);
		kept.size = kept.data ? contents->size : 0;
		contents->data = NULL;
	}
	buffer_finish(contents);
	return kept;
}

void *gltf_memo(struct gltf *gltf, enum gltf_kind kind, uint32_t index, size_t size)
{
	uint32_t count = gltf_count(gltf, kind);
	if (!gltf->memos[kind])
		gltf->memos[kind] = gltf_allocate(gltf, ((uint64_t)count + 1) * size);
	return gltf->failed ? NULL : (char *)gltf->memos[kind] + MIN(index, count) * size;
}
