#include "import/bake/image_draft.h"

#include "import/builtin/images/generated.h"

void image_draft_finish(struct image_draft *draft)
{
	for (int i = 0; i < CUBE_FACES; i++)
		raw_image_finish(&draft->faces[i]);
	raw_image_finish(&draft->mask);
}

/* The nearest power of two, as core GLES2 has mipmaps for no other. */
static int face_side(const struct raw_image *panorama, int limit)
{
	int side = 1;
	while (2 * side <= limit && 3 * side <= MAX(panorama->width / 2, panorama->height))
		side *= 2;
	return side;
}

static bool make_cube(struct image_draft *draft, const struct image_options *options)
{
	struct raw_image whole = draft->faces[0];
	draft->faces[0] = (struct raw_image){ 0 };
	draft->face_count = CUBE_FACES;
	bool made = sphere_is_cross(whole.width, whole.height)
			    ? sphere_cut_cross(&whole, draft->faces)
			    : sphere_project(&whole, face_side(&whole, image_side_limit(options)),
					     draft->faces);
	raw_image_finish(&whole);
	return made;
}

static bool add_mask(struct image_draft *draft, const struct image_options *options)
{
	return (!options->generated_mask ||
		generated_paint(options->generated_mask, options, &draft->mask)) &&
	       raw_image_pack_mask(draft->faces, &draft->mask);
}

static bool compose(struct image_draft *draft, const struct image_options *options)
{
	for (int i = 0; draft->face_count == CUBE_FACES && i < CUBE_FACES; i++)
		raw_image_flip(&draft->faces[i]);
	if (options->generated)
		draft->face_count = generated_paint(options->generated, options, draft->faces);
	for (int i = 0; options->channel && i < draft->face_count; i++)
		raw_image_keep_channel(&draft->faces[i], (enum image_channel)options->channel);
	if (draft->face_count == 1 && options->is_cube)
		return make_cube(draft, options);
	if (draft->face_count == 1 && options->has_mask && !options->channel)
		return add_mask(draft, options);
	return draft->face_count > 0;
}

/* Frees the draft as soon as it can, so that no more than two copies are ever held. */
bool image_draft_bake(struct image_draft *draft, const struct image_options *options,
		      struct buffer *asset, struct error *error)
{
	struct buffer infos = { 0 }, texels = { 0 };
	bool baked = compose(draft, options) &&
		     raw_image_bake(draft->faces, draft->face_count, &infos, &texels);
	image_draft_finish(draft);
	asset_begin(asset, ASSET_IMAGE);
	asset_add(asset, SECTION_IMAGES, infos.data, infos.size);
	asset_add(asset, SECTION_TEXELS, texels.data, texels.size);
	buffer_finish(&infos);
	buffer_finish(&texels);
	if (baked && !asset->failed)
		return true;
	buffer_finish(asset);
	return error_no_memory(error);
}
