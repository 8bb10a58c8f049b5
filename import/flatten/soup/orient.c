#include <stdlib.h>
#include <string.h>

#include "import/flatten/soup/soup.h"

enum {
	SEEN = 1 << 0,
	FLIP = 1 << 1,
	/* Its back may be seen. */
	OPEN = 1 << 2,
};

struct piece {
	uint32_t *triangles, count;
	/* It has a rim, or only one side like a Klein bottle. */
	bool open;
	bool has_flips, is_see_through;
	/* Both with the flips made so far. The area of flipped triangles counts against. */
	double volume, area;
};

/* Neighbours that are wound alike run along their shared edge in opposite directions. */
static void cross_edge(const struct soup *soup, uint32_t edge, uint8_t *marks, struct piece *piece)
{
	uint32_t twin = soup->twins[edge];
	if (twin == SOUP_NO_TWIN) {
		piece->open = true;
		return;
	}
	bool alike = soup->points[edge] != soup->points[twin];
	uint8_t mark = alike ? marks[edge / 3] : marks[edge / 3] ^ FLIP;
	if (!marks[twin / 3]) {
		marks[twin / 3] = mark;
		piece->triangles[piece->count++] = twin / 3;
	}
	piece->open |= marks[twin / 3] != mark;
}

static void explore(const struct soup *soup, uint32_t seed, const bool *see_through, uint8_t *marks,
		    struct piece *piece)
{
	struct vector origin = VECTOR(soup_corner(soup, 3 * seed)->position);
	marks[seed] = SEEN;
	piece->triangles[piece->count++] = seed;
	for (uint32_t i = 0; i < piece->count; i++) {
		uint32_t triangle = piece->triangles[i];
		struct vector corners[3];
		soup_triangle(soup, triangle, corners);
		struct vector normal = triangle_normal(corners);
		double sign = marks[triangle] & FLIP ? -1 : 1;
		piece->has_flips |= sign < 0;
		piece->is_see_through |= see_through[triangle];
		piece->volume += sign * vector_dot(normal, vector_subtract(corners[0], origin));
		piece->area += sign * vector_length(normal);
		for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
			cross_edge(soup, edge, marks, piece);
	}
}

/* An open piece has no outside, so it keeps the winding that most of it has. */
static void mark_piece(const struct piece *piece, bool states_sides, uint8_t *marks)
{
	bool backward = (piece->open ? piece->area : piece->volume) < 0;
	bool shows_back = piece->open || piece->is_see_through ||
			  (states_sides && (backward || piece->has_flips));
	uint8_t change = (uint8_t)((backward ? FLIP : 0) | (shows_back ? OPEN : 0));
	for (uint32_t i = 0; i < piece->count; i++)
		marks[piece->triangles[i]] ^= change;
}

/* Swaps the last two corners, which makes the first and last edges change places. */
static void flip(struct soup *soup, uint32_t first)
{
	struct raw_vertex corner = *soup_corner(soup, first + 1);
	*soup_corner(soup, first + 1) = *soup_corner(soup, first + 2);
	*soup_corner(soup, first + 2) = corner;
	uint32_t point = soup->points[first + 1];
	soup->points[first + 1] = soup->points[first + 2];
	soup->points[first + 2] = point;
	uint32_t twin = soup->twins[first];
	soup->twins[first] = soup->twins[first + 2];
	soup->twins[first + 2] = twin;
	for (uint32_t edge = first; edge < first + 3; edge++)
		if (soup->twins[edge] != SOUP_NO_TWIN)
			soup->twins[soup->twins[edge]] = edge;
}

/* The file's own normals must point out of the front, or the face would be lit from behind. */
static void face_normals_forward(struct soup *soup, uint32_t triangle)
{
	struct vector corners[3], sum = { 0 };
	soup_triangle(soup, triangle, corners);
	struct raw_vertex *vertices = soup_corner(soup, 3 * triangle);
	for (size_t i = 0; i < 3; i++)
		sum = vector_add(sum, VECTOR(vertices[i].normal));
	if (vector_dot(sum, triangle_normal(corners)) >=
	    -0.5 * vector_length(sum) * vector_length(triangle_normal(corners)))
		return;
	for (size_t i = 0; i < 3; i++)
		vector_store(vector_scale(VECTOR(vertices[i].normal), -1), vertices[i].normal);
}

/* True if the back of any of the group's triangles may be seen. */
static bool apply_marks(struct soup *soup, const struct soup_group *group, const uint8_t *marks)
{
	uint32_t end = group->first_corner + group->corner_count;
	bool shows_back = false;
	for (uint32_t first = group->first_corner; first < end; first += 3) {
		shows_back |= (marks[first / 3] & OPEN) != 0;
		if (soup->states_sides)
			continue;
		if (marks[first / 3] & FLIP)
			flip(soup, first);
		face_normals_forward(soup, first / 3);
	}
	return shows_back;
}

static bool set_sides(struct soup *soup, const uint8_t *marks, struct raw_model *model)
{
	size_t count = BUFFER_COUNT(&model->materials, struct model_material);
	bool *shows_back = calloc(count, sizeof *shows_back);
	if (!shows_back)
		return false;
	for (size_t i = 0; i < soup_group_count(soup); i++)
		shows_back[soup_group(soup, i)->material] |=
			apply_marks(soup, soup_group(soup, i), marks);
	for (size_t i = 0; i < soup_group_count(soup); i++) {
		uint32_t index = soup_group(soup, i)->material;
		struct model_material *material = raw_model_material(model, index);
		if (!shows_back[index])
			material->flags &= ~(uint32_t)MATERIAL_DOUBLE_SIDED;
		else if (!soup->states_sides)
			material->flags |= MATERIAL_DOUBLE_SIDED;
	}
	free(shows_back);
	return true;
}

static bool *find_see_through(const struct soup *soup, const struct raw_model *model)
{
	bool *triangles = calloc(soup_corner_count(soup) / 3, sizeof *triangles);
	for (size_t i = 0; triangles && i < soup_group_count(soup); i++) {
		const struct soup_group *group = soup_group(soup, i);
		if (material_is_see_through(raw_model_material(model, group->material)))
			memset(triangles + group->first_corner / 3, true, group->corner_count / 3);
	}
	return triangles;
}

bool soup_orient(struct soup *soup, struct raw_model *model)
{
	uint32_t count = soup_corner_count(soup) / 3;
	uint8_t *marks = calloc(count, sizeof *marks);
	uint32_t *queue = calloc(count, sizeof *queue);
	bool *see_through = find_see_through(soup, model);
	bool ready = marks && queue && see_through;
	for (uint32_t seed = 0; ready && seed < count; seed++) {
		if (marks[seed] || soup_is_collapsed(soup, seed))
			continue;
		struct piece piece = { .triangles = queue };
		explore(soup, seed, see_through, marks, &piece);
		mark_piece(&piece, soup->states_sides, marks);
	}
	ready = ready && set_sides(soup, marks, model);
	free(marks);
	free(queue);
	free(see_through);
	return ready;
}
