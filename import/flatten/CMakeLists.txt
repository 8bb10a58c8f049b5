add_library(flatten STATIC
	clips.c
	flatten.c
	metal.c
	motions.c
	nodes.c
	place.c
	raw_scene.c
	soup/attributes.c
	soup/materials.c
	soup/normals.c
	soup/orient.c
	soup/simplify.c
	soup/soup.c
	soup/thin.c
)
target_link_libraries(flatten PUBLIC bake PRIVATE PkgConfig::XXHASH meshoptimizer::meshoptimizer)
