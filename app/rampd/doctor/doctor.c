#include "app/rampd/doctor/doctor.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/rampctl/client.h"
#include "app/rampd/doctor/checks.h"
#include "base/config.h"
#include "scene/animation/clip.h"
#include "stage/engine.h"

#define PATIENCE_SECONDS 20.0

/* NULL unless a daemon answers. */
static json_t *fetch_status(const char *socket, struct error *error)
{
	json_t *words = json_pack("[s]", "status");
	json_t *reply = client_ask_once(socket, PATIENCE_SECONDS, words, error);
	json_t *status = json_incref(json_object_get(reply, "result"));
	if (reply && !status)
		error_set(error, ERROR_BUSY, "rampd gave no status; try 'rampctl status'");
	if (error->code == ERROR_TIMEOUT)
		error_set(error, ERROR_TIMEOUT,
			  "rampd does not answer on %s; unless it is loading a large model, see "
			  "'journalctl -u rampd' and restart it",
			  socket);
	json_decref(words);
	json_decref(reply);
	return status;
}

/* It knows the saved settings, and what its own user can reach. */
static void check_daemon(struct findings *findings, const json_t *status)
{
	const json_t *display = json_object_get(status, "display"), *problem;
	const char *state = member_text(display, "state");
	const char *renderer = member_text(json_object_get(status, "gpu"), "renderer");
	long pid = (long)json_integer_value(
		json_object_get(json_object_get(status, "process"), "pid"));
	doctor_list_screens(findings, strcmp(state, "waiting") == 0 ? pid : 0);
	findings_note(findings, "daemon", "running as pid %ld; its display (%s) is %s", pid,
		      member_text(display, "backend"), state);
	if (renderer[0])
		doctor_check_renderer(findings, renderer);
	size_t index;
	json_array_foreach(json_object_get(status, "problems"), index, problem)
		findings_fault(findings, "%s", member_text(problem, "message"));
}

static void check_display(struct findings *findings, const struct options *options,
			  const struct store *store)
{
	struct error error = { 0 };
	json_t *status = fetch_status(options->socket, &error);
	if (status) {
		check_daemon(findings, status);
		json_decref(status);
		return;
	}
	struct display_choice choice = display_choice_from(store_settings(store));
	if (!options->headless)
		doctor_check_screens(findings, &choice);
	if (error.code == ERROR_NOT_RUNNING)
		findings_note(findings, "daemon",
			      "not running; 'sudo systemctl start rampd' starts it");
	else
		findings_fault(findings, "%s", error.message);
}

static void check_slot(struct findings *findings, const struct slot *slot, const char *clip,
		       bool is_for_service)
{
	if (slot->problem.code) {
		findings_fault(findings, "%s", slot->problem.message);
		return;
	}
	const struct content *content = slot->shown;
	struct error error;
	if (!content)
		return;
	if (content->model && !clip_check(&content->model->animation, clip, &error))
		findings_fault(findings, "%s", error.message);
	for (size_t i = 0; i < playlist_count(&content->playlist); i++) {
		const struct error *fault = &playlist_entry(&content->playlist, i)->fault;
		if (fault->code)
			findings_fault(findings, "%s", fault->message);
	}
	const struct content_paths *paths = &slot->wanted->files.paths;
	for (size_t i = 0; is_for_service && i < LENGTH(paths->of); i++)
		if (paths->of[i][0])
			doctor_check_readable(findings, paths->of[i]);
}

/* Loads each as the daemon would. `is_for_service` also asks whether its user may read them. */
static void check_files(struct findings *findings, struct store *store, const char *library,
			bool is_for_service)
{
	struct error error;
	error_no_memory(&error);
	struct engine *engine = calloc(1, sizeof *engine);
	/* No cache, so that a run as root leaves nothing behind. */
	struct engine_options options = { .store = store, .library_dir = library };
	if (engine && engine_init(engine, &options, &error) &&
	    change_queue_apply(&engine->changes, &(struct edit){ .kind = EDIT_START }, &error))
		for (enum slot_id id = 0; id < SLOT_COUNT; id++)
			check_slot(findings, &engine->stage.slots[id], store_settings(store)->clip,
				   is_for_service);
	else
		findings_fault(findings, "%s", error.message);
	if (!engine || !engine_stop(engine))
		return;
	engine_finish(engine);
	free(engine);
}

static void check_config(struct findings *findings, const struct options *options,
			 struct store *store, const struct error *problem)
{
	const char *path = options_config_path(options);
	if (problem->code)
		findings_fault(findings, "%s", problem->message);
	else
		findings_note(findings, "config", "%s%s", path,
			      access(path, F_OK) == 0 ? "" : " is absent, so the defaults apply");
	bool is_for_service = strcmp(path, RAMPD_DEFAULT_CONFIG) == 0;
	if (is_for_service)
		doctor_check_readable(findings, path);
	check_files(findings, store, options->library_dir, is_for_service);
}

bool doctor_run(const struct options *options, struct store *store,
		const struct error *config_problem, struct error *error)
{
	struct findings findings = { .out = stdout, .root = "" };
	if (!options->headless) {
		doctor_check_board(&findings);
		doctor_check_account(&findings);
	}
	check_display(&findings, options, store);
	check_config(&findings, options, store, config_problem);
	findings_finish(&findings);
	if (findings.faults)
		return error_set(error, ERROR_IO, "found %u fault%s", findings.faults,
				 findings.faults == 1 ? "" : "s");
	puts("No faults found.");
	return true;
}
