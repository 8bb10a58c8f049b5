/*
 * The state that the parts of the glTF reader share, and checked access to the JSON.
 *
 * Failure is sticky: the first error is kept, and every function here then returns something
 * harmless. So callers read a run of properties and test `failed` once, before they trust them.
 */
#pragma once

#include <jansson.h>

#include "import/readers/gltf/gltf.h"

/* The sum of all that is decoded or copied, which a small file can otherwise multiply at will. */
#define GLTF_MAX_EXPANSION (UINT64_C(1024) * KIB * KIB)

/* The arrays at the top of a document. */
enum gltf_kind {
	GLTF_ACCESSOR,
	GLTF_ANIMATION,
	GLTF_BUFFER,
	GLTF_VIEW,
	GLTF_IMAGE,
	GLTF_MATERIAL,
	GLTF_MESH,
	GLTF_NODE,
	GLTF_SAMPLER,
	GLTF_SCENE,
	GLTF_SKIN,
	GLTF_TEXTURE,
	GLTF_KIND_COUNT
};

struct gltf_bytes {
	const uint8_t *data;
	size_t size;
};

struct gltf {
	const struct gltf_input *input;
	struct raw_scene *scene;
	struct error *error;
	bool failed;

	json_t *root;
	const json_t *arrays[GLTF_KIND_COUNT];
	/* A GLB's second chunk. */
	struct gltf_bytes binary;

	/* void *: memory that lasts as long as the document. */
	struct buffer blocks;
	uint64_t expansion;
	/* See gltf_memo. */
	void *memos[GLTF_KIND_COUNT];
	/* Private to texture.c, mesh.c and primitive.c in turn. */
	struct buffer wanted_images, joints_needed, vertex_numbers;

	uint64_t triangles;
	size_t warning_count, not_finite;
	bool has_faces;
};

/* Parses the container and the JSON. Finish `gltf` even on failure. */
bool gltf_parse(struct gltf *gltf);
void gltf_finish(struct gltf *gltf);

/* These return false. gltf_damaged adds the remedy. */
bool gltf_fail(struct gltf *gltf, enum error_code code, const char *format, ...) PRINTF_LIKE(3, 4);
bool gltf_damaged(struct gltf *gltf, const char *format, ...) PRINTF_LIKE(2, 3);
bool gltf_pass_on(struct gltf *gltf, const struct error *error);
/* Says each thing once, and only so many things. */
void gltf_warn(struct gltf *gltf, const char *format, ...) PRINTF_LIKE(2, 3);

/* Counts toward GLTF_MAX_EXPANSION, as do the three that follow. */
bool gltf_spend(struct gltf *gltf, uint64_t size);
/* Zeroed, and freed with the document. NULL on failure. */
void *gltf_allocate(struct gltf *gltf, uint64_t size);
/* As buffer_extend. */
void *gltf_extend(struct gltf *gltf, struct buffer *buffer, uint64_t size);
/* Takes over `contents` until the document is finished. */
struct gltf_bytes gltf_keep(struct gltf *gltf, struct buffer *contents);
/*
 * `size` bytes, zeroed at first, in which the one file that reads a kind remembers what it made
 * of an item. RAW_NONE has its own. NULL on failure.
 */
void *gltf_memo(struct gltf *gltf, enum gltf_kind kind, uint32_t index, size_t size);

void gltf_find_arrays(struct gltf *gltf);
uint32_t gltf_count(const struct gltf *gltf, enum gltf_kind kind);
/* NULL for RAW_NONE. Everything below takes NULL as an object with no properties. */
const json_t *gltf_item(const struct gltf *gltf, enum gltf_kind kind, uint32_t index);
const json_t *gltf_extension(const json_t *object, const char *name);

/* An index that is in range, or RAW_NONE if it is absent, which the last two take as damage. */
uint32_t gltf_optional(struct gltf *gltf, const json_t *object, const char *key,
		       enum gltf_kind kind);
uint32_t gltf_required(struct gltf *gltf, const json_t *object, const char *key,
		       enum gltf_kind kind);
uint32_t gltf_index(struct gltf *gltf, const json_t *value, enum gltf_kind kind);

/* A property of the wrong type is damage. */
uint32_t gltf_whole(struct gltf *gltf, const json_t *object, const char *key, uint32_t fallback);
float gltf_number(struct gltf *gltf, const json_t *object, const char *key, float fallback);
/* Leaves `out` as it is, and returns false, if the property is absent. */
bool gltf_numbers(struct gltf *gltf, const json_t *object, const char *key, float *out,
		  size_t count);
const json_t *gltf_array(struct gltf *gltf, const json_t *object, const char *key);
/* The place of a string among `names`, or 0 if it is absent. */
unsigned gltf_choice(struct gltf *gltf, const json_t *object, const char *key,
		     const char *const *names, size_t count);
/* "" unless it is a string. */
const char *gltf_text(const json_t *object, const char *key);
bool gltf_flag(const json_t *object, const char *key);

/* A buffer view's bytes, loaded and decompressed on first use. No data on failure. */
struct gltf_bytes gltf_view(struct gltf *gltf, uint32_t index);
/* Fills the empty `contents` from a data URI or a companion file, and never from a network. */
bool gltf_read_uri(const struct gltf_input *input, const char *uri, struct buffer *contents,
		   struct error *error);
bool gltf_uri_is_data(const char *uri);
