/* Changing what a card shows. As in the kernel, the legacy calls are built on atomic state. */
#include <unistd.h>

#include "base/clock.h"
#include "tests/fake-drm/model.h"

struct commit {
	struct state state;
	uint32_t flags;
	uint64_t user_data;
	/* A mask of the CRTCs that it involves. */
	unsigned crtcs;
};

/* Fills a CRTC with a framebuffer or, with no mode, turns it and its planes off. */
void fake_route(struct state *state, unsigned crtc, uint32_t framebuffer,
		const drmModeModeInfo *mode)
{
	uint64_t *plane = state->planes[crtc];
	for (unsigned i = 0; i < FAKE_CONNECTORS; i++)
		if (state->connectors[i][CRTC_ID] == CRTC + crtc)
			state->connectors[i][CRTC_ID] = 0;
	for (unsigned i = 0; !mode && i < PLANES; i++)
		if (state->planes[i][CRTC_ID] == CRTC + crtc)
			state->planes[i][CRTC_ID] = state->planes[i][FB_ID] = 0;
	state->crtcs[crtc][ACTIVE] = state->crtcs[crtc][MODE_ID] = mode != NULL;
	state->modes[crtc] = mode ? *mode : (drmModeModeInfo){ 0 };
	if (!mode)
		return;
	plane[FB_ID] = framebuffer;
	plane[CRTC_ID] = CRTC + crtc;
	plane[CRTC_W] = mode->hdisplay;
	plane[CRTC_H] = mode->vdisplay;
	plane[SRC_W] = plane[CRTC_W] << 16;
	plane[SRC_H] = plane[CRTC_H] << 16;
}

void fake_complete_flip(struct card *card, unsigned crtc)
{
	struct flip *flip = &card->flips[crtc];
	uint64_t now = clock_now_usec();
	struct drm_event_vblank event = {
		.base = { DRM_EVENT_FLIP_COMPLETE, sizeof(event) },
		.user_data = flip->user_data,
		.tv_sec = (uint32_t)(now / USEC_PER_SEC),
		.tv_usec = (uint32_t)(now % USEC_PER_SEC),
		.crtc_id = CRTC + crtc,
	};
	if (flip->client && fake_injected(FAKE_FLIP_EVENT) == 0 &&
	    write(flip->client->event_fd, &event, sizeof(event)) < 0)
		abort();
	*flip = (struct flip){ 0 };
}

uint64_t fake_complete_due_flips(void)
{
	uint64_t now = clock_now_usec(), next = UINT64_MAX;
	for (struct card *card = fake_cards; card < fake_cards + FAKE_CARDS; card++) {
		for (unsigned i = 0; i < CRTCS; i++) {
			if (card->flips[i].due_usec > now)
				next = MIN(next, card->flips[i].due_usec);
			else
				fake_complete_flip(card, i);
		}
	}
	return next;
}

static bool needs_modeset(const struct state *old, const struct state *new)
{
	for (unsigned i = 0; i < CRTCS; i++)
		if (old->crtcs[i][ACTIVE] != new->crtcs[i][ACTIVE])
			return true;
	return memcmp(old->modes, new->modes, sizeof(old->modes)) != 0 ||
	       memcmp(old->connectors, new->connectors, sizeof(old->connectors)) != 0;
}

static int check(struct client *client, const struct commit *commit)
{
	struct card *card = client->card;
	bool wants_event = commit->flags & DRM_MODE_PAGE_FLIP_EVENT;
	if (card->master != client)
		return fake_reject(EACCES, "not the master");
	if (wants_event && (commit->flags & DRM_MODE_ATOMIC_TEST_ONLY || !commit->crtcs))
		return fake_reject(EINVAL, "no event can come of this commit");
	if (!(commit->flags & DRM_MODE_ATOMIC_ALLOW_MODESET) &&
	    needs_modeset(&card->state, &commit->state))
		return fake_reject(EINVAL, "a modeset is not allowed");
	for (unsigned i = 0; i < CRTCS; i++) {
		if (!(commit->crtcs >> i & 1))
			continue;
		if (wants_event && !commit->state.crtcs[i][ACTIVE])
			return fake_reject(EINVAL, "an event from a CRTC that is off");
		if (commit->flags & DRM_MODE_ATOMIC_NONBLOCK && card->flips[i].due_usec)
			return fake_reject(EBUSY, "a flip is pending");
	}
	return fake_check_state(card, &commit->state);
}

static uint64_t next_refresh(const struct card *card, const drmModeModeInfo *mode)
{
	uint64_t now = clock_now_usec();
	if (card->spec.instant_flips || !mode->clock)
		return now;
	uint64_t period = 1000 * USEC_PER_SEC / fake_mode_millihertz(mode);
	return (now / period + 1) * period;
}

