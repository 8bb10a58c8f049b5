#include "stage/frames/governor.h"

#include <math.h>

#include "base/clock.h"
#include "base/macros.h"

/* Each has about 0.7 of the pixels of the one before. */
static const float scales[GOVERNOR_LEVELS] = { 1, 0.85f, 0.7f, 0.6f, 0.5f };

#define LAST_LEVEL (GOVERNOR_LEVELS - 1)
/* A cost up to this holds the rate. */
#define ON_TIME 1.05f
/* Costs within this ratio count as equal, and those past the next as a new load. */
#define ALIKE 1.15f
#define WORSE 1.25f
/* A window of slow frames ends after a second, once it has this many. */
#define FEWEST_FRAMES 8
#define FIRST_WAIT_USEC (2 * USEC_PER_SEC)
#define LONGEST_WAIT_USEC (3600 * USEC_PER_SEC)

static uint64_t wait_after(unsigned failures)
{
	return MIN(FIRST_WAIT_USEC << 2 * MIN(failures, 8u), LONGEST_WAIT_USEC);
}

/* The mean without the worst eighth, so that a stall counts for nothing. Empties the window. */
static float take_cost(struct governor *governor)
{
	unsigned count = governor->frames, kept = count - count / 8;
	float *window = governor->window, sum = 0;
	for (; count > kept; count--) {
		unsigned worst = 0;
		for (unsigned i = 1; i < count; i++)
			worst = window[i] > window[worst] ? i : worst;
		window[worst] = window[count - 1];
	}
	for (unsigned i = 0; i < kept; i++)
		sum += window[i];
	governor->frames = 0;
	governor->window_usec = 0;
	return sum / (float)kept;
}

static void enter(struct governor *governor, enum governor_state state, int level)
{
	if (governor->state == GOVERNOR_HOLDING)
		governor->origin = governor->level;
	governor->state = state;
	governor->level = level;
	governor->held_usec = 0;
	governor->slow_windows = 0;
}

static void hold(struct governor *governor, float cost)
{
	int level = governor->level;
	if (cost <= ON_TIME)
		governor->tolerated = 0;
	bool is_slow = cost > fmaxf(ON_TIME, governor->tolerated * WORSE);
	governor->slow_windows = is_slow ? governor->slow_windows + 1 : 0;
	if (governor->held_usec >= LONGEST_WAIT_USEC && cost <= ON_TIME)
		governor->failures[level] = governor->vain_searches = 0;

	bool may_search = !governor->vain_searches ||
			  governor->held_usec >= wait_after(governor->vain_searches);
	if (governor->slow_windows >= 2 && level < LAST_LEVEL && may_search)
		enter(governor, GOVERNOR_SEARCHING, level + 1);
	else if (level > 0 && governor->held_usec >= wait_after(governor->failures[level - 1]))
		enter(governor, GOVERNOR_PROBING, level - 1);
}

/* Where no level holds the rate: the largest that is about as fast as any. */
static int best_level(const struct governor *governor)
{
	float least = INFINITY;
	for (int level = governor->origin; level <= LAST_LEVEL; level++)
		least = fminf(least, governor->costs[level]);
	int best = governor->origin;
	while (governor->costs[best] > least * ALIKE)
		best++;
	return best;
}

static void search(struct governor *governor, float cost)
{
	if (cost > ON_TIME && governor->level < LAST_LEVEL) {
		governor->level++;
		return;
	}
	int best = cost <= ON_TIME ? governor->level : best_level(governor);
	for (int level = governor->origin; level < best; level++)
		governor->failures[level]++;
	governor->vain_searches += best == governor->origin;
	governor->tolerated = governor->costs[best];
	enter(governor, GOVERNOR_HOLDING, best);
}

static void probe(struct governor *governor, float cost)
{
	float before = governor->costs[governor->origin];
	bool is_as_fast = cost <= (before <= ON_TIME ? ON_TIME : before * ALIKE);
	governor->failures[governor->level] += !is_as_fast;
	if (is_as_fast)
		governor->tolerated = cost;
	enter(governor, GOVERNOR_HOLDING, is_as_fast ? governor->level : governor->origin);
}

void governor_add_frame(struct governor *governor, uint64_t interval_usec, uint64_t period_usec)
{
	static void (*const steps[])(struct governor *, float) = {
		[GOVERNOR_HOLDING] = hold,
		[GOVERNOR_SEARCHING] = search,
		[GOVERNOR_PROBING] = probe,
	};
	governor->window[governor->frames++] = (float)interval_usec / (float)period_usec;
	governor->window_usec += interval_usec;
	governor->held_usec += interval_usec;
	if (governor->frames < GOVERNOR_WINDOW &&
	    (governor->frames < FEWEST_FRAMES || governor->window_usec < USEC_PER_SEC))
		return;
	float cost = governor->costs[governor->level] = take_cost(governor);
	steps[governor->state](governor, cost);
}

float governor_scale(const struct governor *governor)
{
	return scales[governor->level];
}
