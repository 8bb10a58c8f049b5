#include "app/rampd/daemon.h"

#include <signal.h>
#include <stdlib.h>
#include <systemd/sd-daemon.h>

#include "app/rampd/status.h"
#include "base/clock.h"
#include "base/config.h"
#include "base/log.h"
#include "stage/clip_listing.h"
#include "stage/loader/head_start.h"

static bool is_lit(const struct daemon *daemon)
{
	return display_status(daemon->display)->state == DISPLAY_LIT;
}

static void fit_display(struct daemon *daemon)
{
	scaling_update(&daemon->scaling, &daemon->stage, daemon->display);
}

static bool on_context_ready(void *data, struct error *error)
{
	struct daemon *daemon = data;
	enum gpu_family family = daemon->stage.family;
	if (!stage_context_ready(&daemon->stage, error))
		return false;
	/* What was loaded before there was a screen was baked for the least of GPUs. */
	if (daemon->stage.family != family && daemon->stage.scene.content.model)
		changes_refresh(&daemon->changes, NULL);
	fit_display(daemon);
	return true;
}

static void on_context_ending(void *data)
{
	stage_context_ending(&((struct daemon *)data)->stage);
}

static void on_draw(void *data, const struct display_frame *frame)
{
	struct daemon *daemon = data;
	uint64_t start = clock_now_usec();
	struct render_target target = stage_draw(&daemon->stage, frame, frame->time_usec);
	samples_add(&daemon->frames.cpu, clock_now_usec() - start);
	screenshots_frame_drawn(&daemon->screenshots, &target);
	changes_frame_drawn(&daemon->changes);
	player_frame_drawn(&daemon->player);
	if (scene_is_moving(&daemon->stage.scene))
		display_request_frame(daemon->display);
	display_request_frame_at(daemon->display, renderer_retry_usec(daemon->stage.renderer));
}

static void on_shown(void *data, const struct display_feedback *feedback)
{
	struct daemon *daemon = data;
	frame_stats_shown(&daemon->frames, feedback, scene_is_moving(&daemon->stage.scene));
	scaling_frame_shown(&daemon->scaling, &daemon->stage, daemon->display, feedback->time_usec,
			    daemon->changes.loading || daemon->screenshots.is_busy);
	changes_frame_shown(&daemon->changes);
}

static void tell_systemd(const struct daemon *daemon)
{
	const struct display_status *status = display_status(daemon->display);
	if (is_lit(daemon))
		sd_notifyf(0, "STATUS=Showing %dx%d on %s", status->width, status->height,
			   status->connector[0] ? status->connector : status->backend);
	else if (status->state == DISPLAY_OFF)
		sd_notify(0, "STATUS=The screen is switched off");
	else
		sd_notifyf(0, "STATUS=Waiting: %s", status->problem.message);
}

/* A caption and a logo are baked for the size of the screen. */
static void note_screen(struct daemon *daemon)
{
	const struct display_status *status = display_status(daemon->display);
	struct stage *stage = &daemon->stage;
	if (!is_lit(daemon) || (stage->width == status->width && stage->height == status->height))
		return;
	stage->width = status->width;
	stage->height = status->height;
	if (stage->scene.content.model)
		changes_refresh(&daemon->changes, NULL);
}

static void on_display_changed(void *data)
{
	struct daemon *daemon = data;
	note_screen(daemon);
	scaling_reset(&daemon->scaling);
	visitor_notice(&daemon->visitor);
	fit_display(daemon);
	tell_systemd(daemon);
	control_publish(daemon->control, "display", status_of_display(daemon->display));
	player_pause(&daemon->player, !is_lit(daemon));
	if (is_lit(daemon))
		return;
	daemon->frames.last_shown_usec = 0;
	changes_release(&daemon->changes);
	screenshots_release(&daemon->screenshots);
}

static int on_release(sd_event_source *source UNUSED, void *data)
{
	struct daemon *daemon = data;
	bool is_waking =
		daemon->power.is_on && display_status(daemon->display)->state == DISPLAY_OFF;
	if (!is_lit(daemon) && !is_waking)
		changes_release(&daemon->changes);
	return 0;
}

static enum apply_result on_apply(void *data, const struct settings *next,
				  const bool named[SETTING_COUNT], struct request *request,
				  struct error *error)
{
	struct daemon *daemon = data;
	if (!is_lit(daemon))
		sd_event_source_set_enabled(daemon->release, SD_EVENT_ONESHOT);
	enum apply_result result = player_admit(&daemon->player, next, named, request, error);
	if (result == APPLY_DONE)
		result = changes_apply(&daemon->changes, next, named, request, error);
	if (result == APPLY_DONE) {
		player_follow(&daemon->player, next, request);
		power_follow(&daemon->power, next);
	}
	fit_display(daemon);
	return result;
}

