/* The state behind fake_drm.h. Functions that return int give 0 or a negative errno value. */
#pragma once

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <xf86drm.h>

#include "base/macros.h"
#include "tests/fake-drm/fake_drm.h"

#define CRTCS 2
/* Plane N is the primary plane of CRTC N, and the last is the overlay. */
#define PLANES (CRTCS + 1)
#define SLOTS 64

/* An object's ID is its kind plus its index. */
enum {
	CONNECTOR = 100,
	ENCODER = 200,
	CRTC = 300,
	PLANE = 400,
	FORMATS_BLOB = 500,
	FRAMEBUFFER = 600,
	BLOB = 700,
};

/* Planes have FB_ID to CRTC_ID. The values are the properties' IDs. */
enum property {
	ACTIVE = 1,
	MODE_ID,
	FB_ID,
	SRC_X,
	SRC_Y,
	SRC_W,
	SRC_H,
	CRTC_X,
	CRTC_Y,
	CRTC_W,
	CRTC_H,
	TYPE,
	IN_FORMATS,
	CRTC_ID,
	LINK_STATUS,
	PROPERTY_END,
};

struct state {
	uint64_t connectors[FAKE_CONNECTORS][PROPERTY_END];
	uint64_t crtcs[CRTCS][PROPERTY_END];
	uint64_t planes[PLANES][PROPERTY_END];
	drmModeModeInfo modes[CRTCS];
};

struct client {
	/* NULL in a free slot. */
	struct card *card;
	/* The ends of the pipe that carries its events. */
	int fd, event_fd;
	bool atomic, was_master;
};

struct framebuffer {
	/* `handle` is 0 for the console's. */
	uint32_t width, height, format, handle;
	uint64_t modifier;
};

struct flip {
	/* 0 when none is pending. */
	uint64_t due_usec;
	/* NULL if no event is owed. */
	struct client *client;
	uint64_t user_data;
	/* Scanned out until the flip is due. */
	uint64_t old_planes[PLANES][PROPERTY_END];
};

struct card {
	struct fake_card spec;
	char path[128];
	bool present;
	unsigned connector_count;
	struct client *master;
	/* The screens that no probe has read yet; a width of 0 for none. */
	struct fake_mode unread[FAKE_CONNECTORS];
	struct state state;
	struct flip flips[CRTCS];
	/* A slot is free while its width is 0. The first framebuffer is the console's. */
	struct framebuffer framebuffers[SLOTS];
	drmModeModeInfo blobs[SLOTS];
};

extern struct fake_board fake_board;
extern struct card fake_cards[FAKE_CARDS];

static inline void *user_pointer(uint64_t address)
{
	return (void *)(uintptr_t)address;
}

/* board.c */
void fake_board_init(const struct fake_board *board);
void fake_board_finish(void);
/* A plane's properties as a connector scans it out now, or NULL if it is no part of that. */
const uint64_t *fake_shown_plane(const struct card *card, int connector, unsigned plane);
int fake_reject(int number, const char *why);
int fake_injected(enum fake_call call);
drmModeModeInfo fake_mode_info(const struct fake_mode *mode);
unsigned fake_mode_millihertz(const drmModeModeInfo *mode);

/* query.c. Both return NULL for what does not exist. */
uint64_t *fake_property(const struct client *client, struct state *state, uint32_t object,
			uint32_t property);
struct framebuffer *fake_framebuffer(struct card *card, uint64_t id);
int fake_query(struct client *client, unsigned request, void *argument);

/* check.c */
int fake_check_state(struct card *card, const struct state *state);

/* commit.c */
void fake_route(struct state *state, unsigned crtc, uint32_t framebuffer,
		const drmModeModeInfo *mode);
int fake_atomic(struct client *client, const struct drm_mode_atomic *request);
int fake_set_crtc(struct client *client, const struct drm_mode_crtc *request);
int fake_page_flip(struct client *client, const struct drm_mode_crtc_page_flip *request);
int fake_disable_plane(struct client *client, const struct drm_mode_set_plane *request);
void fake_complete_flip(struct card *card, unsigned crtc);
/* Returns when the next one is due, or UINT64_MAX. */
uint64_t fake_complete_due_flips(void);

/* gbm.c */
unsigned fake_gpu_picture(uint32_t handle);
/* RGBA, from the bottom row up, or NULL if none were drawn. */
const uint8_t *fake_gpu_pixels(uint32_t handle);
/* A buffer's memory lasts for as long as the buffer or a framebuffer refers to it. */
void fake_gpu_ref(uint32_t handle);
void fake_gpu_unref(uint32_t handle);
/* False for an unknown handle. */
bool fake_gpu_modifier(uint32_t handle, uint64_t *modifier);
void fake_gpu_reset(void);

/* vt.c */
void fake_vt_reset(void);
int fake_vt_ioctl(unsigned request, void *argument);

/* udev.c */
void fake_udev_reset(void);
void fake_send_udev_event(void);

/* loop.c or live/loop.c. The board runs on the loop to which udev's monitor is attached. */
int fake_loop_attach(sd_event *event);
void fake_loop_detach(void);
