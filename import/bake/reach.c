/*
 * Finds how far a model reaches by playing its clips. The work is bounded: a dense mesh is thinned
 * to a vertex for each small cell, and a long clip to fewer moments. MARGIN covers both.
 */
#include <stdlib.h>

#include "base/clock.h"
#include "import/bake/steps.h"
#include "scene/animation/skeleton.h"

#define MARGIN (MODEL_UNIT / 50.0)
#define MOST_UNTHINNED 8192
#define CELLS 96
#define MOMENTS_PER_SECOND 60
#define FEWEST_MOMENTS 4
/* However long a clip is, what it does between its keys is no more intricate. */
#define MOST_EVEN_STEPS 4096
/* Vertices posed in one pass over all the clips. */
#define WORK 8000000
/* A clip is framed by itself if it needs less than this share of the whole model's radius. */
#define OWN_FRAMING_SHARE 0.8

struct probe {
	uint64_t key;
	size_t order;
	const struct raw_vertex *vertex;
};

static int compare_keys(uint64_t a, uint64_t b)
{
	return (a > b) - (a < b);
}

static int compare_probes(const void *left, const void *right)
{
	const struct probe *a = left, *b = right;
	return a->key != b->key ? compare_keys(a->key, b->key) : compare_keys(a->order, b->order);
}

static int compare_times(const void *left, const void *right)
{
	return compare_keys(*(const uint64_t *)left, *(const uint64_t *)right);
}

static uint64_t cell_key(const struct raw_rig *rig, const struct box *box,
			 const struct raw_vertex *vertex)
{
	const struct raw_motion *motion = raw_rig_motion(rig, vertex);
	double side = box_longest_side(box);
	struct vector cell = vector_scale(vector_subtract(VECTOR(vertex->position), box->low),
					  side > 0 ? CELLS / side : 0);
	return (uint64_t)cell.x | (uint64_t)cell.y << 8 | (uint64_t)cell.z << 16 |
	       (uint64_t)motion->joints[0] << 24 | (uint64_t)motion->delta_count << 40;
}

static void thin_probes(struct reach *reach, const struct box *box)
{
	struct probe *probes = BUFFER_ITEMS(&reach->probes, struct probe);
	size_t count = BUFFER_COUNT(&reach->probes, struct probe), kept = 0;
	if (count <= MOST_UNTHINNED)
		return;
	for (size_t i = 0; i < count; i++)
		probes[i].key = cell_key(reach->rig, box, probes[i].vertex);
	qsort(probes, count, sizeof *probes, compare_probes);
	for (size_t i = 0; i < count; i++)
		if (kept == 0 || probes[i].key != probes[kept - 1].key)
			probes[kept++] = probes[i];
	buffer_truncate(&reach->probes, kept * sizeof *probes);
}

static void choose_probes(struct reach *reach, const struct raw_model *model)
{
	struct box box = BOX_EMPTY;
	for (size_t i = 0; i < BUFFER_COUNT(&model->meshes, struct raw_mesh); i++) {
		const struct buffer *list =
			&BUFFER_ITEMS(&model->meshes, struct raw_mesh)[i].vertices;
		for (size_t at = 0; at < BUFFER_COUNT(list, struct raw_vertex); at++) {
			struct probe probe = { .order = reach->probes.size,
					       .vertex =
						       BUFFER_ITEMS(list, struct raw_vertex) + at };
			box_include(&box, VECTOR(probe.vertex->position));
			buffer_append(&reach->probes, &probe, sizeof probe);
		}
	}
	thin_probes(reach, &box);
}

static struct vector pose_point(const struct reach *reach, const struct raw_vertex *vertex)
{
	const struct raw_motion *motion = raw_rig_motion(reach->rig, vertex);
	struct vector at = VECTOR(vertex->position);
	for (size_t i = 0; i < motion->delta_count; i++) {
		const struct raw_morph_delta *delta = raw_rig_delta(reach->rig, motion, i);
		at = vector_add(at, vector_scale(VECTOR(delta->position),
						 reach->skeleton.pose.weights[delta->morph]));
	}
	double sum[3] = { 0 };
	for (size_t i = 0; i < 4 && motion->weights[i] > 0; i++)
		for (size_t axis = 0; axis < 3; axis++) {
			const float *row = reach->skeleton.joints[motion->joints[i]].rows[axis];
			sum[axis] += motion->weights[i] * (vector_dot(VECTOR(row), at) + row[3]);
		}
	return vector_scale(VECTOR(sum), 1.0 / SKIN_WEIGHT_ONE);
}

/* Every key, where motion turns back, and even steps between. In order, each once. */
static size_t list_moments(struct reach *reach, const struct animation_clip *clip, size_t most)
{
	const struct animation *animation = &reach->animation;
	struct buffer *moments = &reach->moments;
	buffer_truncate(moments, 0);
	uint64_t steps = MIN(clip->duration_usec * MOMENTS_PER_SECOND / USEC_PER_SEC + 1, most);
	steps = MIN(steps, MOST_EVEN_STEPS);
	for (uint64_t i = 0; i <= steps; i++)
		buffer_append(moments, &(uint64_t){ clip->duration_usec * i / steps },
			      sizeof(uint64_t));
	for (size_t i = 0; i < clip->channel_count; i++) {
		const struct animation_channel *channel =
			&animation->channels[clip->first_channel + i];
		buffer_append(moments, animation->times_usec + channel->first_time,
			      channel->key_count * sizeof(uint64_t));
	}
	if (moments->failed)
		return 0;
	uint64_t *times = BUFFER_ITEMS(moments, uint64_t);
	size_t count = BUFFER_COUNT(moments, uint64_t), kept = 1;
	qsort(times, count, sizeof *times, compare_times);
	for (size_t i = 1; i < count; i++)
		if (times[i] != times[kept - 1])
			times[kept++] = times[i];
	return kept;
}

