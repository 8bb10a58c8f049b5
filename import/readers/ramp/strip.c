/* A ramp from one row or column of an image. docs/ramps.md gives the rules. */
#include <stdlib.h>

#include "import/readers/ramp/raw_ramp.h"

/* Up to this many texels, each is a step. */
#define MOST_STEPS 16
/* In 8-bit levels, the least jump that can be an edge and not a slope's rounding. */
#define LEAST_EDGE 4
/* In 8-bit levels, the mean difference between rows that dither and JPEG may cause. */
#define ROW_NOISE 2
/* How much more an image must vary across its shape than along it, to be read across. */
#define CROSSWISE_RATIO 4

/* The image, turned so that the ramp runs along its rows. */
struct strip {
	const struct raw_image *image;
	bool standing;
	int length, rows;
};

/* A part of one row, from u = 0 to u = 1. */
struct run {
	const struct strip *strip;
	int row, first, step, count;
};

struct texel {
	int color[4];
};

static struct strip strip_of(const struct raw_image *image, bool standing)
{
	return (struct strip){ image, standing, standing ? image->height : image->width,
			       standing ? image->width : image->height };
}

/* Both count from the top left. */
static struct texel strip_texel(const struct strip *strip, int row, int index)
{
	const struct raw_image *image = strip->image;
	int x = strip->standing ? row : index,
	    y = image->height - 1 - (strip->standing ? index : row);
	const uint8_t *pixel = raw_image_pixel(image, x, y);
	size_t step = image->channels >= 3;
	return (struct texel){ { pixel[0], pixel[step], pixel[2 * step],
				 image->channels % 2 ? 255 : pixel[image->channels - 1] } };
}

static int distance(struct texel a, struct texel b)
{
	int most = 0;
	for (int channel = 0; channel < 4; channel++)
		most = MAX(most, abs(a.color[channel] - b.color[channel]));
	return most;
}

/* The empty canvas around a strip: clear, and hiding no colour. */
static bool is_blank(struct texel texel)
{
	return distance(texel, (struct texel){ 0 }) == 0;
}

/* In 256ths of a level, how far the colour gets from where a row starts, on average. */
static int64_t variation(const struct strip *strip)
{
	int64_t sum = 0;
	for (int row = 0; row < strip->rows; row++) {
		struct texel start = strip_texel(strip, row, 0);
		int most = 0;
		for (int i = 1; i < strip->length; i++) {
			int away = distance(start, strip_texel(strip, row, i));
			most = MAX(most, away);
		}
		sum += most;
	}
	return sum * 256 / strip->rows;
}

static struct strip choose_direction(const struct raw_image *image)
{
	struct strip along = strip_of(image, image->height > image->width);
	struct strip across = strip_of(image, !along.standing);
	return variation(&across) > CROSSWISE_RATIO * variation(&along) ? across : along;
}

/* It is empty if the row is blank. Blank at one end only is a fade, not a margin. */
static struct run without_margins(const struct strip *strip, int row)
{
	int first = 0, end = strip->length;
	while (first < end && is_blank(strip_texel(strip, row, first)))
		first++;
	while (first < end && is_blank(strip_texel(strip, row, end - 1)))
		end--;
	if (first < end && (first == 0 || end == strip->length))
		return (struct run){ strip, row, 0, 1, strip->length };
	return (struct run){ strip, row, first, 1, end - first };
}

/* The one nearest to the middle that is not blank. */
static int choose_row(const struct strip *strip)
{
	int middle = (strip->rows - 1) / 2;
	for (int i = 0; i < strip->rows; i++) {
		int row = i % 2 ? middle + (i + 1) / 2 : middle - i / 2;
		if (without_margins(strip, row).count > 0)
			return row;
	}
	return middle;
}

static bool rows_differ(const struct strip *strip, int chosen)
{
	for (int row = 0; row < strip->rows; row++) {
		int sum = 0;
		for (int i = 0; i < strip->length; i++)
			sum += distance(strip_texel(strip, row, i), strip_texel(strip, chosen, i));
		if (sum > ROW_NOISE * strip->length && without_margins(strip, row).count > 0)
			return true;
	}
	return false;
}

