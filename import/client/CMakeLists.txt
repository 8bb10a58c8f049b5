add_library(importer STATIC
	cache.c
	child.c
	companions.c
	cube_files.c
	file_kind.c
	importer.c
	job.c
	source.c
)
target_link_libraries(importer PUBLIC scene PkgConfig::JANSSON PRIVATE PkgConfig::XXHASH)

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
	message(FATAL_ERROR "A cross build bakes the built-in models under qemu-user. "
		"Install qemu-user-static, or set CMAKE_CROSSCOMPILING_EMULATOR.")
endif()
add_library(builtin_models STATIC builtin_model.c)
target_link_libraries(builtin_models PUBLIC scene)
file(GLOB shape_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/assets/models/*.shapes)
set(baked_files "")
foreach(shapes IN LISTS shape_files)
	cmake_path(GET shapes STEM LAST_ONLY name)
	set(baked ${CMAKE_CURRENT_BINARY_DIR}/${name}.baked)
	add_custom_command(OUTPUT ${baked} COMMAND bake_shapes ${shapes} ${baked}
		DEPENDS bake_shapes ${shapes} COMMENT "Baking ${name}" VERBATIM)
	list(APPEND baked_files ${baked})
endforeach()
rampd_embed(builtin_models baked_models ${baked_files})