static int apply(struct client *client, const struct commit *commit)
{
	struct card *card = client->card;
	bool is_test = commit->flags & DRM_MODE_ATOMIC_TEST_ONLY;
	bool is_flip = !is_test && commit->flags & DRM_MODE_ATOMIC_NONBLOCK;
	int result = check(client, commit);
	if (result == 0)
		result = fake_injected(is_test	 ? FAKE_TEST_COMMIT
				       : is_flip ? FAKE_FLIP
						 : FAKE_MODESET);
	fake_counts.tests += is_test;
	if (result < 0 || is_test)
		return result;
	fake_counts.flips += is_flip;
	fake_counts.modesets += needs_modeset(&card->state, &commit->state);
	for (unsigned i = 0; i < CRTCS; i++) {
		if (!(commit->crtcs >> i & 1))
			continue;
		fake_complete_flip(card, i);
		card->flips[i] = (struct flip){
			.due_usec = next_refresh(card, &commit->state.modes[i]),
			.client = commit->flags & DRM_MODE_PAGE_FLIP_EVENT ? client : NULL,
			.user_data = commit->user_data,
		};
		memcpy(card->flips[i].old_planes, card->state.planes, sizeof(card->state.planes));
		if (!is_flip)
			fake_complete_flip(card, i);
	}
	card->state = commit->state;
	return 0;
}

static void involve(struct commit *commit, uint64_t crtc_id)
{
	if (crtc_id - CRTC < CRTCS)
		commit->crtcs |= 1u << (crtc_id - CRTC);
}

static int set_property(struct client *client, struct commit *commit, uint32_t object,
			uint32_t property, uint64_t value)
{
	uint64_t *slot = fake_property(client, &commit->state, object, property);
	if (!slot)
		return fake_reject(ENOENT, "the object lacks the property");
	if (property == TYPE || property == IN_FORMATS)
		return fake_reject(EINVAL, "the property is immutable");
	if (property == MODE_ID) {
		const drmModeModeInfo *blobs = client->card->blobs;
		if (value && (value - BLOB >= SLOTS || !blobs[value - BLOB].hdisplay))
			return fake_reject(EINVAL, "no such mode blob");
		commit->state.modes[object - CRTC] =
			value ? blobs[value - BLOB] : (drmModeModeInfo){ 0 };
	}
	const uint64_t *crtc = fake_property(client, &commit->state, object, CRTC_ID);
	involve(commit, crtc ? *crtc : object);
	*slot = value;
	involve(commit, crtc ? *crtc : object);
	return 0;
}

int fake_atomic(struct client *client, const struct drm_mode_atomic *request)
{
	struct commit commit = { client->card->state, request->flags, request->user_data, 0 };
	const uint32_t *objects = user_pointer(request->objs_ptr);
	const uint32_t *counts = user_pointer(request->count_props_ptr);
	const uint32_t *properties = user_pointer(request->props_ptr);
	const uint64_t *values = user_pointer(request->prop_values_ptr);
	fake_counts.atomic_commits++;
	int result = client->atomic ? 0 : fake_reject(EINVAL, "not an atomic client");
	for (uint32_t i = 0; i < request->count_objs; i++)
		for (uint32_t j = 0; result == 0 && j < counts[i]; j++)
			result =
				set_property(client, &commit, objects[i], *properties++, *values++);
	return result < 0 ? result : apply(client, &commit);
}

int fake_set_crtc(struct client *client, const struct drm_mode_crtc *request)
{
	struct commit commit = { client->card->state, DRM_MODE_ATOMIC_ALLOW_MODESET, 0, 0 };
	const uint32_t *connectors = user_pointer(request->set_connectors_ptr);
	drmModeModeInfo mode;
	memcpy(&mode, &request->mode, sizeof(mode));
	fake_counts.legacy_commits++;
	involve(&commit, request->crtc_id);
	if (!commit.crtcs)
		return fake_reject(ENOENT, "no such CRTC");
	fake_route(&commit.state, request->crtc_id - CRTC, request->fb_id,
		   request->mode_valid ? &mode : NULL);
	for (uint32_t i = 0; i < request->count_connectors; i++) {
		uint32_t index = connectors[i] - CONNECTOR;
		if (index >= client->card->connector_count)
			return fake_reject(ENOENT, "no such connector");
		uint64_t *crtc = &commit.state.connectors[index][CRTC_ID];
		involve(&commit, *crtc);
		if (*crtc)
			fake_route(&commit.state, (unsigned)(*crtc - CRTC), 0, NULL);
		*crtc = request->crtc_id;
		commit.state.connectors[index][LINK_STATUS] = DRM_MODE_LINK_STATUS_GOOD;
	}
	return apply(client, &commit);
}

int fake_page_flip(struct client *client, const struct drm_mode_crtc_page_flip *request)
{
	struct commit commit = { client->card->state, request->flags | DRM_MODE_ATOMIC_NONBLOCK,
				 request->user_data, 0 };
	fake_counts.legacy_commits++;
	involve(&commit, request->crtc_id);
	if (!commit.crtcs)
		return fake_reject(ENOENT, "no such CRTC");
	commit.state.planes[request->crtc_id - CRTC][FB_ID] = request->fb_id;
	return apply(client, &commit);
}

int fake_disable_plane(struct client *client, const struct drm_mode_set_plane *request)
{
	struct commit commit = { .state = client->card->state };
	uint32_t index = request->plane_id - PLANE;
	if (index >= PLANES || request->fb_id)
		return fake_reject(EINVAL, "the fake's SetPlane only turns a plane off");
	commit.state.planes[index][FB_ID] = commit.state.planes[index][CRTC_ID] = 0;
	return apply(client, &commit);
}
