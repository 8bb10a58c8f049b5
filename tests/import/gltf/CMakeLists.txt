find_package(meshoptimizer CONFIG REQUIRED)
pkg_check_modules(PNG_WRITER REQUIRED IMPORTED_TARGET libpng)

add_library(gltf_sample STATIC sample.c)
target_link_libraries(gltf_sample PUBLIC readers import_fixture PkgConfig::JANSSON
	PRIVATE PkgConfig::PNG_WRITER)

foreach(name gltf_animation gltf_files gltf_geometry gltf_materials)
	rampd_unit_test(${name} LIBRARIES gltf_sample meshoptimizer::meshoptimizer)
endforeach()
