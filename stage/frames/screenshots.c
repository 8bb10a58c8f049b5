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

static void refuse_all(struct request_queue *requests, const struct error *error)
{
	for (struct request *request; (request = STAILQ_FIRST(requests));) {
		STAILQ_REMOVE_HEAD(requests, link);
		request_fail(request, error);
	}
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
	pool_submit(shots->pool, &shots->job);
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
static void await_frame(struct job *job, const struct error *timeout UNUSED)
{
	struct screenshots *shots = (struct screenshots *)job;
	shots->is_busy = false;
	if (!STAILQ_EMPTY(&shots->waiting))
		display_request_frame(shots->display);
	else
		free_pixels(shots);
}

static void deliver(struct job *job, const struct error *timeout)
{
	struct screenshots *shots = (struct screenshots *)job;
	struct shared_bytes *encoded = shared_bytes_create(&shots->encoded);
	if (!encoded || encoded->bytes.size == 0) {
		struct error error;
		error_set(&error, ERROR_NO_MEMORY,
			  "the screenshot could not be encoded; try again");
		refuse_all(&shots->served, &error);
	}
	for (struct request *request; (request = STAILQ_FIRST(&shots->served));) {
		STAILQ_REMOVE_HEAD(&shots->served, link);
		request_send_screenshot(request, shots->target.width, shots->target.height,
					encoded);
	}
	shared_bytes_release(encoded);
	await_frame(job, timeout);
}

void screenshots_init(struct screenshots *shots, struct pool *pool, struct display *display)
{
	*shots = (struct screenshots){ .display = display,
				       .pool = pool,
				       .waiting = STAILQ_HEAD_INITIALIZER(shots->waiting),
				       .served = STAILQ_HEAD_INITIALIZER(shots->served) };
}

void screenshots_finish(struct screenshots *shots)
{
	struct error error;
	error_stopping(&error);
	if (shots->is_busy)
		job_withdraw(&shots->job);
	shots->is_busy = false;
	refuse_all(&shots->served, &error);
	screenshots_release(shots);
	buffer_finish(&shots->encoded);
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
	if (shots->waiting_count >= MOST_WAITING)
		return error_set(error, ERROR_BUSY, "%d screenshots are waiting; try again later",
				 MOST_WAITING);
	STAILQ_INSERT_TAIL(&shots->waiting, request, link);
	shots->waiting_count++;
	if (!shots->is_busy && !shots->pixels) {
		shots->pixels_size = size_of_pixels(status->buffer_width, status->buffer_height);
		submit(shots, (struct job){ .run = allocate, .done = await_frame });
	}
	return true;
}

void screenshots_frame_drawn(struct screenshots *shots, const struct render_target *target)
{
	if (STAILQ_EMPTY(&shots->waiting) || shots->is_busy)
		return;
	size_t size = size_of_pixels(target->width, target->height);
	if (size != shots->pixels_size) {
		free(shots->pixels);
		shots->pixels = malloc(size);
		shots->pixels_size = size;
	}
	shots->waiting_count = 0;
	if (!shots->pixels) {
		struct error error;
		error_no_memory(&error);
		refuse_all(&shots->waiting, &error);
		return;
	}
	renderer_read_pixels(target, shots->pixels);
	shots->target = *target;
	STAILQ_CONCAT(&shots->served, &shots->waiting);
	submit(shots, (struct job){ .run = encode, .done = deliver });
}

void screenshots_release(struct screenshots *shots)
{
	struct error error;
	error_set(&error, ERROR_NO_DISPLAY, "the display went away; see 'rampctl status'");
	refuse_all(&shots->waiting, &error);
	shots->waiting_count = 0;
	if (!shots->is_busy)
		free_pixels(shots);
}
