#include <stdlib.h>
#include <string.h>

#include "import/bake/steps.h"

struct hull_point {
	const struct raw_motion *motion;
	float normal_sum[3], angle_sum;
	/* The newest hull vertex at this point, plus one. */
	uint32_t vertex;
	int16_t position[3];
	/* Stands in where faces lie back to back and their normals cancel. */
	int16_t first_normal[3];
};

bool hull_init(struct hull *hull, size_t most_points)
{
	size_t slots = 16;
	while (slots < most_points + most_points / 2)
		slots *= 2;
	*hull = (struct hull){ .slots = calloc(slots, sizeof *hull->slots),
			       .slot_mask = slots - 1 };
	return hull->slots != NULL;
}

void hull_finish(struct hull *hull)
{
	buffer_finish(&hull->vertices);
	buffer_finish(&hull->indices);
	buffer_finish(&hull->points);
	buffer_finish(&hull->point_of);
	free(hull->slots);
}

static uint32_t path_of(const struct raw_motion *motion)
{
	return motion ? motion->path : 0;
}

static size_t hash_point(const int16_t position[3], uint32_t path)
{
	uint64_t key = 0;
	memcpy(&key, position, 3 * sizeof *position);
	key = (key ^ (uint64_t)path << 32) * UINT64_C(0x9e3779b97f4a7c15);
	return (size_t)((key ^ key >> 32) * UINT64_C(0xbf58476d1ce4e5b9) >> 32);
}

static struct hull_point *find_point(struct hull *hull, const int16_t position[3],
				     const struct raw_motion *motion, struct vector normal)
{
	struct hull_point *points = BUFFER_ITEMS(&hull->points, struct hull_point);
	size_t slot = hash_point(position, path_of(motion)) & hull->slot_mask;
	for (; hull->slots[slot]; slot = (slot + 1) & hull->slot_mask) {
		struct hull_point *point = &points[hull->slots[slot] - 1];
		if (memcmp(point->position, position, sizeof point->position) == 0 &&
		    path_of(point->motion) == path_of(motion))
			return point;
	}
	struct hull_point *point = buffer_extend(&hull->points, sizeof *point);
	if (!point)
		return NULL;
	memcpy(point->position, position, sizeof point->position);
	point->motion = motion;
	quantize_unit(normal, point->first_normal);
	hull->slots[slot] = (uint32_t)BUFFER_COUNT(&hull->points, struct hull_point);
	return point;
}

static bool add_corner(struct hull *hull, struct model_range *range, struct hull_point *point)
{
	if (point->vertex <= range->first_vertex) {
		uint32_t number =
			(uint32_t)(point - BUFFER_ITEMS(&hull->points, struct hull_point));
		if (!buffer_extend(&hull->vertices, sizeof(struct hull_vertex)) ||
		    !buffer_append(&hull->point_of, &number, sizeof number))
			return false;
		point->vertex = range->first_vertex + ++range->vertex_count;
	}
	uint16_t index = (uint16_t)(point->vertex - 1 - range->first_vertex);
	range->index_count++;
	return buffer_append(&hull->indices, &index, sizeof index);
}

bool hull_add_triangle(struct hull *hull, struct model_range *range,
		       const struct hull_triangle *triangle)
{
	struct vector normal =
		vector_unit_or(triangle_normal(triangle->corners), (struct vector){ 0, 0, 1 });
	for (unsigned i = 0; i < 3; i++) {
		struct hull_point *point = find_point(hull, triangle->quantized[i].position,
						      triangle->motions[i], normal);
		if (!point || !add_corner(hull, range, point))
			return false;
		double angle = triangle_angle(triangle->corners, i);
		vector_store(vector_add(VECTOR(point->normal_sum), vector_scale(normal, angle)),
			     point->normal_sum);
		point->angle_sum += (float)angle;
	}
	return true;
}

static const struct hull_point *point_of(const struct hull *hull, size_t vertex)
{
	return BUFFER_ITEMS(&hull->points, struct hull_point) +
	       BUFFER_ITEMS(&hull->point_of, uint32_t)[vertex];
}

const struct raw_motion *hull_motion(const struct hull *hull, size_t vertex)
{
	return point_of(hull, vertex)->motion;
}

/*
 * A push along the average normal moves each face by the cosine between them, so at a sharp corner
 * the normal is longer by that much, up to the most that can be stored.
 */
static struct vector mitred_normal(const struct hull_point *point)
{
	const double unit = (double)HULL_UNIT / MODEL_UNIT;
	struct vector sum = VECTOR(point->normal_sum);
	double length = vector_length(sum);
	if (length <= 1e-4)
		return vector_scale(VECTOR(point->first_normal), unit / MODEL_UNIT);
	return vector_scale(sum, MIN(unit * point->angle_sum / length, 1) / length);
}

void hull_write_normals(struct hull *hull)
{
	for (size_t i = 0; i < BUFFER_COUNT(&hull->vertices, struct hull_vertex); i++) {
		struct hull_vertex *vertex = &BUFFER_ITEMS(&hull->vertices, struct hull_vertex)[i];
		memcpy(vertex->position, point_of(hull, i)->position, sizeof vertex->position);
		quantize_unit(mitred_normal(point_of(hull, i)), vertex->normal);
	}
}
