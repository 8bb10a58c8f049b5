/* Draws a model's outline, or with none smooths its silhouettes. docs/lines.md has the method. */
#pragma once

#include "render/frame.h"
#include "render/model/plan.h"
#include "render/model/pose_stream.h"
#include "scene/lines/strip.h"

/* As with poses, each new strip goes to the next of a ring, and no write waits for a draw. */
#define LINE_BUFFERS 3

/* What a model needs for either job. It outlasts a change of settings. */
struct line_stream {
	struct strokes strokes;
	/* For an outline. */
	struct strip strip;
	/* For smoothing: two for each stroke; and where each part's begin, with one more. */
	uint16_t *indices;
	uint32_t *first_indices;
	GLuint buffers[LINE_BUFFERS];
	unsigned newest;
};

/* Zeroed, it draws nothing. */
struct lines {
	struct line_stream *stream;
	/* For each of the model's parts, and for each of its vertices with outline.shade. */
	struct pen *pens;
	uint8_t (*colors)[4];
	/* What the newest buffer was made for. Zero before the first. */
	struct strip_view view;
	unsigned pose_number;
};

/* May share the stream of `old`. Finish it even on failure. */
bool lines_init(struct lines *lines, const struct lines *old, const struct planner *planner,
		const struct model_plan *plan, struct error *error);
/* Keeps what `other` shares. */
void lines_finish(struct lines *lines, const struct lines *other);

/* Surfaces drawn between these are set back, so that a line wins against its own faces. */
void lines_begin_surfaces(const struct model_plan *plan, const struct frame *frame);
void lines_end_surfaces(const struct model_plan *plan);

/* After the backdrop, as it blends. */
void lines_draw_outline(struct lines *lines, struct frame *frame, const struct model_plan *plan,
			const struct pose_stream *pose);
/* From the bound buffer of strip vertices, with the program in use. */
void lines_draw_strip(struct device *device, size_t vertex_count);

/* Chooses the frame's silhouettes. False if something else smooths them. */
bool lines_begin_smoothing(struct lines *lines, struct frame *frame,
			   const struct pose_stream *pose);
bool lines_has_silhouette(const struct lines *lines, const struct part_plan *part);
/* With the part's surface set up to be drawn. It changes clip_from_model and the raster state. */
void lines_smooth_part(const struct lines *lines, struct frame *frame,
		       const struct part_plan *part);
