#include "app/rampd/daemon.h"

#include <signal.h>
#include <stdlib.h>
#include <systemd/sd-daemon.h>

#include "app/rampd/status.h"
#include "base/clock.h"
#include "base/log.h"
#include "control/commands/commands.h"
#include "control/commands/setting_commands.h"
#include "stage/clip_listing.h"

/* How long the first frame waits for the right content, before it makes do with stand-ins. */
#define FIRST_LOAD_USEC (6 * USEC_PER_SEC)

static bool is_lit(const struct daemon *daemon)
{
	return display_status(daemon->display)->state == DISPLAY_LIT;
}

static bool on_context_ready(void *data, struct error *error)
{
	struct daemon *daemon = data;
	if (!stage_context_ready(daemon->stage, error))
		return false;
	/* What was loaded before there was a screen was fitted to the least of GPUs. */
	change_queue_refresh(&daemon->engine.changes);
	scaling_update(&daemon->scaling, daemon->stage);
	return true;
}

static void on_context_ending(void *data)
{
	stage_context_ending(((struct daemon *)data)->stage);
}

static void on_draw(void *data, const struct display_frame *frame)
{
	struct daemon *daemon = data;
	uint64_t start = clock_now_usec();
	struct render_target target = stage_draw(daemon->stage, frame, frame->time_usec);
	samples_add(&daemon->frames.cpu, clock_now_usec() - start);
	screenshots_frame_drawn(&daemon->screenshots, &target);
	frame_replies_drawn(&daemon->replies);
	player_frame_drawn(&daemon->player);
	if (scene_is_moving(&daemon->stage->scene))
		display_request_frame(daemon->display);
	display_request_frame_at(daemon->display, renderer_retry_usec(daemon->stage->renderer));
}

