target_sources(render PRIVATE floor_shadow.c)
