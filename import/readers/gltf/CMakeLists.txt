target_sources(readers PRIVATE
	accessor.c
	clip.c
	container.c
	document.c
	draco.c
	gltf.c
	material.c
	mesh.c
	primitive.c
	property.c
	texture.c
	topology.c
	tree.c
	uri.c
	view.c
	vrm.c
)
target_include_directories(readers SYSTEM PRIVATE ${CGLM_INCLUDE_DIRS})
target_link_libraries(readers PRIVATE PkgConfig::JANSSON)
