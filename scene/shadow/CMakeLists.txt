target_sources(scene PRIVATE caster.c floor_projection.c shadow_mesh.c)
