/* Carries out the orders of control/commands/order.h. All of this blocks. */
#pragma once

#include "control/commands/order.h"
#include "stage/library/library_check.h"
#include "stage/library/library_disk.h"

/* Clients that may be part of the way through an add at once. */
#define MOST_STAGINGS 8

/* Orders that write use it from one thread. */
struct library_desk {
	const char *root;
	struct importer *importer;
	struct staging stagings[MOST_STAGINGS];
};

struct task {
	struct library_desk *desk;
	struct order order;
	struct check_options options;
	/* Set from the loop when the client has gone or rampd stops. */
	atomic_bool abandoned;
};

/* The order's outcome, as request_carry_on takes it, or NULL. */
json_t *library_carry_out(struct task *task, struct error *error);
/* Drops what the client has uploaded and not added. */
void library_forget_client(struct library_desk *desk, uint64_t client);