/* The ends repeat. */
static struct texel run_texel(const struct run *run, int index)
{
	return strip_texel(run->strip, run->row,
			   run->first + run->step * MIN(MAX(index, 0), run->count - 1));
}

static int luma(struct texel texel)
{
	return 77 * texel.color[0] + 150 * texel.color[1] + 29 * texel.color[2];
}

/* Programs agree that a lying ramp starts at the left, but not where a standing one does. */
static void start_at_darker_end(struct run *run)
{
	if (luma(run_texel(run, 0)) <= luma(run_texel(run, run->count - 1)))
		return;
	run->first += run->count - 1;
	run->step = -1;
}

/* A jump after this texel is an edge, unless a neighbouring one carries it on as a slope. */
static bool is_edge(const struct run *run, int index)
{
	struct texel before = run_texel(run, index - 1), from = run_texel(run, index);
	struct texel to = run_texel(run, index + 1), after = run_texel(run, index + 2);
	int square = 0, lead_in = 0, lead_out = 0;
	for (int channel = 0; channel < 4; channel++) {
		int jump = to.color[channel] - from.color[channel];
		square += jump * jump;
		lead_in += jump * (from.color[channel] - before.color[channel]);
		lead_out += jump * (after.color[channel] - to.color[channel]);
	}
	return distance(from, to) >= LEAST_EDGE && 4 * MAX(lead_in, lead_out) < square;
}

static void add_texel(struct raw_ramp *raw, const struct run *run, int index, uint32_t position)
{
	struct texel texel = run_texel(run, index);
	struct raw_stop stop = { .position = position };
	for (int channel = 0; channel < 4; channel++)
		stop.color[channel] = (uint16_t)(texel.color[channel] * 256);
	raw_ramp_add(raw, stop);
}

/* A slope joins texels' centres, spread from 0 to 1. An edge lies where a stepped ramp's would. */
static void add_run(struct raw_ramp *raw, const struct run *run)
{
	size_t count = (size_t)run->count;
	for (int i = 0; i < run->count; i++) {
		add_texel(raw, run, i, raw_ramp_band_start((size_t)i, MAX(count - 1, 1)));
		if (run->count > MOST_STEPS && !is_edge(run, i))
			continue;
		uint32_t edge = raw_ramp_band_start((size_t)i + 1, count);
		add_texel(raw, run, i, edge);
		add_texel(raw, run, i + 1, edge);
	}
}

bool raw_ramp_read_strip(struct raw_ramp *raw, const struct raw_image *image,
			 struct extent original, uint32_t row, struct error *error)
{
	struct strip strip = choose_direction(image);
	const char *noun = strip.standing ? "column" : "row";
	uint32_t rows = (uint32_t)(strip.standing ? original.width : original.height);
	int chosen = choose_row(&strip);
	bool differ = rows_differ(&strip, chosen);
	/* Where the rows are alike, a ramp.row that was set for another image does no harm. */
	if (row > rows && differ)
		return error_set(error, ERROR_BAD_VALUE,
				 "it has no %s %u; set ramp.row to auto, or from 1 to %u", noun,
				 row, rows);
	if (row >= 1 && row <= rows)
		chosen = (int)((row - 1) * (uint32_t)strip.rows / rows);
	else if (differ)
		buffer_printf(raw->warnings,
			      "its %ss differ, so %s %u of %u is used; ramp.row picks another\n",
			      noun, noun,
			      ((uint32_t)chosen * rows - 1 + (uint32_t)strip.rows) /
					      (uint32_t)strip.rows +
				      1,
			      rows);
	struct run run = without_margins(&strip, chosen);
	if (run.count == 0)
		return error_set(
			error, ERROR_BAD_FILE,
			"the %s is wholly transparent; paint it, or set ramp.row to another", noun);
	if (strip.standing)
		start_at_darker_end(&run);
	add_run(raw, &run);
	return true;
}
