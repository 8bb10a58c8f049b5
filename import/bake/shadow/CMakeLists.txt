target_sources(bake PRIVATE caster.c)
