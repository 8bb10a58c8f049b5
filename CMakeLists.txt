cmake_minimum_required(VERSION 3.25)
project(rampd VERSION 0.2.0 LANGUAGES C
	DESCRIPTION "Toon-shaded 3D models on a bare display")

option(RAMPD_TESTS "Build the tests" ON)
option(RAMPD_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(RAMPD_FUZZ "Build the libFuzzer targets; needs clang" OFF)

include(GNUInstallDirs)
include(toolchain/cmake/Compiler.cmake)
include(toolchain/cmake/Embed.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(CGLM REQUIRED cglm)
pkg_check_modules(GLES2 REQUIRED IMPORTED_TARGET glesv2)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(SYSTEMD REQUIRED IMPORTED_TARGET libsystemd)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)

# Programs land side by side, where rampd finds rampd-import without being installed.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(base)
add_subdirectory(assets)
add_subdirectory(scene)
add_subdirectory(import)
add_subdirectory(render)
add_subdirectory(platform)
add_subdirectory(control)
add_subdirectory(stage)
add_subdirectory(kiosk)
add_subdirectory(app)
add_subdirectory(systemd)
add_subdirectory(docs/man)

if(RAMPD_TESTS)
	enable_testing()
	add_subdirectory(tests)
endif()
