/*
 * Tells a scan's noise from form. On a noisy surface, points that stand above their neighbours lie
 * among points that stand below theirs; on a modelled one, whole regions curve the same way.
 */
#include <stdlib.h>

#include "import/bake/edges/mesh.h"

#define BLUR_PASSES 6
/* The bend at a point, in radians, from which noise begins to count and at which it does fully. */
#define QUIET_BEND 0.015f
#define NOISY_BEND 0.035f
/* Facets longer than this are the model's form, however they lie. */
#define LONGEST_NOISE (0.08f * MODEL_UNIT)
/* How far behind a bump of noise the surface may be, in lengths of a side. */
#define NOISE_DEPTH 5
#define LEAST_NOISY_FACES 1000

struct sample {
	/* The mean bend of the sides that meet here, apart by its sign, and their mean length. */
	float bump, pit, length, weight;
};

static void add_sample(struct sample *to, const struct sample *from)
{
	to->bump += from->bump;
	to->pit += from->pit;
	to->length += from->length;
	to->weight += from->weight;
}

static struct sample mean_of(struct sample sum)
{
	float scale = sum.weight > 0 ? 1 / sum.weight : 0;
	return (struct sample){ sum.bump * scale, sum.pit * scale, sum.length * scale, 1 };
}

static void sample_sides(const struct edge_mesh *mesh, struct sample *samples)
{
	for (uint32_t side = 0; side < 3 * mesh->face_count; side++) {
		if (side_twin(mesh, side) == NO_SIDE || side_twin(mesh, side) < side)
			continue;
		struct sample own = { (float)side_bend(mesh, side), 0,
				      (float)vector_length(side_vector(mesh, side)), 1 };
		/* A machined corner is not noise, and would outweigh all that is near it. */
		own.bump = fabsf(own.bump) > 1.2f ? 0 : own.bump;
		add_sample(&samples[side_point(mesh, side, 0)], &own);
		add_sample(&samples[side_point(mesh, side, 1)], &own);
	}
	for (struct sample *at = samples; at < samples + mesh->point_count; at++) {
		*at = mean_of(*at);
		at->pit = MAX(-at->bump, 0);
		at->bump = MAX(at->bump, 0);
	}
}

/* Sums at each point, as `bump`, how far its faces join a bump to a pit. */
static void keep_alternation(const struct edge_mesh *mesh, struct sample *samples,
			     struct sample *sums)
{
	for (const struct mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count;
	     face++) {
		struct sample most = { .weight = 1 };
		for (size_t i = 0; i < 3; i++) {
			const struct sample *corner = &samples[face->points[i]];
			most.bump = MAX(most.bump, corner->bump);
			most.pit = MAX(most.pit, corner->pit);
			most.length += corner->length / 3;
		}
		/* Capped, so that one deep fold cannot pass for a field of noise. */
		most.bump = MIN(MIN(most.bump, most.pit), 2 * NOISY_BEND);
		for (size_t i = 0; i < 3; i++)
			add_sample(&sums[face->points[i]], &most);
	}
}

static void blur(const struct edge_mesh *mesh, const struct sample *samples, struct sample *sums)
{
	for (const struct mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count;
	     face++) {
		struct sample sum = samples[face->points[0]];
		add_sample(&sum, &samples[face->points[1]]);
		add_sample(&sum, &samples[face->points[2]]);
		for (size_t i = 0; i < 3; i++)
			add_sample(&sums[face->points[i]], &sum);
	}
}

/* Small turned or carved details can look like noise, but they do not cover a whole shell. */
static void keep_noisy_shells(struct edge_mesh *mesh)
{
	struct mesh_face *end = mesh->faces + mesh->face_count;
	for (const struct mesh_face *face = mesh->faces; face < end; face++) {
		mesh->shells[face->shell].face_count++;
		mesh->shells[face->shell].rough_count +=
			mesh->points[face->points[0]].roughness > 0;
	}
	for (const struct mesh_face *face = mesh->faces; face < end; face++) {
		const struct mesh_shell *shell = &mesh->shells[face->shell];
		bool is_noisy = shell->rough_count > MAX(LEAST_NOISY_FACES, shell->face_count / 2);
		for (size_t i = 0; !is_noisy && i < 3; i++)
			mesh->points[face->points[i]].roughness = 0;
	}
}

bool mesh_measure_roughness(struct edge_mesh *mesh)
{
	struct sample *samples = calloc(2 * (size_t)mesh->point_count + 1, sizeof *samples);
	if (!samples)
		return false;
	struct sample *sums = samples + mesh->point_count;
	sample_sides(mesh, samples);
	for (int pass = 0; pass <= BLUR_PASSES; pass++) {
		if (pass == 0)
			keep_alternation(mesh, samples, sums);
		else
			blur(mesh, samples, sums);
		for (uint32_t i = 0; i < mesh->point_count; i++) {
			samples[i] = mean_of(sums[i]);
			sums[i] = (struct sample){ 0 };
		}
	}
	for (uint32_t i = 0; i < mesh->point_count; i++) {
		float noise = (samples[i].bump - QUIET_BEND) / (NOISY_BEND - QUIET_BEND);
		float fine = 3 - 2 * samples[i].length / LONGEST_NOISE;
		mesh->points[i].roughness =
			CLAMP(noise, 0, 1) * CLAMP(fine, 0, 1) * NOISE_DEPTH * samples[i].length;
	}
	keep_noisy_shells(mesh);
	free(samples);
	return true;
}
