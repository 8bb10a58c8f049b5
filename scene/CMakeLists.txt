add_library(scene STATIC
	animation/animation.c
	animation/channel.c
	animation/clip.c
	animation/playback.c
	animation/poser.c
	animation/skeleton.c
	animation/skin.c
	asset/asset.c
	asset/bounds.c
	asset/edges.c
	asset/image.c
	asset/model.c
	asset/ramp_asset.c
	asset/scaler.c
	camera.c
	camera_pose.c
	color.c
	gesture.c
	phase.c
	profile.c
	ramp/gradient.c
	ramp/hatch.c
	ramp/material_ramps.c
	ramp/ramp.c
	ramp/ramp_fade.c
	ramp/ramp_text.c
	ramp/tint.c
	scene.c
	schedule.c
	schedule_text.c
	screen.c
	settings.c
	visit.c
)
add_subdirectory(shadow)
target_link_libraries(scene PUBLIC base assets)
target_include_directories(scene SYSTEM PUBLIC ${CGLM_INCLUDE_DIRS})
# malloc on 32-bit ARM aligns to 8 bytes, not to the 16 that cglm would assume.
target_compile_definitions(scene PUBLIC CGLM_ALL_UNALIGNED)

# The compiler's own target decides, as Raspberry Pi OS builds for ARMv6 even on a later CPU.
include(CheckCSourceCompiles)
function(check_target name condition)
	check_c_source_compiles("#if !(${condition})\n#error\n#endif\nint main(void) { return 0; }" ${name})
endfunction()
check_target(TARGET_HAS_SSE2 "__SSE2__")
check_target(TARGET_IS_ARM64 "__aarch64__")
check_target(TARGET_IS_ARMV7 "__arm__ && __ARM_ARCH >= 7 && __ARM_PCS_VFP")
if(TARGET_HAS_SSE2)
	target_sources(scene PRIVATE animation/skin_sse2.c)
	target_compile_definitions(scene PRIVATE HAVE_SKIN_SSE2)
elseif(TARGET_IS_ARM64 OR TARGET_IS_ARMV7)
	target_sources(scene PRIVATE animation/skin_neon.c)
	target_compile_definitions(scene PRIVATE HAVE_SKIN_NEON)
endif()
if(TARGET_IS_ARMV7)
	set_source_files_properties(animation/skin_neon.c PROPERTIES COMPILE_OPTIONS -mfpu=neon)
endif()
add_subdirectory(lines)
