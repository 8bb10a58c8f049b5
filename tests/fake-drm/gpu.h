/* What the fakes of GBM and EGL share. */
#pragma once

#include <gbm.h>

#include "tests/fake-drm/model.h"

struct gbm_bo {
	struct gbm_surface *surface;
	uint32_t handle;
	bool locked;
	void *data;
	void (*destroy_data)(struct gbm_bo *buffer, void *data);
};

struct gbm_surface {
	uint32_t width, height, format;
	uint64_t modifier;
	struct gbm_bo buffers[4], *back, *front;
	unsigned next;
	bool has_window, is_multisampled;
	/* The driver's own. */
	void *drawable;
};

/* Picks the buffer to draw in, if none is picked. False if all are locked. */
bool fake_surface_acquire(struct gbm_surface *surface);
void fake_surface_draw(struct gbm_surface *surface, unsigned picture);
/* The pixels of the buffer that is picked, as fake_gpu_pixels will give them. */
uint8_t *fake_surface_map(struct gbm_surface *surface);
/* As in Mesa, the buffers die with the EGL window. */
void fake_surface_free_buffers(struct gbm_surface *surface);

/* What carries out the GL calls. EGL calls it only once its own checks have passed. */
struct fake_driver {
	void (*create_context)(void);
	void (*destroy_context)(void);
	void (*create_window)(struct gbm_surface *surface);
	void (*destroy_window)(struct gbm_surface *surface);
	/* `surface` may be NULL. */
	void (*make_current)(bool has_context, struct gbm_surface *surface);
	/* Puts what was drawn in the buffer that is picked. */
	void (*finish_frame)(struct gbm_surface *surface);
	void (*(*find_function)(const char *name))(void);
};

/* While it is NULL, GL has no context and ignores every call. */
extern const struct fake_driver *fake_driver;
