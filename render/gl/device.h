/* What every pass shares: the GPU's resources, and a copy of the GL state that skips repeated
 * calls. */
#pragma once

#include "render/gl/gpu.h"
#include "render/gl/programs.h"
#include "render/gl/texture_units.h"

enum blending {
	BLENDING_NONE,
	BLENDING_ALPHA,
	BLENDING_PREMULTIPLIED,
	BLENDING_ADD,
	BLENDING_MULTIPLY,
	/* By the alpha of glBlendColor. */
	BLENDING_CONSTANT,
};

/* Zeroed, it matches a new context. */
struct raster_state {
	/* Such as GL_LEQUAL, or zero for no depth test. */
	GLenum depth_test;
	/* Leaves the depth buffer as it is. */
	bool keeps_depth;
	enum blending blending;
	/* GL_BACK, GL_FRONT, or zero to draw both sides. */
	GLenum cull;
};

struct device {
	struct gpu gpu;
	/* Of the scene last prepared. */
	struct profile profile;
	struct texture_units units;
	struct programs programs;
	struct program *program;
	struct raster_state raster;
	uint32_t enabled_arrays;
	/* Of the frame being drawn. */
	unsigned draws, triangles;
};

void device_init(struct device *device, gl_loader load);
/* Every texture must be finished first. */
void device_finish(struct device *device);

void device_set_profile(struct device *device, struct profile profile);

/*
 * As texture_init, but it also asks GL whether there was memory, and leaves no texture if not. A
 * texture that exists is left as it is.
 */
bool device_reserve_texture(struct device *device, struct texture *texture,
			    const struct texture_format *format, struct error *error);

/* Begins setting up a draw. */
void device_use(struct device *device, struct program *program);
/* The same for a variant that was compiled when the scene was prepared. */
const struct program *device_use_variant(struct device *device, enum shader shader,
					 uint32_t features);
/* Points a sampler of the program in use at a texture. */
void device_sample(struct device *device, enum sampler sampler, const struct texture *texture);
void device_set_raster(struct device *device, struct raster_state raster);
/* A bit for each enum attribute. */
void device_enable_arrays(struct device *device, uint32_t arrays);
/* From the bound buffer of 16-bit indices. */
void device_draw_triangles(struct device *device, uint32_t first_index, uint32_t index_count);

/* Sets a vec4 uniform. */
void gl_set_color(GLint location, struct color color, float brightness, float alpha);

/* GL takes an offset into a buffer as a pointer. */
static inline const void *gl_offset(size_t offset)
{
	return (const void *)offset; /* NOLINT(performance-no-int-to-ptr) */
}
