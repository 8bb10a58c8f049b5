/* A heap of round puffs on a flat base. */
#pragma once

/*
 * The base runs from x = -1 to 1 at y = 0. Raises `body`, which is positive inside the cloud, and
 * `light`, which is positive where the sun reaches it from the upper left.
 */
void cumulus_survey(float x, float y, int seed, float *body, float *light);
