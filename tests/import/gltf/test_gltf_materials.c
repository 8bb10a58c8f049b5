/* Colours, textures and MToon. */
#include "import/readers/gltf/texture.h"
#include "tests/import/gltf/sample.h"

#define MATERIAL "materials/0/"
#define PBR MATERIAL "pbrMetallicRoughness/"
#define UNITY "extensions/VRM/materialProperties/0/"

/* The last corner is at (0.25, 0.5) in the first set and (1, 2) in the second. */
static void start_material(void)
{
	put(PRIMITIVE "attributes/TEXCOORD_0", "%u", FLOATS("VEC2", 0, 0, 0, 0, 0.25f, 0.5f));
	put(PRIMITIVE "attributes/TEXCOORD_1", "%u", FLOATS("VEC2", 0, 0, 0, 0, 1, 2));
	put(PRIMITIVE "material", "0");
	put(MATERIAL "name", "'skin'");
}

static const struct raw_image *image_of(enum material_map_use use)
{
	return ITEM_OF(model.images, raw_image, first_material()->maps[use].image - 1u);
}

static void test_linear_colors_become_display_values(UNUSED void **state)
{
	start_material();
	put(PBR "baseColorFactor", "[0.5,0.002,0.2159,0.5]");
	put(PRIMITIVE "attributes/COLOR_0", "%u",
	    normalized(UINT16S("VEC4", 32768, 0, 65535, 13107, 0, 0, 0, 0, 0, 0, 0, 0)));
	read_sample();
	assert_string_equal(first_material()->name, "skin");
	assert_bytes(first_material()->color, 188, 7, 128, 255);
	assert_bytes(corner(0)->color, 188, 0, 255, 51);
	assert_true(first_mesh()->has_color);
	put(PRIMITIVE "attributes/COLOR_0", "%u", FLOATS("VEC3", 1, 1, 1, 1, 1, 1, 1, 1, 1));
	put(MATERIAL "extensions/KHR_materials_pbrSpecularGlossiness",
	    "{'diffuseFactor':[0,1,0.5,1],'diffuseTexture':{'index':%u}}",
	    add_texture(1, 0x102030));
	read_sample();
	assert_false(first_mesh()->has_color);
	assert_bytes(first_material()->color, 0, 255, 188, 255);
	assert_bytes(image_of(MAP_COLOR)->pixels.data, 0x10, 0x20, 0x30);
}

static void test_coverage(UNUSED void **state)
{
	static const struct {
		const char *json;
		uint32_t flags;
		uint8_t alpha, cutoff;
	} cases[] = {
		{ "'doubleSided':true", MATERIAL_DOUBLE_SIDED, 255, 128 },
		{ "'alphaMode':'BLEND'", MATERIAL_BLENDED, 153, 128 },
		{ "'alphaMode':'MASK','alphaCutoff':0.25", MATERIAL_MASKED, 153, 64 },
		{ "'alphaMode':'MASK','alphaCutoff':1.1", MATERIAL_MASKED, 0, 255 },
		{ "'extensions':{'KHR_materials_unlit':{}}", MATERIAL_UNLIT, 255, 128 },
		{ "'extensions':{'KHR_materials_transmission':{'transmissionFactor':0.5}}",
		  MATERIAL_BLENDED | MATERIAL_GLASS, 166, 128 },
		{ "'extensions':{'KHR_materials_transmission':{}}", 0, 255, 128 },
	};
	start_material();
	for (size_t i = 0; i < LENGTH(cases); i++) {
		put("materials/0", "{'pbrMetallicRoughness':{'baseColorFactor':[1,1,1,0.6]},%s}",
		    cases[i].json);
		read_sample();
		assert_int_equal(first_material()->flags, cases[i].flags);
		assert_int_equal(first_material()->color[3], cases[i].alpha);
		assert_int_equal(first_material()->alpha_cutoff, cases[i].cutoff);
	}
}

