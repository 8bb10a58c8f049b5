pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)

add_library(stage STATIC
	change.c
	clip_listing.c
	engine.c
	files/library_index.c
	files/watcher.c
	frames/frame_replies.c
	frames/frame_stats.c
	frames/governor.c
	frames/png.c
	frames/scaling.c
	frames/screenshots.c
	library/catalog.c
	library/check.c
	library/disk.c
	library/library.c
	library/listing.c
	library/operations.c
	loader/content.c
	loader/content_files.c
	loader/content_key.c
	loader/loader.c
	planner.c
	slot.c
	stage.c
)
target_link_libraries(stage
	PUBLIC control importer builtin_models render display
	PRIVATE PkgConfig::EGL PkgConfig::ZLIB)
target_compile_definitions(stage PRIVATE EGL_NO_X11)
