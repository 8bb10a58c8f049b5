#include "scene/asset/image.h"

#include <stdlib.h>

#include "scene/asset/asset.h"

static size_t level_bytes(const struct image *image)
{
	return (size_t)image->width * (size_t)image->height * (size_t)image->channels;
}

static bool halve(struct image *image)
{
	if (image->width == 1 && image->height == 1)
		return false;
	image->width = MAX(image->width / 2, 1);
	image->height = MAX(image->height / 2, 1);
	return true;
}

size_t image_bytes(const struct image *image)
{
	struct image level = *image;
	size_t bytes = level_bytes(&level);
	while (halve(&level))
		bytes += level_bytes(&level);
	return bytes * (size_t)image->faces;
}

struct image image_level(const struct image *image, int face, int level)
{
	struct image part = *image;
	part.faces = 1;
	part.texels += (size_t)face * image_bytes(&part);
	for (size_t skipped = level_bytes(&part); level > 0 && halve(&part); level--) {
		part.texels += skipped;
		skipped = level_bytes(&part);
	}
	return part;
}

static bool view(const struct image_info *info, struct asset_section texels, struct image *image)
{
	*image = (struct image){ texels.items, info->width, info->height, info->channels,
				 info->faces };
	if (MIN(info->width, info->height) < 1 || MAX(info->width, info->height) > IMAGE_MAX_SIDE ||
	    info->channels < 1 || info->channels > 4 ||
	    (info->faces != 1 && (info->faces != 6 || info->width != info->height)) ||
	    (uint64_t)info->offset + image_bytes(image) > texels.count)
		return false;
	image->texels += info->offset;
	return true;
}

bool images_find(const struct buffer *asset, struct buffer *images, struct error *error)
{
	struct asset_section infos = { 0 }, texels;
	bool valid = asset_find(asset, SECTION_IMAGES, sizeof(struct image_info), &infos) &&
		     asset_find(asset, SECTION_TEXELS, 1, &texels);
	for (size_t i = 0; valid && i < infos.count; i++) {
		struct image image;
		valid = view((const struct image_info *)infos.items + i, texels, &image);
		buffer_append(images, &image, sizeof image);
	}
	if (valid && !images->failed)
		return true;
	buffer_finish(images);
	return valid ? error_no_memory(error)
		     : error_set(error, ERROR_BAD_FILE, "the baked asset has damaged images");
}

static bool find_image(struct image_asset *baked, struct error *error)
{
	struct buffer images = { 0 };
	if (!asset_check(&baked->asset, ASSET_IMAGE, error) ||
	    !images_find(&baked->asset, &images, error))
		return false;
	baked->warnings = asset_warnings(&baked->asset);
	bool valid = BUFFER_COUNT(&images, struct image) == 1 && baked->warnings;
	if (valid)
		baked->image = *BUFFER_ITEMS(&images, struct image);
	buffer_finish(&images);
	return valid || error_set(error, ERROR_BAD_FILE, "the baked image is damaged");
}

struct image_asset *image_asset_create(struct buffer *asset, struct error *error)
{
	struct image_asset *baked = calloc(1, sizeof *baked);
	if (!baked) {
		buffer_finish(asset);
		error_no_memory(error);
		return NULL;
	}
	baked->asset = *asset;
	*asset = (struct buffer){ 0 };
	if (find_image(baked, error))
		return baked;
	image_asset_destroy(baked);
	return NULL;
}

void image_asset_destroy(struct image_asset *baked)
{
	if (!baked)
		return;
	buffer_finish(&baked->asset);
	free(baked);
}