static void on_shown(void *data, const struct display_feedback *feedback)
{
	struct daemon *daemon = data;
	frame_stats_shown(&daemon->frames, feedback, scene_is_moving(&daemon->stage->scene));
	scaling_frame_shown(&daemon->scaling, daemon->stage, feedback->time_usec,
			    change_queue_loading(&daemon->engine.changes) ||
				    daemon->screenshots.is_busy);
	frame_replies_shown(&daemon->replies);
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

static void fit_to_screen(struct daemon *daemon)
{
	if (!is_lit(daemon))
		return;
	daemon->stage->output.width = display_status(daemon->display)->width;
	daemon->stage->output.height = display_status(daemon->display)->height;
	change_queue_refresh(&daemon->engine.changes);
}

static void on_display_changed(void *data)
{
	struct daemon *daemon = data;
	fit_to_screen(daemon);
	scaling_reset(&daemon->scaling);
	scaling_update(&daemon->scaling, daemon->stage);
	visitor_notice(&daemon->visitor);
	tell_systemd(daemon);
	sessions_publish(&daemon->sessions, "display", status_of_display(daemon->display));
	player_pause(&daemon->player, !is_lit(daemon));
	if (is_lit(daemon))
		return;
	daemon->frames.last_shown_usec = 0;
	frame_replies_release(&daemon->replies);
	screenshots_release(&daemon->screenshots);
}

static void note_reload(struct daemon *daemon, const struct error *error)
{
	if (!error->code) {
		daemon->config_problem.code = ERROR_NONE;
		log_info("reloaded %s", daemon->engine.changes.config_path);
		sessions_publish(&daemon->sessions, "reload", NULL);
	} else if (error->code != ERROR_CANCELLED && error->code != ERROR_BUSY) {
		daemon->config_problem = *error;
		log_error("%s; keeping the configuration as it was", error->message);
		sessions_publish_error(&daemon->sessions, "config", error);
	}
}

static void follow_change(struct daemon *daemon, const struct change *change)
{
	const struct settings *settings = store_settings(daemon->store);
	struct request *request = change->request;
	if (change->needs_saving)
		saver_note_change(&daemon->saver);
	if (change->edit.kind != EDIT_START)
		command_publish_changes(&daemon->sessions, daemon->store, change->changed);
	power_follow(&daemon->power, settings);
	visitor_notice(&daemon->visitor);
	scaling_update(&daemon->scaling, daemon->stage);
	if (request) {
		request_warn(request, change->warnings.data);
		if (daemon->saver.problem.code)
			request_warn(request, daemon->saver.problem.message);
		command_report_edit(request, daemon->store, &change->edit, change->changed);
	}
	if (!player_follow(&daemon->player, settings->playlist, change) && request)
		frame_replies_add(&daemon->replies, request);
}

static void on_change_ended(void *data, const struct change *change)
{
	if (change->state == CHANGE_DONE)
		follow_change(data, change);
	if (change->edit.kind == EDIT_CONFIG)
		note_reload(data, &change->error);
	if (change->state == CHANGE_FAILED && change->request)
		request_fail(change->request, &change->error);
}

static void on_problem(void *data, enum slot_id slot, const struct error *problem)
{
	sessions_publish_error(&((struct daemon *)data)->sessions,
			       slot == SLOT_PLAYLIST ? "playlist" : "load", problem);
}

static void on_save_failed(void *data, const struct error *error)
{
	sessions_publish_error(&((struct daemon *)data)->sessions, "save", error);
}

static void on_request(void *data, struct request *request)
{
	command_dispatch(&((struct daemon *)data)->commands, request);
}

static void on_uploader_left(void *data, uint64_t client)
{
	library_client_left(&((struct daemon *)data)->library, client);
}

static void on_edit(void *data, struct edit *edit, struct request *request)
{
	change_queue_submit(&((struct daemon *)data)->engine.changes, edit, request);
}

static void on_library(void *data, const struct library_operation *operation,
		       struct request *request)
{
	library_submit(&((struct daemon *)data)->library, operation, request);
}

static bool on_step(void *data, int direction, struct request *request, struct error *error)
{
	return player_step(&((struct daemon *)data)->player, direction, request, error);
}

static bool on_screenshot(void *data, struct request *request, struct error *error)
{
	return screenshots_request(&((struct daemon *)data)->screenshots, request, error);
}

static json_t *on_status(void *data)
{
	return status_of_daemon(data);
}

static json_t *on_list(void *data, enum setting_names names)
{
	struct daemon *daemon = data;
	if (names == NAMES_CLIP)
		return clip_listing_create(&daemon->stage->scene.playback);
	return listing_describe(catalog_listing(&daemon->library.catalog, names),
				library_kind_of(names));
}

static const char *on_step_ramp(void *data, const char *ramp, int direction)
{
	const struct catalog *catalog = &((struct daemon *)data)->library.catalog;
	return listing_step_ramp(catalog_listing(catalog, NAMES_RAMP), ramp, direction);
}

static int on_hangup(sd_event_source *source UNUSED, const struct signalfd_siginfo *info UNUSED,
		     void *daemon)
{
	on_edit(daemon, &(struct edit){ .kind = EDIT_CONFIG }, NULL);
	return 0;
}

/* Before Mesa starts threads, which inherit the mask. With no handler, a signal ends the loop. */
static bool catch_signals(struct daemon *daemon, struct error *error)
{
	static const int signals[] = { SIGTERM, SIGINT, SIGHUP };
	for (size_t i = 0; i < LENGTH(signals); i++) {
		bool reloads = signals[i] == SIGHUP;
		int result = sd_event_add_signal(
			daemon->engine.loop, NULL, signals[i] | SD_EVENT_SIGNAL_PROCMASK,
			reloads ? on_hangup : NULL, reloads ? daemon : NULL);
		if (result < 0)
			return error_set_errno(error, -result, "cannot catch signals");
	}
	return true;
}

static bool open_socket(struct daemon *daemon, const struct options *options, struct error *error)
{
	daemon->sessions = (struct sessions){ .data = daemon,
					      .dispatch = on_request,
					      .uploader_left = on_uploader_left };
	daemon->commands = (struct command_host){ .data = daemon,
						  .store = daemon->store,
						  .change = on_edit,
						  .library = on_library,
						  .step = on_step,
						  .screenshot = on_screenshot,
						  .status = on_status,
						  .list = on_list,
						  .step_ramp = on_step_ramp };
	daemon->server =
		server_create(daemon->engine.loop, options->socket, &daemon->sessions, error);
	return daemon->server;
}

static bool open_state(struct daemon *daemon, const struct options *options, struct error *error)
{
	struct engine *engine = &daemon->engine;
	crash_guard_init(&daemon->guard, options->state_dir, options->socket);
	daemon->saver = (struct saver){ .leaves_file_alone = daemon->guard.is_stuck,
					.failed = on_save_failed,
					.data = daemon };
	daemon->library = (struct library){ daemon->store, daemon->stage, &engine->changes,
					    .catalog = { .pool = engine->pool,
							 .root = options->library_dir,
							 .importer = engine->importer } };
	file_remove_partials(options->state_dir);
	file_remove_partials(options->cache_dir);
	return saver_init(&daemon->saver, engine->loop, engine->pool, daemon->store,
			  options->state_dir, error) &&
	       library_init(&daemon->library, engine->loop, error);
}

static bool open_display(struct daemon *daemon, const struct options *options, struct error *error)
{
	sd_event *loop = daemon->engine.loop;
	struct display_listener listener = { daemon,  on_context_ready, on_context_ending,
					     on_draw, on_shown,		on_display_changed };
	struct display_choice choice = display_choice_from(store_settings(daemon->store));
	daemon->display = daemon->stage->display =
		options->headless ? display_create_headless(loop, options->size.width,
							    options->size.height, &listener, error)
				  : display_create_kms(loop, &choice, &listener, error);
	if (!daemon->display)
		return false;
	fit_to_screen(daemon);
	screenshots_init(&daemon->screenshots, daemon->engine.pool, daemon->display);
	daemon->replies = (struct frame_replies){ .display = daemon->display,
						  .is_powered = &daemon->power.is_on };
	return frame_replies_init(&daemon->replies, loop, error);
}

/* Clients queue meanwhile, and the screen is still the console's. */
static bool load_first_scene(struct daemon *daemon, struct error *error)
{
	sd_notify(0, "STATUS=Loading");
	uint64_t deadline = clock_now_usec() + FIRST_LOAD_USEC;
	if (!change_queue_start(&daemon->engine.changes, deadline, error))
		return false;
	for (uint64_t now; !daemon->library.catalog.is_read && (now = clock_now_usec()) < deadline;)
		pool_wait(daemon->engine.pool, deadline - now);
	return true;
}

static bool open_kiosk(struct daemon *daemon, struct error *error)
{
	sd_event *loop = daemon->engine.loop;
	struct change_queue *changes = &daemon->engine.changes;
	daemon->power = (struct power){ .display = daemon->display,
					.changes = changes,
					.store = daemon->store };
	daemon->player =
		(struct player){ changes, &daemon->stage->slots[SLOT_PLAYLIST], &daemon->sessions,
				 &daemon->replies, .is_paused = !is_lit(daemon) };
	daemon->visitor = (struct visitor){ &daemon->stage->scene, daemon->display, changes,
					    .catalog = &daemon->library.catalog };
	return power_init(&daemon->power, loop, error) &&
	       player_init(&daemon->player, loop, store_settings(daemon->store)->playlist, error) &&
	       visitor_init(&daemon->visitor, loop, error) &&
	       watchdog_init(&daemon->watchdog, loop, daemon->display, error);
}

static bool serve(struct daemon *daemon, struct error *error)
{
	tell_systemd(daemon);
	sd_notify(0, "READY=1");
	crash_guard_serving(&daemon->guard, daemon->engine.loop);
	int result = sd_event_loop(daemon->engine.loop);
	sd_notify(0, "STOPPING=1");
	return result >= 0 || error_set_errno(error, -result, "the event loop failed");
}

static void daemon_destroy(struct daemon *daemon)
{
	/* First, as what follows may hang, and before the socket goes, so that a successor reads
	 * it. */
	saver_finish(&daemon->saver);
	watchdog_finish(&daemon->watchdog);
	visitor_finish(&daemon->visitor);
	player_finish(&daemon->player);
	power_finish(&daemon->power);
	library_stop(&daemon->library);
	change_queue_stop(&daemon->engine.changes);
	screenshots_finish(&daemon->screenshots);
	frame_replies_finish(&daemon->replies);
	socket_server_destroy(daemon->server);
	if (!engine_stop(&daemon->engine))
		return;
	library_finish(&daemon->library);
	engine_finish(&daemon->engine);
	free(daemon);
}

bool daemon_run(const struct options *options, struct store *store,
		const struct error *config_problem, struct error *error)
{
	struct daemon *daemon = calloc(1, sizeof *daemon);
	if (!daemon)
		return error_no_memory(error);
	daemon->store = store;
	daemon->stage = &daemon->engine.stage;
	daemon->config_problem = *config_problem;
	daemon->start_usec = clock_now_usec();
	struct engine_options engine = { .store = store,
					 .library_dir = options->library_dir,
					 .cache_dir = options->cache_dir,
					 .config_path = options_config_path(options),
					 .listener = { daemon, on_change_ended, on_problem },
					 .watches_files = true };
	/* The socket comes early, so that a second daemon stops before it touches anything. */
	bool ok = engine_init(&daemon->engine, &engine, error) &&
		  open_socket(daemon, options, error) && open_state(daemon, options, error) &&
		  catch_signals(daemon, error) && open_display(daemon, options, error) &&
		  load_first_scene(daemon, error) && open_kiosk(daemon, error) &&
		  serve(daemon, error);
	crash_guard_finish(&daemon->guard, ok ? NULL : error);
	daemon_destroy(daemon);
	return ok;
}
