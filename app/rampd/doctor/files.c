#include "app/rampd/doctor/files.h"

#include "app/rampd/doctor/account.h"
#include "control/store/playlist.h"
#include "scene/animation/clip.h"
#include "stage/stage.h"

static void check_content(struct findings *findings, const struct store *store,
			  struct content *content, struct importer *importer, bool is_for_service)
{
	struct error error;
	if (!content_load(content, &content->recipe, importer, store_library(store), &error) ||
	    (content->model &&
	     !clip_check(&content->model->animation, store_settings(store)->clip, &error)))
		findings_fault(findings, "%s", error.message);
	else if (is_for_service && content->path[0])
		doctor_check_readable(findings, content->path);
}

static void check_contents(struct findings *findings, const struct store *store,
			   bool is_for_service)
{
	const struct settings *settings = store_settings(store);
	struct venue venue = stage_venue(&(struct stage){ 0 }, settings);
	struct content_set set = { 0 };
	struct error error;
	/* No cache, so that a run as root leaves nothing behind. */
	struct importer *importer = importer_create(&(struct importer_options){ 0 }, &error);
	if (importer && content_set_init(&set, settings, &venue, NULL, NULL, NULL, &error))
		for (enum content_slot slot = 0; slot < SLOT_COUNT; slot++)
			check_content(findings, store, set.slots[slot], importer, is_for_service);
	else
		findings_fault(findings, "%s", error.message);
	content_set_finish(&set);
	importer_destroy(importer);
}

static void check_playlist(struct findings *findings, const char *path, bool is_for_service)
{
	struct playlist playlist = { 0 };
	struct error error;
	if (!playlist_read(&playlist, path, &error))
		findings_fault(findings, "%s", error.message);
	else if (is_for_service)
		doctor_check_readable(findings, path);
	for (size_t i = 0; i < playlist_count(&playlist); i++)
		if (playlist_entry(&playlist, i)->fault.code)
			findings_fault(findings, "%s", playlist_entry(&playlist, i)->fault.message);
	playlist_finish(&playlist);
}

void doctor_check_files(struct findings *findings, const struct store *store, bool is_for_service)
{
	struct error error;
	if (!store_look_is_sound(store, &error))
		findings_fault(findings, "%s", error.message);
	check_contents(findings, store, is_for_service);
	if (store_settings(store)->playlist[0])
		check_playlist(findings, store_settings(store)->playlist, is_for_service);
}
