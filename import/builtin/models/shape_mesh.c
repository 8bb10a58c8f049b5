#include "import/builtin/models/shape.h"

#include <string.h>

/* Two rows of a band's vertices fit a 16-entry vertex cache, so most are shaded only once. */
#define BAND_COLUMNS 6

/* Leaves out the triangles that collapse at a pole. */
static void add_triangle(struct raw_mesh *mesh, uint32_t a, uint32_t b, uint32_t c, bool mirrored)
{
	struct raw_vertex *vertices = BUFFER_ITEMS(&mesh->vertices, struct raw_vertex);
	uint32_t corners[] = { a, mirrored ? c : b, mirrored ? b : c };
	for (size_t i = 0; i < 3; i++)
		if (glm_vec3_eqv(vertices[corners[i]].position,
				 vertices[corners[(i + 1) % 3]].position))
			return;
	buffer_append(&mesh->indices, corners, sizeof corners);
}

static void add_quads(struct raw_mesh *mesh, uint32_t first, struct shape_node extent,
		      bool mirrored)
{
	uint32_t columns = (uint32_t)extent.column, rows = (uint32_t)extent.row;
	for (uint32_t band = 0; band < columns; band += BAND_COLUMNS)
		for (uint32_t row = 0; row < rows; row++)
			for (uint32_t x = band; x < MIN(band + BAND_COLUMNS, columns); x++) {
				uint32_t low = first + row * (columns + 1) + x;
				uint32_t high = low + columns + 1;
				add_triangle(mesh, low, low + 1, high, mirrored);
				add_triangle(mesh, high, low + 1, high + 1, mirrored);
			}
}

static bool add_sheet(const struct shape *shape, const struct shape *group, int sheet,
		      bool mirrored, struct raw_mesh *mesh)
{
	uint32_t first = (uint32_t)BUFFER_COUNT(&mesh->vertices, struct raw_vertex);
	struct shape_node extent = shape_extent(shape), node = { .sheet = sheet };
	for (node.row = 0; node.row <= extent.row; node.row++)
		for (node.column = 0; node.column <= extent.column; node.column++) {
			struct shape_point point = shape_evaluate(shape, node);
			if (mirrored) {
				point.position.x = -point.position.x;
				point.normal.x = -point.normal.x;
			}
			point = shape_place(group, point);
			struct raw_vertex vertex = { .color = { 255, 255, 255, 255 } };
			memcpy(vertex.position, point.position.raw, sizeof vertex.position);
			memcpy(vertex.normal, point.normal.raw, sizeof vertex.normal);
			memcpy(vertex.uv, point.uv.raw, sizeof vertex.uv);
			buffer_append(&mesh->vertices, &vertex, sizeof vertex);
		}
	if (mesh->vertices.failed)
		return false;
	add_quads(mesh, first, extent, mirrored);
	return !mesh->indices.failed;
}

bool shape_tessellate(const struct shape *shape, const struct shape *group, struct raw_mesh *mesh)
{
	for (int sheet = 0; sheet < shape_extent(shape).sheet; sheet++)
		if (!add_sheet(shape, group, sheet, false, mesh) ||
		    (shape->mirror && !add_sheet(shape, group, sheet, true, mesh)))
			return false;
	return true;
}
