#include <string.h>

#include "render/lines/lines.h"

/* Of each of the four passes that smooth an edge. Together they make 33, 55, 70 and 80 percent. */
#define SMOOTHING_ALPHA 0.33f

/* Chooses the strokes, and binds the buffer for them. False if it holds them already. */
static bool choose(struct lines *lines, struct frame *frame, const struct pose_stream *pose,
		   GLenum target)
{
	struct line_stream *stream = lines->stream;
	const struct settings *settings = &frame->scene->settings;
	struct area whole = frame->screen.whole;
	bool is_sideways = frame->screen.quarter_turns % 2;
	struct strip_view view = {
		.width = frame->density * (is_sideways ? whole.height : whole.width),
		.height = frame->density * (is_sideways ? whole.width : whole.height),
		.pixel_length = frame->camera.pixel_size * MODEL_UNIT / frame->density,
		.pen_pixel = frame->density * frame_ink_scale(frame),
		.pen_height = frame->density * whole.height,
		.crease_share = (float)settings->outline_inner,
	};
	glm_mat4_copy(frame->clip_from_vertex, view.clip_from_vertex);
	/* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false change only costs time */
	bool has_moved = memcmp(&view, &lines->view, sizeof view) != 0;
	bool is_new = has_moved || pose->number != lines->pose_number;
	if (is_new) {
		lines->view = view;
		lines->pose_number = pose->number;
		strokes_choose(&stream->strokes, lines->pens, frame->camera.eye, pose->pose);
		stream->newest = (stream->newest + 1) % LINE_BUFFERS;
	}
	glBindBuffer(target, stream->buffers[stream->newest]);
	return is_new;
}

void lines_begin_surfaces(const struct model_plan *plan, const struct frame *frame)
{
	if (!plan->outline)
		return;
	glEnable(GL_POLYGON_OFFSET_FILL);
	/*
	 * Inward from a contour, a round surface rises by twice what its slope there would say. Any
	 * more, and a surface would show through a patch that lies just over it.
	 */
	glPolygonOffset(2 * (strip_overlap(frame->density * frame_shorter_side(frame)) + 0.5f), 0);
}

void lines_end_surfaces(const struct model_plan *plan)
{
	if (plan->outline)
		glDisable(GL_POLYGON_OFFSET_FILL);
}

void lines_draw_strip(struct device *device, size_t vertex_count)
{
	GLsizei stride = sizeof(struct strip_vertex);
	glVertexAttribPointer(ATTRIBUTE_position, 2, GL_FLOAT, GL_FALSE, stride,
			      gl_offset(offsetof(struct strip_vertex, position)));
	glVertexAttribPointer(ATTRIBUTE_uv, 2, GL_SHORT, GL_FALSE, stride,
			      gl_offset(offsetof(struct strip_vertex, depth)));
	glVertexAttribPointer(ATTRIBUTE_color, 4, GL_UNSIGNED_BYTE, GL_TRUE, stride,
			      gl_offset(offsetof(struct strip_vertex, color)));
	device_enable_arrays(device,
			     1u << ATTRIBUTE_position | 1u << ATTRIBUTE_uv | 1u << ATTRIBUTE_color);
	glDrawArrays(GL_TRIANGLE_STRIP, 0, (GLsizei)vertex_count);
	device->draws++;
	device->triangles += (unsigned)vertex_count - 2;
}

void lines_draw_outline(struct lines *lines, struct frame *frame, const struct model_plan *plan,
			const struct pose_stream *pose)
{
	struct strip *strip = &lines->stream->strip;
	if (choose(lines, frame, pose, GL_ARRAY_BUFFER)) {
		strip_build(strip, &lines->stream->strokes,
			    (struct strip_ink){ lines->pens, (const uint8_t(*)[4])lines->colors },
			    &lines->view);
		glBufferSubData(GL_ARRAY_BUFFER, 0,
				(GLsizeiptr)(strip->count * sizeof *strip->vertices),
				strip->vertices);
	}
	if (strip->count == 0)
		return;
	device_set_raster(frame->device, (struct raster_state){ .depth_test = GL_LEQUAL,
								.keeps_depth = true,
								.blending = BLENDING_ALPHA });
	device_use(frame->device, plan->outline);
	lines_draw_strip(frame->device, strip->count);
}

bool lines_begin_smoothing(struct lines *lines, struct frame *frame, const struct pose_stream *pose)
{
	struct line_stream *stream = lines->stream;
	GLint is_multisampled = 0;
	glGetIntegerv(GL_SAMPLE_BUFFERS, &is_multisampled);
	if (is_multisampled || frame->density > 1)
		return false;
	if (!choose(lines, frame, pose, GL_ELEMENT_ARRAY_BUFFER))
		return true;
	const struct stroke *stroke = stream->strokes.items, *end = stroke + stream->strokes.count;
	uint32_t count = 0;
	for (size_t part = 0; part < stream->strokes.model->part_count; part++) {
		for (; stroke < end && stroke->part == part; stroke++, count += 2)
			memcpy(&stream->indices[count], stroke->edge->vertices[stroke->face],
			       2 * sizeof *stream->indices);
		stream->first_indices[part + 1] = count;
	}
	glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, (GLsizeiptr)(count * sizeof *stream->indices),
			stream->indices);
	return true;
}

static const uint32_t *indices_of(const struct lines *lines, const struct part_plan *part)
{
	return &lines->stream->first_indices[part->part - lines->stream->strokes.model->parts];
}

bool lines_has_silhouette(const struct lines *lines, const struct part_plan *part)
{
	return indices_of(lines, part)[1] > indices_of(lines, part)[0];
}

/*
 * The edges are drawn with the surface's own program, and so in its own colours, as faint lines of
 * one pixel. Each pass is shifted, and the nearer a pixel is to the surface, the more of them hit
 * it.
 */
void lines_smooth_part(const struct lines *lines, struct frame *frame, const struct part_plan *part)
{
	static const vec2 eighths[] = { { -3, -1 }, { -1, 3 }, { 1, -3 }, { 3, 1 } };
	const uint32_t *range = indices_of(lines, part);
	device_set_raster(frame->device, (struct raster_state){ .depth_test = GL_LESS,
								.keeps_depth = true,
								.blending = BLENDING_CONSTANT });
	glBlendColor(0, 0, 0, SMOOTHING_ALPHA);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, lines->stream->buffers[lines->stream->newest]);
	for (size_t i = 0; i < LENGTH(eighths); i++) {
		mat4 shifted;
		glm_translate_make(shifted, (vec3){ eighths[i][0] / 4 / lines->view.width,
						    eighths[i][1] / 4 / lines->view.height, 0 });
		glm_mat4_mul(shifted, frame->clip_from_vertex, shifted);
		glUniformMatrix4fv(part->program->uniforms.clip_from_model, 1, GL_FALSE,
				   shifted[0]);
		glDrawElements(GL_LINES, (GLsizei)(range[1] - range[0]), GL_UNSIGNED_SHORT,
			       gl_offset(range[0] * sizeof(uint16_t)));
		frame->device->draws++;
	}
}