static void test_emission_keeps_its_hue_and_is_nothing_when_unlit(UNUSED void **state)
{
	start_material();
	put(MATERIAL "emissiveFactor", "[0.25,0.125,0]");
	put(MATERIAL "extensions/KHR_materials_emissive_strength/emissiveStrength", "2");
	read_sample();
	assert_bytes(first_material()->emission, 188, 137, 0);
	put(MATERIAL "extensions/KHR_materials_emissive_strength/emissiveStrength", "100");
	read_sample();
	assert_bytes(first_material()->emission, 255, 188, 0);
	put(MATERIAL "extensions/KHR_materials_unlit", "{}");
	read_sample();
	assert_bytes(first_material()->emission, 0, 0, 0);
}

static void test_vertices_take_the_color_maps_set_and_transform(UNUSED void **state)
{
	start_material();
	put(PBR "baseColorTexture", "{'index':%u,'texCoord':1}", add_texture(1, 0));
	read_sample();
	assert_floats(corner(2)->uv, 1, -1);
	/* (0.25, 0.5) scales to (0.5, 2), turns to (2, -0.5) and moves to (12, 19.5). */
	put(PBR "baseColorTexture/extensions/KHR_texture_transform",
	    "{'texCoord':0,'scale':[2,4],'rotation':1.5707963,'offset':[10,20]}");
	read_sample();
	assert_floats(corner(2)->uv, 12, -18.5f);
	put(PRIMITIVE "attributes/TEXCOORD_0", "null");
	read_sample();
	assert_int_equal(first_material()->maps[MAP_COLOR].image, 0);
	assert_contains(warnings(), "has no TEXCOORD_0");
}

static void test_maps_on_other_coordinates_fall_back(UNUSED void **state)
{
	start_material();
	put(MATERIAL "emissiveFactor", "[1,1,1]");
	put(MATERIAL "emissiveTexture", "{'index':%u,'texCoord':1}", add_texture(1, 0x010203));
	read_sample();
	assert_floats(corner(2)->uv, 1, -1);
	assert_bytes(image_of(MAP_EMISSION)->pixels.data, 1, 2, 3);
	put(PBR "baseColorTexture/index", "%u", add_texture(1, 0x040506));
	put(MATERIAL "extensions/VRMC_materials_mtoon/shadeMultiplyTexture",
	    "{'index':0,'extensions':{'KHR_texture_transform':{'scale':[2,2]}}}");
	read_sample();
	assert_bytes(first_material()->emission, 0, 0, 0);
	assert_bytes(image_of(MAP_SHADE)->pixels.data, 4, 5, 6);
	assert_int_equal(COUNT_OF(model.images, raw_image), 1);
	assert_contains(warnings(), "\"skin\" does not glow");
	assert_contains(warnings(), "\"skin\" is shaded with its colour texture");
}

static void test_samplers(UNUSED void **state)
{
	static const struct {
		const char *json;
		struct material_map map;
	} cases[] = {
		{ "{}", { 1, { WRAP_REPEAT, WRAP_REPEAT }, FILTER_MIPMAP } },
		{ "{'wrapS':33071,'wrapT':33648,'magFilter':9728}",
		  { 1, { WRAP_CLAMP, WRAP_MIRROR }, FILTER_NEAREST } },
		{ "{'wrapT':33071,'magFilter':9729,'minFilter':9729}",
		  { 1, { WRAP_REPEAT, WRAP_CLAMP }, FILTER_LINEAR } },
		{ "{'magFilter':9729,'minFilter':9986}",
		  { 1, { WRAP_REPEAT, WRAP_REPEAT }, FILTER_MIPMAP } },
	};
	start_material();
	put(PBR "baseColorTexture/index", "%u", add_texture(1, 0));
	put("textures/0/sampler", "0");
	for (size_t i = 0; i < LENGTH(cases); i++) {
		put("samplers/0", "%s", cases[i].json);
		read_sample();
		assert_memory_equal(&first_material()->maps[MAP_COLOR], &cases[i].map,
				    sizeof cases[i].map);
	}
}

