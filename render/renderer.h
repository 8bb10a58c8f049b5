/* Draws a scene with strict GLES2, into whatever framebuffer is bound. */
#pragma once

#include "render/gl/gpu.h"
#include "render/gl/target.h"
#include "scene/scene.h"

struct render_stats {
	/* In the last frame. */
	unsigned draws, triangles;
	int drawn_width, drawn_height;
	/* "off", "in-tile", "window" or "supersampled". */
	const char *antialias;
	/* Since the context was made. */
	uint64_t texture_binds;
	unsigned shaders_compiled;
	unsigned textures;
	size_t texture_bytes, texture_budget;
	size_t parts, per_pixel_parts;
};

struct renderer;

/* The same context must be current for every call. */
struct renderer *renderer_create(gl_loader load, struct error *error);
void renderer_destroy(struct renderer *renderer);

/*
 * Compiles, allocates and uploads all that does not depend on the target. Borrows the content until
 * the next success. On failure the renderer still draws the scene that it had.
 */
bool renderer_prepare(struct renderer *renderer, const struct settings *settings,
		      const struct scene_content *content, struct error *error);
/* Compiles what a later renderer_prepare would, and leaves any failure for that to report. */
void renderer_warm(struct renderer *renderer, const struct settings *settings,
		   const struct scene_content *content);
/*
 * The scene must have the settings and content last prepared. A frame allocates two things, as the
 * target decides their size, and is drawn without either if the GPU has no room:
 * - the canvas, for scaling, antialiasing and post.ramp, and its shader if nothing else uses that.
 *   Without it the scene goes straight to the target, with none of the three.
 * - the backdrop's gradient. Without it the background is flat.
 * The first failure is logged. It is tried again after each renderer_prepare, at any other size,
 * and after a wait that doubles from 1 s to 64 s. All else only fills what has been allocated.
 */
void renderer_draw(struct renderer *renderer, const struct scene *scene,
		   const struct render_target *target);
/*
 * If the last frame went without something, the scene's time from which a frame will try again;
 * otherwise UINT64_MAX. A still picture needs a frame then.
 */
uint64_t renderer_retry_usec(const struct renderer *renderer);
/*
 * Keeps the last frame for the cross-fade of a change. Call it before that is prepared. Without
 * room for the copy, the change is a cut.
 */
void renderer_copy_frame(struct renderer *renderer, const struct scene *scene);
/* The frame just drawn, as RGBA rows from the bottom up. Waits for the GPU. */
void renderer_read_pixels(const struct render_target *target, void *rgba);

/* Whether the display should multisample its window, which is dear, for these settings. */
bool renderer_wants_multisampled_window(const struct renderer *renderer,
					const struct settings *settings);

const struct gpu *renderer_gpu(const struct renderer *renderer);
struct render_stats renderer_stats(const struct renderer *renderer);
