/*
 * Eyes, decals and inner parts add nothing to a shadow, yet would take triangles from its outline.
 * So the shadow is drawn coarsely under many lights, the largest piece first, and a piece that
 * changes it under none of them is dropped.
 */
#include <stdlib.h>
#include <string.h>

#include "base/disjoint_set.h"
#include "import/bake/shadow/caster_steps.h"
#include "scene/shadow/floor_projection.h"

#define LIGHTS 24
#define SIDE 192
#define GOLDEN_ANGLE 2.39996f

enum mark {
	/* In the shadow of the whole model. */
	MARK_ALL = 1 << 0,
	/* In that of the pieces that are kept so far. */
	MARK_KEPT = 1 << 1,
};

struct piece_triangle {
	float piece_size;
	uint32_t piece, points[3];
};

struct shadow_grid {
	/* From a point to a texel, which is never on the border. */
	vec3 rows[2];
	uint8_t texels[SIDE][SIDE];
};

struct piece {
	const struct draft_point *points;
	const struct piece_triangle *first, *end;
};

static void aim(struct shadow_grid *grid, int light, float radius)
{
	float length = SHADOW_MAX_LENGTH * sqrtf((float)light / (LIGHTS - 1));
	float angle = GOLDEN_ANGLE * (float)light;
	glm_vec3_copy((vec3){ -sinf(angle), 0, cosf(angle) }, grid->rows[0]);
	glm_vec3_copy((vec3){ cosf(angle), length, sinf(angle) }, grid->rows[1]);
	for (int row = 0; row < 2; row++)
		glm_vec3_scale_as(grid->rows[row], (SIDE / 2.0f - 2) / radius, grid->rows[row]);
}

static void place_corners(struct shadow_grid *grid, const struct draft_point *points,
			  const uint32_t indices[3], vec2 corners[3])
{
	for (int i = 0; i < 3; i++)
		for (int row = 0; row < 2; row++)
			corners[i][row] =
				SIDE / 2.0f +
				glm_vec3_dot(grid->rows[row], (float *)points[indices[i]].position);
}

/* Whether the triangle crosses row `y`, and if so the first and the last texel that it covers. */
static bool find_span(vec2 corners[3], int y, int span[2])
{
	float left = SIDE, right = 0, at = (float)y;
	for (int i = 0; i < 3; i++) {
		const float *a = corners[i], *b = corners[(i + 1) % 3];
		if ((a[1] <= at) == (b[1] <= at))
			continue;
		float x = a[0] + (b[0] - a[0]) * (at - a[1]) / (b[1] - a[1]);
		left = MIN(left, x);
		right = MAX(right, x);
	}
	span[0] = (int)left + 1;
	span[1] = (int)right;
	return span[0] <= span[1];
}

/* The outline may lose a texel, but no more, and no hole may open. */
static bool is_missed(const struct shadow_grid *grid, int x, int y)
{
	const uint8_t *at = &grid->texels[0][0] + y * SIDE + x;
	return !(*at & MARK_KEPT) && (at[-1] & at[1] & at[-SIDE] & at[SIDE] & MARK_ALL ||
				      !((at[-1] | at[1] | at[-SIDE] | at[SIDE]) & MARK_KEPT));
}

/* Marks the piece's texels. With no `mark`, it returns whether any of them would be missed. */
static bool scan(struct shadow_grid *grid, struct piece piece, uint8_t mark)
{
	for (const struct piece_triangle *triangle = piece.first; triangle < piece.end;
	     triangle++) {
		vec2 at[3];
		place_corners(grid, piece.points, triangle->points, at);
		/* A wire may pass between all texels. */
		for (int i = 0; !mark && i < 3; i++)
			if (is_missed(grid, (int)(at[i][0] + 0.5f), (int)(at[i][1] + 0.5f)))
				return true;
		int top = (int)MAX(at[0][1], MAX(at[1][1], at[2][1])), span[2];
		for (int y = (int)MIN(at[0][1], MIN(at[1][1], at[2][1])); y <= top; y++) {
			if (!find_span(at, y, span))
				continue;
			for (int x = span[0]; x <= span[1]; x++)
				if (mark)
					grid->texels[y][x] |= mark;
				else if (is_missed(grid, x, y))
					return true;
		}
	}
	return false;
}

