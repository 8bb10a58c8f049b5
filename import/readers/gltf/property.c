#include <float.h>
#include <math.h>
#include <string.h>

#include "import/readers/gltf/document.h"

static const char *const kind_names[GLTF_KIND_COUNT] = {
	[GLTF_ACCESSOR] = "accessors", [GLTF_ANIMATION] = "animations",
	[GLTF_BUFFER] = "buffers",     [GLTF_VIEW] = "bufferViews",
	[GLTF_IMAGE] = "images",       [GLTF_MATERIAL] = "materials",
	[GLTF_MESH] = "meshes",	       [GLTF_NODE] = "nodes",
	[GLTF_SAMPLER] = "samplers",   [GLTF_SCENE] = "scenes",
	[GLTF_SKIN] = "skins",	       [GLTF_TEXTURE] = "textures",
};

/* Some exporters write null for what they have not got. */
static const json_t *property(const json_t *object, const char *key)
{
	const json_t *value = json_object_get(object, key);
	return json_is_null(value) ? NULL : value;
}

void gltf_find_arrays(struct gltf *gltf)
{
	for (size_t kind = 0; kind < GLTF_KIND_COUNT; kind++)
		gltf->arrays[kind] = gltf_array(gltf, gltf->root, kind_names[kind]);
}

uint32_t gltf_count(const struct gltf *gltf, enum gltf_kind kind)
{
	return (uint32_t)json_array_size(gltf->arrays[kind]);
}

const json_t *gltf_item(const struct gltf *gltf, enum gltf_kind kind, uint32_t index)
{
	return json_array_get(gltf->arrays[kind], index);
}

const json_t *gltf_extension(const json_t *object, const char *name)
{
	return property(property(object, "extensions"), name);
}

static bool is_whole_below(const json_t *value, double limit)
{
	double number = json_number_value(value);
	return json_is_number(value) && number >= 0 && number < limit && number == floor(number);
}

uint32_t gltf_index(struct gltf *gltf, const json_t *value, enum gltf_kind kind)
{
	if (is_whole_below(value, gltf_count(gltf, kind)))
		return (uint32_t)json_number_value(value);
	if (json_is_number(value))
		gltf_damaged(gltf, "it refers to %s[%.10g], and has %u", kind_names[kind],
			     json_number_value(value), gltf_count(gltf, kind));
	else
		gltf_damaged(gltf, "a reference to its %s is not a number", kind_names[kind]);
	return RAW_NONE;
}

uint32_t gltf_optional(struct gltf *gltf, const json_t *object, const char *key,
		       enum gltf_kind kind)
{
	/* And others, among them UniVRM, write -1. */
	const json_t *value = property(object, key);
	return !value || json_number_value(value) == -1 ? RAW_NONE : gltf_index(gltf, value, kind);
}

uint32_t gltf_required(struct gltf *gltf, const json_t *object, const char *key,
		       enum gltf_kind kind)
{
	uint32_t index = gltf_optional(gltf, object, key, kind);
	if (index == RAW_NONE)
		gltf_damaged(gltf, "a \"%s\" is missing", key);
	return index;
}

uint32_t gltf_whole(struct gltf *gltf, const json_t *object, const char *key, uint32_t fallback)
{
	const json_t *value = property(object, key);
	if (is_whole_below(value, UINT32_MAX))
		return (uint32_t)json_number_value(value);
	if (value)
		gltf_damaged(gltf, "a \"%s\" is not a whole number in range", key);
	return fallback;
}

static float to_float(struct gltf *gltf, const json_t *value, const char *key)
{
	if (json_is_number(value) && fabs(json_number_value(value)) <= FLT_MAX)
		return (float)json_number_value(value);
	gltf_damaged(gltf, "a \"%s\" is not a number in range", key);
	return 0;
}

float gltf_number(struct gltf *gltf, const json_t *object, const char *key, float fallback)
{
	const json_t *value = property(object, key);
	return value ? to_float(gltf, value, key) : fallback;
}

bool gltf_numbers(struct gltf *gltf, const json_t *object, const char *key, float *out,
		  size_t count)
{
	const json_t *array = gltf_array(gltf, object, key);
	if (json_array_size(array) == 0)
		return false;
	if (json_array_size(array) < count)
		return gltf_damaged(gltf, "a \"%s\" has fewer than %zu numbers", key, count);
	for (size_t i = 0; i < count; i++)
		out[i] = to_float(gltf, json_array_get(array, i), key);
	return true;
}

const json_t *gltf_array(struct gltf *gltf, const json_t *object, const char *key)
{
	const json_t *value = property(object, key);
	if (!value || json_is_array(value))
		return value;
	gltf_damaged(gltf, "a \"%s\" is not an array", key);
	return NULL;
}

unsigned gltf_choice(struct gltf *gltf, const json_t *object, const char *key,
		     const char *const *names, size_t count)
{
	for (unsigned i = 0; i < count; i++)
		if (strcasecmp(gltf_text(object, key), names[i]) == 0)
			return i;
	if (property(object, key))
		gltf_damaged(gltf, "no \"%s\" is called \"%.40s\"", key, gltf_text(object, key));
	return 0;
}

const char *gltf_text(const json_t *object, const char *key)
{
	const char *text = json_string_value(property(object, key));
	return text ? text : "";
}

bool gltf_flag(const json_t *object, const char *key)
{
	return json_is_true(property(object, key));
}
