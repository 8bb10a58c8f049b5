/* Finds, decodes and combines images, each once however many materials use it. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "import/readers/assimp/conversion.h"

#define MAX_TEXTURES 4096
/* Of all the decoded images together. Larger ones are scaled down to fit. */
#define MAX_TEXELS (8192 * 8192)
/* Alpha this near either end counts as clear or as solid. */
#define ALPHA_MARGIN 16

struct known_texture {
	struct digest names;
	struct texture texture;
};

static const char *last_part(const char *path)
{
	const char *part = path + strlen(path);
	while (part > path && part[-1] != '/' && part[-1] != '\\')
		part--;
	return part;
}

static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *name)
{
	const struct aiTexture *namesake = NULL;
	for (unsigned i = 0; i < scene->mNumTextures; i++) {
		const char *own = scene->mTextures[i]->mFilename.data;
		char number[16];
		snprintf(number, sizeof number, "*%u", i);
		if (strcmp(name, own) == 0 || strcmp(name, number) == 0)
			return scene->mTextures[i];
		if (strcasecmp(last_part(name), last_part(own)) == 0)
			namesake = scene->mTextures[i];
	}
	return namesake;
}

/* A power of two, which every GPU can repeat and mipmap, unless the profile asks for less. */
static int longest_side(const struct conversion *conversion)
{
	uint32_t limit = conversion->options->max_texture_size, side = 1;
	while (side < IMAGE_MAX_SIDE &&
	       (size_t)4 * side * side <= (size_t)MAX_TEXELS / MAX(conversion->texture_count, 1))
		side *= 2;
	return (int)(limit ? MIN(limit, side) : side);
}

static bool is_absolute(const char *name)
{
	return *name == '/' || *name == '\\' || strchr(name, ':');
}

static bool decode(struct conversion *conversion, const char *library, const char *name,
		   struct raw_image *image, struct error *error)
{
	int side = longest_side(conversion);
	const struct aiTexture *embedded = find_embedded(conversion->from, name);
	/* With no height, the width is the size of a file. */
	if (embedded && embedded->mHeight == 0)
		return raw_image_decode(embedded->pcData, embedded->mWidth, side, false, image,
					error);
	bool beside_library = library && !is_absolute(library) && !is_absolute(name);
	char path[PATH_MAX];
	snprintf(path, sizeof path, "%.*s%s",
		 beside_library ? (int)(last_part(library) - library) : 0,
		 beside_library ? library : "", name);
	struct buffer bytes = { 0 };
	struct model_files *files = conversion->files;
	bool decoded = source_read(&files->origin, path, &files->sources, &bytes, error) &&
		       raw_image_decode(bytes.data, bytes.size, side, false, image, error);
	buffer_finish(&bytes);
	return decoded;
}

/* Leaves the image empty if it cannot be had. */
static void load(struct conversion *conversion, const char *library, const char *name,
		 struct raw_image *image)
{
	struct error error;
	if (!name || decode(conversion, library, name, image, &error))
		return;
	*image = (struct raw_image){ 0 };
	/* It has no signature by which the decoder could name it. */
	if (error.code != ERROR_NOT_FOUND && text_ends_with(name, ".tga"))
		error_set(&error, ERROR_UNSUPPORTED,
			  "TGA is not read; save it as PNG and export again");
	conversion_warn(conversion, "the material's colour stands in for texture %.100s: %s",
			last_part(name), error.message);
}

/* The nearest to the centre of texel (x, y) of `grid`. */
static const uint8_t *texel_at(const struct raw_image *image, const struct raw_image *grid, int x,
			       int y)
{
	return raw_image_pixel(image, (2 * x + 1) * image->width / (2 * grid->width),
			       (2 * y + 1) * image->height / (2 * grid->height));
}

/* A mask's own alpha, or else its brightness, becomes the image's. No image is white. */
static void apply_mask(struct raw_image *image, const struct raw_image *mask)
{
	struct raw_image both = { .width = MAX(image->width, mask->width),
				  .height = MAX(image->height, mask->height),
				  .channels = 4 };
	uint8_t *out = buffer_extend(&both.pixels, (size_t)both.width * (size_t)both.height * 4);
	int alpha = raw_image_has_alpha(mask) ? mask->channels - 1 : mask->channels / 3;
	for (int y = 0; out && y < both.height; y++)
		for (int x = 0; x < both.width; x++, out += 4) {
			const uint8_t *color = image->width ? texel_at(image, &both, x, y) : NULL;
			for (int i = 0; i < 3; i++)
				out[i] = color ? color[image->channels < 3 ? 0 : i] : 255;
			out[3] = texel_at(mask, &both, x, y)[alpha];
		}
	raw_image_finish(image);
	*image = both;
	if (out)
		raw_image_drop_unused_channels(image);
}

/* A cut-out is mostly clear or solid, with some of each. */
static enum texture_alpha judge_alpha(const struct raw_image *image)
{
	if (!raw_image_has_alpha(image))
		return ALPHA_NONE;
	size_t clear = 0, solid = 0, between = 0, step = (size_t)image->channels;
	for (size_t i = step - 1; i < image->pixels.size; i += step) {
		uint8_t alpha = BUFFER_ITEMS(&image->pixels, uint8_t)[i];
		++*(alpha < ALPHA_MARGIN ? &clear : alpha > 255 - ALPHA_MARGIN ? &solid : &between);
	}
	return clear > 0 && solid > between ? ALPHA_CUT_OUT : ALPHA_GRADED;
}

static struct texture make_texture(struct conversion *conversion, const char *library,
				   const char *file, const char *mask)
{
	struct raw_image image = { 0 }, stencil = { 0 };
	load(conversion, library, file, &image);
	bool is_own_mask = file && mask && strcmp(file, mask) == 0;
	load(conversion, library, is_own_mask ? NULL : mask, &stencil);
	if (stencil.width > 0)
		apply_mask(&image, &stencil);
	raw_image_finish(&stencil);
	struct buffer *images = &conversion->scene->model.images;
	images->failed |= image.pixels.failed;
	if (image.pixels.size > 0 && buffer_append(images, &image, sizeof image))
		return (struct texture){ (uint16_t)BUFFER_COUNT(images, struct raw_image),
					 judge_alpha(&image) };
	raw_image_finish(&image);
	return (struct texture){ 0 };
}

struct texture convert_texture(struct conversion *conversion, const char *library, const char *file,
			       const char *mask)
{
	if (!file && !mask)
		return (struct texture){ 0 };
	char names[PATH_MAX];
	snprintf(names, sizeof names, "%s\n%s\n%s", library ? library : "", file ? file : "",
		 mask ? mask : "");
	struct known_texture added = { .names = digest_bytes(names, strlen(names)) };
	const struct known_texture *known =
		BUFFER_ITEMS(&conversion->textures, struct known_texture);
	size_t count = BUFFER_COUNT(&conversion->textures, struct known_texture);
	for (size_t i = 0; i < count; i++)
		if (digest_equal(known[i].names, added.names))
			return known[i].texture;
	if (count == MAX_TEXTURES) {
		conversion_warn(conversion, "only %d textures are drawn; bake them into an atlas",
				MAX_TEXTURES);
		return (struct texture){ 0 };
	}
	added.texture = make_texture(conversion, library, file, mask);
	buffer_append(&conversion->textures, &added, sizeof added);
	return added.texture;
}
