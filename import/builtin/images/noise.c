#include "import/builtin/images/noise.h"

/* Makes every coordinate positive, so that a cast rounds down: ARMv6 has no floor instruction. */
#define LATTICE_BIAS 256

static uint32_t scramble(int x, int y, int z)
{
	uint32_t bits =
		(uint32_t)x * 0x8da6b343u + (uint32_t)y * 0xd8163841u + (uint32_t)z * 0xcb1ab31fu;
	bits = (bits ^ bits >> 15) * 0x2c1b3c6du;
	bits = (bits ^ bits >> 12) * 0x297a2d39u;
	return bits ^ bits >> 15;
}

/* Six of the bits, from -1 to 1. */
static float signed_part(uint32_t bits, int which)
{
	return (float)(int)(bits >> 6 * which & 63) * (2.0f / 63) - 1;
}

float noise_pick(int index, int seed)
{
	return (float)(scramble(index, seed, 1) >> 8) / (1 << 24);
}

struct cell {
	int x, y, z;
	/* From its lowest corner. */
	struct direction offset;
};

static struct cell find_cell(struct direction at, float frequency, float shift)
{
	float x = at.x * frequency + shift, y = at.y * frequency + shift,
	      z = at.z * frequency + shift;
	struct cell cell = { .x = (int)x, .y = (int)y, .z = (int)z };
	cell.offset = (struct direction){ x - (float)cell.x, y - (float)cell.y, z - (float)cell.z };
	return cell;
}

static float blend(float from, float to, float part)
{
	return from + (to - from) * part * part * (3 - 2 * part);
}

static inline float corner(const struct cell *cell, int x, int y, int z)
{
	uint32_t bits = scramble(cell->x + x, cell->y + y, cell->z + z);
	return signed_part(bits, 0) * (cell->offset.x - (float)x) +
	       signed_part(bits, 1) * (cell->offset.y - (float)y) +
	       signed_part(bits, 2) * (cell->offset.z - (float)z);
}

static inline float side(const struct cell *cell, int z)
{
	return blend(blend(corner(cell, 0, 0, z), corner(cell, 1, 0, z), cell->offset.x),
		     blend(corner(cell, 0, 1, z), corner(cell, 1, 1, z), cell->offset.x),
		     cell->offset.y);
}

float noise_fractal(struct direction at, float frequency, int octaves, int seed)
{
	float sum = 0, weight = 1.5f;
	for (int octave = 0; octave < octaves; octave++) {
		struct cell cell = find_cell(at, frequency, LATTICE_BIAS + 0.37f * (float)octave);
		cell.z += 1000 * seed;
		sum += weight * blend(side(&cell, 0), side(&cell, 1), cell.offset.z);
		frequency *= 2.1f;
		weight *= 0.5f;
	}
	return sum;
}

struct speck noise_speck(struct direction at, float frequency)
{
	struct cell cell = find_cell(at, frequency, LATTICE_BIAS);
	uint32_t bits = scramble(cell.x, cell.y, cell.z);
	float x = cell.offset.x - 0.5f + signed_part(bits, 0) / 4,
	      y = cell.offset.y - 0.5f + signed_part(bits, 1) / 4,
	      z = cell.offset.z - 0.5f + signed_part(bits, 2) / 4;
	return (struct speck){ x * x + y * y + z * z, (signed_part(bits, 3) + 1) / 2,
			       (signed_part(bits, 4) + 1) / 2 };
}