static void test_only_the_images_in_use_are_decoded_and_each_once(UNUSED void **state)
{
	start_material();
	put(PBR "baseColorTexture/index", "%u", add_texture(64, 0x123456));
	put(MATERIAL "emissiveFactor", "[1,1,1]");
	put(MATERIAL "emissiveTexture/index", "%u", add_texture(64, 0x123456));
	put(MATERIAL "normalTexture/index", "%u", add_texture(8, 0));
	put("images/2", "{'uri':'absent.png'}");
	sample.input.max_texture_size = 16;
	read_sample();
	assert_int_equal(COUNT_OF(model.images, raw_image), 1);
	assert_int_equal(image_of(MAP_EMISSION)->width, 16);
	assert_string_equal(warnings(), "");
}

static void test_images_share_a_budget(UNUSED void **state)
{
	start_material();
	for (unsigned i = 0; i < 17; i++) {
		put("materials/9999", "{'pbrMetallicRoughness':{'baseColorTexture':{'index':%u}}}",
		    add_texture(2048, i * 0x010101));
		put("meshes/0/primitives/9999",
		    "{'attributes':{'POSITION':0,'TEXCOORD_0':1},'material':%u}", i + 1);
	}
	read_sample();
	size_t texels = 0;
	for (size_t i = 0; i < 17; i++)
		texels += (size_t)(ITEM_OF(model.images, raw_image, i)->width *
				   ITEM_OF(model.images, raw_image, i)->height);
	assert_in_range(texels, GLTF_MAX_TEXELS / 2, GLTF_MAX_TEXELS);
}

static void test_a_texture_that_cannot_be_shown_leaves_the_color(UNUSED void **state)
{
	static const char *const cases[][3] = {
		{ "images/0", "{'uri':'gone.png'}", "cannot find gone.png" },
		{ "images/0", "{'uri':'data:image/png;base64,iVBORw0KGgo=','name':'fur'}",
		  "stands in for texture fur" },
		{ "images/0", "{'uri':'data:image/ktx2,%ABKTX 20'}", "KTX2" },
		{ "images/0", "{'uri':'https://models.invalid/a.png'}", "never read" },
		{ "textures/0", "{'extensions':{'KHR_texture_basisu':{'source':0}}}", "KTX2" },
	};
	start_material();
	put("materials/0",
	    "{'pbrMetallicRoughness':{'baseColorFactor':[1,0,0,1],'baseColorTexture':{'index':%u}},"
	    "'emissiveFactor':[1,1,1],'emissiveTexture':{'index':0}}",
	    add_texture(1, 0));
	for (size_t i = 0; i < LENGTH(cases); i++) {
		put(cases[i][0], "%s", cases[i][1]);
		read_sample();
		assert_contains(warnings(), cases[i][2]);
		assert_string_equal(strchr(warnings(), '\n'), "\n");
		assert_int_equal(first_material()->maps[MAP_COLOR].image, 0);
		assert_bytes(first_material()->color, 255, 0, 0);
		assert_bytes(first_material()->emission, 0, 0, 0);
	}
}

static void test_webp_is_preferred_to_its_fallback(UNUSED void **state)
{
	start_material();
	put(PBR "baseColorTexture/index", "%u", add_texture(1, 0x010203));
	put("textures/0/extensions/EXT_texture_webp/source", "%u", add_texture(1, 0x040506));
	read_sample();
	assert_bytes(image_of(MAP_COLOR)->pixels.data, 4, 5, 6);
	put("images/1", "{'uri':'gone.webp'}");
	read_sample();
	assert_bytes(image_of(MAP_COLOR)->pixels.data, 1, 2, 3);
}

