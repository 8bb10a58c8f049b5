add_library(import_fixture STATIC fixture.c)
target_link_libraries(import_fixture PUBLIC importer PkgConfig::CMOCKA)
target_compile_definitions(import_fixture PUBLIC IMPORT_PROGRAM="$<TARGET_FILE:rampd-import>"
	CORPUS="${PROJECT_SOURCE_DIR}/../shared/corpus")
add_dependencies(import_fixture rampd-import)

rampd_unit_test(bake LIBRARIES import_fixture bake)
rampd_unit_test(cache LIBRARIES import_fixture)
rampd_unit_test(ramp_asset LIBRARIES importer)
foreach(name importer model_files)
	rampd_unit_test(${name} STARTS_PROGRAMS LIBRARIES import_fixture)
endforeach()
rampd_unit_test(fixed SOURCES ${PROJECT_SOURCE_DIR}/import/readers/ramp/fixed.c LIBRARIES m)

add_subdirectory(builtin)
add_subdirectory(gltf)
add_subdirectory(image)
