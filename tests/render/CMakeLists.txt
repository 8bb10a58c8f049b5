# The test itself defines the GL functions, so the render library and GLES stay out.
rampd_unit_test(texture_units SOURCES ${PROJECT_SOURCE_DIR}/render/gl/texture_units.c)

if(NOT CMAKE_CROSSCOMPILING)
	rampd_unit_test(no_memory LIBRARIES render display builtin_models)
	target_compile_definitions(test_no_memory PRIVATE EGL_NO_X11)
	foreach(name glBufferData glGetError glRenderbufferStorage glTexImage2D log_warning)
		target_link_options(test_no_memory PRIVATE -Wl,--wrap=${name})
	endforeach()
endif()

rampd_unit_test(variants STARTS_PROGRAMS SOURCES ${PROJECT_SOURCE_DIR}/render/gl/variants.c)
target_compile_definitions(test_variants PRIVATE
	PREPROCESSOR="${CMAKE_C_COMPILER} -E -P -x c -" SHADER_FOLDER="${PROJECT_SOURCE_DIR}/shaders")

rampd_unit_test(lines LIBRARIES bake)
