#include "import/readers/gltf/texture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_IMAGES 4096

enum {
	SAMPLER_NEAREST = 9728,
	SAMPLER_LINEAR = 9729,
	SAMPLER_CLAMP = 33071,
	SAMPLER_MIRROR = 33648,
};

struct wanted_image {
	uint32_t index;
	struct gltf_bytes bytes;
	struct digest digest;
	/* As in struct material_map: among the wanted, and among the decoded. */
	uint16_t provisional, final;
};

struct image_memo {
	bool tried;
	uint16_t provisional;
};

struct texture_use gltf_texture_use(struct gltf *gltf, const json_t *info)
{
	const json_t *transform = gltf_extension(info, "KHR_texture_transform");
	float offset[2] = { 0, 0 }, scale[2] = { 1, 1 };
	float angle = gltf_number(gltf, transform, "rotation", 0), c = cosf(angle), s = sinf(angle);
	gltf_numbers(gltf, transform, "offset", offset, 2);
	gltf_numbers(gltf, transform, "scale", scale, 2);
	return (struct texture_use){
		.texture = gltf_optional(gltf, info, "index", GLTF_TEXTURE),
		.mapping.set = gltf_whole(gltf, transform, "texCoord",
					  gltf_whole(gltf, info, "texCoord", 0)),
		.mapping.matrix = { { c * scale[0], s * scale[1], offset[0] },
				    { -s * scale[0], c * scale[1], offset[1] } },
	};
}

static void warn_of_image(struct gltf *gltf, uint32_t index, const char *cause)
{
	const json_t *json = gltf_item(gltf, GLTF_IMAGE, index);
	const char *uri = gltf_text(json, "uri");
	const char *name = *uri && !gltf_uri_is_data(uri) ? uri : gltf_text(json, "name");
	if (*name)
		gltf_warn(gltf, "the material's colour stands in for texture %.100s: %s", name,
			  cause);
	else
		gltf_warn(gltf, "the material's colour stands in for image %u: %s", index, cause);
}

static struct gltf_bytes load_image(struct gltf *gltf, uint32_t index, bool warns)
{
	const json_t *json = gltf_item(gltf, GLTF_IMAGE, index);
	const char *uri = gltf_text(json, "uri");
	uint32_t view = gltf_optional(gltf, json, "bufferView", GLTF_VIEW);
	struct buffer contents = { 0 };
	struct error error = { .message = "it has no data; export the model again" };
	if (view != RAW_NONE) {
		struct gltf_bytes bytes = gltf_view(gltf, view);
		return gltf_spend(gltf, bytes.size) ? bytes : (struct gltf_bytes){ 0 };
	}
	if (*uri && gltf_read_uri(gltf->input, uri, &contents, &error))
		return gltf_keep(gltf, &contents);
	if (warns)
		warn_of_image(gltf, index, error.message);
	return (struct gltf_bytes){ 0 };
}

/* Exporters often embed one image several times, so they are told apart by their contents. */
static uint16_t want_image(struct gltf *gltf, uint32_t index)
{
	struct gltf_bytes bytes = load_image(gltf, index, true);
	if (!bytes.data)
		return 0;
	struct digest digest = digest_bytes(bytes.data, bytes.size);
	struct wanted_image *wanted = BUFFER_ITEMS(&gltf->wanted_images, struct wanted_image);
	size_t count = BUFFER_COUNT(&gltf->wanted_images, struct wanted_image);
	for (size_t i = 0; i < count; i++)
		if (digest_equal(wanted[i].digest, digest))
			return wanted[i].provisional;
	if (count == MAX_IMAGES)
		gltf_fail(gltf, ERROR_TOO_LARGE,
			  "it has more than %d textures; bake them into an atlas", MAX_IMAGES);
	if (!(wanted = gltf_extend(gltf, &gltf->wanted_images, sizeof *wanted)))
		return 0;
	*wanted =
		(struct wanted_image){ index, bytes, digest, .provisional = (uint16_t)(count + 1) };
	return wanted->provisional;
}

static uint16_t image_of(struct gltf *gltf, const json_t *source)
{
	uint32_t index = gltf_optional(gltf, source, "source", GLTF_IMAGE);
	struct image_memo *memo = gltf_memo(gltf, GLTF_IMAGE, index, sizeof *memo);
	if (!memo || index == RAW_NONE)
		return 0;
	if (!memo->tried)
		*memo = (struct image_memo){ true, want_image(gltf, index) };
	return memo->provisional;
}

static void warn_of_no_source(struct gltf *gltf, const json_t *texture)
{
	static const struct {
		const char *extension, *format;
	} undecodable[] = { { "KHR_texture_basisu", "KTX2" },
			    { "EXT_texture_avif", "AVIF" },
			    { "MSFT_texture_dds", "DDS" } };
	const char *format = "empty";
	for (size_t i = 0; i < LENGTH(undecodable); i++)
		if (gltf_extension(texture, undecodable[i].extension))
			format = undecodable[i].format;
	gltf_warn(gltf,
		  "the material's colour stands in for each %s texture; export them as PNG, JPEG "
		  "or WebP",
		  format);
}

static uint8_t wrap_of(uint32_t mode)
{
	return mode == SAMPLER_CLAMP	? WRAP_CLAMP
	       : mode == SAMPLER_MIRROR ? WRAP_MIRROR
					: WRAP_REPEAT;
}

