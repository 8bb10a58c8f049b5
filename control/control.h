/*
 * The protocol and its commands, apart from any transport: lines come in, lines go out, and a
 * host does what needs a display. Everything here runs on the loop's thread.
 */
#pragma once

#include <jansson.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/shared_bytes.h"
#include "control/commands/order.h"
#include "control/store/config.h"
#include "control/store/playlist.h"
#include "control/store/store.h"
#include "scene/settings.h"

struct control;
/* One client's conversation. */
struct session;
/* A command that waits for the host. It outlives its session, so the host always answers it. */
struct request;

enum apply_result {
	/* Nothing has changed, and the error says why. */
	APPLY_REFUSED,
	/* Nothing has changed yet. The host will call request_retry or request_fail. */
	APPLY_LOADING,
	/* The settings are in force. The host will call request_shown. */
	APPLY_DONE,
};

/* No request_ function is called from within the hook that was given the request. */
struct control_host {
	void *data;
	/*
	 * Puts `next` in force, wholly or not at all. `named[id]` tells which settings the command
	 * itself named, so that naming a file again reads it again.
	 */
	enum apply_result (*apply)(void *data, const struct settings *next,
				   const bool named[SETTING_COUNT], struct request *request,
				   struct error *error);
	/* If true, the host will call request_send_screenshot or request_fail. */
	bool (*screenshot)(void *data, struct request *request, struct error *error);
	/* A new object. */
	json_t *(*status)(void *data);
	/* A new array of objects that each have a "name". */
	json_t *(*list)(void *data, enum setting_names kind);
	/* The store has changed, and should be saved soon. */
	void (*store_changed)(void *data);
	/* If true, the host will call request_carry_on or request_fail. */
	bool (*order)(void *data, const struct order *order, struct request *request,
		      struct error *error);
	/* A client that had uploaded files has gone. */
	void (*client_left)(void *data, uint64_t client);
	/* Moves a playlist on by 1 or -1. If true, the host will call request_shown or
	 * request_fail. */
	bool (*step)(void *data, int direction, struct request *request, struct error *error);
	/* If true, the host will call request_take_config or request_fail. */
	bool (*reload)(void *data, struct request *request, struct error *error);
	/* A reload has ended. `error` is NULL if the configuration was taken. */
	void (*reloaded)(void *data, const struct error *error);
};

/* Borrows `store`. */
struct control *control_create(struct store *store, const struct control_host *host);
/* Every session must be destroyed and every request answered first. */
void control_destroy(struct control *control);
/* Sends {"event": name, ...details} to subscribers. Takes over `details`, an object or NULL. */
void control_publish(struct control *control, const char *name, json_t *details);
/* Sends the event "error", for a failure that is no reply. `source` says of what. */
void control_publish_error(struct control *control, const char *source, const struct error *error);
/* Runs a command for no client. Takes over the array `words`. */
void control_run(struct control *control, json_t *words);
/*
 * Puts a draft whose content is all at hand in force, for `request` or for NULL, and announces
 * what has changed. The caller still destroys the draft.
 */
bool control_apply_draft(struct control *control, struct store *draft, struct request *request,
			 struct error *error);

/* The look `name` now has these values in its file. If it is in force, they are applied. */
void control_renew_look(struct control *control, const char *name, json_t *values);
/* The look `name` cannot be read or shown any more. */
void control_note_look_fault(struct control *control, const char *name, const struct error *fault);

/* Takes over the contents of `config`, and applies it. */
void request_take_config(struct request *request, struct config *config);
/* Where the host keeps a playlist that it has read for the request. At first it is empty. */
struct playlist *request_playlist(struct request *request);
/* Takes over `value`, for the result that request_shown sends. */
void request_add_result(struct request *request, const char *key, json_t *value);
void request_add_warning(struct request *request, const char *text);
/* Takes over an order's outcome: a look's values, or else the command's result. */
void request_carry_on(struct request *request, json_t *outcome);
/* Applies the change again, to the settings as they are now. */
void request_retry(struct request *request);
/* Each of these answers the request and frees it. */
void request_fail(struct request *request, const struct error *error);
/* `warnings` is NULL or lines, each ended by \n, that the user should see. */
void request_shown(struct request *request, const char *warnings);
/* `png_base64` is held until it has been sent. */
void request_send_screenshot(struct request *request, int width, int height,
			     struct shared_bytes *png_base64);
