# Objects, not an archive: each definition must be in the program to displace a shared library's.
function(add_fake_drm name)
	add_library(${name} OBJECT board.c check.c commit.c device.c egl.c gbm.c query.c udev.c vt.c
		${ARGN})
	target_link_libraries(${name} PUBLIC base PkgConfig::SYSTEMD ${DRM_LINK_LIBRARIES})
	target_include_directories(${name} SYSTEM PUBLIC ${DRM_INCLUDE_DIRS})
	target_compile_definitions(${name} PRIVATE EGL_NO_X11)
	target_link_options(${name} INTERFACE LINKER:--wrap=open,--wrap=open64,--wrap=close)
endfunction()

add_fake_drm(fake_drm loop.c)

add_fake_drm(fake_drm_live live/llvmpipe.c live/loop.c live/remote.c)
target_link_libraries(fake_drm_live PUBLIC PkgConfig::GLES2 PkgConfig::JANSSON ${CMAKE_DL_LIBS})
target_link_options(fake_drm_live INTERFACE LINKER:--wrap=glGetString)
