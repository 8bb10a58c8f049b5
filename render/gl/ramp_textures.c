#include "render/gl/ramp_textures.h"

#include <string.h>

static struct tinted_ramp *ramp_at(const struct ramp_textures *textures, size_t index)
{
	return &BUFFER_ITEMS(&textures->ramps, struct tinted_ramp)[index];
}

static size_t count_of(const struct ramp_textures *textures)
{
	return BUFFER_COUNT(&textures->ramps, struct tinted_ramp);
}

/* After a change of profile. With no memory for that, the old format still draws the same. */
static void change_format(struct tinted_ramp *ramp, struct device *device,
			  const struct texture_format *format)
{
	struct texture texture = { 0 };
	if (ramp->texture.format.is_half_float == format->is_half_float ||
	    !device_reserve_texture(device, &texture, format, NULL))
		return;
	texture_finish(&device->units, &ramp->texture);
	*ramp = (struct tinted_ramp){ texture, ramp->tint, 0 };
}

bool ramp_textures_reserve(struct ramp_textures *textures, struct device *device, size_t count,
			   struct error *error)
{
	const struct texture_format format = {
		.width = RAMP_WIDTH,
		.height = 1,
		.mipmapped = true,
		.is_half_float = device->units.prefers_half_floats,
		/* Blending two levels too would halve the fetch rate, and edges would look the
		   same. */
		.min_filter = GL_LINEAR_MIPMAP_NEAREST,
	};
	for (size_t i = 0; i < count_of(textures); i++)
		change_format(ramp_at(textures, i), device, &format);
	while (count_of(textures) < count) {
		textures->ramps.failed = false;
		struct tinted_ramp *ramp = buffer_extend(&textures->ramps, sizeof *ramp);
		if (!ramp)
			return error_no_memory(error);
		if (!device_reserve_texture(device, &ramp->texture, &format, error))
			return false;
	}
	return true;
}

void ramp_textures_set_tints(struct ramp_textures *textures, struct texture_units *units,
			     const struct buffer *tints)
{
	size_t count = BUFFER_COUNT(tints, struct tint);
	for (size_t i = 0; i < count_of(textures); i++) {
		struct tinted_ramp *ramp = ramp_at(textures, i);
		const struct tint *tint = i < count ? &BUFFER_ITEMS(tints, struct tint)[i] : NULL;
		if (!tint)
			texture_finish(units, &ramp->texture);
		else if (memcmp(&ramp->tint, tint, sizeof *tint) != 0)
			*ramp = (struct tinted_ramp){ ramp->texture, *tint, 0 };
	}
	buffer_truncate(&textures->ramps, count * sizeof(struct tinted_ramp));
}

/* byte / 255, which is never subnormal, to the nearest fp16. */
static uint16_t half_float_of(uint8_t byte)
{
	float value = (float)byte / 255;
	uint32_t bits;
	memcpy(&bits, &value, sizeof bits);
	return byte ? (uint16_t)(((bits + (1u << 12)) >> 13) - ((127 - 15) << 10)) : 0;
}

static void upload(const struct texture *texture, struct texture_units *units, const uint8_t *bytes)
{
	uint16_t halves[RAMP_TEXELS * 4];
	for (size_t i = 0; texture->format.is_half_float && i < LENGTH(halves); i++)
		halves[i] = half_float_of(bytes[i]);
	texture_upload(units, texture,
		       texture->format.is_half_float ? (const void *)halves : bytes);
}

static void update(struct tinted_ramp *ramp, struct texture_units *units, const struct scene *scene)
{
	const struct ramp_fade *source =
		ramp->tint.source < RAMP_ROLE_COUNT ? &scene->ramps[ramp->tint.source] : NULL;
	uint64_t version = source ? source->version : 1;
	if (ramp->version == version)
		return;
	uint8_t texels[RAMP_TEXELS][4];
	tint_to_texels(&ramp->tint, source ? &source->shown : NULL, texels);
	upload(&ramp->texture, units, (const uint8_t *)texels);
	ramp->version = version;
}

void ramp_textures_update(struct ramp_textures *textures, struct texture_units *units,
			  const struct scene *scene)
{
	for (size_t i = 0; i < count_of(textures); i++)
		update(ramp_at(textures, i), units, scene);
}

const struct texture *ramp_textures_get(const struct ramp_textures *textures, size_t index)
{
	return &ramp_at(textures, index)->texture;
}

void ramp_textures_finish(struct ramp_textures *textures, struct texture_units *units)
{
	ramp_textures_set_tints(textures, units, &(struct buffer){ 0 });
	buffer_finish(&textures->ramps);
}

bool plain_ramp_reserve(struct tinted_ramp *ramp, struct device *device,
			const struct scene_content *content, enum ramp_role role,
			struct error *error)
{
	const struct texture_format format = { .width = RAMP_WIDTH,
					       .height = 1,
					       .is_essential = true,
					       .is_half_float = device->units.prefers_half_floats };
	if (!content->ramps[role] || ramp->texture.name)
		return true;
	*ramp = (struct tinted_ramp){ .tint = tint_white((uint8_t)role) };
	return device_reserve_texture(device, &ramp->texture, &format, error);
}

void plain_ramp_update(struct tinted_ramp *ramp, struct texture_units *units,
		       const struct scene *scene)
{
	if (!scene->content.ramps[ramp->tint.source])
		texture_finish(units, &ramp->texture);
	if (ramp->texture.name)
		update(ramp, units, scene);
}
