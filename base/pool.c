#include "base/pool.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/thread.h"

#define MOST_RUNNING 6
/* Threads that may hang in one folder, and in all, before no more are sent after them. */
#define MOST_HUNG_IN_FOLDER 3
#define MOST_HUNG 48
#define NICENESS 10
#define STOP_SECONDS 2
#define QUICK_USEC (500 * USEC_PER_MSEC)

struct pool {
	int finished_fd, niceness;
	sd_event_source *finished, *tick;

	/* Guards the members below, the lanes, and the pool's part of each job. */
	pthread_mutex_t mutex;
	pthread_cond_t wake, progress;
	/* Those that are wanted, in the order of submission, and those that are not. */
	TAILQ_HEAD(job_list, job) jobs, abandoned;
	unsigned threads, idle, running;
	bool is_stopping;
};

static bool should_be_quick(const struct job *job)
{
	return job->limit_seconds && !job->lane;
}

/* Whether the threads that may be hanging, or only those that surely are, stand in its way. */
static bool is_stalled(const struct pool *pool, const struct job *job, bool counts_only_overdue)
{
	if (!job->path)
		return false;
	size_t folder = (size_t)(path_name(job->path) - job->path);
	unsigned in_folder = 0, in_all = 0;
	const struct job_list *lists[] = { &pool->abandoned, &pool->jobs };
	for (size_t i = 0; i < LENGTH(lists); i++) {
		const struct job *other;
		TAILQ_FOREACH(other, lists[i], link) {
			if (!other->path || other->state != JOB_RUNNING ||
			    !(other->is_abandoned || should_be_quick(other)) ||
			    (counts_only_overdue && !other->is_overdue))
				continue;
			if (other->is_abandoned && strcmp(other->path, job->path) == 0)
				return true;
			in_folder += path_name(other->path) == other->path + folder &&
				     strncmp(other->path, job->path, folder) == 0;
			in_all++;
		}
	}
	return folder > 0 && (in_folder >= MOST_HUNG_IN_FOLDER || in_all >= MOST_HUNG);
}

static struct job *next_job(const struct pool *pool)
{
	struct job *job;
	if (pool->running >= MOST_RUNNING)
		return NULL;
	TAILQ_FOREACH(job, &pool->jobs, link)
		if (job->state == JOB_WAITING &&
		    (!job->lane || job->lane->running < job->lane->width) &&
		    !is_stalled(pool, job, false))
			return job;
	return NULL;
}

static void count_out(struct job *job)
{
	if (!job->is_counted)
		return;
	job->is_counted = false;
	job->pool->running--;
	if (job->lane)
		job->lane->running--;
}

static void *run_jobs(void *data);

/* Returns 0 or an errno value. */
static int add_thread(struct pool *pool)
{
	pthread_t thread;
	int failure = thread_start(&thread, run_jobs, pool);
	if (!failure) {
		pthread_detach(thread);
		pool->threads++;
		pool->idle++;
	}
	return failure;
}

/* If no thread can be started, the job waits for one that there is. */
static void start_next(struct pool *pool)
{
	if (!next_job(pool))
		return;
	if (pool->idle > 0)
		pthread_cond_signal(&pool->wake);
	else
		add_thread(pool);
}

static void run_job(struct pool *pool, struct job *job)
{
	job->state = JOB_RUNNING;
	job->is_counted = true;
	job->start_usec = clock_coarse_usec();
	if (job->limit_seconds)
		job->deadline_usec = job->start_usec + job->limit_seconds * USEC_PER_SEC;
	if (job->lane)
		job->lane->running++;
	pool->running++;
	pool->idle--;
	start_next(pool);
	pthread_mutex_unlock(&pool->mutex);
	job->run(job);
	pthread_mutex_lock(&pool->mutex);
	pool->idle++;
	count_out(job);
	job->state = JOB_FINISHED;
	eventfd_write(pool->finished_fd, 1);
	pthread_cond_broadcast(&pool->progress);
}

