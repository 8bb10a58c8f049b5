#include "kiosk/reloader.h"

#include <signal.h>
#include <stdlib.h>

#define MOST_RELOADS 16

struct reload {
	struct job job;
	struct reloader *reloader;
	struct request *request;
	struct venue venue;
	struct config config;
	bool is_sound;
	struct error error;
};

/* The setting of the configuration that brought the content in, or SETTING_COUNT. */
static enum setting_id find_origin(const struct config *config, const struct recipe *recipe)
{
	if (config->lines[recipe->setting])
		return recipe->setting;
	if (config->lines[recipe->second_setting])
		return recipe->second_setting;
	if (recipe->kind == CONTENT_MODEL && config->lines[SETTING_ID_look_model])
		return SETTING_ID_look_model;
	return config->look ? SETTING_ID_look : SETTING_COUNT;
}

/* Even what a saved setting hides now, since a reset would bring it out. */
static bool try_content(struct reload *reload, const struct settings *settings, struct error *error)
{
	const struct changes *changes = reload->reloader->changes;
	struct content_set set = { 0 };
	bool named[SETTING_COUNT];
	for (enum setting_id id = 0; id < SETTING_COUNT; id++)
		named[id] = reload->config.lines[id];
	bool loads = content_set_init(&set, settings, &reload->venue, NULL, NULL, named, error);
	for (enum content_slot slot = 0; loads && slot < SLOT_COUNT; slot++) {
		struct content *content = set.slots[slot];
		enum setting_id origin = find_origin(&reload->config, &content->recipe);
		loads = origin == SETTING_COUNT ||
			content_load(content, &content->recipe, changes->importer,
				     changes->stage->library, error) ||
			config_blame_setting(&reload->config, origin, error);
	}
	content_set_finish(&set);
	return loads;
}

static bool try_playlist(const struct config *config, const char *path, struct error *error)
{
	struct playlist list = { 0 };
	bool reads = !path[0] || playlist_read(&list, path, error) ||
		     config_blame_setting(config, SETTING_ID_playlist, error);
	playlist_finish(&list);
	return reads;
}

static void read_config(struct job *job)
{
	struct reload *reload = (struct reload *)job;
	const struct reloader *reloader = reload->reloader;
	struct config *config = &reload->config;
	struct error *error = &reload->error;
	struct store *alone = store_create(error);
	reload->is_sound =
		alone &&
		config_read(config, reloader->path, reloader->changes->stage->library, error) &&
		store_put_config(alone, config->values, config->look, error) &&
		try_content(reload, store_settings(alone), error) &&
		try_playlist(config, store_settings(alone)->playlist, error);
	store_destroy(alone);
}

static void deliver(struct job *job, bool ran)
{
	struct reload *reload = (struct reload *)job;
	reload->reloader->waiting--;
	if (!ran || !reload->reloader->worker)
		reload->is_sound = error_stopping(&reload->error);
	if (reload->is_sound)
		request_take_config(reload->request, &reload->config);
	else
		request_fail(reload->request, &reload->error);
	config_finish(&reload->config);
	free(reload);
}

bool reloader_start(struct reloader *reloader, struct request *request, struct error *error)
{
	if (!reloader->worker)
		return error_stopping(error);
	if (reloader->waiting >= MOST_RELOADS)
		return error_set(error, ERROR_BUSY, "%d reloads are waiting; try again later",
				 MOST_RELOADS);
	struct reload *reload = malloc(sizeof *reload);
	if (!reload)
		return error_no_memory(error);
	const struct stage *stage = reloader->changes->stage;
	*reload = (struct reload){ .job = { .run = read_config, .done = deliver },
				   .reloader = reloader,
				   .request = request,
				   .venue = stage_venue(stage, &stage->scene.settings) };
	reloader->waiting++;
	worker_submit(reloader->worker, &reload->job);
	return true;
}

static int on_hangup(sd_event_source *source UNUSED, const struct signalfd_siginfo *info UNUSED,
		     void *control)
{
	control_run(control, json_pack("[s]", "reload"));
	return 0;
}

bool reloader_init(struct reloader *reloader, sd_event *loop, struct control *control,
		   struct error *error)
{
	int result = sd_event_add_signal(loop, &reloader->hangup, SIGHUP, on_hangup, control);
	if (result < 0)
		return error_set_errno(error, -result, "cannot catch signals");
	reloader->worker = worker_create(loop, "reload", error);
	return reloader->worker;
}

void reloader_finish(struct reloader *reloader)
{
	struct worker *worker = reloader->worker;
	reloader->worker = NULL;
	worker_destroy(worker);
	reloader->hangup = sd_event_source_disable_unref(reloader->hangup);
}
