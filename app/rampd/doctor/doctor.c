#include "app/rampd/doctor/doctor.h"

#include <string.h>
#include <unistd.h>

#include "app/rampctl/client.h"
#include "app/rampd/doctor/account.h"
#include "app/rampd/doctor/board.h"
#include "app/rampd/doctor/files.h"
#include "app/rampd/doctor/screens.h"
#include "base/config.h"
#include "stage/stage.h"

#define PATIENCE_SECONDS 20.0

/* NULL unless a daemon answers. */
static json_t *fetch_status(const char *socket, struct error *error)
{
	if (client_would_start_service(socket)) {
		error_set(error, ERROR_NOT_RUNNING, "the service is stopped");
		return NULL;
	}
	struct client client;
	json_t *words = json_pack("[s]", "status"), *reply = NULL;
	if (client_init(&client, socket, PATIENCE_SECONDS, error) &&
	    client_send(&client, words, error))
		reply = client_receive(&client, error);
	json_t *status = json_incref(json_object_get(reply, "result"));
	if (reply && !status)
		error_set(error, ERROR_BUSY, "rampd gave no status; try 'rampctl status'");
	if (error->code == ERROR_TIMEOUT)
		error_set(error, ERROR_TIMEOUT,
			  "rampd does not answer on %s; unless it is loading a large model, see "
			  "'journalctl -u rampd' and restart it",
			  socket);
	client_finish(&client);
	json_decref(words);
	json_decref(reply);
	return status;
}

static const char *text_at(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));
	return text ? text : "";
}

/* It knows the saved settings, and what its own user can reach. */
static void hear_daemon(struct findings *findings, const json_t *status)
{
	const json_t *display = json_object_get(status, "display"), *problem;
	const char *state = text_at(display, "state");
	const char *renderer = text_at(json_object_get(status, "gpu"), "renderer");
	long pid = (long)json_integer_value(
		json_object_get(json_object_get(status, "process"), "pid"));
	doctor_list_screens(findings, strcmp(state, "waiting") == 0 ? pid : 0);
	findings_note(findings, "daemon", "running as pid %ld; its display (%s) is %s", pid,
		      text_at(display, "backend"), state);
	if (renderer[0])
		doctor_check_renderer(findings, renderer);
	size_t index;
	json_array_foreach(json_object_get(status, "problems"), index, problem)
		findings_fault(findings, "%s", text_at(problem, "message"));
}

static void check_display(struct findings *findings, const struct options *options,
			  const struct store *store)
{
	struct error error = { 0 };
	json_t *status = fetch_status(options->socket, &error);
	if (status) {
		hear_daemon(findings, status);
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
	doctor_check_files(findings, store, options->library_dir, is_for_service);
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
