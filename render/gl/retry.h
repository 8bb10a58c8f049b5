/* When to try again for something that a frame could not allocate. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Zeroed, nothing has failed. */
struct retry {
	/* The size that failed. Any other is tried at once. */
	int width, height;
	uint64_t wait_usec, due_usec;
	/* This frame is going without. The renderer clears it as a frame begins. */
	bool is_pending;
};

/* Whether to try now. If so, retry_record must follow. */
bool retry_is_due(struct retry *retry, int width, int height, uint64_t now_usec);
/* True for the first of a run of failures, which is the one to warn of. */
bool retry_record(struct retry *retry, bool succeeded, int width, int height, uint64_t now_usec);
