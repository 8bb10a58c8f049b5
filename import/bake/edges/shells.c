/* Gathers faces into shells, turns each shell outward, and gives every face its plane. */
#include <stdlib.h>
#include <string.h>

#include "import/bake/edges/mesh.h"

#define NO_SHELL UINT32_MAX
/* One can see into a shell whose borders are longer than this, over the root of its area. */
#define OPEN_BORDER 0.25
/* In the units of a plane. */
#define SAME_PLANE 2

/* Lists the faces of the shell of members[0], and winds them alike. Returns how many. */
static uint32_t gather(struct edge_mesh *mesh, uint32_t *members)
{
	uint32_t count = 1;
	for (uint32_t i = 0; i < count; i++)
		for (uint32_t side = 3 * members[i]; side < 3 * members[i] + 3; side++) {
			uint32_t twin = side_twin(mesh, side);
			if (twin == NO_SIDE || mesh->faces[twin / 3].shell != NO_SHELL)
				continue;
			struct mesh_face *next = &mesh->faces[twin / 3];
			next->is_flipped = side_point(mesh, twin, 0) == side_point(mesh, side, 0);
			next->shell = mesh->faces[members[0]].shell;
			members[count++] = twin / 3;
		}
	return count;
}

/* Its volume is taken about its own middle, so that a bowl has an outside too. */
static void turn_outward(struct edge_mesh *mesh, const uint32_t *members, uint32_t count,
			 struct mesh_shell *shell)
{
	struct vector moment = { 0 }, flux = { 0 };
	double volume = 0;
	for (uint32_t i = 0; i < count; i++) {
		const struct mesh_face *face = &mesh->faces[members[i]];
		struct vector corners[3];
		for (uint32_t at = 0; at < 3; at++) {
			corners[at] = mesh_position(mesh, face->points[at]);
			if (face->twins[at] == NO_SIDE)
				shell->border_length +=
					vector_length(side_vector(mesh, 3 * members[i] + at));
		}
		struct vector normal =
			vector_scale(triangle_normal(corners), face->is_flipped ? -0.5 : 0.5);
		struct vector sum = vector_add(corners[0], vector_add(corners[1], corners[2]));
		double area = vector_length(normal);
		shell->area += area;
		moment = vector_add(moment, vector_scale(sum, area / 3));
		flux = vector_add(flux, normal);
		volume += vector_dot(normal, corners[0]);
	}
	bool is_inward = volume * shell->area < vector_dot(flux, moment);
	uint32_t culled = 0;
	for (uint32_t i = 0; i < count; i++) {
		struct mesh_face *face = &mesh->faces[members[i]];
		face->is_flipped ^= is_inward;
		culled += face->is_flipped && !face->is_doubled;
	}
	shell->is_open =
		culled > count / 2 || shell->border_length > OPEN_BORDER * sqrt(shell->area);
}

static void find_plane(const struct edge_mesh *mesh, struct mesh_face *face)
{
	struct vector normal = vector_scale(face_outward(face), EDGE_PLANE_UNIT);
	double offset = -vector_dot(normal, mesh_position(mesh, face->points[0])) / MODEL_UNIT;
	double values[] = { normal.x, normal.y, normal.z, offset };
	for (size_t i = 0; i < LENGTH(values); i++)
		face->plane[i] = (int16_t)lrint(values[i]);
}

/*
 * Neighbours that lie in one plane get the very same numbers. They then turn from the eye together,
 * and the edge between them can be left out with no gap in a contour.
 */
static void share_plane(struct edge_mesh *mesh, uint32_t *queue, bool *is_settled)
{
	const int16_t *plane = mesh->faces[queue[0]].plane;
	is_settled[queue[0]] = true;
	for (uint32_t i = 0, count = 1; i < count; i++)
		for (size_t at = 0; at < 3; at++) {
			uint32_t twin = mesh->faces[queue[i]].twins[at];
			bool is_same = twin != NO_SIDE && !is_settled[twin / 3];
			for (size_t k = 0; is_same && k < 4; k++)
				is_same = abs(mesh->faces[twin / 3].plane[k] - plane[k]) <=
					  SAME_PLANE;
			if (!is_same)
				continue;
			memcpy(mesh->faces[twin / 3].plane, plane, sizeof mesh->faces->plane);
			is_settled[twin / 3] = true;
			queue[count++] = twin / 3;
		}
}

bool mesh_find_shells(struct edge_mesh *mesh)
{
	uint32_t *members = calloc(mesh->face_count + 1, sizeof *members), shell_count = 0;
	bool *is_settled = calloc(mesh->face_count + 1, sizeof *is_settled);
	mesh->shells = calloc(mesh->face_count + 1, sizeof *mesh->shells);
	bool ready = members && is_settled && mesh->shells;
	for (uint32_t i = 0; i < mesh->face_count; i++)
		mesh->faces[i].shell = NO_SHELL;
	for (uint32_t i = 0; ready && i < mesh->face_count; i++) {
		if (mesh->faces[i].shell != NO_SHELL)
			continue;
		members[0] = i;
		mesh->faces[i].shell = shell_count;
		turn_outward(mesh, members, gather(mesh, members), &mesh->shells[shell_count++]);
	}
	for (uint32_t i = 0; i < mesh->face_count; i++)
		find_plane(mesh, &mesh->faces[i]);
	for (uint32_t i = 0; ready && i < mesh->face_count; i++) {
		members[0] = i;
		if (!is_settled[i])
			share_plane(mesh, members, is_settled);
	}
	free(members);
	free(is_settled);
	return ready;
}
