/*
 * The images that import/builtin/images/ computes: X(identifier, name). They are cached by their
 * place in this list, so raise ASSET_VERSION when one moves or changes.
 */
#pragma once

#include "base/embedded.h"

#define BUILTIN_IMAGES(X)                                                                          \
	X(checker, "checker")                                                                      \
	X(clouds, "clouds")                                                                        \
	X(dot, "dot")                                                                              \
	X(flake, "flake")                                                                          \
	X(gradient, "gradient")                                                                    \
	X(grid, "grid")                                                                            \
	X(meadow, "meadow")                                                                        \
	X(planet_clouds, "planet-clouds")                                                          \
	X(planet_day, "planet-day")                                                                \
	X(planet_night, "planet-night")                                                            \
	X(planet_water, "planet-water")                                                            \
	X(spark, "spark")                                                                          \
	X(star, "star")                                                                            \
	X(stars, "stars")                                                                          \
	X(stripes, "stripes")                                                                      \
	X(stripes_smooth, "stripes-smooth")                                                        \
	X(tiles, "tiles")

/* Their names, in that order, as empty files. */
extern const struct embedded_set builtin_images;
