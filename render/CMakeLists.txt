add_library(render STATIC
	gl/device.c
	gl/framebuffer.c
	gl/gpu.c
	gl/gpu_mesh.c
	gl/image_textures.c
	gl/programs.c
	gl/quad.c
	gl/ramp_textures.c
	gl/retry.c
	gl/target.c
	gl/texture_units.c
	gl/variant_trial.c
	gl/variants.c
	lines/draw.c
	lines/lines.c
	lines/shade_colors.c
	model/draw.c
	model/hatching.c
	model/lighting.c
	model/part_surface.c
	model/plan.c
	model/pose_stream.c
	passes/backdrop.c
	passes/model.c
	passes/overlay.c
	passes/present.c
	passes/shadow_map.c
	passes/sky.c
	passes/sprites.c
	renderer.c
)
add_subdirectory(shadow)
target_link_libraries(render PUBLIC scene PkgConfig::GLES2)

set(shader_patterns ${PROJECT_SOURCE_DIR}/shaders/*.vert ${PROJECT_SOURCE_DIR}/shaders/*.frag)
rampd_embed(render vertex_shaders ${PROJECT_SOURCE_DIR}/shaders/*.vert)
rampd_embed(render fragment_shaders ${PROJECT_SOURCE_DIR}/shaders/*.frag)

find_program(GLSLANG glslangValidator)
if(GLSLANG)
	file(GLOB shaders CONFIGURE_DEPENDS ${shader_patterns})
	set(script ${PROJECT_SOURCE_DIR}/toolchain/cmake/ValidateShaders.cmake)
	add_custom_command(OUTPUT shaders.valid
		COMMAND ${CMAKE_COMMAND} -DGLSLANG=${GLSLANG} "-DSHADERS=${shaders}" -P ${script}
		COMMAND ${CMAKE_COMMAND} -E touch shaders.valid
		DEPENDS ${shaders} ${script}
		COMMENT "Validating the shaders"
		VERBATIM)
	target_sources(render PRIVATE shaders.valid)
else()
	message(WARNING "glslangValidator (glslang-tools) is missing: the shaders go unvalidated")
endif()
