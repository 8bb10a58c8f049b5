/*
 * How much of each vertex's sky is hidden by what is near it. Short rays march through voxels of
 * the surface, so a room does not darken what stands in it. Every vertex uses the same directions,
 * so there is no noise, and rays start clear of their own voxel, so a flat or convex surface gets
 * none.
 */
#include "import/bake/occlusion.h"

#include <cglm/cglm.h>
#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

#include "import/bake/vector.h"
#include "scene/animation/poser.h"
#include "scene/asset/asset.h"

/* Lengths are in voxels, of which the model's longest side has this many. */
#define VOXELS 128
#define RAY_STEPS 18
/* More than a voxel's diagonal. */
#define RAY_LIFT 1.8f
#define MARGIN (RAY_STEPS + 6)
#define SIDE (VOXELS + 2 * MARGIN)
#define DIRECTIONS 64
/* Lower rays would graze the facets of a coarse mesh whose normals are smooth. */
#define LEAST_SINE 0.2f
/* A value at a corner would smear over a triangle whose edges are as long as this. */
#define FINE_EDGE 9.0f
#define COARSE_EDGE 16.0f
/* Past this much surface the grid is nearly solid, and filling it would take long. */
#define MOST_SAMPLES (UINT32_C(1) << 25)
#define SMOOTHING_PASSES 2
#define MOST_POSES 3

/* All the vertices at one position, so that values agree across seams and hard edges. */
struct point {
	float position[3], normal[3];
	float longest_edge, area;
	float occlusion, least, sum, weight;
};

struct baking {
	const struct model *model;
	struct point *points;
	size_t point_count;
	/* For each vertex. */
	uint32_t *point_of;
	uint8_t *voxels;
	float directions[DIRECTIONS][3];
};

static size_t voxel_of(const float at[3])
{
	return ((size_t)at[2] * SIDE + (size_t)at[1]) * SIDE + (size_t)at[0];
}

static void triangle_points(const struct baking *baking, const struct model_part *part,
			    uint32_t first, struct point *corners[3])
{
	const uint16_t *indices = baking->model->indices + part->surface.first_index + first;
	for (int i = 0; i < 3; i++)
		corners[i] =
			&baking->points[baking->point_of[part->surface.first_vertex + indices[i]]];
}

/* Parts that move may coincide only in the bind pose, so each is welded by itself. */
static bool weld(struct baking *baking)
{
	const struct model *model = baking->model;
	int16_t(*keys)[4] = calloc(model->vertex_count, sizeof *keys);
	baking->point_of = calloc(model->vertex_count, sizeof *baking->point_of);
	for (size_t i = 0; keys && i < model->part_count; i++) {
		const struct model_range *range = &model->parts[i].surface;
		for (size_t at = range->first_vertex;
		     at < range->first_vertex + range->vertex_count; at++) {
			memcpy(keys[at], model->vertices[at].position, sizeof(int16_t[3]));
			keys[at][3] = (int16_t)(model->parts[i].is_animated ? i + 1 : 0);
		}
	}
	if (keys && baking->point_of)
		baking->point_count =
			meshopt_generateVertexRemap(baking->point_of, NULL, model->vertex_count,
						    keys, model->vertex_count, sizeof *keys);
	free(keys);
	baking->points = calloc(baking->point_count + 1, sizeof *baking->points);
	return baking->point_count > 0 && baking->points;
}

static void place_points(const struct baking *baking, const struct posed_vertex *pose)
{
	const struct model *model = baking->model;
	for (const struct model_part *part = model->parts; part < model->parts + model->part_count;
	     part++)
		for (uint32_t i = 0; i < part->surface.vertex_count; i++) {
			size_t vertex = part->surface.first_vertex + i;
			const int16_t *position = pose && part->is_animated
							  ? pose[part->first_posed + i].position
							  : model->vertices[vertex].position;
			struct point *point = &baking->points[baking->point_of[vertex]];
			*point = (struct point){ .least = point->least };
			for (int axis = 0; axis < 3; axis++)
				point->position[axis] =
					(float)position[axis] * (VOXELS / 2.0f / MODEL_UNIT) +
					SIDE / 2.0f;
		}
}

