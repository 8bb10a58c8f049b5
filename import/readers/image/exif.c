#include "import/readers/image/exif.h"

#include <stdbool.h>
#include <string.h>

#define TIFF_MAGIC 42
#define TIFF_ENTRY_SIZE 12
#define TIFF_TYPE_LONG 4
#define TAG_ORIENTATION 0x0112
#define PNG_SIGNATURE_SIZE 8
/* A chunk's length, name and checksum. */
#define PNG_CHUNK_OVERHEAD 12

struct block {
	const uint8_t *bytes;
	size_t size;
	bool big_endian;
};

/* Zero beyond the end. */
static uint32_t number_at(const struct block *block, uint64_t offset, size_t length)
{
	uint32_t number = 0;
	for (size_t i = 0; offset + length <= block->size && i < length; i++)
		number = number << 8 |
			 block->bytes[offset + (block->big_endian ? i : length - 1 - i)];
	return number;
}

int exif_orientation(const uint8_t *bytes, size_t size)
{
	static const char label[] = "Exif\0";
	size_t start =
		size >= sizeof label && !memcmp(bytes, label, sizeof label) ? sizeof label : 0;
	struct block tiff = { bytes + start, size - start, size > start && bytes[start] == 'M' };
	if (number_at(&tiff, 2, 2) != TIFF_MAGIC)
		return 0;
	uint64_t directory = number_at(&tiff, 4, 4), entry = directory + 2;
	for (uint32_t left = number_at(&tiff, directory, 2); left > 0 && entry < tiff.size;
	     left--, entry += TIFF_ENTRY_SIZE) {
		if (number_at(&tiff, entry, 2) != TAG_ORIENTATION)
			continue;
		bool is_long = number_at(&tiff, entry + 2, 2) == TIFF_TYPE_LONG;
		uint32_t value = number_at(&tiff, entry + 8, is_long ? 4 : 2);
		return value <= 8 ? (int)value : 0;
	}
	return 0;
}

int exif_orientation_of_png(const uint8_t *bytes, size_t size)
{
	struct block file = { bytes, size, true };
	for (size_t at = PNG_SIGNATURE_SIZE; at + PNG_CHUNK_OVERHEAD <= size;) {
		size_t length = number_at(&file, at, 4);
		if (length > size - at - PNG_CHUNK_OVERHEAD)
			break;
		if (memcmp(bytes + at + 4, "eXIf", 4) == 0)
			return exif_orientation(bytes + at + 8, length);
		at += length + PNG_CHUNK_OVERHEAD;
	}
	return 0;
}
