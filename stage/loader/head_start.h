/*
 * Builds a built-in model while the display opens, as it is the same for every GPU and screen. A
 * user's model is baked to fit those, so it has to wait for them.
 */
#pragma once

#include <pthread.h>

#include "stage/loader/content.h"

/* Zeroed, it has begun nothing. */
struct head_start {
	pthread_t thread;
	struct content *model;
};

/* If it cannot begin, the model is just loaded later. The thread has the caller's signal mask. */
void head_start_begin(struct head_start *start, const struct settings *settings);
/* Waits, and gives what was built to the empty `set`, which may stay empty. */
void head_start_finish(struct head_start *start, struct content_set *set);
