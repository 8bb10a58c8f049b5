#include "platform/display/display_backend.h"

#include <math.h>

void display_destroy(struct display *display)
{
	if (!display)
		return;
	display->alarm = sd_event_source_disable_unref(display->alarm);
	display->backend->destroy(display);
}

void display_request_frame(struct display *display)
{
	pacer_request(&display->pacer);
}

static int on_alarm(UNUSED sd_event_source *source, UNUSED uint64_t time_usec, void *display)
{
	display_request_frame(display);
	return 0;
}

void display_request_frame_at(struct display *display, uint64_t time_usec)
{
	display->alarm = sd_event_source_disable_unref(display->alarm);
	if (time_usec != UINT64_MAX)
		sd_event_add_time(sd_event_source_get_event(display->pacer.timer), &display->alarm,
				  CLOCK_MONOTONIC, time_usec, 0, on_alarm, display);
}

void display_draw_now(struct display *display)
{
	if (display->backend->draw_now)
		display->backend->draw_now(display);
}

bool display_choose(struct display *display, const struct display_choice *choice,
		    struct error *error)
{
	return display->backend->choose ? display->backend->choose(display, choice, error)
					: display_choice_check(choice, error);
}

float display_fit_scale(const struct display_fit *fit, int width, int height)
{
	float scale = fit->scale > 0 ? fit->scale : 1;
	float pixels = (float)width * (float)height;
	if (fit->scales_max_pixels && fit->max_pixels && pixels > (float)fit->max_pixels)
		scale *= sqrtf((float)fit->max_pixels / pixels);
	if (fit->max_side && MAX(width, height) > fit->max_side)
		scale = fminf(scale, (float)fit->max_side / (float)MAX(width, height));
	return scale;
}

void display_set_fit(struct display *display, const struct display_fit *fit)
{
	struct display_fit old = display->fit;
	int width = display->status.width, height = display->status.height;
	display->fit = *fit;
	if (display->backend->limits_changed &&
	    (fit->max_side != old.max_side || fit->max_pixels != old.max_pixels))
		display->backend->limits_changed(display);
	if (fit->multisampled != old.multisampled ||
	    display_fit_scale(fit, width, height) != display_fit_scale(&old, width, height))
		display_request_frame(display);
}

void display_set_power(struct display *display, bool on)
{
	if (display->wants_off == !on)
		return;
	display->wants_off = !on;
	display->backend->power_changed(display);
}

bool display_is_failing(const struct display *display)
{
	return display->is_failing;
}

const struct display_status *display_status(const struct display *display)
{
	return &display->status;
}
