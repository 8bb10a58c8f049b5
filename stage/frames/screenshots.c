#include "stage/frames/screenshots.h"

#include <stdlib.h>
#include <string.h>

#include "stage/frames/png.h"

#define MOST_WAITING 512

static void append_base64(struct buffer *text, const uint8_t *bytes, size_t size)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
	char *out = buffer_extend(text, (size + 2) / 3 * 4);
	for (size_t at = 0; out && at < size; at += 3) {
		size_t count = MIN(size - at, 3);
		uint32_t group = 0;
		for (size_t i = 0; i < count; i++)
			group |= (uint32_t)bytes[at + i] << (16 - 8 * i);
		for (size_t i = 0; i < 4; i++)
			*out++ = digits[i <= count ? group >> (18 - 6 * i) & 63 : 64];
	}
}

static void encode(struct job *job)
{
	struct screenshots *shots = (struct screenshots *)job;
	struct buffer png = { 0 };
	if (png_encode(shots->pixels, shots->target.width, shots->target.height, &png))
		append_base64(&shots->encoded, (const uint8_t *)png.data, png.size);
	buffer_finish(&png);
}

static void refuse_all(struct buffer *requests, const struct error *error)
{
	for (size_t i = 0; i < BUFFER_COUNT(requests, struct request *); i++)
		request_fail(BUFFER_ITEMS(requests, struct request *)[i], error);
	buffer_finish(requests);
}

static size_t size_of_pixels(int width, int height)
{
	return 4 * (size_t)width * (size_t)height;
}

static void free_pixels(struct screenshots *shots)
{
	free(shots->pixels);
	shots->pixels = NULL;
}

static void submit(struct screenshots *shots, struct job job)
{
	shots->job = job;
	shots->is_busy = true;
	worker_submit(shots->encoder, &shots->job);
}

/* The first touch of new pages can take far longer than reading the picture into them. */
static void allocate(struct job *job)
{
	struct screenshots *shots = (struct screenshots *)job;
	shots->pixels = malloc(shots->pixels_size);
	if (shots->pixels)
		explicit_bzero(shots->pixels, shots->pixels_size);
}

/* The pixels are kept only for as long as clients wait. */
static void await_frame(struct job *job, bool ran UNUSED)
{
	struct screenshots *shots = (struct screenshots *)job;
	shots->is_busy = false;
	if (shots->waiting.size > 0)
		display_request_frame(shots->display);
	else
		free_pixels(shots);
}

static void deliver(struct job *job, bool ran)
{
	struct screenshots *shots = (struct screenshots *)job;
	struct shared_bytes *encoded = shared_bytes_create(&shots->encoded);
	if (!encoded || encoded->bytes.size == 0) {
		struct error error;
		error_set(&error, ran ? ERROR_NO_MEMORY : ERROR_CANCELLED,
			  "the screenshot could not be encoded; try again");
		refuse_all(&shots->served, &error);
	}
	for (size_t i = 0; i < BUFFER_COUNT(&shots->served, struct request *); i++)
		request_send_screenshot(BUFFER_ITEMS(&shots->served, struct request *)[i],
					shots->target.width, shots->target.height, encoded);
	buffer_finish(&shots->served);
	shared_bytes_release(encoded);
	await_frame(job, ran);
}

bool screenshots_init(struct screenshots *shots, sd_event *loop, struct display *display,
		      struct error *error)
{
	*shots = (struct screenshots){ .display = display,
				       .encoder = worker_create(loop, "encode", error) };
	return shots->encoder;
}

void screenshots_finish(struct screenshots *shots)
{
	screenshots_release(shots);
	worker_destroy(shots->encoder);
}

bool screenshots_request(struct screenshots *shots, struct request *request, struct error *error)
{
	const struct display_status *status = display_status(shots->display);
	if (status->state == DISPLAY_OFF)
		return error_set(error, ERROR_NO_DISPLAY,
				 "the screen is switched off; use 'rampctl power on'");
	if (status->state != DISPLAY_LIT)
		return error_set(error, ERROR_NO_DISPLAY, "there is no picture to take: %s",
				 status->problem.message);
	if (BUFFER_COUNT(&shots->waiting, struct request *) >= MOST_WAITING)
		return error_set(error, ERROR_BUSY, "%d screenshots are waiting; try again later",
				 MOST_WAITING);
	if (!buffer_append(&shots->waiting, &request, sizeof(struct request *))) {
		shots->waiting.failed = false;
		return error_no_memory(error);
	}
	if (!shots->is_busy && !shots->pixels) {
		shots->pixels_size = size_of_pixels(status->buffer_width, status->buffer_height);
		submit(shots, (struct job){ .run = allocate, .done = await_frame });
	}
	return true;
}

void screenshots_frame_drawn(struct screenshots *shots, const struct render_target *target)
{
	if (shots->waiting.size == 0 || shots->is_busy)
		return;
	size_t size = size_of_pixels(target->width, target->height);
	if (size != shots->pixels_size) {
		free(shots->pixels);
		shots->pixels = malloc(size);
		shots->pixels_size = size;
	}
	if (!shots->pixels) {
		struct error error;
		error_no_memory(&error);
		refuse_all(&shots->waiting, &error);
		return;
	}
	renderer_read_pixels(target, shots->pixels);
	shots->target = *target;
	shots->served = shots->waiting;
	shots->waiting = (struct buffer){ 0 };
	submit(shots, (struct job){ .run = encode, .done = deliver });
}

void screenshots_release(struct screenshots *shots)
{
	struct error error;
	error_set(&error, ERROR_NO_DISPLAY, "the display went away; see 'rampctl status'");
	refuse_all(&shots->waiting, &error);
	if (!shots->is_busy)
		free_pixels(shots);
}
