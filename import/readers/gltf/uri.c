#include "import/readers/gltf/document.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define SCHEME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-."

static bool starts_with(const char *text, const char *prefix)
{
	return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

/* A % that starts no escape stands for itself. */
static bool decode_percents(const char *text, struct buffer *out, struct error *error)
{
	char *start = buffer_extend(out, strlen(text)), *end = start;
	if (!start)
		return error_no_memory(error);
	while (*text) {
		if (*text == '%' && isxdigit((unsigned char)text[1]) &&
		    isxdigit((unsigned char)text[2])) {
			*end++ = (char)strtol((char[]){ text[1], text[2], '\0' }, NULL, 16);
			text += 3;
		} else {
			*end++ = *text++;
		}
	}
	buffer_truncate(out, (size_t)(end - start));
	return true;
}

static bool read_data(const char *uri, struct buffer *contents, struct error *error)
{
	const char *comma = strchr(uri, ',');
	if (!comma)
		return error_set(error, ERROR_BAD_FILE,
				 "embedded data is cut short; export it again");
	size_t mark = strlen(";base64");
	bool is_base64 = (size_t)(comma - uri) >= mark && starts_with(comma - mark, ";base64");
	bool is_decoded = decode_percents(comma + 1, contents, error);
	size_t size = contents->size;
	if (is_decoded && is_base64 && !text_decode_base64(contents->data, &size))
		is_decoded = error_set(error, ERROR_BAD_FILE,
				       "embedded data is not base64; export it again");
	buffer_truncate(contents, size);
	if (!is_decoded)
		buffer_finish(contents);
	return is_decoded;
}

static bool read_companion(const struct gltf_input *input, const char *path,
			   struct buffer *contents, struct error *error)
{
	struct buffer name = { 0 };
	bool read = decode_percents(path, &name, error) &&
		    source_read(&input->origin, strlen(name.data) == name.size ? name.data : path,
				input->sources, contents, error);
	/* Some exporters do not escape a % in a name. */
	if (!read && name.size != strlen(path))
		read = source_read(&input->origin, path, input->sources, contents, NULL);
	buffer_finish(&name);
	return read;
}

bool gltf_uri_is_data(const char *uri)
{
	return starts_with(uri, "data:");
}

bool gltf_read_uri(const struct gltf_input *input, const char *uri, struct buffer *contents,
		   struct error *error)
{
	if (gltf_uri_is_data(uri))
		return read_data(uri, contents, error);
	if (starts_with(uri, "file://"))
		return read_companion(input, uri + strlen("file://"), contents, error);
	/* One letter before the colon is a Windows drive. */
	size_t scheme = strspn(uri, SCHEME_CHARACTERS);
	if (scheme > 1 && starts_with(uri + scheme, "://"))
		return error_set(
			error, ERROR_UNSUPPORTED,
			"%.200s is on a network, which is never read; export the model as one .glb",
			uri);
	return read_companion(input, uri, contents, error);
}
