pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# rampd_unit_test(NAME [STARTS_PROGRAMS] [SOURCES ...] [LIBRARIES ...]) builds test_NAME.c and runs
# it as unit.NAME. One that starts our programs is skipped in a cross build.
function(rampd_unit_test name)
	cmake_parse_arguments(PARSE_ARGV 1 TEST STARTS_PROGRAMS "" "SOURCES;LIBRARIES")
	add_executable(test_${name} test_${name}.c ${TEST_SOURCES})
	target_link_libraries(test_${name} PRIVATE ${TEST_LIBRARIES} base PkgConfig::CMOCKA)
	if(TEST_STARTS_PROGRAMS AND CMAKE_CROSSCOMPILING)
		add_test(NAME unit.${name} COMMAND ${CMAKE_COMMAND} -E echo
			"skipped: an emulated test cannot start another cross-built program")
		set_tests_properties(unit.${name} PROPERTIES SKIP_REGULAR_EXPRESSION ^skipped)
	else()
		add_test(NAME unit.${name} COMMAND test_${name})
	endif()
	set_tests_properties(unit.${name} PROPERTIES LABELS unit TIMEOUT 120)
endfunction()

pkg_check_modules(DRM REQUIRED libdrm)
add_subdirectory(fake-drm)
# Unit tests lie in folders that mirror the sources'.
foreach(folder app base control import kiosk platform/display platform/socket render scene stage)
	add_subdirectory(${folder})
endforeach()

add_subdirectory(bench)
add_subdirectory(daemon)
add_subdirectory(fake-input)
add_subdirectory(fuzz)
add_subdirectory(soak)

# It stands in front of the sanitizers' own allocator, so it runs before they have started.
add_library(gl_counter MODULE support/gl_counter.c)
target_compile_options(gl_counter PRIVATE -fno-sanitize=all)
target_link_libraries(gl_counter PRIVATE PkgConfig::GLES2)
set_target_properties(gl_counter PROPERTIES PREFIX "")

add_subdirectory(cross)
add_subdirectory(drivers)

# Each file of these folders is one ctest, so that they share the cores. Debian's own Python has the
# packages, whichever is first on PATH.
find_program(PYTHON python3 HINTS /usr/bin)
if(NOT CMAKE_CROSSCOMPILING)
	file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
		pixel/test_*.py e2e/test_*.py daemon/test_*.py release/test_*.py)
	foreach(suite IN LISTS suites)
		string(REGEX REPLACE "/test_(.*)\\.py" ".\\1" name ${suite})
		cmake_path(GET suite PARENT_PATH label)
		add_test(NAME ${name} COMMAND ${PYTHON} -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/${suite})
		set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 900
			ENVIRONMENT RAMPD_BUILD_DIR=${PROJECT_BINARY_DIR})
	endforeach()
endif()
