pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)

# All but main(), so that tests and benchmarks can link it.
add_library(daemon STATIC
	daemon.c
	doctor/account.c
	doctor/board.c
	doctor/doctor.c
	doctor/findings.c
	doctor/screens.c
	heap.c
	modes/bench.c
	modes/offscreen.c
	modes/probe.c
	modes/render_once.c
	modes/shader_check.c
	modes/sheet.c
	options.c
	status.c
)
target_link_libraries(daemon PUBLIC kiosk PRIVATE client PkgConfig::EGL)
target_compile_definitions(daemon PRIVATE EGL_NO_X11)

add_executable(rampd main.c)
target_link_libraries(rampd PRIVATE daemon)
add_dependencies(rampd rampd-import)
install(TARGETS rampd)
