pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
find_package(meshoptimizer CONFIG REQUIRED)

# All that rampd and rampctl link.
add_subdirectory(client)
# These run in rampd-import or in the build.
add_subdirectory(readers)
add_subdirectory(flatten)
add_subdirectory(bake)
add_subdirectory(builtin)