typedef void (*point_visitor)(void *data, struct vector point);

static void play_clip(struct reach *reach, uint32_t clip, point_visitor visit, void *data)
{
	const struct animation *animation = &reach->animation;
	size_t probes = BUFFER_COUNT(&reach->probes, struct probe);
	size_t cost = probes + 4 * (animation->node_count + animation->joint_count);
	size_t most = MAX(WORK / cost / animation->clip_count, FEWEST_MOMENTS);
	size_t count = list_moments(reach, &animation->clips[clip], most), taken = MIN(count, most);
	for (size_t i = 0; i < taken; i++) {
		size_t moment = (size_t)((uint64_t)i * (count - 1) / MAX(taken - 1, 1));
		uint64_t time = BUFFER_ITEMS(&reach->moments, uint64_t)[moment];
		skeleton_pose(&reach->skeleton, &(struct clip_mix){ 1, { { clip, 1, time } } });
		for (size_t at = 0; at < probes; at++) {
			struct vector point = pose_point(
				reach, BUFFER_ITEMS(&reach->probes, struct probe)[at].vertex);
			if (vector_is_finite(point))
				visit(data, point);
		}
	}
}

static void visit_for_box(void *box, struct vector point)
{
	box_include(box, point);
}

bool reach_init(struct reach *reach, const struct raw_model *model, struct box *box)
{
	*reach = (struct reach){ .rig = &model->rig, .animation = raw_rig_view(&model->rig) };
	size_t count = reach->animation.clip_count + EXTRA_CLIP_COUNT;
	choose_probes(reach, model);
	reach->boxes = calloc(count, sizeof *reach->boxes);
	if (!skeleton_init(&reach->skeleton, &reach->animation) || !reach->boxes)
		return false;
	for (uint32_t clip = 0; clip < count; clip++) {
		reach->boxes[clip] = BOX_EMPTY;
		play_clip(reach, clip, visit_for_box, &reach->boxes[clip]);
		if (vector_is_finite(reach->boxes[clip].low)) {
			box_include(box, reach->boxes[clip].low);
			box_include(box, reach->boxes[clip].high);
		}
	}
	double spare = box_longest_side(box) / 2 * MARGIN / (MODEL_UNIT - MARGIN);
	box->low = vector_subtract(box->low, (struct vector){ spare, spare, spare });
	box->high = vector_add(box->high, (struct vector){ spare, spare, spare });
	return !reach->probes.failed && !reach->moments.failed;
}

void reach_finish(struct reach *reach)
{
	skeleton_finish(&reach->skeleton);
	buffer_finish(&reach->probes);
	buffer_finish(&reach->moments);
	free(reach->boxes);
}

struct sweep {
	const struct frame *frame;
	struct model_info *whole, *own;
};

static struct vector to_model(const struct frame *frame, struct vector point)
{
	return vector_scale(frame_apply(frame, point), MODEL_UNIT);
}

static void visit_for_sweep(void *data, struct vector point)
{
	const struct sweep *sweep = data;
	point = to_model(sweep->frame, point);
	measure_point(sweep->whole, point);
	measure_point(sweep->own, point);
}

static struct model_info bounds_of_box(const struct frame *frame, const struct box *box,
				       double margin)
{
	struct model_info bounds = { 0 };
	if (!vector_is_finite(box->low))
		return bounds;
	struct vector centre = to_model(frame, box_centre(box));
	struct vector half = vector_subtract(to_model(frame, box->high), centre);
	const double centres[] = { centre.x, centre.y, centre.z };
	const double halves[] = { half.x, half.y, half.z };
	for (size_t i = 0; i < 3; i++) {
		bounds.centre[i] = (int32_t)lrint(CLAMP(centres[i], -MODEL_UNIT, MODEL_UNIT));
		bounds.half_size[i] = (uint32_t)CLAMP(ceil(halves[i] + margin), 1, MODEL_UNIT);
	}
	return bounds;
}

struct model_info reach_measure(struct reach *reach, const struct frame *frame,
				const struct box *box, struct animation_clip *clips)
{
	struct model_info whole = bounds_of_box(frame, box, 0);
	size_t count = reach->animation.clip_count + EXTRA_CLIP_COUNT;
	for (uint32_t i = 0; i < count; i++) {
		clips[i].bounds = bounds_of_box(frame, &reach->boxes[i], MARGIN);
		play_clip(reach, i, visit_for_sweep,
			  &(struct sweep){ frame, &whole, &clips[i].bounds });
		measure_between_points(&clips[i].bounds, (uint32_t)MARGIN);
	}
	measure_between_points(&whole, (uint32_t)MARGIN);
	/* A camera that moved for a small gain, or between a model's only clip and its rest, would
	 * jar. */
	for (size_t i = 0; i < count; i++)
		if (reach->animation.clip_count == 1 ||
		    clips[i].bounds.radius >= OWN_FRAMING_SHARE * whole.radius)
			clips[i].bounds = whole;
	return whole;
}
