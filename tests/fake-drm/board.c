/* Builds the board from its description, and lets a test watch it and break it. */
#include <stdio.h>
#include <unistd.h>

#include "tests/fake-drm/model.h"

struct fake_board fake_board;
struct card fake_cards[FAKE_CARDS];
struct fake_counts fake_counts;
const char *fake_rejection;

static char folder[64];
static struct fault {
	int number;
	unsigned times;
} faults[FAKE_CALL_COUNT];

int fake_reject(int number, const char *why)
{
	fake_counts.rejected++;
	fake_rejection = why;
	return -number;
}

void fake_fail(enum fake_call call, int number, unsigned times)
{
	faults[call] = (struct fault){ number, times };
}

int fake_injected(enum fake_call call)
{
	if (!faults[call].times)
		return 0;
	faults[call].times--;
	return -faults[call].number;
}

drmModeModeInfo fake_mode_info(const struct fake_mode *mode)
{
	uint16_t htotal = mode->width + 280, vtotal = mode->height + 45;
	return (drmModeModeInfo){
		.clock = (uint32_t)(mode->hertz * htotal * vtotal / 1000 + 0.5),
		.hdisplay = mode->width,
		.htotal = htotal,
		.vdisplay = mode->height,
		.vtotal = vtotal,
		.type = mode->preferred ? DRM_MODE_TYPE_PREFERRED : 0,
	};
}

unsigned fake_mode_millihertz(const drmModeModeInfo *mode)
{
	return (unsigned)(mode->clock * 1e6 / mode->htotal / mode->vtotal + 0.5);
}

static void show_console(struct card *card, unsigned index)
{
	const struct fake_connector *connector = &card->spec.connectors[index];
	drmModeModeInfo mode = fake_mode_info(&connector->modes[0]);
	unsigned crtc = connector->possible_crtcs & 1 ? 0 : 1;
	card->framebuffers[0] = (struct framebuffer){
		.width = mode.hdisplay,
		.height = mode.vdisplay,
		.format = card->spec.format,
		.modifier = card->spec.modifiers[0],
	};
	fake_route(&card->state, crtc, FRAMEBUFFER, &mode);
	card->state.connectors[index][CRTC_ID] = CRTC + crtc;
	memcpy(card->state.planes[CRTCS], card->state.planes[crtc], sizeof(card->state.planes[0]));
}

static void build_card(struct card *card, const struct fake_card *spec)
{
	static const struct fake_mode television[] = {
		{ 1280, 720, 60, false },
		{ 3840, 2160, 30, false },
		{ 1920, 1080, 50, false },
		{ 1920, 1080, 60, true },
	};
	*card = (struct card){ .spec = *spec };
	card->spec.format = spec->format ? spec->format : DRM_FORMAT_XRGB8888;
	card->spec.max_size = spec->max_size ? spec->max_size : 4096;
	for (unsigned i = 0; i < FAKE_CONNECTORS && spec->connectors[i].type; i++) {
		struct fake_connector *connector = &card->spec.connectors[card->connector_count++];
		if (!connector->modes[0].width)
			memcpy(connector->modes, television, sizeof(television));
		if (!connector->possible_crtcs)
			connector->possible_crtcs = (1u << CRTCS) - 1;
		if (!spec->no_console && !connector->unplugged && !card->framebuffers[0].width)
			show_console(card, i);
	}
	for (unsigned i = 0; i < PLANES; i++) {
		card->state.planes[i][TYPE] =
			i < CRTCS ? DRM_PLANE_TYPE_PRIMARY : DRM_PLANE_TYPE_OVERLAY;
		card->state.planes[i][IN_FORMATS] = FORMATS_BLOB;
	}
}

void fake_board_init(const struct fake_board *board)
{
	fake_board = *board;
	fake_counts = (struct fake_counts){ 0 };
	fake_rejection = "";
	memset(faults, 0, sizeof(faults));
	fake_gpu_reset();
	fake_vt_reset();
	fake_udev_reset();
	strcpy(folder, "/tmp/rampd-fake-drm-XXXXXX");
	if (!mkdtemp(folder) || setenv("RAMPD_DRI_DIR", folder, 1) != 0)
		abort();
	for (int i = 0; i < FAKE_CARDS; i++) {
		build_card(&fake_cards[i], &board->cards[i]);
		snprintf(fake_cards[i].path, sizeof(fake_cards[i].path), "%s/card%d", folder, i);
		fake_set_present(i, true);
	}
}

void fake_board_finish(void)
{
	for (int i = 0; i < FAKE_CARDS; i++)
		fake_set_present(i, false);
	rmdir(folder);
}

void fake_set_present(int card, bool present)
{
	fake_cards[card].present = present;
	unlink(fake_cards[card].path);
	FILE *node = present ? fopen(fake_cards[card].path, "we") : NULL;
	if (node)
		fclose(node);
	fake_send_udev_event();
}

void fake_plug(int card, int connector, bool plugged)
{
	fake_cards[card].spec.connectors[connector].unplugged = !plugged;
	fake_send_udev_event();
}

void fake_swap_screen(int card, int connector, struct fake_mode mode)
{
	fake_cards[card].unread[connector] = mode;
	fake_plug(card, connector, true);
}

void fake_break_link(int card, int connector)
{
	fake_cards[card].state.connectors[connector][LINK_STATUS] = DRM_MODE_LINK_STATUS_BAD;
	fake_send_udev_event();
}

void fake_set_other_master(int card, bool held)
{
	fake_cards[card].spec.other_master = held;
	if (held)
		fake_cards[card].master = NULL;
}

const uint64_t *fake_shown_plane(const struct card *card, int connector, unsigned plane)
{
	const struct state *state = &card->state;
	uint64_t id = state->connectors[connector][CRTC_ID], crtc = id - CRTC;
	if (!id || !state->crtcs[crtc][ACTIVE] || state->connectors[connector][LINK_STATUS])
		return NULL;
	const struct flip *flip = &card->flips[crtc];
	const uint64_t *shown = flip->due_usec ? flip->old_planes[plane] : state->planes[plane];
	return shown[CRTC_ID] == id ? shown : NULL;
}

struct fake_screen fake_screen(int card_index, int connector)
{
	struct card *card = &fake_cards[card_index];
	const struct state *state = &card->state;
	uint64_t id = state->connectors[connector][CRTC_ID], crtc = id - CRTC;
	const uint64_t *primary = fake_shown_plane(card, connector, (unsigned)crtc);
	const struct framebuffer *shown = primary ? fake_framebuffer(card, primary[FB_ID]) : NULL;
	if (!shown)
		return (struct fake_screen){ 0 };
	struct fake_screen screen = {
		.lit = true,
		.shows_console = !shown->handle,
		.width = state->modes[crtc].hdisplay,
		.height = state->modes[crtc].vdisplay,
		.millihertz = fake_mode_millihertz(&state->modes[crtc]),
		.picture = fake_gpu_picture(shown->handle),
		.source_width = (unsigned)(state->planes[crtc][SRC_W] >> 16),
		.source_height = (unsigned)(state->planes[crtc][SRC_H] >> 16),
		.format = shown->format,
		.modifier = shown->modifier,
	};
	for (unsigned i = 0; i < PLANES; i++)
		screen.planes += state->planes[i][CRTC_ID] == id;
	return screen;
}
