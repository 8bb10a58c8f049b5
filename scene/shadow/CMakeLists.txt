target_sources(scene PRIVATE footprint.c)
