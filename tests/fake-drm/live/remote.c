/*
 * A test's requests, each a JSON object on one line. Every member is optional. The answer is a
 * line with the board's state; if `pixels` was asked for, those of each plane follow it.
 */
#include <jansson.h>
#include <stdio.h>
#include <unistd.h>

#include "base/file.h"
#include "tests/fake-drm/live/live.h"

static struct card *const card = &fake_cards[0];

/* NULL for a plane that is off, or is the console's. */
static const struct framebuffer *drawn_framebuffer(const uint64_t *plane)
{
	const struct framebuffer *buffer = plane ? fake_framebuffer(card, plane[FB_ID]) : NULL;
	return buffer && fake_gpu_pixels(buffer->handle) ? buffer : NULL;
}

/* From the bottom one up. */
static json_t *describe_planes(void)
{
	json_t *planes = json_array();
	for (unsigned i = 0; i < PLANES; i++) {
		const uint64_t *plane = fake_shown_plane(card, 0, i);
		const struct framebuffer *buffer = drawn_framebuffer(plane);
		if (!buffer)
			continue;
		json_t *described = json_pack("{s[ii] sb s[iiii] s[iiii]}", "size", buffer->width,
					      buffer->height, "has_alpha",
					      buffer->format == DRM_FORMAT_ARGB8888, "source",
					      (int)(plane[SRC_X] >> 16), (int)(plane[SRC_Y] >> 16),
					      (int)(plane[SRC_W] >> 16), (int)(plane[SRC_H] >> 16),
					      "target", (int)plane[CRTC_X], (int)plane[CRTC_Y],
					      (int)plane[CRTC_W], (int)plane[CRTC_H]);
		json_array_append_new(planes, described);
	}
	return planes;
}

static void send_pixels(int fd)
{
	for (unsigned i = 0; i < PLANES; i++) {
		const struct framebuffer *buffer = drawn_framebuffer(fake_shown_plane(card, 0, i));
		if (buffer)
			file_write_all(fd, fake_gpu_pixels(buffer->handle),
				       (size_t)buffer->width * buffer->height * 4);
	}
}

void remote_send_state(int fd)
{
	struct fake_screen screen = fake_screen(0, 0);
	const struct fake_counts *counts = &fake_counts;
	/* clang-format off */
	json_t *state = json_pack("{sb sb sb s[ii] so si si si ss s{si si si si si}}",
		"lit", screen.lit && card->present && !card->spec.connectors[0].unplugged,
		"shows_console", screen.shows_console,
		"echoes", fake_terminal.echoes,
		"size", screen.width, screen.height,
		"planes", describe_planes(),
		"modesets", counts->modesets,
		"flips", counts->flips,
		"rejected", counts->rejected,
		"rejection", fake_rejection,
		"alive",
			"descriptors", counts->descriptors,
			"framebuffers", counts->framebuffers,
			"blobs", counts->blobs,
			"gpu_objects", counts->gpu_objects,
			"monitors", counts->monitors);
	/* clang-format on */
	char *text = json_dumps(state, 0);
	dprintf(fd, "%s\n", text);
	free(text);
	json_decref(state);
}

/* A byte at a time, so that the next request stays in the socket and wakes the loop. */
static json_t *read_request(int fd)
{
	char line[512];
	for (size_t length = 0; length < sizeof(line) && read(fd, &line[length], 1) == 1; length++)
		if (line[length] == '\n')
			return json_loadb(line, length, 0, NULL);
	return NULL;
}

enum remote_result remote_serve(int fd)
{
	json_t *request = read_request(fd);
	if (!request)
		return REMOTE_CLOSED;
	const char *renderer = NULL;
	int width = 0, height = 0, plugged = -1, present = -1, loses = 0, pixels = 0, boots = 0;
	double hertz = 0;
	json_error_t error;
	if (json_unpack_ex(request, &error, JSON_STRICT, "{s?s s?[iiF] s?b s?b s?b s?b s?b}",
			   "renderer", &renderer, "mode", &width, &height, &hertz, "plugged",
			   &plugged, "card_present", &present, "lose_context", &loses, "pixels",
			   &pixels, "boot", &boots) != 0) {
		fprintf(stderr, "a bad request to the fake board: %s\n", error.text);
		abort();
	}
	if (renderer)
		llvmpipe_rename(renderer);
	if (width)
		fake_swap_screen(
			0, 0, (struct fake_mode){ (uint16_t)width, (uint16_t)height, hertz, true });
	if (plugged >= 0)
		fake_plug(0, 0, plugged);
	if (present >= 0)
		fake_set_present(0, present);
	if (loses)
		fake_lose_context();
	remote_send_state(fd);
	if (pixels)
		send_pixels(fd);
	json_decref(request);
	return boots ? REMOTE_BOOT : REMOTE_SERVED;
}
