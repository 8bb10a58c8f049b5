#include "render/gl/image_textures.h"

#include <stdlib.h>
#include <string.h>

const struct image_texture *image_textures_want(struct image_textures *textures,
						const struct image *image, struct sampling sampling)
{
	if (!image)
		return NULL;
	struct image_texture *entry = textures->first;
	while (entry && (entry->image.texels != image->texels ||
			 memcmp(&entry->sampling, &sampling, sizeof sampling) != 0))
		entry = entry->next;
	if (!entry && (entry = malloc(sizeof *entry))) {
		*entry = (struct image_texture){ .image = *image,
						 .sampling = sampling,
						 .next = textures->first };
		textures->first = entry;
	}
	if (entry)
		entry->is_wanted = true;
	textures->failed |= !entry;
	return entry;
}

static int first_level(const struct image_texture *entry, const struct device *device, int longest)
{
	int level = 0;
	if (entry->sampling.is_exact)
		longest = device->profile.target_size;
	while (MAX(entry->image.width, entry->image.height) >> level > longest)
		level++;
	return level;
}

static struct texture_format format_of(const struct image_texture *entry, const struct gpu *gpu,
				       int level)
{
	static const GLint wraps[WRAP_COUNT] = { GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT };
	/* Blending two levels as well would halve the fetch rate. */
	static const GLint filters[FILTER_COUNT] = { GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR,
						     GL_NEAREST };
	struct image top = image_level(&entry->image, 0, level);
	struct sampling sampling = entry->sampling;
	/* Core GLES2 would draw these black. All four families have the extension. */
	if (!gpu->has_npot && (top.width & (top.width - 1) || top.height & (top.height - 1)))
		sampling = SAMPLING_CLAMPED(MAX(sampling.filter, FILTER_LINEAR));
	return (struct texture_format){
		.target = entry->image.faces == 6 ? TEXTURE_CUBE : TEXTURE_2D,
		.width = top.width,
		.height = top.height,
		.channels = top.channels,
		.mipmapped = sampling.filter == FILTER_MIPMAP,
		.is_essential = entry->sampling.is_exact,
		.min_filter = filters[sampling.filter],
		.mag_filter = sampling.filter == FILTER_NEAREST ? GL_NEAREST : GL_LINEAR,
		.wrap_s = wraps[sampling.wrap[0]],
		.wrap_t = wraps[sampling.wrap[1]],
	};
}

static bool fits(const struct image_textures *textures, const struct device *device, int longest)
{
	/* Ramps take the rest. */
	uint64_t budget = (uint64_t)device->profile.texture_budget_mib * KIB * KIB;
	uint64_t room = budget / 2 - MIN(budget / 4, MIB), bytes = 0;
	for (const struct image_texture *entry = textures->first; entry; entry = entry->next) {
		struct texture_format format =
			format_of(entry, &device->gpu, first_level(entry, device, longest));
		if (entry->is_wanted && !format.is_essential)
			bytes += texture_format_bytes(&format);
	}
	return bytes <= room;
}

static bool load(struct image_texture *entry, struct device *device, int level, struct error *error)
{
	struct texture_format format = format_of(entry, &device->gpu, level);
	if (entry->texture.name && entry->texture.format.width == format.width &&
	    entry->texture.format.height == format.height)
		return true;
	if (!texture_init(&device->units, &entry->incoming, &format, error))
		return false;
	for (int face = 0; face < entry->image.faces; face++)
		texture_upload_face(&device->units, &entry->incoming, face,
				    image_level(&entry->image, face, level).texels);
	return gpu_check("loading an image", error);
}

bool image_textures_load(struct image_textures *textures, struct device *device,
			 struct error *error)
{
	if (textures->failed)
		return error_no_memory(error);
	int longest = device->profile.texture_size;
	while (longest > 1 && !fits(textures, device, longest))
		longest /= 2;
	for (struct image_texture *entry = textures->first; entry; entry = entry->next)
		if (entry->is_wanted &&
		    !load(entry, device, first_level(entry, device, longest), error))
			return false;
	return true;
}

void image_textures_roll_back(struct image_textures *textures, struct device *device)
{
	for (struct image_texture **link = &textures->first, *entry; (entry = *link);) {
		texture_finish(&device->units, &entry->incoming);
		entry->is_wanted = false;
		if (entry->is_shown) {
			link = &entry->next;
			continue;
		}
		*link = entry->next;
		texture_finish(&device->units, &entry->texture);
		free(entry);
	}
	textures->failed = false;
}

void image_textures_commit(struct image_textures *textures, struct device *device)
{
	for (struct image_texture *entry = textures->first; entry; entry = entry->next) {
		entry->is_shown = entry->is_wanted;
		if (entry->incoming.name) {
			struct texture old = entry->texture;
			entry->texture = entry->incoming;
			entry->incoming = old;
		}
	}
	image_textures_roll_back(textures, device);
}

void image_textures_finish(struct image_textures *textures, struct device *device)
{
	image_textures_commit(textures, device);
}
