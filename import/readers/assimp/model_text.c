#include "import/readers/assimp/model_text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text_file.h"
#include "import/flatten/raw_scene.h"
#include "import/readers/assimp/stl.h"

#define PLY_MAX_HEADER_SIZE (1024 * 1024)

/* Lines may end as they do in a binary PLY's header, which is not tidied. */
static const char *next_line(const char *line)
{
	line += strcspn(line, "\r\n");
	return line + strspn(line, "\r\n");
}

static bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Leaves words with one space between them, on lines with no comments and none empty. */
static void tidy(struct buffer *text)
{
	char *out = text->data;
	bool in_line = false, gap = false;
	for (const char *in = text->data; *in; in++) {
		if (*in == '\n' || *in == '\r') {
			if (in_line)
				*out++ = '\n';
			in_line = gap = false;
		} else if (*in == ' ' || *in == '\t') {
			gap = in_line;
		} else if (*in == '#' && (!in_line || (gap && !isxdigit((unsigned char)in[1])))) {
			/* A name such as "Material #25" is no comment. */
			in += strcspn(in, "\r\n") - 1;
		} else {
			if (gap)
				*out++ = ' ';
			*out++ = *in;
			in_line = true;
			gap = false;
		}
	}
	buffer_truncate(text, (size_t)(out - text->data));
	buffer_append_text(text, in_line ? "\n" : "");
}

static bool prepare_text(struct buffer *contents, struct error *error)
{
	struct buffer text = { 0 };
	if (text_file_decode(contents->data, contents->size, &text, NULL)) {
		buffer_finish(contents);
		*contents = text;
	} else if (memchr(contents->data, '\0', contents->size)) {
		return error_set(error, ERROR_BAD_FILE,
				 "it is damaged, or not what its extension says; export it again");
	}
	/* Otherwise it is in an 8-bit code page, which matters only to names and comments. */
	tidy(contents);
	return !contents->failed || error_no_memory(error);
}

bool model_check_triangle_count(uint64_t count, struct error *error)
{
	if (count == 0)
		return error_set(error, ERROR_BAD_FILE,
				 "it has no faces, and points and lines are not drawn; "
				 "export it as a mesh");
	if (count > RAW_MAX_TRIANGLES)
		return error_set(error, ERROR_TOO_LARGE,
				 "it has %" PRIu64 " triangles or more, and the limit is %d; "
				 "simplify it",
				 count, RAW_MAX_TRIANGLES);
	return true;
}

static bool cut_short(struct error *error)
{
	return error_set(error, ERROR_BAD_FILE, "it is cut short; copy or export it again");
}

static bool prepare_obj(struct buffer *contents, struct error *error)
{
	if (!prepare_text(contents, error))
		return false;
	uint64_t triangles = 0;
	for (const char *line = contents->data; *line; line = next_line(line)) {
		if (!starts_with(line, "f "))
			continue;
		size_t corners = 0;
		for (const char *at = line; *at != '\n' || at[-1] == '\\'; at++) {
			if (at[1] == '\0')
				break;
			corners += isspace((unsigned char)*at) && at[1] != '\\';
		}
		triangles += MAX(corners, 2) - 2;
	}
	return model_check_triangle_count(triangles, error);
}

