#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/resource.h>

#include "platform/worker.h"
#include "tests/support/unit.h"

struct probe {
	struct job job;
	pthread_t run_thread, done_thread;
	int run_order, done_order, done_calls, niceness;
	bool ran, signals_blocked;
};

static int runs, dones;
static sem_t started;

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
}

static void finish_probe(struct job *job, bool ran)
{
	struct probe *probe = (struct probe *)job;
	probe->done_thread = pthread_self();
	probe->done_order = ++dones;
	probe->done_calls++;
	probe->ran = ran;
}

static struct worker *start_probes(sd_event **loop, struct probe *probes, int count)
{
	runs = dones = 0;
	sem_init(&started, 0, 0);
	assert_true(sd_event_new(loop) >= 0);
	struct worker *worker = worker_create(*loop, "a name past the kernel's limit", NULL);
	assert_non_null(worker);
	for (int i = 0; i < count; i++) {
		probes[i] = (struct probe){ .job = { .run = run_probe, .done = finish_probe } };
		worker_submit(worker, &probes[i].job);
	}
	return worker;
}

static void jobs_run_in_order_off_the_loop(void **state UNUSED)
{
	sd_event *loop;
	struct probe probes[100];
	int niceness = getpriority(PRIO_PROCESS, 0);
	struct worker *worker = start_probes(&loop, probes, 100);
	while (dones < 100)
		assert_true(sd_event_run(loop, UINT64_MAX) >= 0);
	assert_int_equal(sd_event_run(loop, 0), 0);
	worker_destroy(worker);
	sd_event_unref(loop);

	assert_int_equal(getpriority(PRIO_PROCESS, 0), niceness);
	for (int i = 0; i < 100; i++) {
		assert_true(probes[i].ran && probes[i].signals_blocked);
		assert_int_equal(probes[i].run_order, i + 1);
		assert_int_equal(probes[i].done_order, i + 1);
		assert_int_equal(probes[i].done_calls, 1);
		assert_int_equal(probes[i].niceness, MIN(niceness + 10, 19));
		assert_false(pthread_equal(probes[i].run_thread, pthread_self()));
		assert_true(pthread_equal(probes[i].done_thread, pthread_self()));
	}
}

static void destroy_answers_every_job_once(void **state UNUSED)
{
	for (int round = 0; round < 200; round++) {
		sd_event *loop;
		struct probe probes[20];
		struct worker *worker = start_probes(&loop, probes, 20);
		if (round % 2)
			sem_wait(&started);
		worker_destroy(worker);
		sd_event_unref(loop);
		for (int i = 0; i < 20; i++) {
			assert_int_equal(probes[i].done_calls, 1);
			assert_int_equal(probes[i].done_order, i + 1);
			assert_int_equal(probes[i].ran, i < runs);
		}
	}
	worker_destroy(NULL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(jobs_run_in_order_off_the_loop),
		cmocka_unit_test(destroy_answers_every_job_once),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