static bool on_screenshot(void *data, struct request *request, struct error *error)
{
	return screenshots_request(&((struct daemon *)data)->screenshots, request, error);
}

static json_t *on_status(void *data)
{
	return status_of_daemon(data);
}

static json_t *on_list(void *data, enum setting_names kind)
{
	struct daemon *daemon = data;
	if (kind == NAMES_CLIP)
		return clip_listing_create(&daemon->stage.scene.playback);
	return library_service_list(daemon->library, kind);
}

static bool on_order(void *data, const struct order *order, struct request *request,
		     struct error *error)
{
	return library_service_order(((struct daemon *)data)->library, order, request, error);
}

static void on_client_left(void *data, uint64_t client)
{
	library_service_client_left(((struct daemon *)data)->library, client);
}

static void on_staged(void *data)
{
	struct daemon *daemon = data;
	library_service_notice(daemon->library);
	visitor_notice(&daemon->visitor);
}

static void on_store_changed(void *data)
{
	saver_note_change(&((struct daemon *)data)->saver);
}

static bool on_step(void *data, int direction, struct request *request, struct error *error)
{
	return player_step(&((struct daemon *)data)->player, direction, request, error);
}

static bool on_reload(void *data, struct request *request, struct error *error)
{
	return reloader_start(&((struct daemon *)data)->reloader, request, error);
}

static void on_reloaded(void *data, const struct error *error)
{
	struct daemon *daemon = data;
	if (!error) {
		daemon->config_problem.code = ERROR_NONE;
		log_info("reloaded %s", daemon->reloader.path);
		control_publish(daemon->control, "reload", NULL);
	} else if (error->code != ERROR_CANCELLED && error->code != ERROR_BUSY) {
		daemon->config_problem = *error;
		log_error("%s; keeping the configuration as it was", error->message);
		control_publish_error(daemon->control, "config", error);
	}
}

static void on_load_failed(void *data, const struct error *error)
{
	control_publish_error(((struct daemon *)data)->control, "load", error);
}

static void on_save_failed(void *data, const struct error *error)
{
	control_publish_error(((struct daemon *)data)->control, "save", error);
}

static bool open_socket(struct daemon *daemon, const struct options *options, struct error *error)
{
	int result = sd_event_new(&daemon->loop);
	if (result >= 0)
		result = sd_event_add_defer(daemon->loop, &daemon->release, on_release, daemon);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make the event loop");
	struct control_host host = {
		.data = daemon,
		.apply = on_apply,
		.screenshot = on_screenshot,
		.status = on_status,
		.list = on_list,
		.store_changed = on_store_changed,
		.order = on_order,
		.client_left = on_client_left,
		.step = on_step,
		.reload = on_reload,
		.reloaded = on_reloaded,
	};
	daemon->control = control_create(daemon->store, &host);
	if (!daemon->control)
		return error_no_memory(error);
	daemon->server = server_create(daemon->loop, options->socket, daemon->control, error);
	return daemon->server;
}

static bool open_state(struct daemon *daemon, const struct options *options, struct error *error)
{
	crash_guard_init(&daemon->guard, options);
	daemon->saver = (struct saver){ .leaves_file_alone = daemon->guard.is_stuck,
					.failed = on_save_failed,
					.data = daemon };
	file_remove_partials(options->state_dir);
	file_remove_partials(options->cache_dir);
	daemon->importer = importer_create(
		&(struct importer_options){ .cache_dir = options->cache_dir }, error);
	return daemon->importer &&
	       saver_init(&daemon->saver, daemon->loop, daemon->store, options->state_dir, error);
}

/* It asks for a reload, so it waits for the loop. */
static sigset_t only_hangup(void)
{
	sigset_t set;
	sigemptyset(&set);
	sigaddset(&set, SIGHUP);
	return set;
}

/* The one load that blocks: clients queue meanwhile, and the first frame is the right one. */
static bool load_content(struct daemon *daemon, struct error *error)
{
	sd_notify(0, "STATUS=Loading\nEXTEND_TIMEOUT_USEC=900000000");
	/* The loop is not yet there to catch a signal, and the screen is still the console's. */
	sigset_t hangup = only_hangup(), caught;
	note_screen(daemon);
	pthread_sigmask(SIG_SETMASK, &hangup, &caught);
	bool loaded = stage_load(&daemon->stage, daemon->store, daemon->importer, false, error);
	pthread_sigmask(SIG_SETMASK, &caught, NULL);
	return loaded && stage_start(&daemon->stage, daemon->store, clock_now_usec(), error);
}

