/*
 * Owns every texture and texture unit: nothing else calls glActiveTexture or glBindTexture.
 * A texture stays on its unit until it is the least recently used, and a draw points its samplers
 * at wherever its textures are. A scene that fits the units is thus drawn with no binds at all.
 */
#pragma once

#include <GLES2/gl2.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

#define TEXTURE_UNITS_MAX 32

enum texture_target {
	TEXTURE_2D,
	TEXTURE_CUBE,
	TEXTURE_TARGET_COUNT
};

/* Zero means the default. */
struct texture_format {
	enum texture_target target;
	int width, height;
	/* 1 to 4: luminance, luminance and alpha, RGB or RGBA. */
	int channels;
	/* All levels, down to one texel. */
	bool mipmapped;
	/* Its size is not the user's choice, so it is counted but never refused. */
	bool is_essential;
	/* Each channel takes two bytes, and so do those that are uploaded. */
	bool is_half_float;
	/* It is drawn into as a depth buffer, and never uploaded. */
	bool is_depth;
	/* GL_LINEAR by default. */
	GLint min_filter, mag_filter;
	/* GL_CLAMP_TO_EDGE by default. */
	GLint wrap_s, wrap_t;
};

/* Zeroed, it is no texture. */
struct texture {
	GLuint name;
	struct texture_format format;
};

struct texture_unit {
	/* A unit holds one texture of each target at once. */
	GLuint bound[TEXTURE_TARGET_COUNT];
	uint64_t last_used[TEXTURE_TARGET_COUNT];
};

struct texture_units {
	struct texture_unit units[TEXTURE_UNITS_MAX];
	int count, active;
	/* Counts uses. A unit used since `draw_start` belongs to the draw being set up. */
	uint64_t clock, draw_start;
	/* Essential textures are among `bytes`. */
	size_t bytes, essential_bytes, budget;
	/* For those who make textures that they rewrite often; see profile.uploads_are_jobs. */
	bool prefers_half_floats;
	unsigned textures;
	uint64_t binds;
};

/* For a new context, with the number of units that its fragment stage has. */
void texture_units_init(struct texture_units *units, int count, size_t budget);
/* Uses only the first `count` units from now on, which the GPU must have. */
void texture_units_limit(struct texture_units *units, int count);
/* Releases the units that the last draw's textures held. */
void texture_units_begin_draw(struct texture_units *units);
/*
 * Returns the unit for a sampler to name, or -1 if this draw has taken every unit. Two textures of
 * one draw never share a unit, as GL forbids that even when their targets differ.
 */
int texture_units_bind(struct texture_units *units, const struct texture *texture);

size_t texture_format_bytes(const struct texture_format *format);
/* Allocates every level, or fails with ERROR_TOO_LARGE past the budget. Ends the draw being set up.
 */
bool texture_init(struct texture_units *units, struct texture *texture,
		  const struct texture_format *format, struct error *error);
/* `texels` holds each level of each face in turn, tightly packed. Ends the draw being set up. */
void texture_upload(struct texture_units *units, const struct texture *texture, const void *texels);
/* The same for one face, which for a 2D texture is face 0. */
void texture_upload_face(struct texture_units *units, const struct texture *texture, int face,
			 const void *texels);
void texture_finish(struct texture_units *units, struct texture *texture);