/* Gives its corners their normals and sizes. Returns its longest edge. */
static float measure_triangle(struct point *const corners[3])
{
	struct vector positions[3];
	for (int i = 0; i < 3; i++)
		positions[i] = VECTOR(corners[i]->position);
	struct vector normal = triangle_normal(positions);
	float longest = 0, area = (float)vector_length(normal);
	for (int i = 0; i < 3; i++)
		longest = fmaxf(longest, (float)vector_length(vector_subtract(
						 positions[i], positions[(i + 1) % 3])));
	for (int i = 0; i < 3; i++) {
		glm_vec3_add(corners[i]->normal,
			     (vec3){ (float)normal.x, (float)normal.y, (float)normal.z },
			     corners[i]->normal);
		corners[i]->longest_edge = fmaxf(corners[i]->longest_edge, longest);
		corners[i]->area += area;
	}
	return longest;
}

/* Returns how many samples it took. They lie close enough to leave no gap. */
static uint32_t fill_voxels(uint8_t *voxels, struct point *const corners[3], float longest_edge)
{
	int steps = (int)(longest_edge * 1.5f) + 1;
	vec3 u, v, at;
	glm_vec3_sub(corners[1]->position, corners[0]->position, u);
	glm_vec3_sub(corners[2]->position, corners[0]->position, v);
	for (int i = 0; i <= steps; i++)
		for (int j = 0; i + j <= steps; j++) {
			for (int axis = 0; axis < 3; axis++)
				at[axis] = corners[0]->position[axis] +
					   (u[axis] * (float)i + v[axis] * (float)j) / (float)steps;
			size_t voxel = voxel_of(at);
			voxels[voxel / 8] |= (uint8_t)(1 << voxel % 8);
		}
	return (uint32_t)((steps + 1) * (steps + 2) / 2);
}

/* False if there is too much of the surface. */
static bool voxelize(const struct baking *baking)
{
	const struct model *model = baking->model;
	uint32_t samples = 0;
	memset(baking->voxels, 0, SIDE * SIDE * SIDE / 8);
	for (const struct model_part *part = model->parts; part < model->parts + model->part_count;
	     part++) {
		bool is_solid = !(model->materials[part->material].flags &
				  (MATERIAL_MASKED | MATERIAL_BLENDED));
		for (uint32_t i = 0; i < part->surface.index_count && samples < MOST_SAMPLES;
		     i += 3) {
			struct point *corners[3];
			triangle_points(baking, part, i, corners);
			float longest = measure_triangle(corners);
			samples += is_solid ? fill_voxels(baking->voxels, corners, longest) : 0;
		}
	}
	return samples < MOST_SAMPLES;
}

/* Weighted by the cosine, as light is, and by nearness. */
static float trace(const struct baking *baking, struct point *point)
{
	float hidden = 0, all = 0;
	vec3 start;
	glm_vec3_normalize(point->normal);
	glm_vec3_copy(point->position, start);
	glm_vec3_muladds(point->normal, RAY_LIFT, start);
	for (int i = 0; i < DIRECTIONS; i++) {
		const float *way = baking->directions[i];
		float sine = way[0] * point->normal[0] + way[1] * point->normal[1] +
			     way[2] * point->normal[2];
		vec3 at = { start[0], start[1], start[2] };
		all += fmaxf(sine - LEAST_SINE, 0);
		for (int step = 0; sine > LEAST_SINE && step < RAY_STEPS; step++) {
			for (int axis = 0; axis < 3; axis++)
				at[axis] += way[axis];
			size_t voxel = voxel_of(at);
			if (baking->voxels[voxel / 8] >> voxel % 8 & 1) {
				hidden += (sine - LEAST_SINE) *
					  (1 - (float)(step * step) / (RAY_STEPS * RAY_STEPS));
				break;
			}
		}
	}
	return all > 0 ? hidden / all : 0;
}

