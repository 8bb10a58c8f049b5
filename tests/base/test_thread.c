#include "tests/support/unit.h"

#include <signal.h>

#include "base/thread.h"

struct surroundings {
	size_t stack_size;
	sigset_t blocked;
};

static void *look_around(void *data)
{
	struct surroundings *seen = data;
	pthread_attr_t attributes;
	pthread_getattr_np(pthread_self(), &attributes);
	pthread_attr_getstacksize(&attributes, &seen->stack_size);
	pthread_attr_destroy(&attributes);
	pthread_sigmask(SIG_BLOCK, NULL, &seen->blocked);
	return NULL;
}

static void a_thread_takes_no_huge_page_and_no_signal(void **state UNUSED)
{
	struct surroundings seen = { 0 };
	pthread_t thread;
	assert_int_equal(thread_start(&thread, look_around, &seen), 0);
	pthread_join(thread, NULL);
	assert_in_range(seen.stack_size, MIB, 2 * MIB - 1);
	assert_int_equal(sigismember(&seen.blocked, SIGTERM), 1);
	assert_int_equal(sigismember(&seen.blocked, SIGHUP), 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_thread_takes_no_huge_page_and_no_signal),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
