/*
 * A few threads for work that would block the loop. Nothing can interrupt a thread that waits for
 * hung storage, so a job that is cancelled or overdue is abandoned: its thread stops counting, and
 * its storage lives on until that thread returns, which may be never.
 */
#pragma once

#include <stdatomic.h>
#include <sys/queue.h>
#include <systemd/sd-event.h>

#include "base/error.h"

/* For finding and opening a file, which is quick wherever the storage answers at all. */
#define POOL_STALL_SECONDS 10

/* Its jobs start in order, and no more than `width` run at once. */
struct lane {
	unsigned width, running;
};

/* The caller's storage, usually the first member of a larger struct. */
struct job {
	/* On one of the pool's threads. */
	void (*run)(struct job *job);
	/* On the loop. With a `timeout` the job has been abandoned; without, it is the caller's. */
	void (*done)(struct job *job, const struct error *timeout);
	/* On the loop, once no thread has an abandoned job. May be NULL. */
	void (*discard)(struct job *job);
	/* May be NULL. One with a limit and no lane should be quick, or else is taken to hang. */
	struct lane *lane;
	/* From its start. Zero means none. */
	unsigned limit_seconds;
	/* What it reads, if it has a limit. While a thread hangs on that, it times out at once. */
	const char *path;
	/* `run` should return soon. */
	atomic_bool is_abandoned;

	/* The rest is the pool's. */
	struct pool *pool;
	enum {
		JOB_WAITING,
		JOB_RUNNING,
		JOB_FINISHED
	} state;
	uint64_t start_usec, deadline_usec;
	/* It is among the few that may run at once. */
	bool is_counted;
	bool is_overdue;
	TAILQ_ENTRY(job) link;
};

/* The threads run at a lower priority than the loop, with signals blocked. */
struct pool *pool_create(sd_event *loop, struct error *error);
/*
 * Abandons every job, and waits a moment for the threads. If false, one still hangs, and what its
 * job borrows must never be freed. It may be called again.
 */
bool pool_stop(struct pool *pool);
/* Stops it first. */
void pool_destroy(struct pool *pool);

void pool_submit(struct pool *pool, struct job *job);
/* Ends jobs for a caller that cannot run the loop yet. Returns after one, or within a second. */
void pool_wait(struct pool *pool, uint64_t most_usec);

/* For a submitted job. After either, `done` is not called. */
void job_abandon(struct job *job);
/* Takes the job back, waiting for it if it has started. */
void job_withdraw(struct job *job);
/* From `run`: it has made progress, and has this long for its next step. */
void job_allow(struct job *job, unsigned seconds);
