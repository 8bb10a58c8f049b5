# Built with the tests so that they cannot rot, and run only by ./dev bench.
add_library(bench_measure STATIC measure.c)
target_link_libraries(bench_measure PUBLIC daemon PkgConfig::GLES2)
add_custom_target(bench DEPENDS rampd bench_first_frame)
foreach(program draw_rampd draw_textbook draw_textures load_model)
	add_executable(${program} ${program}.c)
	target_link_libraries(${program} PRIVATE bench_measure)
	# Beside rampd-import, which some of them start.
	set_target_properties(${program} PROPERTIES
		RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} PREFIX bench_)
	add_dependencies(bench ${program})
endforeach()

foreach(program lines skin)
	add_executable(bench_${program} ${program}.c)
	target_link_libraries(bench_${program} PRIVATE scene)
	set_target_properties(bench_${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
	add_dependencies(bench bench_${program})
endforeach()

pkg_check_modules(BENCH_DRM REQUIRED libdrm)
add_library(bench_first_frame MODULE first_frame.c)
target_include_directories(bench_first_frame SYSTEM PRIVATE ${BENCH_DRM_INCLUDE_DIRS})
set_target_properties(bench_first_frame PROPERTIES
	LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} PREFIX "")
