add_library(bake STATIC
	affine.c
	raw_image.c
	raw_image_bake.c
	raw_image_channels.c
	raw_model.c
	raw_model_hull.c
	raw_model_mask.c
	raw_model_measure.c
	raw_model_quantize.c
	raw_model_reach.c
	raw_model_skin.c
	raw_rig.c
	sphere.c
)
target_link_libraries(bake PUBLIC scene m)
