target_sources(readers PRIVATE
	clip.c
	material.c
	mesh.c
	mtl.c
	names.c
	texture.c
	three_mf.c
	tree.c
)
target_link_libraries(readers PRIVATE PkgConfig::ZLIB)