static void test_vrm1_mtoon(UNUSED void **state)
{
	start_material();
	put(PRIMITIVE "attributes/COLOR_0", "0");
	put("extensions/VRMC_vrm", "{}");
	put(MATERIAL "extensions", "{'KHR_materials_unlit':{},'VRMC_materials_mtoon':{}}");
	read_sample();
	assert_int_equal(first_material()->flags, MATERIAL_MTOON | MATERIAL_NO_OUTLINE);
	assert_int_equal(first_material()->mtoon.toony, 58982);
	assert_false(first_mesh()->has_color || sample.scene.faces_back);
	put(MATERIAL "extensions/VRMC_materials_mtoon",
	    "{'shadeColorFactor':[0.5,0,1],'shadingShiftFactor':-0.25,'shadingToonyFactor':0.5,"
	    "'outlineWidthMode':'screenCoordinates','outlineWidthFactor':0.125,'outlineColorFactor'"
	    ":[0,0.5,0]}");
	read_sample();
	assert_int_equal(first_material()->flags, MATERIAL_MTOON | MATERIAL_OUTLINE_ON_SCREEN);
	const struct mtoon expected = {
		-16384, 32768, 8192, { 188, 0, 255, 255 }, { 0, 188, 0, 255 }
	};
	assert_memory_equal(&first_material()->mtoon, &expected, sizeof expected);
}

static void test_vrm0_is_migrated(UNUSED void **state)
{
	start_material();
	put(UNITY "shader", "'VRM/MToon'");
	put(UNITY "floatProperties",
	    "{'_ShadeShift':-0.5,'_ShadeToony':0.5,'_BlendMode':1,'_Cutoff':0.25,'_CullMode':0,'_"
	    "OutlineWidthMode':1,'_OutlineWidth':25}");
	put(UNITY "vectorProperties",
	    "{'_Color':[0.2,0.4,0.6,0.8],'_ShadeColor':[0.6,0.4,0.2,1],'_OutlineColor':[0.2,0,0,1],"
	    "'_EmissionColor':[0.5,0,0,1],'_MainTex':[1,3,2,4]}");
	put(UNITY "textureProperties/_MainTex", "%u", add_texture(1, 0x010203));
	read_sample();
	assert_true(sample.scene.faces_back);
	assert_int_equal(first_material()->flags,
			 MATERIAL_MTOON | MATERIAL_MASKED | MATERIAL_DOUBLE_SIDED);
	assert_bytes(first_material()->color, 51, 102, 153, 204);
	assert_bytes(first_material()->emission, 188, 0, 0);
	assert_int_equal(first_material()->alpha_cutoff, 64);
	/* Shade turns to light between -0.5 and 0.25. */
	const struct mtoon expected = {
		8192, 40960, 16384, { 153, 102, 51, 255 }, { 51, 0, 0, 255 }
	};
	assert_memory_equal(&first_material()->mtoon, &expected, sizeof expected);
	assert_bytes(image_of(MAP_SHADE)->pixels.data, 1, 2, 3);
	assert_floats(corner(2)->uv, 1.5f, 5);
	put(UNITY "floatProperties/_OutlineWidthMode", "2");
	read_sample();
	assert_int_equal(first_material()->mtoon.outline_width, 8192);
	put(UNITY "shader", "'VRM/UnlitTransparent'");
	read_sample();
	assert_int_equal(first_material()->flags, MATERIAL_UNLIT | MATERIAL_BLENDED);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SAMPLE_TEST(test_linear_colors_become_display_values),
		SAMPLE_TEST(test_coverage),
		SAMPLE_TEST(test_emission_keeps_its_hue_and_is_nothing_when_unlit),
		SAMPLE_TEST(test_vertices_take_the_color_maps_set_and_transform),
		SAMPLE_TEST(test_maps_on_other_coordinates_fall_back),
		SAMPLE_TEST(test_samplers),
		SAMPLE_TEST(test_only_the_images_in_use_are_decoded_and_each_once),
		SAMPLE_TEST(test_images_share_a_budget),
		SAMPLE_TEST(test_a_texture_that_cannot_be_shown_leaves_the_color),
		SAMPLE_TEST(test_webp_is_preferred_to_its_fallback),
		SAMPLE_TEST(test_vrm1_mtoon),
		SAMPLE_TEST(test_vrm0_is_migrated),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