/* One thread stays when there is no work. */
static void *run_jobs(void *data)
{
	struct pool *pool = data;
	pthread_setname_np(pthread_self(), "pool");
	/* On Linux, niceness belongs to the calling thread alone. */
	setpriority(PRIO_PROCESS, 0, pool->niceness);
	pthread_mutex_lock(&pool->mutex);
	for (struct job *job; (job = next_job(pool)) || (pool->idle == 1 && !pool->is_stopping);)
		if (job)
			run_job(pool, job);
		else
			pthread_cond_wait(&pool->wake, &pool->mutex);
	pool->idle--;
	pool->threads--;
	pthread_cond_broadcast(&pool->progress);
	pthread_mutex_unlock(&pool->mutex);
	return NULL;
}

static void abandon(struct pool *pool, struct job *job)
{
	count_out(job);
	if (job->state == JOB_WAITING)
		job->state = JOB_FINISHED;
	job->is_abandoned = true;
	job->deadline_usec =
		MIN(job->deadline_usec, clock_coarse_usec() + POOL_STALL_SECONDS * USEC_PER_SEC);
	TAILQ_REMOVE(&pool->jobs, job, link);
	TAILQ_INSERT_TAIL(&pool->abandoned, job, link);
	eventfd_write(pool->finished_fd, 1);
}

static void discard_finished(struct pool *pool)
{
	struct job_list finished = TAILQ_HEAD_INITIALIZER(finished);
	pthread_mutex_lock(&pool->mutex);
	for (struct job *job = TAILQ_FIRST(&pool->abandoned), *next; job; job = next) {
		next = TAILQ_NEXT(job, link);
		if (job->state == JOB_FINISHED) {
			TAILQ_REMOVE(&pool->abandoned, job, link);
			TAILQ_INSERT_TAIL(&finished, job, link);
		} else {
			job->is_overdue = clock_coarse_usec() >= job->deadline_usec;
		}
	}
	pthread_mutex_unlock(&pool->mutex);
	for (struct job *job = TAILQ_FIRST(&finished), *next; job; job = next) {
		next = TAILQ_NEXT(job, link);
		if (job->discard)
			job->discard(job);
	}
}

/* The first job that has finished, or that has timed out and is then abandoned. */
static struct job *take_ended(struct pool *pool)
{
	uint64_t now = clock_coarse_usec();
	struct job *job;
	TAILQ_FOREACH(job, &pool->jobs, link) {
		if (job->state == JOB_FINISHED) {
			TAILQ_REMOVE(&pool->jobs, job, link);
			break;
		}
		if (should_be_quick(job) && now >= job->start_usec + QUICK_USEC)
			count_out(job);
		job->is_overdue = job->state == JOB_RUNNING && now >= job->deadline_usec;
		if (job->is_overdue || (job->state == JOB_WAITING && is_stalled(pool, job, true))) {
			abandon(pool, job);
			break;
		}
	}
	return job;
}

/* Threads set the deadlines, so the loop looks each second for as long as one could pass. */
static void end_one_job(struct pool *pool)
{
	eventfd_t count;
	eventfd_read(pool->finished_fd, &count);
	discard_finished(pool);
	pthread_mutex_lock(&pool->mutex);
	struct job *job = take_ended(pool);
	bool has_jobs = !TAILQ_EMPTY(&pool->jobs);
	start_next(pool);
	pthread_mutex_unlock(&pool->mutex);
	sd_event_source_set_time_relative(pool->tick, USEC_PER_SEC);
	sd_event_source_set_enabled(pool->tick, has_jobs ? SD_EVENT_ONESHOT : SD_EVENT_OFF);
	if (!job)
		return;
	/* One at a time, so that a frame can come between any two. */
	eventfd_write(pool->finished_fd, 1);
	struct error timeout;
	if (job->is_abandoned)
		error_set(&timeout, ERROR_TIMEOUT,
			  "cannot read %s: its storage does not answer; check the disk or the "
			  "network share",
			  job->path);
	job->done(job, job->is_abandoned ? &timeout : NULL);
}

static int on_finished(sd_event_source *source UNUSED, int fd UNUSED, uint32_t events UNUSED,
		       void *pool)
{
	end_one_job(pool);
	return 0;
}

static int on_tick(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *pool)
{
	end_one_job(pool);
	return 0;
}

