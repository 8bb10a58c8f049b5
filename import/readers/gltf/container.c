/* From a file's bytes to its JSON and its binary chunk. */
#include <string.h>

#include "base/text.h"
#include "base/text_file.h"
#include "import/readers/gltf/document.h"

#define GLB_HEADER_SIZE 12
#define CHUNK_HEADER_SIZE 8
#define MAX_JSON_DEPTH 128
#define MAX_JSON_VALUES 8000000

static uint32_t word_at(const uint8_t *bytes)
{
	uint32_t word;
	memcpy(&word, bytes, sizeof word);
	return word;
}

static bool cut_short(struct gltf *gltf)
{
	return gltf_fail(gltf, ERROR_BAD_FILE, "it is cut short; copy or export it again");
}

static bool split_glb(struct gltf *gltf, struct gltf_bytes file, struct gltf_bytes *json)
{
	if (file.size < GLB_HEADER_SIZE)
		return cut_short(gltf);
	if (word_at(file.data + 4) != 2)
		return gltf_fail(gltf, ERROR_UNSUPPORTED,
				 "it is a GLB of version %u; export it as glTF 2.0",
				 word_at(file.data + 4));
	size_t end = word_at(file.data + 8);
	if (end > file.size)
		return cut_short(gltf);
	*json = (struct gltf_bytes){ 0 };
	for (size_t at = GLB_HEADER_SIZE; at + CHUNK_HEADER_SIZE <= end && !gltf->binary.data;) {
		const uint8_t *type = file.data + at + 4;
		struct gltf_bytes chunk = { type + 4, word_at(file.data + at) };
		at += CHUNK_HEADER_SIZE;
		if (chunk.size > file.size - at)
			return cut_short(gltf);
		at += chunk.size;
		if (memcmp(type, "JSON", 4) == 0 && !json->data)
			*json = chunk;
		else if (memcmp(type, "BIN", 4) == 0)
			gltf->binary = chunk;
	}
	/* The padding should be spaces. */
	while (json->size > 0 && json->data[json->size - 1] == '\0')
		json->size--;
	return json->size > 0 || gltf_damaged(gltf, "it has no JSON chunk");
}

/* Parsed JSON takes many times the room of its text, so it is measured first. */
static bool check_json_size(struct gltf *gltf, const char *text, size_t size)
{
	size_t values = 0;
	long depth = 0;
	bool quoted = false;
	for (size_t i = 0; i < size; i++) {
		char c = text[i];
		quoted ^= c == '"';
		if (quoted) {
			i += c == '\\';
			continue;
		}
		bool opens = c == '[' || c == '{';
		depth += opens - (c == ']' || c == '}');
		values += opens || c == ',';
		if (depth > MAX_JSON_DEPTH)
			return gltf_fail(gltf, ERROR_TOO_LARGE,
					 "its JSON is nested more than %d deep; export it without "
					 "custom properties",
					 MAX_JSON_DEPTH);
		if (values > MAX_JSON_VALUES)
			return gltf_fail(gltf, ERROR_TOO_LARGE,
					 "its JSON has more than %d values; join its objects and "
					 "export it again",
					 MAX_JSON_VALUES);
	}
	return true;
}

static bool parse_json(struct gltf *gltf, const char *text, size_t size)
{
	size_t start = 0;
	while (start < size && strchr(" \t\r\n", text[start]))
		start++;
	if (start == size || text[start] != '{')
		return gltf_fail(gltf, ERROR_BAD_FILE,
				 "it is not a glTF file; download or export it again");
	if (!check_json_size(gltf, text, size))
		return false;
	json_error_t fault;
	gltf->root = json_loadb(text, size, JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &fault);
	if (gltf->root)
		return true;
	if (json_error_code(&fault) == json_error_premature_end_of_input)
		return cut_short(gltf);
	return gltf_damaged(gltf, "line %d: %s", fault.line, fault.text);
}

static bool parse_text(struct gltf *gltf, struct gltf_bytes json)
{
	const char *bytes = (const char *)json.data;
	/* Embedded buffers make the text large, so the usual kind is not copied. */
	if (json.size > 1 && bytes[0] == '{' && bytes[1] != '\0' && utf8_is_valid(bytes, json.size))
		return parse_json(gltf, bytes, json.size);
	struct buffer text = { 0 };
	if (!text_file_decode(bytes, json.size, &text, NULL) &&
	    gltf_extend(gltf, &text, json.size)) {
		memcpy(text.data, bytes, json.size);
		/* Old exporters write names in the system's code page. The rest of such a file is
		 * sound. */
		uint32_t code_point;
		for (size_t at = 0; at < text.size;) {
			size_t length = utf8_decode(text.data + at, text.size - at, &code_point);
			if (length == 0)
				text.data[at] = '?';
			at += MAX(length, 1);
		}
	}
	bool parsed = !gltf->failed && parse_json(gltf, text.data, text.size);
	buffer_finish(&text);
	return parsed;
}

bool gltf_parse(struct gltf *gltf)
{
	struct gltf_bytes file = { gltf->input->bytes, gltf->input->size }, json = file;
	if (file.size == 0)
		return gltf_fail(gltf, ERROR_BAD_FILE, "it is empty; copy or export it again");
	bool is_binary = file.size >= 4 && memcmp(file.data, "glTF", 4) == 0;
	if ((is_binary && !split_glb(gltf, file, &json)) || !parse_text(gltf, json))
		return false;
	const json_t *asset = json_object_get(gltf->root, "asset");
	const char *version = gltf_text(asset, "version"), *least = gltf_text(asset, "minVersion");
	if (!*version)
		return gltf_fail(gltf, ERROR_BAD_FILE,
				 "it states no glTF version; export it as glTF 2.0");
	bool is_two = version[0] == '2' && (version[1] == '.' || version[1] == '\0');
	if (!is_two || (*least && strcmp(least, "2.0") != 0))
		return gltf_fail(gltf, ERROR_UNSUPPORTED, "it is glTF %.20s; export it as glTF 2.0",
				 is_two ? least : version);
	gltf_find_arrays(gltf);
	return !gltf->failed;
}