static enum map_filter filter_of(struct gltf *gltf, const json_t *sampler)
{
	uint32_t minify = gltf_whole(gltf, sampler, "minFilter", 0);
	if (gltf_whole(gltf, sampler, "magFilter", 0) == SAMPLER_NEAREST)
		return FILTER_NEAREST;
	return minify == SAMPLER_NEAREST || minify == SAMPLER_LINEAR ? FILTER_LINEAR
								     : FILTER_MIPMAP;
}

struct material_map gltf_texture_map(struct gltf *gltf, uint32_t texture)
{
	const json_t *json = gltf_item(gltf, GLTF_TEXTURE, texture);
	const json_t *webp = gltf_extension(json, "EXT_texture_webp");
	const json_t *sampler =
		gltf_item(gltf, GLTF_SAMPLER, gltf_optional(gltf, json, "sampler", GLTF_SAMPLER));
	if (!webp && gltf_optional(gltf, json, "source", GLTF_IMAGE) == RAW_NONE)
		warn_of_no_source(gltf, json);
	uint16_t image = image_of(gltf, webp);
	return (struct material_map){
		.image = image ? image : image_of(gltf, json),
		.wrap = { wrap_of(gltf_whole(gltf, sampler, "wrapS", 0)),
			  wrap_of(gltf_whole(gltf, sampler, "wrapT", 0)) },
		.filter = filter_of(gltf, sampler),
	};
}

static bool decode_bytes(struct gltf_bytes bytes, int side, struct raw_image *image,
			 struct error *error)
{
	static const char ktx[] = "\xabKTX";
	if (bytes.size >= strlen(ktx) && memcmp(bytes.data, ktx, strlen(ktx)) == 0)
		return error_set(error, ERROR_UNSUPPORTED,
				 "it is KTX2; export it as PNG, JPEG or WebP");
	return raw_image_decode(bytes.data, bytes.size, side, false, image, error);
}

bool gltf_decode_data(struct gltf *gltf, uint32_t texture, int side, struct raw_image *image)
{
	const json_t *json = gltf_item(gltf, GLTF_TEXTURE, texture);
	const json_t *webp = gltf_extension(json, "EXT_texture_webp");
	uint32_t index = gltf_optional(gltf, webp ? webp : json, "source", GLTF_IMAGE);
	struct gltf_bytes bytes =
		index == RAW_NONE ? (struct gltf_bytes){ 0 } : load_image(gltf, index, false);
	return bytes.data && decode_bytes(bytes, side, image, &(struct error){ 0 });
}

/* Returns how many of the `share` texels it took. */
static size_t decode(struct gltf *gltf, struct wanted_image *wanted, size_t share)
{
	uint32_t limit = gltf->input->max_texture_size, side = 1;
	/* A power of two, which every GPU can repeat and mipmap. */
	while (side < IMAGE_MAX_SIDE && (size_t)4 * side * side <= share)
		side *= 2;
	struct raw_image image = { 0 }, *slot;
	struct buffer *images = &gltf->scene->model.images;
	struct error error;
	if (!decode_bytes(wanted->bytes, (int)(limit ? MIN(limit, side) : side), &image, &error)) {
		warn_of_image(gltf, wanted->index, error.message);
		return 0;
	}
	if (!(slot = gltf_extend(gltf, images, sizeof image))) {
		raw_image_finish(&image);
		return 0;
	}
	*slot = image;
	wanted->final = (uint16_t)BUFFER_COUNT(images, struct raw_image);
	return (size_t)image.width * (size_t)image.height;
}

static int by_provisional(const void *a, const void *b)
{
	return ((const struct wanted_image *)a)->provisional -
	       ((const struct wanted_image *)b)->provisional;
}

static int by_size(const void *a, const void *b)
{
	size_t first = ((const struct wanted_image *)a)->bytes.size;
	size_t second = ((const struct wanted_image *)b)->bytes.size;
	return first == second ? by_provisional(a, b) : first < second ? -1 : 1;
}

static void settle_maps(struct model_material *material, const struct wanted_image *wanted)
{
	for (size_t use = 0; use < MAP_COUNT; use++) {
		struct material_map *map = &material->maps[use];
		if (!map->image || (map->image = wanted[map->image - 1].final))
			continue;
		*map = (struct material_map){ 0 };
		/* The factor alone, which is usually white, would flood the surface. */
		if (use == MAP_EMISSION)
			memset(material->emission, 0, sizeof material->emission);
	}
}

bool gltf_decode_images(struct gltf *gltf)
{
	struct wanted_image *wanted = BUFFER_ITEMS(&gltf->wanted_images, struct wanted_image);
	size_t count = BUFFER_COUNT(&gltf->wanted_images, struct wanted_image),
	       left = GLTF_MAX_TEXELS;
	if (count == 0)
		return !gltf->failed;
	/* Small ones first, so that what they leave of their share goes to the large. */
	qsort(wanted, count, sizeof *wanted, by_size);
	for (size_t i = 0; i < count && !gltf->failed; i++)
		left -= decode(gltf, &wanted[i], left / (count - i));
	qsort(wanted, count, sizeof *wanted, by_provisional);
	struct buffer *materials = &gltf->scene->model.materials;
	for (size_t i = 0; i < BUFFER_COUNT(materials, struct model_material); i++)
		settle_maps(&BUFFER_ITEMS(materials, struct model_material)[i], wanted);
	return !gltf->failed;
}