void pool_wait(struct pool *pool, uint64_t most_usec)
{
	poll(&(struct pollfd){ .fd = pool->finished_fd, .events = POLLIN }, 1,
	     (int)(MIN(most_usec, USEC_PER_SEC) / USEC_PER_MSEC) + 1);
	end_one_job(pool);
}

void pool_submit(struct pool *pool, struct job *job)
{
	pthread_mutex_lock(&pool->mutex);
	job->pool = pool;
	job->state = JOB_WAITING;
	job->deadline_usec = UINT64_MAX;
	TAILQ_INSERT_TAIL(&pool->jobs, job, link);
	start_next(pool);
	pthread_mutex_unlock(&pool->mutex);
	/* Has the loop start to tick, or find that the job's storage hangs. */
	if (job->limit_seconds)
		eventfd_write(pool->finished_fd, 1);
}

void job_abandon(struct job *job)
{
	struct pool *pool = job->pool;
	pthread_mutex_lock(&pool->mutex);
	abandon(pool, job);
	pthread_mutex_unlock(&pool->mutex);
}

void job_withdraw(struct job *job)
{
	struct pool *pool = job->pool;
	pthread_mutex_lock(&pool->mutex);
	while (job->state == JOB_RUNNING)
		pthread_cond_wait(&pool->progress, &pool->mutex);
	TAILQ_REMOVE(&pool->jobs, job, link);
	pthread_mutex_unlock(&pool->mutex);
}

void job_allow(struct job *job, unsigned seconds)
{
	pthread_mutex_lock(&job->pool->mutex);
	if (!job->is_abandoned)
		job->deadline_usec = clock_coarse_usec() + seconds * USEC_PER_SEC;
	pthread_mutex_unlock(&job->pool->mutex);
}

struct pool *pool_create(sd_event *loop, struct error *error)
{
	struct pool *pool = malloc(sizeof *pool);
	if (!pool) {
		error_no_memory(error);
		return NULL;
	}
	*pool = (struct pool){ .finished_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
			       .niceness = getpriority(PRIO_PROCESS, 0) + NICENESS,
			       .mutex = PTHREAD_MUTEX_INITIALIZER,
			       .wake = PTHREAD_COND_INITIALIZER,
			       .progress = PTHREAD_COND_INITIALIZER,
			       .jobs = TAILQ_HEAD_INITIALIZER(pool->jobs),
			       .abandoned = TAILQ_HEAD_INITIALIZER(pool->abandoned) };
	int result = pool->finished_fd < 0
			     ? -errno
			     : sd_event_add_io(loop, &pool->finished, pool->finished_fd, EPOLLIN,
					       on_finished, pool);
	if (result >= 0)
		result = sd_event_add_time(loop, &pool->tick, CLOCK_MONOTONIC, UINT64_MAX, 0,
					   on_tick, pool);
	pthread_mutex_lock(&pool->mutex);
	if (result >= 0)
		result = -add_thread(pool);
	pthread_mutex_unlock(&pool->mutex);
	if (result >= 0)
		return pool;
	error_set_errno(error, -result, "cannot start a thread");
	pool_destroy(pool);
	return NULL;
}

bool pool_stop(struct pool *pool)
{
	struct timespec end;
	clock_gettime(CLOCK_MONOTONIC, &end);
	pthread_mutex_lock(&pool->mutex);
	end.tv_sec += pool->is_stopping ? 0 : STOP_SECONDS;
	pool->is_stopping = true;
	while (!TAILQ_EMPTY(&pool->jobs))
		abandon(pool, TAILQ_FIRST(&pool->jobs));
	pthread_cond_broadcast(&pool->wake);
	while (pool->threads > 0 &&
	       pthread_cond_clockwait(&pool->progress, &pool->mutex, CLOCK_MONOTONIC, &end) == 0)
		continue;
	bool has_ended = pool->threads == 0;
	pthread_mutex_unlock(&pool->mutex);
	discard_finished(pool);
	return has_ended;
}

void pool_destroy(struct pool *pool)
{
	if (!pool || !pool_stop(pool))
		return;
	sd_event_source_disable_unref(pool->finished);
	sd_event_source_disable_unref(pool->tick);
	if (pool->finished_fd >= 0)
		close(pool->finished_fd);
	free(pool);
}
