/* What sessions and commands share. Nothing outside control/ includes this. */
#pragma once

#include <sys/queue.h>

#include "control/commands/commands.h"
#include "control/protocol/session.h"

struct control {
	struct store *store;
	struct control_host host;
	LIST_HEAD(, session) sessions;
	uint64_t last_client;
};

struct session {
	struct control *control;
	struct session_output output;
	uint64_t client;
	bool subscribed, has_uploaded;
	/* The request that the host holds, or NULL. */
	struct request *waiting;
	LIST_ENTRY(session) link;
};

struct request {
	struct control *control;
	/* NULL once the client has gone. */
	struct session *session;
	const struct command *command;
	/* An array of strings, the first of which is the command's name. */
	json_t *words;
	json_t *id, *result;
	/* Set by a command that has handed the request to the host. */
	bool waits;
	uint64_t client;
	/* What the host made of its order. The library has changed by then, so it cannot fail. */
	json_t *outcome;
	/* The values of the looks read for it, by name, and the name of the one being read. */
	json_t *looks, *wanted_look;
	/* Kept for its order. */
	struct buffer text;
	/* What the host has read for it. */
	struct config config;
	struct playlist playlist;
};

/* Takes over `result`, where NULL means that memory ran out. */
bool request_set_result(struct request *request, json_t *result, struct error *error);

/* change.c */
bool run_ramp(struct request *request, struct error *error);
bool run_look(struct request *request, struct error *error);
bool run_set(struct request *request, struct error *error);
bool run_reset(struct request *request, struct error *error);
bool run_power(struct request *request, struct error *error);
bool change_playlist(struct request *request, struct error *error);
/* Applies the request's configuration. */
bool change_config(struct request *request, struct error *error);
/* Each brings the settings into line with the request's outcome. */
bool change_after_adding(struct request *request, struct error *error);
bool change_after_removing(struct request *request, struct error *error);
/* Applies the values that the request has for the look in force. */
bool change_renew_look(struct request *request, struct error *error);

/* operate.c */
bool run_playlist(struct request *request, struct error *error);
bool run_reload(struct request *request, struct error *error);

/* order.c */
bool order_give(struct request *request, struct order *order, struct error *error);
bool check_add(const json_t *words, struct error *error);
bool check_remove(const json_t *words, struct error *error);
bool check_save(const json_t *words, struct error *error);
bool run_upload(struct request *request, struct error *error);
bool run_add(struct request *request, struct error *error);
bool run_remove(struct request *request, struct error *error);
bool run_save(struct request *request, struct error *error);

/* query.c */
bool run_get(struct request *request, struct error *error);
bool run_list(struct request *request, struct error *error);
bool run_status(struct request *request, struct error *error);
bool run_screenshot(struct request *request, struct error *error);
bool run_subscribe(struct request *request, struct error *error);
bool run_help(struct request *request, struct error *error);
/* Whether it is one of those whose reply is all that comes of them. */
bool command_only_tells(const struct command *command);
/* A new {"key", "value", "source"}. */
json_t *query_setting(const struct store *store, const struct setting *setting);
/* A new object that has one of those under the name of each chosen setting; NULL chooses all. */
json_t *query_settings(const struct store *store, const bool chosen[SETTING_COUNT]);
