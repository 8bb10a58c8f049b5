#include "stage/frames/png.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define FILTER_SUB 1

static void add_chunk(struct buffer *png, const char type[4], const void *data, uint32_t size)
{
	uLong crc = crc32(crc32(0, (const Bytef *)type, 4), data, size);
	uint32_t stored_size = htobe32(size), stored_crc = htobe32((uint32_t)crc);
	buffer_append(png, &stored_size, 4);
	buffer_append(png, type, 4);
	buffer_append(png, data, size);
	buffer_append(png, &stored_crc, 4);
}

static void add_header(struct buffer *png, int width, int height)
{
	uint32_t size[2] = { htobe32((uint32_t)width), htobe32((uint32_t)height) };
	uint8_t header[13] = { [8] = 8 /* bits */, [9] = 2 /* RGB */ };
	memcpy(header, size, sizeof size);
	buffer_append_text(png, "\x89PNG\r\n\x1a\n");
	add_chunk(png, "IHDR", header, sizeof header);
}

/* Differences from the left turn flat bands into runs of zeros. */
static void filter_row(const uint8_t *rgba, size_t width, uint8_t *row)
{
	*row++ = FILTER_SUB;
	for (size_t x = 0; x < width; x++, rgba += 4)
		for (int channel = 0; channel < 3; channel++)
			*row++ = (uint8_t)(rgba[channel] - (x > 0 ? rgba[channel - 4] : 0));
}

bool png_encode(const uint8_t *rgba, int width, int height, struct buffer *png)
{
	size_t row_size = 1 + 3 * (size_t)width;
	uint8_t *row = malloc(row_size), packed[32 * KIB];
	z_stream stream = { .next_out = packed, .avail_out = sizeof packed };
	if (!row || deflateInit2(&stream, 1, Z_DEFLATED, 15, 8, Z_RLE) != Z_OK) {
		free(row);
		return false;
	}
	add_header(png, width, height);
	for (int y = height, status = Z_OK; status == Z_OK;) {
		if (stream.avail_in == 0 && y > 0) {
			filter_row(rgba + 4 * (size_t)width * (size_t)--y, (size_t)width, row);
			stream.next_in = row;
			stream.avail_in = (uInt)row_size;
		}
		status = deflate(&stream, y == 0 ? Z_FINISH : Z_NO_FLUSH);
		if (stream.avail_out == 0 || status == Z_STREAM_END) {
			add_chunk(png, "IDAT", packed, (uint32_t)sizeof packed - stream.avail_out);
			stream.next_out = packed;
			stream.avail_out = sizeof packed;
		}
	}
	add_chunk(png, "IEND", "", 0);
	deflateEnd(&stream);
	free(row);
	return !png->failed;
}
