#include "platform/display/kms/survey.h"

#include <GLES2/gl2.h>
#include <xf86drm.h>

#include "base/text.h"
#include "platform/display/kms/gpu.h"
#include "platform/display/kms/mode.h"
#include "platform/display/kms/probe.h"

struct survey {
	bool reads_screens;
	struct buffer *cards;
};

static void survey_outputs(int fd, bool reads_screens, struct surveyed_card *card)
{
	drmModeRes *resources = drmModeGetResources(fd);
	for (int i = 0; resources && i < MIN(resources->count_connectors, SURVEY_OUTPUTS); i++) {
		uint32_t id = resources->connectors[i];
		drmModeConnector *connector = reads_screens ? drmModeGetConnector(fd, id)
							    : drmModeGetConnectorCurrent(fd, id);
		if (!connector)
			continue;
		struct surveyed_output *output = &card->outputs[card->output_count++];
		struct kms_mode_limits limits = { resources->max_width, resources->max_height, 0 };
		kms_connector_name(connector, output->name, sizeof(output->name));
		output->is_connected = connector->connection == DRM_MODE_CONNECTED;
		if (connector->connection != DRM_MODE_DISCONNECTED)
			kms_mode_list(connector, &limits, output->modes, sizeof(output->modes));
		drmModeFreeConnector(connector);
	}
	drmModeFreeResources(resources);
}

static void survey_card(void *data, const char *path)
{
	const struct survey *survey = data;
	struct surveyed_card *result = buffer_extend(survey->cards, sizeof(*result));
	if (!result)
		return;
	text_copy(result->path, sizeof(result->path), path);
	struct kms_card *card = kms_card_create(path, &result->problem);
	if (!card)
		return;
	result->is_atomic = card->atomic;
	/* Opening a free card makes this process its master. */
	result->has_master = !drmIsMaster(card->fd);
	if (!result->has_master && !survey->reads_screens)
		drmDropMaster(card->fd);
	survey_outputs(card->fd, survey->reads_screens && !result->has_master, result);
	kms_card_destroy(card);
}

void kms_survey_cards(bool reads_screens, struct buffer *cards)
{
	kms_card_each(survey_card, &(struct survey){ reads_screens, cards });
}

bool kms_survey_choice(const struct display_choice *choice, struct surveyed_choice *result,
		       struct error *error)
{
	struct kms_query query = { .exact_mode = true };
	struct kms_match match;
	if (!display_choice_parse(choice, &query.choice, error))
		return false;
	/* The daemon takes a free card before one that is held. */
	bool found = kms_probe(&query, &match, error);
	query.only_looks = true;
	if (!found && !kms_probe(&query, &match, error))
		return false;
	drmDropMaster(match.card->fd);
	const drmModeModeInfo *mode = &match.output.mode;
	*result = (struct surveyed_choice){ .display.width = mode->hdisplay,
					    .display.height = mode->vdisplay };
	text_copy(result->display.card, sizeof(result->display.card), match.card->path);
	text_copy(result->display.connector, sizeof(result->display.connector), match.output.name);
	struct kms_gpu gpu;
	if (kms_gpu_init(&gpu, match.card->fd, match.output.plane.format,
			 &result->display.problem)) {
		const char *renderer = (const char *)glGetString(GL_RENDERER);
		text_copy(result->renderer, sizeof(result->renderer),
			  renderer ? renderer : "unknown");
		kms_gpu_finish(&gpu);
	}
	kms_card_destroy(match.card);
	return true;
}
