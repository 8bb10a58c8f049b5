# The test itself defines the GL functions, so the render library and GLES stay out.
rampd_unit_test(texture_units SOURCES ${PROJECT_SOURCE_DIR}/render/gl/texture_units.c)

rampd_unit_test(variants STARTS_PROGRAMS SOURCES ${PROJECT_SOURCE_DIR}/render/gl/variants.c)
target_compile_definitions(test_variants PRIVATE
	PREPROCESSOR="${CMAKE_C_COMPILER} -E -P -x c -" SHADER_FOLDER="${PROJECT_SOURCE_DIR}/shaders")