/* Before Mesa starts threads, which inherit the mask. */
static bool catch_signals(sd_event *loop, struct error *error)
{
	static const int stops[] = { SIGTERM, SIGINT };
	sigset_t hangup = only_hangup();
	pthread_sigmask(SIG_BLOCK, &hangup, NULL);
	for (size_t i = 0; i < LENGTH(stops); i++) {
		int result = sd_event_add_signal(loop, NULL, stops[i] | SD_EVENT_SIGNAL_PROCMASK,
						 NULL, NULL);
		if (result < 0)
			return error_set_errno(error, -result, "cannot catch signals");
	}
	return true;
}

static bool open_display(struct daemon *daemon, const struct options *options, struct error *error)
{
	struct display_listener listener = { daemon,  on_context_ready, on_context_ending,
					     on_draw, on_shown,		on_display_changed };
	struct display_choice choice = display_choice_from(store_settings(daemon->store));
	struct head_start head_start = { 0 };
	head_start_begin(&head_start, store_settings(daemon->store));
	if (options->headless)
		daemon->display = display_create_headless(daemon->loop, options->size.width,
							  options->size.height, &listener, error);
	else
		daemon->display = display_create_kms(daemon->loop, &choice, &listener, error);
	head_start_finish(&head_start, &daemon->stage.content);
	if (!daemon->display)
		return false;
	daemon->changes = (struct changes){ .stage = &daemon->stage,
					    .display = daemon->display,
					    .importer = daemon->importer,
					    .saving_problem = &daemon->saver.problem,
					    .staged = on_staged,
					    .failed = on_load_failed,
					    .data = daemon };
	return changes_init(&daemon->changes, daemon->loop, error) &&
	       screenshots_init(&daemon->screenshots, daemon->loop, daemon->display, error);
}

static bool open_library(struct daemon *daemon, struct error *error)
{
	daemon->library = library_service_create(daemon->loop, daemon->control, daemon->store,
						 &daemon->changes, error);
	return daemon->library && visitor_init(&daemon->visitor, daemon->loop, &daemon->changes,
					       daemon->store, daemon->library, error);
}

static bool open_operations(struct daemon *daemon, const struct options *options,
			    struct error *error)
{
	daemon->power = (struct power){ .display = daemon->display,
					.control = daemon->control,
					.store = daemon->store };
	daemon->player.crew = (struct cue_crew){ .control = daemon->control,
						 .store = daemon->store,
						 .changes = &daemon->changes };
	daemon->player.is_paused = !is_lit(daemon);
	daemon->reloader =
		(struct reloader){ .path = options->config ? options->config : RAMPD_DEFAULT_CONFIG,
				   .changes = &daemon->changes };
	return power_init(&daemon->power, daemon->loop, error) &&
	       player_init(&daemon->player, daemon->loop, error) &&
	       reloader_init(&daemon->reloader, daemon->loop, daemon->control, error);
}

static bool serve(struct daemon *daemon, struct error *error)
{
	if (!watchdog_init(&daemon->watchdog, daemon->loop, daemon->display, error))
		return false;
	fit_display(daemon);
	tell_systemd(daemon);
	sd_notify(0, "READY=1");
	crash_guard_serving(&daemon->guard, daemon->loop);
	int result = sd_event_loop(daemon->loop);
	sd_notify(0, "STOPPING=1");
	return result >= 0 || error_set_errno(error, -result, "the event loop failed");
}

static void daemon_destroy(struct daemon *daemon)
{
	watchdog_finish(&daemon->watchdog);
	visitor_finish(&daemon->visitor);
	library_service_destroy(daemon->library);
	daemon->library = NULL;
	reloader_finish(&daemon->reloader);
	player_finish(&daemon->player);
	power_finish(&daemon->power);
	changes_finish(&daemon->changes);
	screenshots_finish(&daemon->screenshots);
	/* Saved before the socket goes, so that a successor reads it. */
	saver_finish(&daemon->saver);
	display_destroy(daemon->display);
	server_destroy(daemon->server);
	control_destroy(daemon->control);
	stage_finish(&daemon->stage);
	importer_destroy(daemon->importer);
	sd_event_source_disable_unref(daemon->release);
	sd_event_unref(daemon->loop);
	free(daemon);
}

bool daemon_run(const struct options *options, struct store *store,
		const struct error *config_problem, struct error *error)
{
	struct daemon *daemon = calloc(1, sizeof *daemon);
	if (!daemon)
		return error_no_memory(error);
	daemon->store = store;
	daemon->config_problem = *config_problem;
	daemon->start_usec = clock_now_usec();
	/* The socket comes first, so that a second daemon stops before it touches anything. */
	bool ok = open_socket(daemon, options, error) && open_state(daemon, options, error) &&
		  catch_signals(daemon->loop, error) && open_display(daemon, options, error) &&
		  load_content(daemon, error) && open_library(daemon, error) &&
		  open_operations(daemon, options, error) && serve(daemon, error);
	crash_guard_finish(&daemon->guard, ok ? NULL : error);
	daemon_destroy(daemon);
	return ok;
}
