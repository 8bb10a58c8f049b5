#include "import/readers/caption/lines.h"

/* A run has one direction, script and font. */
static int find_runs(const struct letters *letters, struct line line, struct line *runs)
{
	int count = 0;
	for (int i = line.start; i < line.end; i++) {
		if (i == line.start || letters->levels[i] != letters->levels[i - 1] ||
		    letters->scripts[i] != letters->scripts[i - 1] ||
		    letters->fonts[i] != letters->fonts[i - 1])
			runs[count++].start = i;
		runs[count - 1].end = i + 1;
	}
	return count;
}

static void reverse(struct line *runs, int start, int end)
{
	for (end--; start < end; start++, end--) {
		struct line first = runs[start];
		runs[start] = runs[end];
		runs[end] = first;
	}
}

/* Rule L2 of Unicode's bidirectional algorithm, on runs: HarfBuzz reverses what is in each. */
static void order_runs(const struct letters *letters, struct line *runs, int count)
{
	FriBidiLevel highest = 0;
	for (int i = 0; i < count; i++)
		if (letters->levels[runs[i].start] > highest)
			highest = letters->levels[runs[i].start];
	for (FriBidiLevel level = highest; level > 0; level--)
		for (int start = 0, end = 0; end <= count; end++)
			if (end == count || letters->levels[runs[end].start] < level) {
				reverse(runs, start, end);
				start = end + 1;
			}
}

/* The whole line is the run's context, so that letters join across a change of font. */
static void shape(const struct letters *letters, struct line line, struct line run,
		  hb_buffer_t *buffer)
{
	hb_buffer_clear_contents(buffer);
	hb_buffer_add_utf32(buffer, letters->codes + line.start, line.end - line.start,
			    (unsigned)(run.start - line.start), run.end - run.start);
	hb_buffer_set_direction(buffer, FRIBIDI_LEVEL_IS_RTL(letters->levels[run.start])
						? HB_DIRECTION_RTL
						: HB_DIRECTION_LTR);
	hb_buffer_set_script(buffer, letters->scripts[run.start]);
	hb_shape(letters->fonts[run.start]->shaper, buffer, NULL, 0);
}

double shaping_set_line(const struct letters *letters, struct line line, struct buffer *glyphs)
{
	struct line runs[LETTERS_MAX];
	int run_count = find_runs(letters, line, runs);
	order_runs(letters, runs, run_count);
	hb_buffer_t *buffer = hb_buffer_create();
	double pen = 0;
	for (int run = 0; run < run_count; run++) {
		shape(letters, line, runs[run], buffer);
		unsigned count;
		const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(buffer, &count);
		const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(buffer, NULL);
		for (unsigned i = 0; i < count; i++) {
			struct glyph glyph = { .font = letters->fonts[runs[run].start],
					       .index = infos[i].codepoint,
					       .letter = line.start + (int)infos[i].cluster,
					       .x = pen + places[i].x_offset / FONT_UNITS,
					       .y = places[i].y_offset / FONT_UNITS,
					       .advance = places[i].x_advance / FONT_UNITS };
			buffer_append(glyphs, &glyph, sizeof glyph);
			pen += glyph.advance;
		}
	}
	glyphs->failed |= !hb_buffer_allocation_successful(buffer);
	hb_buffer_destroy(buffer);
	return pen;
}

bool shaping_measure(struct letters *letters)
{
	struct buffer glyphs = { 0 };
	for (int start = 0, end = 0; end < letters->count; end++)
		if (letters->codes[end] == '\n') {
			shaping_set_line(letters, (struct line){ start, end }, &glyphs);
			start = end + 1;
		}
	const struct glyph *items = BUFFER_ITEMS(&glyphs, struct glyph);
	for (size_t i = 0; i < BUFFER_COUNT(&glyphs, struct glyph); i++)
		letters->advances[items[i].letter] += items[i].advance;
	bool measured = !glyphs.failed;
	buffer_finish(&glyphs);
	return measured;
}
