/*
 * A board for the KMS display to run on, put in place by the linker. The real libdrm and sd-event
 * run over a model of the kernel's ioctls and clock; GBM, EGL and udev's monitor are replaced.
 * Time passes only in fake_run. Cards and connectors are named by their index; zero in a
 * description means the default. live/ puts the same board under a whole program, in real time.
 */
#pragma once

#include <drm_fourcc.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-event.h>
#include <xf86drmMode.h>

#define FAKE_CARDS 3
#define FAKE_CONNECTORS 3
#define FAKE_LIST 6
#define FAKE_ALWAYS UINT_MAX

struct fake_mode {
	uint16_t width, height;
	double hertz;
	bool preferred;
};

struct fake_connector {
	/* DRM_MODE_CONNECTOR_*. Zero ends the list. */
	uint32_t type;
	bool unplugged, cannot_detect;
	/* A mask; all by default. */
	uint32_t possible_crtcs;
	/* By default 1920x1080 at 60 Hz (preferred) and 50 Hz, 1280x720 and 3840x2160. */
	struct fake_mode modes[FAKE_LIST];
};

/* Two CRTCs, a primary plane for each, and an overlay. */
struct fake_card {
	/* With none, the card only renders. */
	struct fake_connector connectors[FAKE_CONNECTORS];
	bool legacy_only, instant_flips, planes_scale, other_master;
	/* Unless set, the console and an overlay show on the first plugged connector. */
	bool no_console;
	/* The planes' one format; XRGB8888 by default. */
	uint32_t format;
	/* With none there is no IN_FORMATS, and only linear buffers scan out. */
	uint64_t modifiers[FAKE_LIST];
	unsigned modifier_count;
	/* The longest side of a framebuffer. A plane that reads over `max_pixels` gets ENOSPC. */
	uint32_t max_size, max_pixels;
};

struct fake_board {
	struct fake_card cards[FAKE_CARDS];
	/* How many buffers a GBM surface rotates; 3 by default. */
	unsigned buffers;
	/* The one layout, besides linear, that the GPU draws in. */
	uint64_t gpu_modifier;
	bool no_multisampling;
	/* If set, standard input is tty1 and this one is in front. Of the others, tty2 is in use.
	 */
	unsigned front_terminal;
};

struct fake_counts {
	/* Calls that the model refused by its own rules, and all misuse of GBM or EGL. */
	unsigned rejected;
	/* Framebuffers removed while on a plane. As in the kernel, the screen goes off. */
	unsigned blankings;
	unsigned atomic_commits, legacy_commits, tests, modesets, flips;
	unsigned framebuffers_added, modifier_lists, wakeups;
	/* Probes that read a screen's EDID, which is slow. */
	unsigned screen_reads;
	/* Alive now. Closing a card does not forgive its framebuffers and blobs. */
	int descriptors, framebuffers, blobs, gpu_objects, monitors;
};

struct fake_screen {
	bool lit, shows_console;
	unsigned width, height, millihertz, planes;
	/* Of the primary plane's buffer. `picture` is from fake_gpu_draw, or 0. */
	unsigned picture, source_width, source_height;
	uint32_t format;
	uint64_t modifier;
};

enum fake_call {
	FAKE_OPEN,
	FAKE_TEST_COMMIT,
	FAKE_MODESET,
	FAKE_FLIP,
	/* The flip takes effect, but its event never comes. */
	FAKE_FLIP_EVENT,
	FAKE_ADD_FRAMEBUFFER,
	FAKE_CREATE_BLOB,
	FAKE_GBM_DEVICE,
	FAKE_GBM_SURFACE,
	FAKE_GBM_LOCK,
	FAKE_EGL_CONTEXT,
	FAKE_EGL_WINDOW,
	FAKE_EGL_MULTISAMPLED_WINDOW,
	FAKE_EGL_SWAP,
	FAKE_CALL_COUNT,
};

extern struct fake_terminal {
	unsigned front, unread_keys;
	bool echoes;
} fake_terminal;

extern struct fake_counts fake_counts;
/* Why the last call was rejected. */
extern const char *fake_rejection;

/* Sets RAMPD_DRI_DIR. The loop that it returns is valid until fake_finish. */
sd_event *fake_init(const struct fake_board *board);
void fake_finish(void);
/* Runs the loop for this much pretended time. */
void fake_run(uint64_t usec);
struct fake_screen fake_screen(int card, int connector);
/* Stands for all the GL calls of a frame. */
void fake_gpu_draw(unsigned picture);
/* Of the current window. */
bool fake_gpu_is_multisampled(void);

/* The next `times` such calls fail with the errno value `number`. Zero times cures it. */
void fake_fail(enum fake_call call, int number, unsigned times);
/* These four send a udev event. */
void fake_plug(int card, int connector, bool plugged);
void fake_set_present(int card, bool present);
/* Its one mode is not seen until the master has the screen read. */
void fake_swap_screen(int card, int connector, struct fake_mode mode);
/* The screen is dark until a modeset trains the link again. */
void fake_break_link(int card, int connector);
/* As Ctrl+Alt+Fn does. */
void fake_switch_terminal(unsigned number);
/* Another program takes the card, from its master if it has one, or lets it go. */
void fake_set_other_master(int card, bool held);
/* Every swap fails with EGL_CONTEXT_LOST until there is a new context. */
void fake_lose_context(void);
