/* What the renderer needs to know of a model's shape, taken from the vertices that it draws. */
#include <stdlib.h>

#include "import/bake/steps.h"

#define IGNORED_AREA 0.01

static void raise_to(uint32_t *bound, double value)
{
	if (value > *bound)
		*bound = (uint32_t)ceil(value);
}

void measure_box(struct model_info *info, const struct vertex *vertices, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		for (size_t axis = 0; axis < 3; axis++)
			raise_to(&info->half_size[axis], abs(vertices[i].position[axis]));
		raise_to(&info->radius, vector_length(VECTOR(vertices[i].position)));
	}
}

/* `point.y` is in slices. A point on a boundary is in both. */
static void sweep_point(struct model_info *info, struct vector point)
{
	double distance = MIN(sqrt(point.x * point.x + point.z * point.z), info->radius);
	int slice = (int)point.y;
	if (slice < MODEL_PROFILE_SLICES)
		raise_to(&info->profile[slice], distance);
	if (slice > 0 && slice == point.y)
		raise_to(&info->profile[slice - 1], distance);
}

/*
 * Distance from the axis is convex, so within a slice a triangle is farthest out at a corner or
 * where an edge leaves the slice.
 */
static void sweep_edge(struct model_info *info, struct vector from, struct vector to)
{
	struct vector along = vector_subtract(to, from);
	sweep_point(info, from);
	for (int y = (int)MIN(from.y, to.y) + 1; y < MAX(from.y, to.y); y++) {
		struct vector cut = vector_add(from, vector_scale(along, (y - from.y) / along.y));
		cut.y = y;
		sweep_point(info, cut);
	}
}

void measure_sweep(struct model_info *info, const struct vertex *vertices, const uint16_t *indices,
		   size_t index_count)
{
	double half_height = info->half_size[1];
	if (info->half_size[1] == 0) {
		for (size_t i = 0; i < MODEL_PROFILE_SLICES; i++)
			info->profile[i] = info->radius;
		return;
	}
	for (size_t first = 0; first < index_count; first += 3) {
		struct vector corners[3];
		for (size_t i = 0; i < 3; i++) {
			corners[i] = VECTOR(vertices[indices[first + i]].position);
			corners[i].y = (corners[i].y + half_height) * MODEL_PROFILE_SLICES /
				       (2 * half_height);
		}
		for (size_t i = 0; i < 3; i++)
			sweep_edge(info, corners[i], corners[(i + 1) % 3]);
	}
}

void measure_point(struct model_info *info, struct vector point)
{
	point = vector_subtract(point, VECTOR(info->centre));
	raise_to(&info->radius, MIN(vector_length(point), 2 * MODEL_UNIT));
	double half_height = MAX(info->half_size[1], 1);
	double slice = (point.y + half_height) * MODEL_PROFILE_SLICES / (2 * half_height);
	point.y = CLAMP(slice, 0, MODEL_PROFILE_SLICES);
	sweep_point(info, point);
}

/* In slice `at`, of an edge from the widest point of one slice to that of a narrower one. */
static double edge_reach(const uint32_t *profile, int wide, int narrow, int at)
{
	double along = (abs(at - wide) - 1.0) / abs(narrow - wide);
	return profile[wide] - along * (profile[wide] - profile[narrow]);
}

void measure_between_points(struct model_info *info, uint32_t margin)
{
	const struct model_info points = *info;
	for (int wide = 0; wide < MODEL_PROFILE_SLICES; wide++)
		for (int narrow = 0; narrow < MODEL_PROFILE_SLICES; narrow++) {
			if (points.profile[narrow] > points.profile[wide] || narrow == wide)
				continue;
			for (int at = MIN(wide + 1, narrow); at <= MAX(wide - 1, narrow); at++)
				raise_to(&info->profile[at],
					 edge_reach(points.profile, wide, narrow, at));
		}
	info->radius = MIN(info->radius + margin, 2 * MODEL_UNIT);
	for (size_t i = 0; i < MODEL_PROFILE_SLICES; i++)
		info->profile[i] = MIN(info->profile[i] + margin, info->radius);
}

static struct vector unit_normal(const struct vertex *vertex, enum vertex_layout layout)
{
	struct vector normal = VECTOR(vertex->normal);
	if (layout == VERTEX_UV_COLOR)
		normal = vector_subtract(VECTOR(vertex->narrow.normal),
					 (struct vector){ 127.5, 127.5, 127.5 });
	return vector_unit_or(normal, normal);
}

/* The shortest blend of three unit normals is the centre of the smallest circle round them. */
static uint16_t triangle_sag(const struct vector normals[3])
{
	double longest = 0, sum = 0, product = 1; /* of the squares of the sides */
	for (size_t i = 0; i < 3; i++) {
		struct vector side = vector_subtract(normals[i], normals[(i + 1) % 3]);
		double squared = vector_dot(side, side);
		longest = MAX(longest, squared);
		sum += squared;
		product *= squared;
	}
	struct vector across = triangle_normal(normals);
	bool acute = 2 * longest < sum && vector_has_direction(across);
	double radius_squared = (acute ? product / vector_dot(across, across) : longest) / 4;
	double sag = ceil((1 - sqrt(MAX(1 - radius_squared, 0))) * 65536);
	return (uint16_t)MIN(sag, UINT16_MAX);
}

struct sag_sample {
	float area;
	uint16_t sag;
};

/* The highest bin that, with those above it, holds more than `*spare`; takes those from it. */
static unsigned first_bin_past(const double areas[256], double *spare)
{
	unsigned bin = 255;
	for (; bin > 0 && areas[bin] <= *spare; bin--)
		*spare -= areas[bin];
	return bin;
}

/* A weighted percentile in linear time: the high byte first, then the low. */
static uint16_t sag_percentile(const struct sag_sample *samples, size_t count)
{
	double coarse[256] = { 0 }, fine[256] = { 0 }, spare = 0;
	for (size_t i = 0; i < count; i++) {
		coarse[samples[i].sag >> 8] += samples[i].area;
		spare += samples[i].area * IGNORED_AREA;
	}
	unsigned high = first_bin_past(coarse, &spare);
	for (size_t i = 0; i < count; i++)
		if (samples[i].sag / 256u == high)
			fine[samples[i].sag & 255] += samples[i].area;
	return (uint16_t)(high << 8 | first_bin_past(fine, &spare));
}

bool measure_sag(struct model_part *part, const struct vertex *vertices, const uint16_t *indices)
{
	size_t count = part->surface.index_count / 3;
	struct sag_sample *samples = calloc(count, sizeof *samples);
	if (!samples)
		return false;
	for (size_t triangle = 0; triangle < count; triangle++) {
		struct vector corners[3], normals[3];
		for (size_t i = 0; i < 3; i++) {
			const struct vertex *vertex = &vertices[indices[3 * triangle + i]];
			corners[i] = VECTOR(vertex->position);
			normals[i] = unit_normal(vertex, part->layout);
		}
		samples[triangle].area = (float)vector_length(triangle_normal(corners));
		samples[triangle].sag = triangle_sag(normals);
	}
	part->normal_sag = sag_percentile(samples, count);
	free(samples);
	return true;
}
