/* White shapes in alpha, each inside the circle that a sprite is cut to. */
#include "import/builtin/images/procedural.h"

enum {
	SHAPE,
	RADIUS
};

struct point {
	float x, y;
};

static float radius_of(const struct place *place)
{
	return length2(2 * place->s - 1, 2 * place->t - 1);
}

/* Turns and mirrors a place onto the right side of the arm that points up. */
static struct point fold(const struct place *place, float arms)
{
	float angle = fabsf(remainderf(atan2f(place->s - 0.5f, place->t - 0.5f), TURN / arms));
	return (struct point){ radius_of(place) * sinf(angle), radius_of(place) * cosf(angle) };
}

static float distance_to_stroke(struct point at, struct point from, struct point to)
{
	float x = at.x - from.x, y = at.y - from.y, run = to.x - from.x, rise = to.y - from.y;
	float along = saturate((x * run + y * rise) / (run * run + rise * rise));
	return length2(x - along * run, y - along * rise);
}

static void sample_dot(const struct place *place, float fields[FIELD_COUNT])
{
	fields[RADIUS] = radius_of(place);
}

static struct rgba shade_dot(const struct fragment *fragment)
{
	return rgba_white(smoothstep(fragment, RADIUS, 0.98f, 0.35f));
}

static void sample_star(const struct place *place, float fields[FIELD_COUNT])
{
	const struct point tip = { 0, 0.86f }, notch = { 0.235f, 0.324f };
	const float rounding = 0.08f;
	struct point at = fold(place, 5);
	bool inside = at.x * (tip.y - notch.y) < (tip.y - at.y) * notch.x;
	fields[SHAPE] = rounding + distance_to_stroke(at, tip, notch) * (inside ? 1.0f : -1.0f);
}

static void sample_flake(const struct place *place, float fields[FIELD_COUNT])
{
	static const struct point strokes[][2] = {
		{ { 0, 0.22f }, { 0, 0.89f } },
		{ { 0, 0.56f }, { 0.21f, 0.72f } },
		{ { 0, 0.30f }, { 0.13f, 0.225f } },
	};
	float nearest = 1;
	for (size_t i = 0; i < LENGTH(strokes); i++)
		nearest = fminf(nearest,
				distance_to_stroke(fold(place, 6), strokes[i][0], strokes[i][1]));
	fields[SHAPE] = 0.065f - nearest;
}

static struct rgba shade_shape(const struct fragment *fragment)
{
	return rgba_white(above(fragment, SHAPE, 0));
}

static void sample_spark(const struct place *place, float fields[FIELD_COUNT])
{
	fields[SHAPE] =
		0.98f - powf(fabsf(2 * place->s - 1), 0.55f) - powf(fabsf(2 * place->t - 1), 0.55f);
	fields[RADIUS] = radius_of(place);
}

static struct rgba shade_spark(const struct fragment *fragment)
{
	return rgba_white(
		fmaxf(above(fragment, SHAPE, 0), 0.45f * smoothstep(fragment, RADIUS, 0.8f, 0)));
}

const struct procedural procedural_dot = { 128, 2, false, 1, sample_dot, shade_dot };
const struct procedural procedural_star = { 128, 2, false, 1, sample_star, shade_shape };
const struct procedural procedural_flake = { 128, 2, false, 1, sample_flake, shade_shape };
const struct procedural procedural_spark = { 128, 2, false, 1, sample_spark, shade_spark };