struct point_links {
	/* Toward the point that stands for its piece. */
	uint32_t parent;
	/* The piece's area, at that point alone. */
	float size;
};

static int compare_triangles(const void *left, const void *right)
{
	const struct piece_triangle *a = left, *b = right;
	if (a->piece_size != b->piece_size)
		return a->piece_size > b->piece_size ? -1 : 1;
	if (a->piece != b->piece)
		return a->piece < b->piece ? -1 : 1;
	return memcmp(a->points, b->points, sizeof a->points);
}

static void sort_by_piece(struct caster_draft *draft, struct point_links *links,
			  struct piece_triangle *triangles)
{
	size_t count = draft->index_count / 3;
	for (uint32_t i = 0; i < draft->point_count; i++)
		links[i].parent = i;
	for (size_t i = 0; i < draft->index_count; i++) {
		uint32_t piece = DISJOINT_ROOT(links, draft->indices[i - i % 3]);
		links[DISJOINT_ROOT(links, draft->indices[i])].parent = piece;
	}
	for (size_t i = 0; i < count; i++) {
		const uint32_t *at = draft->indices + 3 * i;
		vec3 sides[2], normal;
		for (int side = 0; side < 2; side++)
			glm_vec3_sub(draft->points[at[side + 1]].position,
				     draft->points[at[0]].position, sides[side]);
		glm_vec3_cross(sides[0], sides[1], normal);
		triangles[i] = (struct piece_triangle){ .piece = DISJOINT_ROOT(links, at[0]),
							.points = { at[0], at[1], at[2] } };
		links[triangles[i].piece].size += glm_vec3_norm(normal);
	}
	for (size_t i = 0; i < count; i++)
		triangles[i].piece_size = links[triangles[i].piece].size;
	qsort(triangles, count, sizeof *triangles, compare_triangles);
}

static void keep_what_shows(struct caster_draft *draft, struct piece all, struct shadow_grid *grids)
{
	float radius = 1;
	for (size_t i = 0; i < draft->point_count; i++)
		radius = fmaxf(radius, glm_vec3_norm(draft->points[i].position));
	for (int light = 0; light < LIGHTS; light++) {
		aim(&grids[light], light, radius);
		scan(&grids[light], all, MARK_ALL);
	}
	draft->index_count = 0;
	for (struct piece piece = all; piece.first < all.end; piece.first = piece.end) {
		for (piece.end = piece.first;
		     piece.end < all.end && piece.end->piece == piece.first->piece;)
			piece.end++;
		bool shows = false;
		for (int light = 0; !shows && light < LIGHTS; light++)
			shows = scan(&grids[light], piece, 0);
		if (!shows)
			continue;
		for (int light = 0; light < LIGHTS; light++)
			scan(&grids[light], piece, MARK_KEPT);
		for (const struct piece_triangle *kept = piece.first; kept < piece.end; kept++)
			for (int i = 0; i < 3; i++)
				draft->indices[draft->index_count++] = kept->points[i];
	}
}

bool caster_prune(struct caster_draft *draft)
{
	size_t count = draft->index_count / 3;
	if (count == 0)
		return true;
	struct point_links *links = calloc(draft->point_count, sizeof *links);
	struct piece_triangle *triangles = calloc(count, sizeof *triangles);
	struct shadow_grid *grids = calloc(LIGHTS, sizeof *grids);
	bool has_room = links && triangles && grids;
	if (has_room)
		sort_by_piece(draft, links, triangles);
	if (has_room && triangles[0].piece != triangles[count - 1].piece)
		keep_what_shows(draft,
				(struct piece){ draft->points, triangles, triangles + count },
				grids);
	free(links);
	free(triangles);
	free(grids);
	return has_room;
}
