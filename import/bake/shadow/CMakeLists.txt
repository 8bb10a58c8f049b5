target_sources(bake PRIVATE caster.c caster_gather.c caster_opacity.c caster_prune.c
	caster_topology.c)
target_link_libraries(bake PRIVATE meshoptimizer::meshoptimizer)
