/* The library in the running daemon: takes orders to worker threads, and answers them. */
#pragma once

#include "control/commands/order.h"
#include "stage/changes.h"

struct library_service;

/* Blocks while it tidies and reads the library. Borrows its arguments. */
struct library_service *library_service_create(sd_event *loop, struct control *control,
					       struct store *store, struct changes *changes,
					       struct error *error);
/* Answers every order. Call it before changes_finish. */
void library_service_destroy(struct library_service *service);

/* See control_host for these three. */
bool library_service_order(struct library_service *service, const struct order *order,
			   struct request *request, struct error *error);
void library_service_client_left(struct library_service *service, uint64_t client);
json_t *library_service_list(struct library_service *service, enum setting_names kind);
/* The settings or the content on show may have changed. */
void library_service_notice(struct library_service *service);
