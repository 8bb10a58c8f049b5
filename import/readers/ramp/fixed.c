#include "import/readers/ramp/fixed.h"

#include "base/macros.h"

#define PI 52707179

int64_t fixed_mix(int64_t from, int64_t to, int64_t part)
{
	return (from * (FIXED_ONE - part) + to * part + FIXED_ONE / 2) / FIXED_ONE;
}

/* Of a square of at most FIXED_ONE, rounded down. */
static int64_t square_root(int64_t square)
{
	int64_t root = 0;
	for (int64_t bit = FIXED_ONE; bit > 0; bit /= 2)
		if ((root + bit) * (root + bit) <= square)
			root += bit;
	return root;
}

int64_t fixed_circle(int64_t x)
{
	return square_root(FIXED_ONE * FIXED_ONE - x * x);
}

int64_t fixed_sine_ease(int64_t x)
{
	int64_t angle = (x - FIXED_ONE / 2) * PI / FIXED_ONE, sine = 0;
	for (int64_t term = angle, power = 1; term != 0; power += 2) {
		sine += term;
		term = -term * (angle * angle / FIXED_ONE) / FIXED_ONE /
		       ((power + 1) * (power + 2));
	}
	return MIN(MAX((FIXED_ONE + sine) / 2, 0), FIXED_ONE);
}

/* -log2(x), for x above 0. Each squaring moves one bit of the logarithm before the point. */
static int64_t count_halvings(int64_t x)
{
	int64_t halvings = 0;
	for (; x < FIXED_ONE; x *= 2)
		halvings += FIXED_ONE;
	for (int64_t bit = FIXED_ONE / 2; bit > 0; bit /= 2) {
		x = x * x / FIXED_ONE;
		if (x >= 2 * FIXED_ONE) {
			x /= 2;
			halvings -= bit;
		}
	}
	return halvings;
}

/* 2 to the power of -halvings. */
static int64_t halve(int64_t halvings)
{
	int64_t x = FIXED_ONE;
	for (int64_t bit = 1; bit < FIXED_ONE; bit *= 2)
		x = square_root(x * (halvings & bit ? FIXED_ONE / 2 : FIXED_ONE));
	return x >> MIN(halvings / FIXED_ONE, 32);
}

int64_t fixed_power_through(int64_t middle, int64_t x)
{
	if (middle == 0 || middle == FIXED_ONE)
		return FIXED_ONE - middle;
	return x == 0 ? 0 : halve(count_halvings(x) * FIXED_ONE / count_halvings(middle));
}
