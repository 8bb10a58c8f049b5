#include "base/text_file.h"

#include "base/file.h"
#include "base/text.h"

#define BYTE_ORDER_MARK 0xfeff
#define NO_BREAK_SPACE 0xa0

struct reader {
	const uint8_t *at, *end;
	size_t unit_size;
	bool big_endian;
};

static uint32_t peek_unit(const struct reader *reader)
{
	uint32_t unit = 0;
	for (size_t i = 0; i < reader->unit_size; i++)
		unit = unit << 8 | reader->at[reader->big_endian ? i : reader->unit_size - 1 - i];
	return unit;
}

static bool read_unit(struct reader *reader, uint32_t *unit)
{
	if ((size_t)(reader->end - reader->at) < reader->unit_size)
		return false;
	*unit = peek_unit(reader);
	reader->at += reader->unit_size;
	return true;
}

/* Our formats begin with an ASCII character, so its zero bytes tell what a missing mark would. */
static struct reader detect_encoding(const uint8_t *bytes, size_t size)
{
	for (size_t unit_size = 4; unit_size > 1; unit_size /= 2)
		for (int big_endian = 0; big_endian < 2 && size >= unit_size; big_endian++) {
			struct reader reader = { bytes, bytes + size, unit_size, big_endian };
			uint32_t first = peek_unit(&reader);
			if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
				return reader;
		}
	return (struct reader){ bytes, bytes + size, 1, false };
}

static bool read_character(struct reader *reader, uint32_t *character)
{
	if (reader->unit_size == 1) {
		size_t length = utf8_decode((const char *)reader->at,
					    (size_t)(reader->end - reader->at), character);
		reader->at += length;
		return length > 0;
	}
	if (!read_unit(reader, character))
		return false;
	if (*character < 0xd800 || *character > 0xdfff)
		return *character <= 0x10ffff;
	uint32_t low;
	if (*character > 0xdbff || !read_unit(reader, &low) || low < 0xdc00 || low > 0xdfff)
		return false;
	*character = 0x10000 + ((*character - 0xd800) << 10) + (low - 0xdc00);
	return true;
}

bool text_file_decode(const void *bytes, size_t size, struct buffer *text, struct error *error)
{
	struct reader reader = detect_encoding(size ? bytes : "", size);
	unsigned line = 1;
	buffer_append(text, "", 0);
	for (uint32_t character, previous = 0; reader.at < reader.end; previous = character) {
		if (!read_character(&reader, &character) || character == 0) {
			buffer_finish(text);
			return error_set(error, ERROR_BAD_FILE,
					 "line %u is not UTF-8 text; save the file as UTF-8", line);
		}
		if (character == BYTE_ORDER_MARK || (character == '\n' && previous == '\r'))
			continue;
		uint32_t clean = character == '\r' ? '\n' : character;
		line += clean == '\n';
		char encoded[4];
		buffer_append(text, encoded,
			      utf8_encode(clean == NO_BREAK_SPACE ? ' ' : clean, encoded));
	}
	if (!text->failed)
		return true;
	buffer_finish(text);
	return error_no_memory(error);
}

bool text_file_read(const char *path, size_t limit, struct buffer *text, struct error *error)
{
	struct buffer bytes = { 0 };
	if (!file_read(path, limit, &bytes, error))
		return false;
	bool decoded = text_file_decode(bytes.data, bytes.size, text, error);
	buffer_finish(&bytes);
	return decoded || error_prefix(error, "%s", path);
}
