/* The steps of raw_model_bake. Private to it. */
#pragma once

#include "import/bake/raw_model.h"
#include "import/bake/vector.h"
#include "scene/animation/skeleton.h"
#include "scene/asset/asset.h"

/* Takes a box to one whose longest side is from -1 to 1. */
struct frame {
	struct vector centre;
	double scale;
};

static inline struct vector frame_apply(const struct frame *frame, struct vector point)
{
	return vector_scale(vector_subtract(point, frame->centre), frame->scale);
}

static inline void bake_add_section(struct buffer *asset, enum section_tag tag,
				    const struct buffer *items)
{
	asset->failed |= items->failed;
	asset_add(asset, tag, items->data, items->size);
}

/* Scales a vector of at most unit length to MODEL_UNIT. */
void quantize_unit(struct vector value, int16_t out[3]);
/* Fills in all but the position of each vertex, and the part's texture coordinate range. */
void quantize_attributes(struct model_part *part, const struct raw_vertex *const *sources,
			 struct vertex *vertices);

/* Grows the bounds in `info` to hold the triangles. Their height must already be in half_size. */
void measure_sweep(struct model_info *info, const struct vertex *vertices, const uint16_t *indices,
		   size_t index_count);
void measure_box(struct model_info *info, const struct vertex *vertices, size_t count);
/* Grows the radius and the profile to hold a point of the box. */
void measure_point(struct model_info *info, struct vector point);
/* After the last point: grows them to hold any triangle between the points, and by `margin`. */
void measure_between_points(struct model_info *info, uint32_t margin);
/* Sets the part's normal_sag. False if memory ran out. */
bool measure_sag(struct model_part *part, const struct vertex *vertices, const uint16_t *indices);

/* Whether nothing is seen through this triangle. */
bool mask_is_solid(const struct raw_model *model, const struct raw_mesh *mesh,
		   const struct raw_vertex *const sources[3]);

/* Where the clips take a model. It must not be moved once initialised. */
struct reach {
	const struct raw_rig *rig;
	struct animation animation;
	struct skeleton skeleton;
	struct buffer probes, moments;
	struct box *boxes; /* one for each clip */
};

/* Grows `box` to hold every pose. False if memory ran out; finish it either way. */
bool reach_init(struct reach *reach, const struct raw_model *model, struct box *box);
void reach_finish(struct reach *reach);
/* Sets each clip's bounds and returns those of them all. `frame` is that of `box`. */
struct model_info reach_measure(struct reach *reach, const struct frame *frame,
				const struct box *box, struct animation_clip *clips);

/* The vertices of a pose. Failures to allocate come out in skin_write. */
struct skin {
	struct buffer vertices; /* struct skin_vertex */
	struct buffer motions;	/* a pointer to a struct raw_motion for each */
};

void skin_finish(struct skin *skin);
uint32_t skin_count(const struct skin *skin);
/* `length` is what the normal is to have when posed. */
void skin_add(struct skin *skin, const struct raw_motion *motion, const int16_t position[3],
	      struct vector normal, int16_t length);
void skin_write(const struct skin *skin, struct raw_rig *rig, const struct frame *bind,
		const struct frame *model, struct buffer *asset);
/* Poses a complete asset, and raises each part's normal_sag to its worst. Failure empties it. */
bool skin_measure_sag(struct buffer *asset, struct error *error);
