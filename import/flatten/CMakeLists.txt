add_library(flatten STATIC
	raw_scene.c
	raw_scene_clips.c
	raw_scene_flatten.c
	raw_scene_motions.c
	raw_scene_nodes.c
	raw_scene_place.c
	soup.c
	soup_dress.c
	soup_materials.c
	soup_normals.c
	soup_orient.c
	soup_simplify.c
	soup_thin.c
)
target_link_libraries(flatten PUBLIC bake PRIVATE PkgConfig::XXHASH meshoptimizer::meshoptimizer)
