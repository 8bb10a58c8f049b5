#include "platform/display/kms/probe.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <xf86drm.h>

#include "base/file.h"
#include "platform/display/kms/mode.h"

enum rank {
	RANK_NONE,
	/* Composite video, for one, cannot tell whether a screen is there. */
	RANK_UNSURE,
	RANK_CONNECTED,
	RANK_IN_USE,
};

struct search {
	const struct kms_query *query;
	/* Empty for any card. */
	char card_path[PATH_MAX];
	struct kms_match best;
	enum rank rank;
	/* For the message when nothing matches. */
	struct error obstacle;
	char seen[512];
};

static enum rank rank_of(const struct search *search, const struct kms_card *card,
			 const drmModeConnector *connector)
{
	if (connector->connection == DRM_MODE_DISCONNECTED || connector->count_modes == 0)
		return RANK_NONE;
	if (connector->connection != DRM_MODE_CONNECTED)
		return RANK_UNSURE;
	bool in_use =
		card == search->query->held && connector->connector_id == search->query->connector;
	return in_use ? RANK_IN_USE : RANK_CONNECTED;
}

/* Keeps the CRTC that drives the connector now, which can spare the screen a resync. */
static bool choose_crtc(const struct kms_card *card, const drmModeRes *resources,
			const drmModeConnector *connector, struct kms_output *output,
			struct error *error)
{
	uint32_t possible = drmModeConnectorGetPossibleCrtcs(card->fd, connector);
	uint32_t current = kms_connector_crtc(card->fd, connector);
	for (int i = 0; i < resources->count_crtcs; i++) {
		struct kms_plane plane;
		bool better = !output->crtc || resources->crtcs[i] == current;
		if (better && possible & 1u << i && kms_plane_find(card, i, &plane)) {
			output->crtc = resources->crtcs[i];
			output->plane = plane;
		}
	}
	return output->crtc ||
	       error_set(error, ERROR_NO_DISPLAY,
			 "%s has no CRTC with an RGB plane for %s; try another connector",
			 card->path, output->name);
}

static const struct parsed_choice automatic;

static const drmModeModeInfo *fit_mode(const struct kms_query *query,
				       const drmModeConnector *connector,
				       struct kms_mode_limits limits, const drmModeModeInfo *mode,
				       bool is_named)
{
	/* The screen's shape is that of its best mode, even if the card cannot show that one. */
	static const struct kms_mode_limits none = { UINT32_MAX, UINT32_MAX, 0 };
	const drmModeModeInfo *own = is_named ? mode : kms_mode_find(connector, &automatic, &none);
	const drmModeModeInfo *alike = kms_mode_find_alike(connector, own, &limits, &query->fit);
	int side = query->fit.max_side;
	bool must_shrink =
		query->needs_addressable_mode && side && MAX(mode->hdisplay, mode->vdisplay) > side;
	if (alike && (!is_named || must_shrink))
		return alike;
	if (!must_shrink)
		return mode;
	limits.max_width = MIN(limits.max_width, (uint32_t)side);
	limits.max_height = MIN(limits.max_height, (uint32_t)side);
	const drmModeModeInfo *any = kms_mode_find(connector, &automatic, &limits);
	return any ? any : mode;
}

static bool choose_mode(const struct kms_query *query, const drmModeRes *resources,
			const drmModeConnector *connector, struct kms_match *match,
			struct error *error)
{
	struct kms_mode_limits limits = { resources->max_width, resources->max_height,
					  query->max_pixels };
	const drmModeModeInfo *mode = kms_mode_find(connector, &query->choice, &limits);
	match->mode_was_missing = !mode;
	if (!mode && !query->exact_mode)
		mode = kms_mode_find(connector, &automatic, &limits);
	if (mode) {
		bool is_named = query->choice.width && !match->mode_was_missing;
		match->output.mode = *fit_mode(query, connector, limits, mode, is_named);
		match->mode_was_fitted = !kms_mode_equal(&match->output.mode, mode);
		return true;
	}
	char modes[800];
	kms_mode_list(connector, &limits, modes, sizeof(modes));
	return error_set(error, ERROR_NO_DISPLAY, "%s has no such mode; it offers %s",
			 match->output.name, modes[0] ? modes : "none that the card can show");
}

