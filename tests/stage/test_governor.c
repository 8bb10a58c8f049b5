/* render.scale=auto against simulated GPUs, on a 60 Hz screen. */
#include "tests/support/unit.h"

#include <math.h>
#include <stdlib.h>

#include "stage/frames/governor.h"

#define PERIOD_USEC 16667
#define SEEDS 40

/* Times are in refreshes. `fill` is at full size, and `noise` is a share of the whole. */
struct gpu {
	double fixed, fill, noise;
	/* Frames between stalls; zero for none. */
	unsigned stall_every;
};

struct outcome {
	unsigned changes;
	/* Shares of the frames. */
	double late, full_size;
	double mean_scale;
};

static unsigned short seed[3];

static double between(double low, double high)
{
	return low + (high - low) * erand48(seed);
}

static struct outcome run(struct governor *governor, struct gpu gpu, double seconds)
{
	struct outcome outcome = { 0 };
	unsigned frames = 0;
	for (double left = seconds * 60; left > 0;) {
		double scale = governor_scale(governor);
		double work = (gpu.fixed + gpu.fill * scale * scale) *
			      (1 + between(-gpu.noise, gpu.noise));
		if (++frames, gpu.stall_every && frames % gpu.stall_every == 0)
			work += between(1, 200);
		double refreshes = ceil(work);
		governor_add_frame(governor, (uint64_t)refreshes * PERIOD_USEC, PERIOD_USEC);
		left -= refreshes;
		outcome.changes += (double)governor_scale(governor) != scale;
		outcome.late += refreshes > 1;
		outcome.full_size += scale == 1;
		outcome.mean_scale += scale;
	}
	outcome.late /= frames;
	outcome.full_size /= frames;
	outcome.mean_scale /= frames;
	return outcome;
}

static void fill_bound_gets_the_largest_size_that_is_on_time(struct governor *governor)
{
	struct gpu gpu = { .fixed = 0.1, .fill = between(0.95, 3.5) };
	run(governor, gpu, 6);
	struct outcome outcome = run(governor, gpu, 600);
	double limit = sqrt((1 - gpu.fixed) / gpu.fill);
	assert_true(outcome.late < 0.005);
	assert_true(outcome.mean_scale > 0.82 * limit);
	assert_in_range(outcome.changes, 0, 8);
}

static void shrinking_in_vain_is_undone_and_not_repeated(struct governor *governor)
{
	struct gpu gpu = { .fixed = floor(between(1, 6)) + between(0.2, 0.6),
			   .fill = 0.1,
			   .noise = 0.02 };
	run(governor, gpu, 10);
	assert_true(run(governor, gpu, 600).full_size == 1);
}

static void a_hopeless_load_gets_what_helps(struct governor *governor)
{
	struct gpu gpu = { .fixed = 1.1, .fill = between(2, 3) };
	run(governor, gpu, 10);
	assert_true(run(governor, gpu, 600).mean_scale < 0.61);
}

static void stalls_change_nothing(struct governor *governor)
{
	struct gpu gpu = { .fill = between(0.1, 0.8),
			   .noise = 0.2,
			   .stall_every = (unsigned)between(20, 400) };
	assert_int_equal(run(governor, gpu, 600).changes, 0);
}

static void the_edge_of_a_step_settles(struct governor *governor)
{
	double noise = between(0.02, 0.3);
	struct gpu gpu = { .fill = between(1, 1.2) / (1 + noise) / (0.85 * 0.85), .noise = noise };
	run(governor, gpu, 900);
	struct outcome outcome = run(governor, gpu, 1800);
	assert_in_range(outcome.changes, 0, 8);
	assert_true(outcome.late < 0.1);
}

static void any_noisy_load_settles(struct governor *governor)
{
	struct gpu gpu = { .fixed = between(0, 2),
			   .fill = between(0, 4),
			   .noise = between(0, 0.3) };
	run(governor, gpu, 1800);
	assert_in_range(run(governor, gpu, 1800).changes, 0, 20);
}

static void full_size_returns_when_the_load_goes(struct governor *governor)
{
	run(governor, (struct gpu){ .fill = between(1.5, 8) }, 20);
	assert_true(governor_scale(governor) < 1);
	run(governor, (struct gpu){ .fill = 0.5 }, 70);
	assert_true(governor_scale(governor) == 1);
}

static void test_property(void **state)
{
	void (*const *property)(struct governor *) = *state;
	for (unsigned short i = 0; i < SEEDS; i++) {
		seed[0] = seed[1] = seed[2] = (unsigned short)(i * 7919);
		(*property)(&(struct governor){ 0 });
	}
}

#define PROPERTY(function)                                                                         \
	{                                                                                          \
#function, test_property, NULL, NULL, &(void (*)(struct governor *))               \
		{                                                                                  \
			function                                                                   \
		}                                                                                  \
	}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROPERTY(fill_bound_gets_the_largest_size_that_is_on_time),
		PROPERTY(shrinking_in_vain_is_undone_and_not_repeated),
		PROPERTY(a_hopeless_load_gets_what_helps),
		PROPERTY(stalls_change_nothing),
		PROPERTY(the_edge_of_a_step_settles),
		PROPERTY(any_noisy_load_settles),
		PROPERTY(full_size_returns_when_the_load_goes),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
