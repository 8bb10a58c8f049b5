add_library(bake STATIC
	affine.c
	channels.c
	edges/edges.c
	edges/marks.c
	edges/roughness.c
	edges/shells.c
	edges/weld.c
	edges/write.c
	mask.c
	measure.c
	mipmaps.c
	occlusion.c
	quantize.c
	raw_image.c
	raw_model.c
	raw_rig.c
	reach.c
	skin.c
	sphere.c
)
add_subdirectory(shadow)
target_link_libraries(bake PUBLIC scene m PRIVATE meshoptimizer::meshoptimizer)
