pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)

# All but main(), so that tests and benchmarks can link it.
add_library(daemon STATIC
	../../stage/changes.c
	../../stage/clip_listing.c
	daemon.c
	../../stage/frames/frame_stats.c
	heap.c
	options.c
	../../stage/frames/png.c
	../../control/store/saver.c
	../../stage/frames/scaling.c
	../../stage/frames/scaling_governor.c
	../../stage/frames/screenshots.c
	../../control/protocol/server.c
	../../stage/stage.c
	status.c
	../../stage/loader/content.c
	../../stage/loader/content_caption.c
	../../stage/loader/content_picture.c
	../../stage/loader/head_start.c
	../../stage/loader/recipe.c
	doctor/account.c
	doctor/board.c
	doctor/doctor.c
	doctor/files.c
	doctor/findings.c
	doctor/screens.c
	../../kiosk/crash_guard.c
	../../kiosk/cue.c
	../../kiosk/player.c
	../../kiosk/playlist_reader.c
	../../kiosk/power.c
	../../kiosk/reloader.c
	../../kiosk/visitor.c
	../../kiosk/visitor_ramp.c
	../../kiosk/watchdog.c
	../../stage/library/library_check.c
	../../stage/library/library_disk.c
	../../stage/library/library_orders.c
	../../stage/library/library_service.c
	../../stage/library/listing.c
	../../stage/library/watch.c
	../../stage/library/watch_survey.c
	modes/bench.c
	modes/bench_machine.c
	modes/offscreen.c
	modes/probe.c
	modes/render_once.c
	modes/shader_check.c
	modes/sheet.c
)
target_link_libraries(daemon
	PUBLIC control importer builtin_models render display input service
	PRIVATE client PkgConfig::EGL PkgConfig::ZLIB)
target_compile_definitions(daemon PRIVATE EGL_NO_X11)

add_executable(rampd main.c)
target_link_libraries(rampd PRIVATE daemon)
add_dependencies(rampd rampd-import)
install(TARGETS rampd)
