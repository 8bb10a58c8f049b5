pkg_check_modules(DRM REQUIRED IMPORTED_TARGET libdrm>=2.4.112)
pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)
pkg_check_modules(GBM REQUIRED IMPORTED_TARGET gbm>=21.3)

add_library(display STATIC
	display/display.c display/choice.c display/egl.c display/headless.c display/pacer.c
	display/kms/atomic.c display/kms/card.c display/kms/console.c display/kms/fallback.c display/kms/frames.c display/kms/gpu.c display/kms/holder.c
	display/kms/kms.c display/kms/legacy.c display/kms/mode.c display/kms/plane.c display/kms/probe.c
	display/kms/scanout.c display/kms/state.c display/kms/survey.c display/kms/swapchain.c display/kms/vt.c)
target_link_libraries(display
	PUBLIC base PkgConfig::SYSTEMD
	PRIVATE PkgConfig::DRM PkgConfig::EGL PkgConfig::GBM PkgConfig::GLES2 m)
target_compile_definitions(display PRIVATE EGL_NO_X11)

add_library(service STATIC
	socket/client.c
	socket/listener.c
	socket/loop.c
	socket/queue.c
	socket/server.c
)
target_link_libraries(service PUBLIC base PkgConfig::SYSTEMD)

# Only libinput's headers: the library itself is loaded when input is turned on.
pkg_check_modules(LIBINPUT REQUIRED libinput>=1.19)
add_library(input STATIC input/input.c input/library.c input/reader.c)
target_include_directories(input SYSTEM PRIVATE ${LIBINPUT_INCLUDE_DIRS})
target_link_libraries(input PUBLIC base PkgConfig::SYSTEMD PRIVATE ${CMAKE_DL_LIBS})
