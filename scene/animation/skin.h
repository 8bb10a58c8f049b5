/* Linear blend skinning. Normals follow the blended matrix's cofactors, so any scale is right. */
#pragma once

#include "scene/asset/model.h"

/* Added to a normal's z, so that one that was scaled to nothing still has a direction. */
#define SKIN_NORMAL_BIAS 1e-15f

struct skin_matrix {
	float rows[3][4];
};

/* What the morphs add to a skin_vertex, in its units. The fourths are zero. */
struct skin_offset {
	float position[4], normal[4];
};

struct skin_job {
	const struct skin_matrix *joints;
	const struct skin_vertex *vertices;
	const struct skin_offset *offsets; /* may be NULL */
	/* Positions saturate at MODEL_UNIT. */
	struct posed_vertex *out;
};

/* Poses the vertices from `first` up to `end`. All kernels agree to within one unit. */
typedef void (*skin_kernel)(const struct skin_job *job, size_t first, size_t end);

void skin_scalar(const struct skin_job *job, size_t first, size_t end);
/* Each is built only for a CPU that may have it. */
void skin_sse2(const struct skin_job *job, size_t first, size_t end);
void skin_neon(const struct skin_job *job, size_t first, size_t end);

/* The fastest that this CPU runs. */
skin_kernel skin_choose_kernel(void);
