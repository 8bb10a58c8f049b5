#include "scene/ramp/ramp.h"

#include <string.h>

/* With this many straight pieces, an eased span is within 0.2/255 of its curve. */
#define EASED_PIECES 32

/* `part` of the way from one value to the other, rounded. */
static uint16_t interpolate(uint32_t from, uint32_t to, uint64_t part, uint64_t whole)
{
	return (uint16_t)((from * (whole - part) + to * part + whole / 2) / whole);
}

void ramp_add_span(struct ramp *ramp, uint32_t start, uint32_t end, struct color from,
		   struct color to, enum ramp_blend blend)
{
	uint32_t pieces = blend == RAMP_EASED ? EASED_PIECES : 1;
	for (uint32_t i = 0; i <= pieces; i++) {
		uint32_t smoothstep = i * i * (3 * pieces - 2 * i);
		uint32_t part = blend == RAMP_CONSTANT ? 0 : smoothstep,
			 whole = pieces * pieces * pieces;
		struct ramp_stop stop = {
			.position = start + (end - start) * i / pieces,
			.color = { interpolate(from.r * 256u, to.r * 256u, part, whole),
				   interpolate(from.g * 256u, to.g * 256u, part, whole),
				   interpolate(from.b * 256u, to.b * 256u, part, whole) },
		};
		buffer_append(&ramp->stops, &stop, sizeof stop);
	}
}

void ramp_finish(struct ramp *ramp)
{
	buffer_finish(&ramp->stops);
}

bool ramp_is_stepped(const struct ramp *ramp)
{
	const struct ramp_stop *stops = BUFFER_ITEMS(&ramp->stops, struct ramp_stop);
	for (size_t i = 1; i < BUFFER_COUNT(&ramp->stops, struct ramp_stop); i++)
		if (stops[i].position != stops[i - 1].position &&
		    memcmp(stops[i].color, stops[i - 1].color, sizeof stops[i].color) != 0)
			return false;
	return true;
}

/* Walks a ramp from left to right. */
struct cursor {
	const struct ramp_stop *stops;
	size_t count;
	/* The first stop beyond the position last sought. */
	size_t next;
};

static struct cursor cursor_start(const struct ramp *ramp)
{
	return (struct cursor){ BUFFER_ITEMS(&ramp->stops, struct ramp_stop),
				BUFFER_COUNT(&ramp->stops, struct ramp_stop), 0 };
}

/* Returns where the straight piece that holds `position` ends. */
static uint32_t cursor_seek(struct cursor *cursor, uint32_t position)
{
	while (cursor->next < cursor->count && cursor->stops[cursor->next].position <= position)
		cursor->next++;
	return cursor->next < cursor->count ? cursor->stops[cursor->next].position : RAMP_END;
}

/* The mean over a part of the current piece, which on a straight line is the value at its middle.
 */
static uint16_t cursor_mean(const struct cursor *cursor, uint32_t start, uint32_t end, int channel)
{
	const struct ramp_stop *left = &cursor->stops[cursor->next > 0 ? cursor->next - 1 : 0];
	const struct ramp_stop *right = &cursor->stops[MIN(cursor->next, cursor->count - 1)];
	if (left->color[channel] == right->color[channel])
		return left->color[channel];
	return interpolate(left->color[channel], right->color[channel],
			   start + end - 2 * left->position,
			   2 * (uint64_t)(right->position - left->position));
}

struct color ramp_color_at(const struct ramp *ramp, uint32_t position)
{
	struct cursor cursor = cursor_start(ramp);
	cursor_seek(&cursor, position);
	uint8_t channels[3];
	for (int channel = 0; channel < 3; channel++)
		channels[channel] =
			(uint8_t)((cursor_mean(&cursor, position, position, channel) + 128) >> 8);
	return (struct color){ channels[0], channels[1], channels[2] };
}

static void integrate(struct cursor *cursor, uint32_t start, uint32_t width, uint16_t mean[3])
{
	uint32_t sums[3] = { width / 2, width / 2, width / 2 };
	for (uint32_t at = start, end; at < start + width; at = end) {
		uint32_t piece_end = cursor_seek(cursor, at);
		end = MIN(piece_end, start + width);
		for (int channel = 0; channel < 3; channel++)
			sums[channel] += cursor_mean(cursor, at, end, channel) * (end - at);
	}
	for (int channel = 0; channel < 3; channel++)
		mean[channel] = (uint16_t)(sums[channel] / width);
}

void ramp_bake(const struct ramp *ramp, enum ramp_mapping mapping, struct ramp_table *table)
{
	struct cursor cursor = cursor_start(ramp);
	uint32_t unlit = mapping == RAMP_MAPPING_CLAMP ? RAMP_WIDTH / 2 : 0;
	uint32_t width = RAMP_END / (RAMP_WIDTH - unlit);
	for (uint32_t i = 0; i < unlit; i++)
		integrate(&cursor, 0, 1, table->texels[i]);
	for (uint32_t i = unlit; i < RAMP_WIDTH; i++)
		integrate(&cursor, (i - unlit) * width, width, table->texels[i]);
}

void ramp_table_mix(const struct ramp_table *from, const struct ramp_table *to, uint32_t weight,
		    struct ramp_table *mixed)
{
	for (int i = 0; i < RAMP_WIDTH; i++)
		for (int channel = 0; channel < 3; channel++)
			mixed->texels[i][channel] = interpolate(
				from->texels[i][channel], to->texels[i][channel], weight, 65536);
}

void ramp_table_to_texels(const struct ramp_table *table, struct color tint,
			  uint8_t texels[RAMP_TEXELS][4])
{
	const uint32_t factors[3] = { tint.r, tint.g, tint.b };
	struct ramp_table level = *table;
	for (size_t width = RAMP_WIDTH; width > 0; texels += width, width /= 2) {
		for (size_t i = 0; i < width; i++) {
			for (int channel = 0; channel < 3; channel++)
				texels[i][channel] =
					(uint8_t)((level.texels[i][channel] * factors[channel] +
						   255 * 128) /
						  (255 * 256));
			texels[i][3] = 255;
		}
		for (size_t i = 0; i < width / 2; i++)
			for (int channel = 0; channel < 3; channel++)
				level.texels[i][channel] =
					(uint16_t)((level.texels[2 * i][channel] +
						    level.texels[2 * i + 1][channel] + 1) /
						   2);
	}
}
