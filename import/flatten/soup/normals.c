/* The corners round a point form fans, parted by hard edges. Each fan has one normal. */
#include <stdlib.h>

#include "base/disjoint_set.h"
#include "import/flatten/soup/soup.h"

/* An edge of exactly the crease angle is smooth, however the file's numbers were rounded. */
#define COSINE_TOLERANCE 1e-5

struct fan {
	/* A corner nearer the one that stands for the fan, or this one. */
	uint32_t parent;
	float normal_sum[3];
};

static void join_fans(struct fan *fans, uint32_t a, uint32_t b)
{
	a = DISJOINT_ROOT(fans, a);
	b = DISJOINT_ROOT(fans, b);
	fans[MAX(a, b)].parent = MIN(a, b);
}

static struct vector face_normal(const struct soup *soup, uint32_t triangle)
{
	struct vector corners[3];
	soup_triangle(soup, triangle, corners);
	return vector_unit_or(triangle_normal(corners), (struct vector){ 0 });
}

static void join_across_smooth_edges(const struct soup *soup, struct fan *fans, double cosine)
{
	for (uint32_t edge = 0; edge < soup_corner_count(soup); edge++) {
		uint32_t twin = soup->twins[edge];
		if (twin == SOUP_NO_TWIN || twin > edge ||
		    soup->points[twin] == soup->points[edge] ||
		    vector_dot(face_normal(soup, edge / 3), face_normal(soup, twin / 3)) < cosine)
			continue;
		join_fans(fans, edge, soup_next(twin));
		join_fans(fans, soup_next(edge), twin);
	}
}

static void add_triangle(const struct soup *soup, struct fan *fans, uint32_t triangle)
{
	struct vector corners[3], normal = face_normal(soup, triangle);
	soup_triangle(soup, triangle, corners);
	for (uint32_t i = 0; i < 3; i++) {
		float *sum = fans[DISJOINT_ROOT(fans, 3 * triangle + i)].normal_sum;
		struct vector weighted = vector_scale(normal, triangle_angle(corners, i));
		vector_store(vector_add(VECTOR(sum), weighted), sum);
	}
}

static bool has_normal(const struct soup *soup, uint32_t corner)
{
	return vector_has_direction(VECTOR(soup_corner(soup, corner)->normal));
}

bool soup_make_normals(struct soup *soup, double crease_radians)
{
	uint32_t count = soup_corner_count(soup), first_missing = 0;
	while (first_missing < count && has_normal(soup, first_missing))
		first_missing++;
	if (first_missing == count)
		return true;
	struct fan *fans = calloc(count, sizeof *fans);
	if (!fans)
		return false;
	for (uint32_t corner = 0; corner < count; corner++)
		fans[corner].parent = corner;
	join_across_smooth_edges(soup, fans, cos(crease_radians) - COSINE_TOLERANCE);
	for (uint32_t triangle = 0; triangle < count / 3; triangle++)
		add_triangle(soup, fans, triangle);
	for (uint32_t corner = first_missing; corner < count; corner++) {
		if (has_normal(soup, corner))
			continue;
		struct vector sum = VECTOR(fans[DISJOINT_ROOT(fans, corner)].normal_sum);
		vector_store(vector_has_direction(sum) ? sum : face_normal(soup, corner / 3),
			     soup_corner(soup, corner)->normal);
	}
	free(fans);
	return true;
}
