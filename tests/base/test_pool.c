#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/resource.h>

#include "base/clock.h"
#include "base/pool.h"
#include "tests/support/unit.h"

struct probe {
	struct job job;
	/* It stands for hung storage until this is posted. */
	sem_t *gate;
	pthread_t run_thread, done_thread;
	int run_order, niceness, dones, discards;
	bool signals_blocked;
	enum error_code failure;
};

static sd_event *loop;
static struct pool *pool;
static sem_t started, gate;
static atomic_int runs;

static void run_probe(struct job *job)
{
	struct probe *probe = (struct probe *)job;
	sigset_t mask;
	pthread_sigmask(SIG_BLOCK, NULL, &mask);
	probe->signals_blocked = sigismember(&mask, SIGTERM) && sigismember(&mask, SIGCHLD);
	probe->niceness = getpriority(PRIO_PROCESS, 0);
	probe->run_thread = pthread_self();
	probe->run_order = ++runs;
	sem_post(&started);
	if (probe->gate)
		sem_wait(probe->gate);
}

static void finish_probe(struct job *job, const struct error *timeout)
{
	struct probe *probe = (struct probe *)job;
	probe->done_thread = pthread_self();
	probe->dones++;
	probe->failure = timeout ? timeout->code : ERROR_NONE;
}

static void discard_probe(struct job *job)
{
	((struct probe *)job)->discards++;
}

static void submit(struct probe *probe, struct job job, bool hangs)
{
	*probe = (struct probe){ job, .gate = hangs ? &gate : NULL };
	probe->job.run = run_probe;
	probe->job.done = finish_probe;
	probe->job.discard = discard_probe;
	pool_submit(pool, &probe->job);
}

static void run_until(const int *count)
{
	while (!*count)
		assert_true(sd_event_run(loop, 60 * USEC_PER_SEC) > 0);
}

static int set_up(void **state UNUSED)
{
	runs = 0;
	sem_init(&started, 0, 0);
	sem_init(&gate, 0, 0);
	return sd_event_new(&loop) < 0 || !(pool = pool_create(loop, NULL));
}

static int tear_down(void **state UNUSED)
{
	bool has_ended = pool_stop(pool);
	pool_destroy(pool);
	sd_event_unref(loop);
	return !has_ended;
}

static void a_lane_runs_in_order_off_the_loop(void **state UNUSED)
{
	struct lane lane = { .width = 1 };
	struct probe probes[20];
	for (size_t i = 0; i < LENGTH(probes); i++)
		submit(&probes[i], (struct job){ .lane = &lane }, false);
	for (size_t i = 0; i < LENGTH(probes); i++) {
		run_until(&probes[i].dones);
		assert_int_equal(probes[i].run_order, i + 1);
		assert_false(pthread_equal(probes[i].run_thread, pthread_self()));
		assert_true(pthread_equal(probes[i].done_thread, pthread_self()));
		assert_true(probes[i].signals_blocked);
		assert_int_equal(probes[i].niceness, MIN(getpriority(PRIO_PROCESS, 0) + 10, 19));
	}
}

static void an_abandoned_job_gives_up_its_place(void **state UNUSED)
{
	struct lane lane = { .width = 1 };
	struct probe hung, waiting, other;
	submit(&hung, (struct job){ .lane = &lane }, true);
	submit(&waiting, (struct job){ .lane = &lane }, false);
	submit(&other, (struct job){ 0 }, false);
	run_until(&other.dones);
	sem_wait(&started);
	sem_wait(&started);
	assert_int_equal(runs, 2);
	job_abandon(&hung.job);
	run_until(&waiting.dones);
	assert_int_equal(hung.discards, 0);
	sem_post(&gate);
	run_until(&hung.discards);
	assert_int_equal(hung.dones, 0);
}

static void hung_storage_takes_only_a_few_threads(void **state UNUSED)
{
	static const char *const paths[] = { "/hung/a", "/hung/b", "/hung/c" };
	struct probe hung[LENGTH(paths)], again;
	for (size_t i = 0; i < LENGTH(paths); i++)
		submit(&hung[i], (struct job){ .limit_seconds = 1, .path = paths[i] }, true);
	for (size_t i = 0; i < LENGTH(paths); i++) {
		run_until(&hung[i].dones);
		assert_int_equal(hung[i].failure, ERROR_TIMEOUT);
	}
	static const struct {
		const char *path;
		enum error_code failure;
	} cases[] = { { "/hung/a", ERROR_TIMEOUT },
		      { "/hung/d", ERROR_TIMEOUT },
		      { "/sound/a", ERROR_NONE } };
	for (size_t i = 0; i < LENGTH(cases); i++) {
		submit(&again, (struct job){ .limit_seconds = 600, .path = cases[i].path }, false);
		run_until(&again.dones);
		assert_int_equal(again.failure, cases[i].failure);
		if (again.failure)
			run_until(&again.discards);
	}
	assert_int_equal(runs, LENGTH(paths) + 1);
	for (size_t i = 0; i < LENGTH(paths); i++)
		sem_post(&gate);
	for (size_t i = 0; i < LENGTH(paths); i++)
		run_until(&hung[i].discards);
	submit(&again, (struct job){ .limit_seconds = 600, .path = paths[0] }, false);
	run_until(&again.dones);
	assert_int_equal(again.failure, ERROR_NONE);
}

static void stopping_does_not_wait_for_a_hung_thread(void **state UNUSED)
{
	struct lane lane = { .width = 1 };
	struct probe hung, waiting;
	submit(&hung, (struct job){ .lane = &lane }, true);
	submit(&waiting, (struct job){ .lane = &lane }, false);
	sem_wait(&started);
	assert_false(pool_stop(pool));
	assert_true(hung.job.is_abandoned);
	assert_int_equal(hung.discards + hung.dones + waiting.dones + waiting.run_order, 0);
	assert_int_equal(waiting.discards, 1);
	sem_post(&gate);
	while (!pool_stop(pool))
		sched_yield();
	assert_int_equal(hung.discards, 1);
}

#define POOL_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		POOL_TEST(a_lane_runs_in_order_off_the_loop),
		POOL_TEST(an_abandoned_job_gives_up_its_place),
		POOL_TEST(hung_storage_takes_only_a_few_threads),
		POOL_TEST(stopping_does_not_wait_for_a_hung_thread),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
