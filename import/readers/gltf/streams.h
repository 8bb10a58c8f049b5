/* A primitive's arrays, and the triangles that they describe. */
#pragma once

#include "import/readers/gltf/accessor.h"

#define INFLUENCE_SETS 4

enum stream {
	STREAM_POSITION,
	STREAM_NORMAL,
	STREAM_UV,
	STREAM_COLOR,
	/* Joints and weights alternate from here on. */
	STREAM_JOINTS,
	STREAM_WEIGHTS,
	STREAM_COUNT = STREAM_JOINTS + 2 * INFLUENCE_SETS
};

enum primitive_mode {
	MODE_POINTS,
	MODE_LINES,
	MODE_LINE_LOOP,
	MODE_LINE_STRIP,
	MODE_TRIANGLES,
	MODE_TRIANGLE_STRIP,
	MODE_TRIANGLE_FAN,
	MODE_COUNT
};

struct streams {
	enum primitive_mode mode;
	struct accessor indices;
	/* Each is absent, or at least as long as the positions. */
	struct accessor attributes[STREAM_COUNT];
	char names[STREAM_COUNT][24];
};

/* A vertex of the result: one of the file's, moved aside if it gives a point or line its body. */
struct vertex_pick {
	uint32_t source;
	float offset[3];
};

/* Replaces the streams that KHR_draco_mesh_compression holds. */
bool gltf_decode_draco(struct gltf *gltf, const json_t *extension, struct streams *streams);
/*
 * Fills the empty `picks` (struct vertex_pick) with only the vertices that are used, and `indices`
 * (uint32_t) with triangles among those.
 */
bool gltf_triangulate(struct gltf *gltf, const struct streams *streams, struct buffer *picks,
		      struct buffer *indices);
/* False, with the error, if the model has no room for `count` more. */
bool gltf_has_room_for_triangles(struct gltf *gltf, uint64_t count);

/*
 * Fills the zeroed `primitive`, which has no indices if there is nothing to draw. It gets
 * `target_count` morph targets, of which those that the file lacks move nothing.
 */
bool gltf_read_primitive(struct gltf *gltf, const json_t *json, uint32_t target_count,
			 struct raw_primitive *primitive);
