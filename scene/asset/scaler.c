#include "scene/asset/scaler.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

/* A clear pixel weighs 1 against alpha times this, so a wholly clear area keeps its colour. */
#define ALPHA_WEIGHT 65536

static int greatest_divisor(int a, int b)
{
	return b == 0 ? a : greatest_divisor(b, a % b);
}

static size_t sum_count(const struct scaler *scaler)
{
	return (size_t)scaler->to.width * (size_t)(scaler->channels + 1);
}

bool scaler_init(struct scaler *scaler, struct extent from, struct extent to, int channels,
		 bool weighs_alpha, uint8_t *out)
{
	int across = greatest_divisor(from.width, to.width);
	int down = greatest_divisor(from.height, to.height);
	*scaler = (struct scaler){
		.from = from,
		.to = to,
		.channels = channels,
		.weighs_alpha = weighs_alpha,
		.out = out,
		.old_pixel = { to.width / across, to.height / down },
		.new_pixel = { from.width / across, from.height / down },
	};
	scaler->row_sums = calloc(sum_count(scaler), sizeof *scaler->row_sums);
	scaler->sums = calloc(sum_count(scaler), sizeof *scaler->sums);
	return scaler->row_sums && scaler->sums;
}

void scaler_finish(struct scaler *scaler)
{
	free(scaler->row_sums);
	free(scaler->sums);
}

static void add_pixel(uint64_t *sums, const uint8_t *pixel, int channels, bool weighs_alpha,
		      uint32_t width)
{
	int colors = channels - weighs_alpha;
	uint64_t weight = width;
	if (weighs_alpha) {
		sums[colors] += pixel[colors] * weight;
		weight *= pixel[colors] ? pixel[colors] * ALPHA_WEIGHT : 1;
	}
	for (int channel = 0; channel < colors; channel++)
		sums[channel] += pixel[channel] * weight;
	sums[channels] += weight;
}

static void sum_row(struct scaler *scaler, const uint8_t *pixel)
{
	const int channels = scaler->channels, old_width = scaler->old_pixel.width;
	uint64_t *sums = memset(scaler->row_sums, 0, sum_count(scaler) * sizeof *sums);
	int room = scaler->new_pixel.width;
	for (int x = 0; x < scaler->from.width; x++, pixel += channels)
		for (int left = old_width; left > 0;) {
			int part = MIN(left, room);
			add_pixel(sums, pixel, channels, scaler->weighs_alpha, (uint32_t)part);
			left -= part;
			room -= part;
			if (room == 0) {
				sums += channels + 1;
				room = scaler->new_pixel.width;
			}
		}
}

static uint8_t mean(uint64_t sum, uint64_t weight)
{
	/* A 64-bit division is a slow library call on 32-bit ARM. */
	if (weight <= UINT32_MAX / 256)
		return (uint8_t)((uint32_t)(sum + weight / 2) / (uint32_t)weight);
	return (uint8_t)((sum + weight / 2) / weight);
}

static void write_row(struct scaler *scaler)
{
	const int channels = scaler->channels, colors = channels - scaler->weighs_alpha;
	uint64_t area = (uint64_t)scaler->new_pixel.width * (uint64_t)scaler->new_pixel.height;
	const uint64_t *sums = scaler->sums;
	for (int x = 0; x < scaler->to.width; x++, sums += channels + 1)
		for (int channel = 0; channel < channels; channel++)
			*scaler->out++ =
				mean(sums[channel], channel < colors ? sums[channels] : area);
	memset(scaler->sums, 0, sum_count(scaler) * sizeof *scaler->sums);
	scaler->filled_height = 0;
}

void scaler_add_row(struct scaler *scaler, const uint8_t *row)
{
	if (scaler->from.width == scaler->to.width && scaler->from.height == scaler->to.height) {
		scaler->out = mempcpy(scaler->out, row,
				      (size_t)scaler->to.width * (size_t)scaler->channels);
		return;
	}
	sum_row(scaler, row);
	for (int left = scaler->old_pixel.height; left > 0;) {
		int part = MIN(left, scaler->new_pixel.height - scaler->filled_height);
		for (size_t i = 0, count = sum_count(scaler); i < count; i++)
			scaler->sums[i] += scaler->row_sums[i] * (uint32_t)part;
		left -= part;
		scaler->filled_height += part;
		if (scaler->filled_height == scaler->new_pixel.height)
			write_row(scaler);
	}
}
