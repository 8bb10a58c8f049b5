/* The pens and buffers of a model's lines. render/lines/draw.c draws with them. */
#include "render/lines/lines.h"

#include <stdlib.h>

#include "render/lines/shade_colors.h"

static void stream_destroy(struct line_stream *stream)
{
	if (!stream)
		return;
	if (stream->buffers[0])
		glDeleteBuffers(LINE_BUFFERS, stream->buffers);
	strokes_finish(&stream->strokes);
	strip_finish(&stream->strip);
	free(stream->indices);
	free(stream->first_indices);
	free(stream);
}

static bool stream_init(struct line_stream *stream, const struct model *model, bool is_outline,
			struct error *error)
{
	if (!strokes_init(&stream->strokes, model))
		return error_no_memory(error);
	size_t index_count = 2 * stream->strokes.capacity + 1;
	if (!is_outline) {
		stream->indices = calloc(index_count, sizeof *stream->indices);
		stream->first_indices =
			calloc(model->part_count + 1, sizeof *stream->first_indices);
	}
	if (is_outline ? !strip_init(&stream->strip, &stream->strokes)
		       : !stream->indices || !stream->first_indices)
		return error_no_memory(error);
	size_t size = is_outline ? stream->strip.capacity * sizeof *stream->strip.vertices
				 : index_count * sizeof *stream->indices;
	GLenum target = is_outline ? GL_ARRAY_BUFFER : GL_ELEMENT_ARRAY_BUFFER;
	glGenBuffers(LINE_BUFFERS, stream->buffers);
	for (size_t i = 0; i < LINE_BUFFERS; i++) {
		glBindBuffer(target, stream->buffers[i]);
		glBufferData(target, (GLsizeiptr)size, NULL, GL_DYNAMIC_DRAW);
	}
	return gpu_check("making room for lines", error);
}

/* Such a part with no outline is lettering or a painted face, and would be jagged beside the lines.
 */
static bool is_flat_paint(const struct part_plan *part)
{
	const uint8_t *glow = part->tint.emission;
	return !part->has_outline && part->tint.source == TINT_UNLIT && part->features == 0 &&
	       part->layer == LAYER_OPAQUE && !(glow[0] | glow[1] | glow[2]);
}

static struct pen choose_pen(const struct part_plan *part, const struct settings *settings,
			     bool is_outline)
{
	struct color color = settings->outline_color;
	struct pen pen = { .is_double_sided = part->is_double_sided };
	pen.draws_contours = is_outline ? part->has_outline : part->layer != LAYER_BLENDED;
	if (part->is_mtoon) {
		const struct mtoon *mtoon = &part->material->mtoon;
		float width = (float)mtoon->outline_width / 65536;
		bool on_screen = part->material->flags & MATERIAL_OUTLINE_ON_SCREEN;
		pen.height_share = on_screen ? width : 0;
		pen.length = on_screen ? 0 : width * MODEL_UNIT;
		pen.draws_contours &= !is_outline || width > 0;
		color = (struct color){ mtoon->outline_color[0], mtoon->outline_color[1],
					mtoon->outline_color[2] };
	} else if (is_flat_paint(part)) {
		pen.draws_contours = pen.is_paint = true;
		color = (struct color){ part->tint.color[0], part->tint.color[1],
					part->tint.color[2] };
	} else {
		pen.draws_creases = is_outline && settings->outline_inner > 0;
	}
	pen.pixels = part->is_mtoon ? 0 : (float)settings->outline_width;
	pen.hides_borders = part->material->flags & MATERIAL_MTOON;
	pen.color[0] = color.r;
	pen.color[1] = color.g;
	pen.color[2] = color.b;
	pen.color[3] = 255;
	return pen;
}

bool lines_init(struct lines *lines, const struct lines *old, const struct planner *planner,
		const struct model_plan *plan, struct error *error)
{
	const struct model *model = planner->content->model;
	const struct settings *settings = planner->settings;
	bool is_outline = plan->outline != NULL;
	*lines = (struct lines){ 0 };
	if (!is_outline && (settings->antialias == USE_OFF || plan->part_count == 0))
		return true;
	lines->pens = calloc(model->part_count, sizeof *lines->pens);
	if (!lines->pens)
		return error_no_memory(error);
	for (const struct part_plan *part = plan->parts; part < plan->parts + plan->part_count;
	     part++)
		lines->pens[part->part - model->parts] = choose_pen(part, settings, is_outline);
	if (is_outline && settings->outline_shade > 0) {
		lines->colors = shade_colors_create(plan, model, (float)settings->outline_shade);
		if (!lines->colors)
			return error_no_memory(error);
	}
	if (old->stream && old->stream->strokes.model == model &&
	    !old->stream->indices == is_outline) {
		lines->stream = old->stream;
		return true;
	}
	lines->stream = calloc(1, sizeof *lines->stream);
	return lines->stream ? stream_init(lines->stream, model, is_outline, error)
			     : error_no_memory(error);
}

void lines_finish(struct lines *lines, const struct lines *other)
{
	if (lines->stream != other->stream)
		stream_destroy(lines->stream);
	free(lines->pens);
	free(lines->colors);
	*lines = (struct lines){ 0 };
}
