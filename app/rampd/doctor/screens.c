/* Cards, outputs and modes, and who holds them. */
#include "app/rampd/doctor/checks.h"

#include <string.h>

#include "platform/display/kms/holder.h"
#include "platform/display/kms/survey.h"

static void list_cards(struct findings *findings, const struct buffer *cards, long innocent)
{
	for (size_t index = 0; index < BUFFER_COUNT(cards, struct surveyed_card); index++) {
		const struct surveyed_card *card =
			&BUFFER_ITEMS(cards, struct surveyed_card)[index];
		if (card->problem.code) {
			findings_note(findings, "card", "%s", card->problem.message);
			continue;
		}
		struct kms_holder holder = { 0 };
		if (card->has_master)
			holder = kms_holder_find(findings->root, card->path, innocent);
		findings_note(findings, "card", "%s: %s, %s%s", card->path,
			      card->is_atomic ? "atomic" : "legacy",
			      card->has_master ? "held" : "free", holder.remark);
		for (unsigned i = 0; i < card->output_count; i++) {
			const struct surveyed_output *output = &card->outputs[i];
			if (output->modes[0])
				findings_note(findings, "output", "%s: %s: %s", output->name,
					      output->is_connected ? "connected" : "cannot tell",
					      output->modes);
			else
				findings_note(findings, "output", "%s: %s", output->name,
					      output->is_connected ? "connected, with no modes"
								   : "no screen");
		}
	}
}

void doctor_list_screens(struct findings *findings, long waiting_pid)
{
	struct buffer cards = { 0 };
	kms_survey_cards(false, &cards);
	list_cards(findings, &cards, waiting_pid);
	buffer_finish(&cards);
}

static void check_holder(struct findings *findings, const struct buffer *cards, const char *path)
{
	for (size_t i = 0; i < BUFFER_COUNT(cards, struct surveyed_card); i++) {
		const struct surveyed_card *card = &BUFFER_ITEMS(cards, struct surveyed_card)[i];
		if (!card->has_master || strcmp(card->path, path) != 0)
			continue;
		struct kms_holder holder = kms_holder_find(findings->root, path, 0);
		struct error error;
		kms_holder_blame(&holder, path, &error);
		if (strcmp(holder.name, "rampd") != 0)
			findings_fault(findings, "%s", error.message);
	}
}

void doctor_check_screens(struct findings *findings, const struct display_choice *choice)
{
	struct buffer cards = { 0 };
	struct surveyed_choice result;
	struct error error;
	kms_survey_cards(true, &cards);
	list_cards(findings, &cards, 0);
	if (kms_survey_choice(choice, &result, &error)) {
		const struct display_status *display = &result.display;
		findings_note(findings, "display", "%dx%d on %s of %s", display->width,
			      display->height, display->connector, display->card);
		check_holder(findings, &cards, display->card);
		if (display->problem.code)
			findings_fault(findings, "%s", display->problem.message);
		else
			doctor_check_renderer(findings, result.renderer);
	} else {
		findings_fault(findings, "%s", error.message);
	}
	buffer_finish(&cards);
}
