#include "import/readers/gltf/gltf.h"

#include <string.h>

#include "import/readers/gltf/texture.h"
#include "import/readers/gltf/tree.h"

static const char *const known_extensions[] = {
	/* These are read. */
	"EXT_mesh_gpu_instancing",
	"EXT_meshopt_compression",
	"EXT_texture_webp",
	"KHR_draco_mesh_compression",
	"KHR_materials_emissive_strength",
	"KHR_materials_pbrSpecularGlossiness",
	"KHR_materials_transmission",
	"KHR_materials_unlit",
	"KHR_mesh_quantization",
	"KHR_node_visibility",
	"KHR_texture_transform",
	"VRM",
	"VRMC_materials_hdr_emissiveMultiplier",
	"VRMC_materials_mtoon",
	"VRMC_vrm",
	/* These get a warning where they are used. */
	"EXT_texture_avif",
	"KHR_animation_pointer",
	"KHR_texture_basisu",
	"MSFT_texture_dds",
	/* These concern only lighting that a ramp replaces, or nothing that is drawn. */
	"EXT_lights_ies",
	"EXT_lights_image_based",
	"KHR_lights_punctual",
	"KHR_materials_anisotropy",
	"KHR_materials_clearcoat",
	"KHR_materials_diffuse_transmission",
	"KHR_materials_dispersion",
	"KHR_materials_ior",
	"KHR_materials_iridescence",
	"KHR_materials_sheen",
	"KHR_materials_specular",
	"KHR_materials_variants",
	"KHR_materials_volume",
	"KHR_xmp_json_ld",
	"VRMC_node_constraint",
	"VRMC_springBone",
};

static bool check_extensions(struct gltf *gltf)
{
	const json_t *required = gltf_array(gltf, gltf->root, "extensionsRequired");
	for (size_t i = 0; i < json_array_size(required); i++) {
		const char *name = json_string_value(json_array_get(required, i));
		if (!name)
			return gltf_damaged(gltf, "a required extension has no name");
		bool is_known = false;
		for (size_t j = 0; j < LENGTH(known_extensions); j++)
			is_known |= strcmp(name, known_extensions[j]) == 0;
		if (!is_known)
			return gltf_fail(gltf, ERROR_UNSUPPORTED,
					 "it needs the extension %.100s, which rampd does not "
					 "read; export it without that",
					 name);
	}
	return !gltf->failed;
}

static bool check_contents(struct gltf *gltf)
{
	if (gltf->triangles == 0)
		return gltf_fail(gltf, ERROR_BAD_FILE,
				 "its scene has nothing to draw; export it with its meshes");
	if (!gltf->has_faces)
		gltf_warn(gltf, "it has only points and lines, which are drawn thin and unlit; "
				"give it faces for toon shading");
	if (gltf->not_finite > 0)
		buffer_printf(&gltf->scene->model.warnings, RAW_MODEL_NOT_FINITE_WARNING,
			      gltf->not_finite);
	return true;
}

bool gltf_read(const struct gltf_input *input, struct raw_scene *scene, struct error *error)
{
	struct gltf gltf = { .input = input, .scene = scene, .error = error };
	bool read = gltf_parse(&gltf) && check_extensions(&gltf) && gltf_read_tree(&gltf) &&
		    gltf_read_clips(&gltf) && gltf_read_meshes(&gltf) && check_contents(&gltf) &&
		    gltf_decode_images(&gltf);
	scene->up = UP_Y;
	scene->states_sides = true;
	scene->faces_back =
		gltf_extension(gltf.root, "VRM") && !gltf_extension(gltf.root, "VRMC_vrm");
	gltf_finish(&gltf);
	return read;
}
