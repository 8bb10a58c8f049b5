pkg_check_modules(TYPE REQUIRED IMPORTED_TARGET fontconfig freetype2 fribidi harfbuzz)
# Debian 12 keeps this one outside the CPU's own folder, where a cross pkg-config does not look.
find_library(UNIBREAK_LIBRARY unibreak REQUIRED)

target_sources(readers PRIVATE
	canvas.c
	caption.c
	fonts.c
	letters.c
	lines.c
	shaping.c
)
target_link_libraries(readers PRIVATE PkgConfig::TYPE ${UNIBREAK_LIBRARY} m)
