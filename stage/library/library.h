/* The library in the running daemon: takes operations to the pool, and answers them. */
#pragma once

#include "stage/change.h"
#include "stage/library/catalog.h"
#include "stage/library/operations.h"

/* Clients that may be part of the way through an add at once. */
#define LIBRARY_MOST_STAGINGS 8

/* The caller sets the first three members and the catalog's, and zeroes the rest. */
struct library {
	const struct store *store;
	const struct stage *stage;
	struct change_queue *changes;
	struct catalog catalog;

	struct lane lane;
	/* A job has a copy of its client's, and gives it back. */
	struct staging stagings[LIBRARY_MOST_STAGINGS];
	LIST_HEAD(, library_job) jobs;
	unsigned job_count;
};

/* The catalog is read in the background. */
bool library_init(struct library *library, sd_event *loop, struct error *error);
/* Answers every request. */
void library_stop(struct library *library);
/* After the pool has stopped. Both take a zeroed one too. */
void library_finish(struct library *library);

/* See command_host.library. */
void library_submit(struct library *library, const struct library_operation *operation,
		    struct request *request);
/* Drops what the client has uploaded and not added. */
void library_client_left(struct library *library, uint64_t client);