static void smooth(const struct baking *baking)
{
	const struct model *model = baking->model;
	for (const struct model_part *part = model->parts; part < model->parts + model->part_count;
	     part++)
		for (uint32_t i = 0; i < part->surface.index_count; i += 3) {
			struct point *corners[3];
			triangle_points(baking, part, i, corners);
			float sum = corners[0]->occlusion + corners[1]->occlusion +
				    corners[2]->occlusion;
			for (int corner = 0; corner < 3; corner++) {
				corners[corner]->sum += sum;
				corners[corner]->weight += 3;
			}
		}
	for (struct point *point = baking->points; point < baking->points + baking->point_count;
	     point++) {
		point->occlusion = point->sum / fmaxf(point->weight, 1);
		point->sum = point->weight = 0;
	}
}

/* What nearly all of the surface has, as under an artist's own outline shell, is no fold. */
static float find_baseline(const struct baking *baking)
{
	float areas[256] = { 0 }, all = 0, below = 0;
	for (size_t i = 0; i < baking->point_count; i++) {
		areas[(int)(baking->points[i].occlusion * 255)] += baking->points[i].area;
		all += baking->points[i].area;
	}
	int level = 0;
	while (level < 255 && (below += areas[level]) < all / 5)
		level++;
	return (float)level / 255;
}

/* A fold counts only as far as it is there in every pose. */
static void bake_pose(const struct baking *baking, const struct posed_vertex *pose)
{
	place_points(baking, pose);
	bool has_voxels = voxelize(baking);
	struct point *end = baking->points + baking->point_count;
	for (struct point *point = baking->points; has_voxels && point < end; point++)
		if (point->least > 0 && point->longest_edge < COARSE_EDGE)
			point->occlusion = trace(baking, point);
	for (int pass = 0; pass < SMOOTHING_PASSES; pass++)
		smooth(baking);
	float baseline = find_baseline(baking);
	for (struct point *point = baking->points; point < end; point++)
		point->least =
			fminf(point->least,
			      glm_smoothstep(0.04f, 0.7f, point->occlusion - baseline) *
				      glm_smoothstep(COARSE_EDGE, FINE_EDGE, point->longest_edge));
}

static bool bake_poses(struct baking *baking, struct error *error)
{
	/* A Fibonacci spiral spreads them evenly. */
	for (int i = 0; i < DIRECTIONS; i++) {
		double y = 1 - (2.0 * i + 1) / DIRECTIONS, angle = i * M_PI * (3 - sqrt(5));
		glm_vec3_copy((vec3){ (float)(sqrt(1 - y * y) * cos(angle)), (float)y,
				      (float)(sqrt(1 - y * y) * sin(angle)) },
			      baking->directions[i]);
	}
	for (size_t i = 0; i < baking->point_count; i++)
		baking->points[i].least = 1;
	const struct animation *animation = &baking->model->animation;
	if (baking->model->posed_count == 0) {
		bake_pose(baking, NULL);
		return true;
	}
	struct poser *poser = poser_create(baking->model, error);
	for (uint32_t i = 0; poser && i < MOST_POSES; i++) {
		uint32_t clip = (uint32_t)(i * animation->clip_count / MOST_POSES);
		uint64_t time = animation->clips[clip].duration_usec * i / MOST_POSES;
		bake_pose(baking,
			  poser_pose(poser, &(struct clip_mix){ 1, { { clip, 1, time } } }));
	}
	poser_destroy(poser);
	return poser;
}

bool occlusion_bake(struct buffer *asset, struct error *error)
{
	struct model *model = model_create(asset, error);
	if (!model)
		return false;
	struct baking baking = { .model = model, .voxels = malloc(SIDE * SIDE * SIDE / 8) };
	uint8_t *values = malloc(model->vertex_count), any = 0;
	bool is_baked = baking.voxels && values && weld(&baking) && bake_poses(&baking, error);
	for (size_t i = 0; is_baked && i < model->vertex_count; i++)
		any |= values[i] = (uint8_t)lrintf(baking.points[baking.point_of[i]].least * 255);
	if (any)
		asset_add(&model->asset, SECTION_OCCLUSION, values, model->vertex_count);
	is_baked = is_baked && !model->asset.failed;
	if (is_baked) {
		*asset = model->asset;
		model->asset = (struct buffer){ 0 };
	}
	free(values);
	free(baking.voxels);
	free(baking.points);
	free(baking.point_of);
	model_destroy(model);
	return is_baked || error_no_memory(error);
}
