pkg_check_modules(ASSIMP REQUIRED IMPORTED_TARGET assimp)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(IMAGE_DECODERS REQUIRED IMPORTED_TARGET libpng libjpeg libwebp libwebpdemux)
find_package(meshoptimizer CONFIG REQUIRED)

add_library(bake STATIC
	bake/affine.c
	bake/image_draft.c
	bake/raw_image.c
	bake/raw_image_bake.c
	bake/raw_image_channels.c
	bake/raw_model.c
	bake/raw_model_hull.c
	bake/raw_model_mask.c
	bake/raw_model_measure.c
	bake/raw_model_quantize.c
	bake/raw_model_reach.c
	bake/raw_model_skin.c
	bake/raw_rig.c
	bake/sphere.c
	builtin/images/cumulus.c
	builtin/images/easel.c
	builtin/images/generated.c
	builtin/images/meadow.c
	builtin/images/noise.c
	builtin/images/patterns.c
	builtin/images/planet.c
	builtin/images/sprites.c
	builtin/images/stars.c
	builtin/images/wallpapers.c
	flatten/raw_scene.c
)
target_link_libraries(bake PUBLIC scene PRIVATE assets m)

add_library(importer STATIC
	client/cache.c
	client/child.c
	client/companions.c
	client/cube_files.c
	client/file_kind.c
	client/importer.c
	client/job.c
	client/model_format.c
	client/source.c
)
target_link_libraries(importer PUBLIC bake PkgConfig::JANSSON PRIVATE PkgConfig::XXHASH)

# From a reader's scene to meshes. Only rampd-import links it.
add_library(flatten STATIC
	flatten/raw_scene_clips.c
	flatten/raw_scene_flatten.c
	flatten/raw_scene_motions.c
	flatten/raw_scene_nodes.c
	flatten/raw_scene_place.c
	flatten/soup.c
	flatten/soup_dress.c
	flatten/soup_materials.c
	flatten/soup_normals.c
	flatten/soup_orient.c
	flatten/soup_simplify.c
	flatten/soup_thin.c
)
target_link_libraries(flatten PUBLIC bake PRIVATE PkgConfig::XXHASH meshoptimizer::meshoptimizer)

# The decoders. Only rampd-import links them.
add_library(readers STATIC
	readers/assimp/assimp_reader.c
	readers/assimp/model_files.c
	readers/assimp/model_text.c
	readers/assimp/stl.c
	readers/child_self.c
	readers/image/decode.c
	readers/image/exif.c
	readers/image/image_reader.c
	readers/image/jpeg.c
	readers/image/png.c
	readers/image/webp.c
	readers/model_reader.c
	readers/ramp/draft.c
	readers/ramp/fixed.c
	readers/ramp/gradient.c
	readers/ramp/lines.c
	readers/ramp/palette.c
	readers/ramp/ramp_reader.c
	readers/ramp/segment.c
	readers/ramp/strip.c
)
target_link_libraries(readers PUBLIC flatten importer PRIVATE PkgConfig::ASSIMP meshoptimizer::meshoptimizer)
target_link_libraries(readers PRIVATE PkgConfig::IMAGE_DECODERS PkgConfig::XXHASH)
add_subdirectory(readers/assimp)
add_subdirectory(readers/caption)
add_subdirectory(readers/gltf)

add_library(builtin_models STATIC
	builtin/models/builtin_model.c
	builtin/models/shape_file.c
	builtin/models/shape_mesh.c
	builtin/models/shape_surface.c
)
target_include_directories(builtin_models SYSTEM PUBLIC ${CGLM_INCLUDE_DIRS})
target_link_libraries(builtin_models PUBLIC bake scene m)
