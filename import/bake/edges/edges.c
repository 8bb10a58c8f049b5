#include <stdlib.h>

#include "import/bake/edges/mesh.h"
#include "import/bake/steps.h"

bool edges_bake(const struct edge_source *source, struct edge_sections *out)
{
	struct edge_mesh mesh = { .source = source };
	bool baked = mesh_weld(&mesh) && mesh_find_shells(&mesh) && mesh_measure_roughness(&mesh) &&
		     mesh_mark_lines(&mesh) && mesh_write_edges(&mesh, out);
	free(mesh.points);
	free(mesh.faces);
	free(mesh.shells);
	return baked;
}

void edge_sections_add(const struct edge_sections *sections, struct buffer *asset)
{
	bake_add_section(asset, SECTION_EDGES, &sections->edges);
	bake_add_section(asset, SECTION_EDGE_CLUSTERS, &sections->clusters);
	bake_add_section(asset, SECTION_EDGE_PLANES, &sections->planes);
	bake_add_section(asset, SECTION_EDGE_FACES, &sections->faces);
	bake_add_section(asset, SECTION_EDGE_SIDES, &sections->sides);
}

void edge_sections_finish(struct edge_sections *sections)
{
	buffer_finish(&sections->edges);
	buffer_finish(&sections->clusters);
	buffer_finish(&sections->planes);
	buffer_finish(&sections->faces);
	buffer_finish(&sections->sides);
}
