pkg_check_modules(DECODERS REQUIRED IMPORTED_TARGET assimp libpng libjpeg libwebp libwebpdemux)
pkg_check_modules(TYPE REQUIRED IMPORTED_TARGET fontconfig freetype2 fribidi harfbuzz)
# Debian 12 keeps this one outside the CPU's own folder, where a cross pkg-config does not look.
find_library(UNIBREAK_LIBRARY unibreak REQUIRED)

add_library(readers STATIC
	assimp/clip.c
	assimp/material.c
	assimp/mesh.c
	assimp/model_files.c
	assimp/model_text.c
	assimp/mtl.c
	assimp/names.c
	assimp/reader.c
	assimp/stl.c
	assimp/texture.c
	assimp/three_mf.c
	assimp/tree.c
	caption/canvas.c
	caption/caption.c
	caption/fonts.c
	caption/letters.c
	caption/lines.c
	caption/shaping.c
	child_self.c
	gltf/accessor.c
	gltf/clip.c
	gltf/container.c
	gltf/document.c
	gltf/draco.c
	gltf/gltf.c
	gltf/material.c
	gltf/mesh.c
	gltf/primitive.c
	gltf/property.c
	gltf/texture.c
	gltf/topology.c
	gltf/tree.c
	gltf/uri.c
	gltf/view.c
	gltf/vrm.c
	image/decode.c
	image/exif.c
	image/jpeg.c
	image/png.c
	image/reader.c
	image/webp.c
	model_reader.c
	ramp/fixed.c
	ramp/gradient.c
	ramp/palette.c
	ramp/raw_ramp.c
	ramp/reader.c
	ramp/segment.c
	ramp/strip.c
	source_reader.c
)
target_link_libraries(readers
	PUBLIC builtin flatten importer
	PRIVATE PkgConfig::DECODERS PkgConfig::TYPE PkgConfig::XXHASH PkgConfig::ZLIB
		meshoptimizer::meshoptimizer ${UNIBREAK_LIBRARY})
