#include "tests/import/gltf/sample.h"

#include <png.h>
#include <stdio.h>
#include <stdlib.h>

struct sample sample;

static json_t *parse(char *text)
{
	for (char *quote = text; (quote = strchr(quote, '\''));)
		*quote = '"';
	json_error_t fault;
	json_t *value = json_loads(text, JSON_DECODE_ANY, &fault);
	if (!value)
		fail_msg("%s in %s", fault.text, text);
	return value;
}

static json_t *child_of(const json_t *parent, const char *key)
{
	return json_is_array(parent) ? json_array_get(parent, strtoul(key, NULL, 10))
				     : json_object_get(parent, key);
}

static void set_child(json_t *parent, const char *key, json_t *value)
{
	if (json_is_null(value))
		json_object_del(parent, key);
	else if (!json_is_array(parent))
		assert_int_equal(json_object_set_new(parent, key, value), 0);
	else if (child_of(parent, key))
		json_array_set_new(parent, strtoul(key, NULL, 10), value);
	else
		json_array_append_new(parent, value);
}

void put(const char *path, const char *format, ...)
{
	char *text, *keys = strdup(path), *rest = keys;
	va_list arguments;
	va_start(arguments, format);
	assert_true(vasprintf(&text, format, arguments) > 0);
	va_end(arguments);
	json_t *parent = sample.root;
	const char *key = strsep(&rest, "/");
	for (; rest; key = strsep(&rest, "/")) {
		if (!child_of(parent, key))
			set_child(parent, key, *rest <= '9' ? json_array() : json_object());
		parent = child_of(parent, key);
	}
	set_child(parent, key, parse(text));
	free(text);
	free(keys);
}

static unsigned length_of(const char *array)
{
	return (unsigned)json_array_size(json_object_get(sample.root, array));
}

unsigned add_view(const void *bytes, size_t size)
{
	put("bufferViews/9999", "{'buffer':0,'byteOffset':%zu,'byteLength':%zu}",
	    sample.binary.size, size);
	buffer_append(&sample.binary, bytes, size);
	buffer_extend(&sample.binary, -size % 4);
	put("buffers/0/byteLength", "%zu", sample.binary.size);
	return length_of("bufferViews") - 1;
}

unsigned add_accessor(int component, const char *shape, const void *bytes, size_t size,
		      size_t component_size)
{
	size_t width = *shape == 'S' ? 1 : *shape == 'M' ? 16 : (size_t)(shape[3] - '0');
	put("accessors/9999", "{'bufferView':%u,'componentType':%d,'type':'%s','count':%zu}",
	    add_view(bytes, size), component, shape, size / component_size / width);
	return length_of("accessors") - 1;
}

unsigned normalized(unsigned accessor)
{
	json_object_set_new(json_array_get(json_object_get(sample.root, "accessors"), accessor),
			    "normalized", json_true());
	return accessor;
}

void encode_png(uint32_t side, uint32_t color, struct buffer *png)
{
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = side,
			    .height = side,
			    .format = PNG_FORMAT_RGB_COLORMAP,
			    .colormap_entries = 1,
			    .flags = PNG_IMAGE_FLAG_FAST };
	const uint8_t palette[] = { (uint8_t)(color >> 16), (uint8_t)(color >> 8), (uint8_t)color };
	void *pixels = calloc(side, side);
	png_alloc_size_t size = (size_t)side * side / 8 + 1024;
	assert_true(png_image_write_to_memory(&image, buffer_extend(png, size), &size, 0, pixels, 0,
					      palette));
	buffer_truncate(png, size);
	free(pixels);
}

unsigned add_texture(uint32_t side, uint32_t color)
{
	struct buffer png = { 0 };
	encode_png(side, color, &png);
	put("textures/9999", "{'source':%u}", length_of("images"));
	put("images/9999", "{'bufferView':%u,'mimeType':'image/png'}",
	    add_view(png.data, png.size));
	buffer_finish(&png);
	return length_of("textures") - 1;
}

static void forget_reading(void)
{
	raw_scene_finish(&sample.scene);
	sample.scene = (struct raw_scene){ 0 };
	buffer_finish(&sample.sources);
}

static void forget_sample(void)
{
	forget_reading();
	json_decref(sample.root);
	buffer_finish(&sample.binary);
	sample = (struct sample){ .input = { .origin.main_path = "model.glb",
					     .sources = &sample.sources } };
}

void sample_reset(void)
{
	forget_sample();
	sample.root = json_object();
	put("asset/version", "'2.0'");
	put("scenes/0/nodes", "[0]");
	put("nodes/0/mesh", "0");
	put(PRIMITIVE "attributes/POSITION", "%u", FLOATS("VEC3", 0, 0, 0, 1, 0, 0, 0, 1, 0));
}

int sample_setup(void **state)
{
	sample_reset();
	return folder_enter(state);
}

int sample_teardown(void **state)
{
	forget_sample();
	return folder_leave(state);
}

void encode_glb(struct buffer *glb)
{
	char *json = json_dumps(sample.root, JSON_COMPACT);
	uint32_t length = (uint32_t)strlen(json), padded = (length + 3) / 4 * 4,
		 binary = (uint32_t)sample.binary.size;
	buffer_append(glb, (uint32_t[]){ 0x46546c67, 2, 28 + padded + binary, padded, 0x4e4f534a },
		      20);
	buffer_printf(glb, "%-*s", (int)padded, json);
	buffer_append(glb, (uint32_t[]){ binary, 0x4e4942 }, 8);
	buffer_append(glb, sample.binary.data, binary);
	free(json);
}

bool try_bytes(const void *bytes, size_t size)
{
	forget_reading();
	/* Exactly its size, so that the sanitizer sees a read past the end. */
	void *copy = memcpy(malloc(MAX(size, 1)), bytes, size);
	sample.input.bytes = copy;
	sample.input.size = size;
	sample.error = (struct error){ 0 };
	bool read = gltf_read(&sample.input, &sample.scene, &sample.error);
	free(copy);
	assert_int_equal(read, sample.error.code == ERROR_NONE);
	return read;
}

static bool try_sample(void)
{
	struct buffer glb = { 0 };
	encode_glb(&glb);
	bool read = try_bytes(glb.data, glb.size);
	buffer_finish(&glb);
	return read;
}

void read_sample(void)
{
	if (!try_sample())
		fail_msg("%s", sample.error.message);
}

void assert_sample_refused(enum error_code code, const char *cause)
{
	try_sample();
	assert_contains(sample.error.message, cause);
	assert_string_equal(error_code_name(sample.error.code), error_code_name(code));
}

const void *item_of(const struct buffer *items, size_t size, size_t index)
{
	assert_true(index < items->size / size);
	return items->data + index * size;
}

const struct raw_mesh *first_mesh(void)
{
	return &ITEM_OF(primitives, raw_primitive, 0)->mesh;
}

const struct raw_vertex *corner(size_t place)
{
	const uint32_t *index = item_of(&first_mesh()->indices, sizeof *index, place);
	return item_of(&first_mesh()->vertices, sizeof(struct raw_vertex), *index);
}

const struct model_material *first_material(void)
{
	return ITEM_OF(model.materials, model_material, first_mesh()->material);
}

const char *warnings(void)
{
	return sample.scene.model.warnings.data ? sample.scene.model.warnings.data : "";
}