static bool prepare_text_stl(struct buffer *contents, struct error *error)
{
	if (!prepare_text(contents, error))
		return false;
	for (char *at = contents->data; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	if (!starts_with(contents->data, "solid"))
		return error_set(error, ERROR_BAD_FILE, "it is not an STL file; export it again");
	uint64_t begun = 0, ended = 0;
	for (const char *at = contents->data; (at = strstr(at, "facet")); at++) {
		ended += starts_with(at - 3, "end");
		begun += starts_with(at, "facet normal");
	}
	/* Assimp refuses a file for one solid with no facets. */
	bool has_blanks = false;
	for (const char *line = contents->data; *line; line = next_line(line))
		if (starts_with(line, "solid") && starts_with(next_line(line), "endsolid")) {
			memset(contents->data + (line - contents->data), '\n',
			       (size_t)(next_line(next_line(line)) - line));
			has_blanks = true;
		}
	if (has_blanks)
		tidy(contents);
	return begun > ended ? cut_short(error) : model_check_triangle_count(ended, error);
}

/* A binary file may begin with "solid" too, but text has no zero bytes unless it is UTF-16. */
static bool prepare_stl(struct buffer *contents, struct error *error)
{
	if (contents->size < STL_HEADER_SIZE)
		return prepare_text_stl(contents, error);
	uint64_t size = stl_stated_size(contents);
	uint64_t count = (size - STL_HEADER_SIZE) / STL_FACET_SIZE;
	bool padded = size < contents->size && contents->size - size < (uint64_t)KIB && count > 0;
	if (size != contents->size && !padded)
		return prepare_text_stl(contents, error);
	buffer_truncate(contents, (size_t)size);
	return model_check_triangle_count(count, error);
}

/* The size of the type whose name starts `text`. */
static unsigned ply_type_size(const char *text)
{
	static const struct {
		const char *name;
		unsigned size;
	} types[] = { { "char", 1 },  { "int8", 1 },   { "short", 2 },
		      { "int16", 2 }, { "double", 8 }, { "float64", 8 } };
	for (size_t i = 0; i < LENGTH(types); i++)
		if (starts_with(text + (*text == 'u'), types[i].name))
			return types[i].size;
	return 4;
}

struct ply_header {
	uint64_t faces, elements, least_bytes;
	const char *body;
};

static void read_ply_header(const char *text, struct ply_header *header)
{
	uint64_t count = 0;
	for (const char *line = text; *line; line = next_line(line)) {
		char words[5][32] = { 0 }, copy[160];
		snprintf(copy, sizeof copy, "%.*s", (int)strcspn(line, "\r\n"), line);
		sscanf(copy, "%31s %31s %31s %31s %31s", words[0], words[1], words[2], words[3],
		       words[4]);
		if (strcmp(words[0], "end_header") == 0) {
			header->body = line + strlen(copy) + 1;
			return;
		}
		if (strcmp(words[0], "element") == 0) {
			count = MIN(strtoull(words[2], NULL, 10), UINT32_MAX);
			header->elements += count;
			if (strcmp(words[1], "face") == 0 || strcmp(words[1], "tristrips") == 0)
				header->faces += count;
		} else if (strcmp(words[0], "property") == 0) {
			bool list = strcmp(words[1], "list") == 0;
			header->least_bytes += count * ply_type_size(words[list ? 2 : 1]);
			if (list && starts_with(words[4], "vertex_ind"))
				header->least_bytes += count * 3 * ply_type_size(words[3]);
		}
	}
}

static bool prepare_ply(struct buffer *contents, struct error *error)
{
	bool binary = memmem(contents->data, MIN(contents->size, (size_t)PLY_MAX_HEADER_SIZE),
			     "\nformat binary", strlen("\nformat binary"));
	if (!binary && !prepare_text(contents, error))
		return false;
	if (strncasecmp(contents->data, "ply", 3) != 0)
		return error_set(error, ERROR_BAD_FILE, "it is not a PLY file; export it again");
	struct ply_header header = { 0 };
	read_ply_header(contents->data, &header);
	if (!header.body || header.body > contents->data + contents->size)
		return cut_short(error);
	if (!model_check_triangle_count(header.faces, error))
		return false;
	if (binary)
		return header.least_bytes <=
			       contents->size - (size_t)(header.body - contents->data) ||
		       cut_short(error);
	uint64_t lines = 0;
	for (const char *line = header.body; *line; line = next_line(line))
		lines++;
	return lines >= header.elements || cut_short(error);
}

/* Assimp takes XML for UTF-8, whatever its first bytes say. */
static bool prepare_collada(struct buffer *contents, UNUSED struct error *error)
{
	struct buffer text = { 0 };
	if (memchr(contents->data, '\0', MIN(contents->size, 4)) &&
	    text_file_decode(contents->data, contents->size, &text, NULL)) {
		buffer_finish(contents);
		*contents = text;
	}
	return true;
}

/* Assimp would skip the meshes that a slicer keeps in this folder of the archive. */
static bool prepare_3mf(struct buffer *contents, struct error *error)
{
	static const char folder[] = "3D/Objects/";
	return !memmem(contents->data, contents->size, folder, strlen(folder)) ||
	       error_set(
		       error, ERROR_UNSUPPORTED,
		       "it is a slicer's project, with its meshes in separate parts; export it as "
		       "STL or as a plain 3MF");
}

bool model_file_prepare(enum model_format format, struct buffer *contents, struct error *error)
{
	static bool (*const prepare[MODEL_FORMAT_COUNT])(struct buffer *, struct error *) = {
		[MODEL_OBJ] = prepare_obj, [MODEL_STL] = prepare_stl,
		[MODEL_PLY] = prepare_ply, [MODEL_COLLADA] = prepare_collada,
		[MODEL_3MF] = prepare_3mf,
	};
	if (contents->size == 0)
		return error_set(error, ERROR_BAD_FILE, "it is empty; copy or export it again");
	return !prepare[format] || prepare[format](contents, error);
}

bool material_file_prepare(struct buffer *contents, struct error *error)
{
	return contents->size == 0 || prepare_text(contents, error);
}
