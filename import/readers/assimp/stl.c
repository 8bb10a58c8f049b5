#include "import/readers/assimp/stl.h"

#include <string.h>

#define TITLE_SIZE 80
#define COLOR_KEY "COLOR="
#define TOP_BIT 0x8000

uint64_t stl_stated_size(const struct buffer *file)
{
	uint32_t count;
	memcpy(&count, file->data + TITLE_SIZE, sizeof count);
	return STL_HEADER_SIZE + (uint64_t)count * STL_FACET_SIZE;
}

/*
 * Materialise Magics puts a default in the title, red in the low bits, and sets the top bit for
 * the default. VisCAM puts blue in the low bits and sets the top bit for a colour. Zero is what
 * all other programs write.
 */
bool stl_facet_color(const struct buffer *file, size_t facet, uint8_t rgb[3])
{
	size_t end = STL_HEADER_SIZE + (facet + 1) * STL_FACET_SIZE;
	if (end > file->size || stl_stated_size(file) != file->size)
		return false;
	uint16_t bits;
	memcpy(&bits, file->data + end - sizeof bits, sizeof bits);
	const char *magics = memmem(file->data, TITLE_SIZE - 3, COLOR_KEY, strlen(COLOR_KEY));
	if (magics && (bits == 0 || bits & TOP_BIT))
		memcpy(rgb, magics + strlen(COLOR_KEY), 3);
	else if (magics || bits & TOP_BIT)
		for (unsigned i = 0; i < 3; i++)
			rgb[magics ? i : 2 - i] = (uint8_t)(((bits >> 5 * i & 31) * 255 + 15) / 31);
	else
		return false;
	return true;
}
