add_library(builtin STATIC
	images/cumulus.c
	images/meadow.c
	images/noise.c
	images/patterns.c
	images/planet.c
	images/rasterize.c
	images/sprites.c
	images/stars.c
	images/wallpapers.c
	models/shape_file.c
	models/shape_mesh.c
	models/shape_surface.c
)
target_link_libraries(builtin PUBLIC bake)

add_executable(bake_shapes models/bake_shapes.c)
target_link_libraries(bake_shapes PRIVATE builtin)
set_target_properties(bake_shapes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