static void search_connector(struct search *search, struct kms_card *card,
			     const drmModeRes *resources, const drmModeConnector *connector)
{
	const char *wanted = search->query->choice.connector;
	struct kms_match match = { .card = card, .output.connector = connector->connector_id };
	enum rank rank = rank_of(search, card, connector);
	kms_connector_name(connector, match.output.name, sizeof(match.output.name));
	size_t used = strlen(search->seen);
	(void)snprintf(search->seen + used, sizeof(search->seen) - used, "%s%s on %s (%s)",
		       used ? ", " : "", match.output.name, path_name(card->path),
		       rank == RANK_NONE ? "no screen" : "connected");

	if (rank <= search->rank || (*wanted && strcasecmp(wanted, match.output.name) != 0) ||
	    (*search->card_path && strcmp(search->card_path, card->path) != 0))
		return;
	if (!search->query->only_looks && !kms_card_claim(card, &search->obstacle))
		return;
	if (!choose_mode(search->query, resources, connector, &match, &search->obstacle)) {
		search->best.mode_was_missing |= !search->best.card;
		return;
	}
	if (!choose_crtc(card, resources, connector, &match.output, &search->obstacle))
		return;
	if (search->best.card != card && search->best.card != search->query->held)
		kms_card_destroy(search->best.card);
	search->best = match;
	search->rank = rank;
}

static void search_card(struct search *search, struct kms_card *card)
{
	drmModeRes *resources = drmModeGetResources(card->fd);
	for (int i = 0; resources && i < resources->count_connectors; i++) {
		uint32_t id = resources->connectors[i];
		drmModeConnector *connector = drmModeGetConnectorCurrent(card->fd, id);
		bool is_stale = search->query->rereads_screens && drmIsMaster(card->fd);
		if (!connector || is_stale || rank_of(search, card, connector) == RANK_NONE) {
			drmModeFreeConnector(connector);
			connector = drmModeGetConnector(card->fd, id);
		}
		if (connector)
			search_connector(search, card, resources, connector);
		drmModeFreeConnector(connector);
	}
	drmModeFreeResources(resources);
}

static void search_path(void *data, const char *path)
{
	struct search *search = data;
	const struct kms_card *held = search->query->held;
	if (search->rank >= RANK_CONNECTED || (held && strcmp(held->path, path) == 0))
		return;
	struct error error;
	struct kms_card *card = kms_card_create(path, &error);
	bool is_wanted = !*search->card_path || strcmp(search->card_path, path) == 0;
	if (card)
		search_card(search, card);
	else if (is_wanted && error.code != ERROR_UNSUPPORTED && !search->obstacle.code)
		search->obstacle = error;
	if (card != search->best.card)
		kms_card_destroy(card);
}

static bool explain(const struct search *search, struct error *error)
{
	const struct parsed_choice *choice = &search->query->choice;
	if (search->obstacle.code)
		return error_set(error, search->obstacle.code, "%s", search->obstacle.message);
	if (!*search->seen)
		return error_set(error, ERROR_NO_DISPLAY,
				 "no card in %s has outputs; enable the board's KMS driver, or "
				 "use --headless",
				 kms_card_folder());
	if (!*choice->card && !*choice->connector)
		return error_set(error, ERROR_NO_DISPLAY,
				 "no screen is connected; plug in or switch on one of: %s",
				 search->seen);
	return error_set(error, ERROR_NO_DISPLAY,
			 "no screen is connected to %s%s%s; connect one, or choose from: %s",
			 choice->connector, *choice->card && *choice->connector ? " on " : "",
			 choice->card, search->seen);
}

bool kms_probe(const struct kms_query *query, struct kms_match *match, struct error *error)
{
	struct search search = { .query = query };
	if (*query->choice.card)
		kms_card_resolve(query->choice.card, search.card_path);
	if (query->held)
		search_card(&search, query->held);
	/* Only cards listed there are ever opened, whatever path the choice holds. */
	kms_card_each(search_path, &search);
	*match = search.best;
	return match->card || explain(&search, error);
}
