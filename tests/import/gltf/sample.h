/*
 * Builds a glTF document for each test, and reads it. JSON is written with ' for ". A sample starts
 * as one triangle, with its positions in accessor 0, on node 0 of scene 0.
 */
#pragma once

#include <jansson.h>

#include "import/readers/gltf/gltf.h"
#include "tests/import/fixture.h"

#define SAMPLE_TEST(test) cmocka_unit_test_setup_teardown(test, sample_setup, sample_teardown)
#define PRIMITIVE "meshes/0/primitives/0/"

/* Each adds a view and an accessor, and returns the accessor's index. */
#define ADD(c_type, component, shape, ...)                                                         \
	add_accessor(component, shape, (c_type[]){ __VA_ARGS__ },                                  \
		     sizeof((c_type[]){ __VA_ARGS__ }), sizeof(c_type))
#define FLOATS(shape, ...) ADD(float, 5126, shape, __VA_ARGS__)
#define INT8S(shape, ...) ADD(int8_t, 5120, shape, __VA_ARGS__)
#define UINT8S(shape, ...) ADD(uint8_t, 5121, shape, __VA_ARGS__)
#define INT16S(shape, ...) ADD(int16_t, 5122, shape, __VA_ARGS__)
#define UINT16S(shape, ...) ADD(uint16_t, 5123, shape, __VA_ARGS__)
#define UINT32S(shape, ...) ADD(uint32_t, 5125, shape, __VA_ARGS__)

#define COUNT_OF(field, type) BUFFER_COUNT(&sample.scene.field, struct type)
#define ITEM_OF(field, type, index)                                                                \
	((const struct type *)item_of(&sample.scene.field, sizeof(struct type), index))

#define assert_floats(actual, ...)                                                                 \
	do {                                                                                       \
		const float expected_[] = { __VA_ARGS__ };                                         \
		for (size_t i_ = 0; i_ < LENGTH(expected_); i_++)                                  \
			if (!(fabsf((actual)[i_] - expected_[i_]) < 1e-4f))                        \
				fail_msg("[%zu] is %g, not %g", i_, (actual)[i_], expected_[i_]);  \
	} while (0)
#define assert_bytes(actual, ...)                                                                  \
	assert_memory_equal(actual, ((uint8_t[]){ __VA_ARGS__ }),                                  \
			    sizeof((uint8_t[]){ __VA_ARGS__ }))

extern struct sample {
	json_t *root;
	struct buffer binary;
	/* Its origin and texture limit are the test's to change. */
	struct gltf_input input;
	struct buffer sources;
	struct raw_scene scene;
	struct error error;
} sample;

int sample_setup(void **state);
int sample_teardown(void **state);
/* Back to the one triangle. */
void sample_reset(void);

/* `path` is like "nodes/0/mesh", and an index one past the end appends. "null" removes. */
void put(const char *path, const char *format, ...) PRINTF_LIKE(2, 3);
unsigned add_view(const void *bytes, size_t size);
unsigned add_accessor(int component, const char *shape, const void *bytes, size_t size,
		      size_t component_size);
unsigned normalized(unsigned accessor);
/* A square of one colour, given as 0xrrggbb. */
void encode_png(uint32_t side, uint32_t color, struct buffer *png);
/* Adds such an image and a texture, which get the same index. */
unsigned add_texture(uint32_t side, uint32_t color);

void encode_glb(struct buffer *glb);
bool try_bytes(const void *bytes, size_t size);
/* These two read the sample as a GLB, and fail the test on any other outcome. */
void read_sample(void);
void assert_sample_refused(enum error_code code, const char *cause);

const void *item_of(const struct buffer *items, size_t size, size_t index);
const struct raw_mesh *first_mesh(void);
/* Of the first mesh, by its place in the list of indices. */
const struct raw_vertex *corner(size_t place);
const struct model_material *first_material(void);
const char *warnings(void);
