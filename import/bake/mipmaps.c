#include <string.h>

#include "import/bake/raw_image.h"
#include "scene/asset/scaler.h"

static uint8_t *texel_at(const struct image *level, int x, int y)
{
	size_t index = (size_t)y * (size_t)level->width + (size_t)x;
	/* These levels are views of the buffer that is being filled. */
	return (uint8_t *)level->texels + index * (size_t)level->channels;
}

/* What the scaler would give, several times sooner. */
static void halve(const struct image *from, const struct image *to)
{
	const ptrdiff_t step = from->channels;
	for (int y = 0; y < to->height; y++) {
		const uint8_t *low = texel_at(from, 0, 2 * y), *high = texel_at(from, 0, 2 * y + 1);
		uint8_t *out = texel_at(to, 0, y);
		for (int x = 0; x < to->width; x++, low += 2 * step, high += 2 * step)
			for (ptrdiff_t i = 0; i < step; i++)
				*out++ = (uint8_t)((low[i] + low[i + step] + high[i] +
						    high[i + step] + 2) /
						   4);
	}
}

static bool shrink(const struct image *from, const struct image *to, bool weighs_alpha)
{
	if (!weighs_alpha && from->width == 2 * to->width && from->height == 2 * to->height) {
		halve(from, to);
		return true;
	}
	struct scaler scaler;
	bool ready = scaler_init(&scaler, (struct extent){ from->width, from->height },
				 (struct extent){ to->width, to->height }, from->channels,
				 weighs_alpha, texel_at(to, 0, 0));
	for (int y = 0; ready && y < from->height; y++)
		scaler_add_row(&scaler, texel_at(from, 0, y));
	scaler_finish(&scaler);
	return ready;
}

/* False if they are all clear. */
static bool take_neighbours_color(const struct image *level, int x, int y)
{
	int alpha = level->channels - 1;
	uint32_t sums[3] = { 0 }, weight = 0;
	for (int row = MAX(y - 1, 0); row <= MIN(y + 1, level->height - 1); row++)
		for (int column = MAX(x - 1, 0); column <= MIN(x + 1, level->width - 1); column++) {
			const uint8_t *neighbour = texel_at(level, column, row);
			weight += neighbour[alpha];
			for (int channel = 0; channel < alpha; channel++)
				sums[channel] += neighbour[channel] * neighbour[alpha];
		}
	for (int channel = 0; weight > 0 && channel < alpha; channel++)
		texel_at(level, x, y)[channel] = (uint8_t)((sums[channel] + weight / 2) / weight);
	return weight > 0;
}

/* The GPU filters straight alpha, so the colour that a clear texel hides would show as a fringe. */
static void color_clear_texels(const struct image *level, const struct image *coarser)
{
	int alpha = level->channels - 1;
	for (int y = 0; y < level->height; y++)
		for (int x = 0; x < level->width; x++)
			if (texel_at(level, x, y)[alpha] == 0 &&
			    !take_neighbours_color(level, x, y))
				memcpy(texel_at(level, x, y),
				       texel_at(coarser, MIN(x / 2, coarser->width - 1),
						MIN(y / 2, coarser->height - 1)),
				       (size_t)alpha);
}

/* Fills every level below this one. */
static bool make_mips(const struct image *level, bool weighs_alpha)
{
	if (level->width == 1 && level->height == 1)
		return true;
	struct image coarser = image_level(level, 0, 1);
	if (!shrink(level, &coarser, weighs_alpha) || !make_mips(&coarser, weighs_alpha))
		return false;
	if (weighs_alpha)
		color_clear_texels(level, &coarser);
	return true;
}

/* Faces that were decoded apart may differ in the channels that they need. */
static int channels_of_all(const struct raw_image *faces, int face_count)
{
	bool colored = false, clear = false;
	for (int i = 0; i < face_count; i++) {
		colored |= faces[i].channels >= 3;
		clear |= raw_image_has_alpha(&faces[i]);
	}
	return (colored ? 3 : 1) + clear;
}

static void copy_face(const struct raw_image *face, const struct image *level)
{
	const uint8_t *in = BUFFER_ITEMS(&face->pixels, uint8_t);
	uint8_t *out = texel_at(level, 0, 0);
	size_t count = (size_t)face->width * (size_t)face->height;
	if (face->channels == level->channels) {
		memcpy(out, in, count * (size_t)face->channels);
		return;
	}
	for (; count > 0; count--, in += face->channels) {
		for (int channel = 0; channel < (level->channels >= 3 ? 3 : 1); channel++)
			*out++ = in[face->channels >= 3 ? channel : 0];
		if (level->channels % 2 == 0)
			*out++ = raw_image_has_alpha(face) ? in[face->channels - 1] : 255;
	}
}

bool raw_image_bake(const struct raw_image *faces, int face_count, struct buffer *infos,
		    struct buffer *texels)
{
	struct image image = { NULL, faces->width, faces->height,
			       channels_of_all(faces, face_count), face_count };
	struct image_info info = { (uint32_t)texels->size, (uint16_t)image.width,
				   (uint16_t)image.height, (uint16_t)image.channels,
				   (uint16_t)face_count };
	image.texels = buffer_extend(texels, image_bytes(&image));
	if (!image.texels)
		return false;
	for (int i = 0; i < face_count; i++) {
		struct image face = image_level(&image, i, 0);
		copy_face(&faces[i], &face);
		if (!make_mips(&face, image.channels % 2 == 0 && !faces[i].alpha_is_data))
			return false;
	}
	return buffer_append(infos, &info, sizeof info);
}
