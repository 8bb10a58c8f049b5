#include "kiosk/visitor.h"

#include <linux/input-event-codes.h>

#include "base/clock.h"
#include "base/text.h"

/* A mouse travels this far for what a finger does across the screen's shorter side. */
#define MOUSE_PIXELS_PER_SIDE 600
#define KEY_DEGREES 12
#define ZOOM_PER_STEP 0.2f

static const struct binding {
	unsigned keys[4];
	struct view_offset by;
	int ramp_step;
	bool ends_visit;
} bindings[] = {
	{ { KEY_LEFT, KEY_KP4 }, .by.yaw = -KEY_DEGREES },
	{ { KEY_RIGHT, KEY_KP6 }, .by.yaw = KEY_DEGREES },
	{ { KEY_UP, KEY_KP8 }, .by.pitch = -KEY_DEGREES },
	{ { KEY_DOWN, KEY_KP2 }, .by.pitch = KEY_DEGREES },
	{ { KEY_EQUAL, KEY_KPPLUS, KEY_PAGEUP }, .by.zoom = ZOOM_PER_STEP },
	{ { KEY_MINUS, KEY_KPMINUS, KEY_PAGEDOWN }, .by.zoom = -ZOOM_PER_STEP },
	{ { KEY_SPACE, KEY_ENTER, KEY_KPENTER, KEY_OK }, .ramp_step = 1 },
	{ { KEY_BACKSPACE }, .ramp_step = -1 },
	{ { KEY_ESC, KEY_HOME }, .ends_visit = true },
};

static void start_pause(struct visitor *visitor)
{
	double seconds = visitor->scene->settings.input_pause;
	sd_event_source_set_time_relative(visitor->pause, (uint64_t)(seconds * USEC_PER_SEC));
	sd_event_source_set_enabled(visitor->pause, SD_EVENT_ONESHOT);
}

static void draw_if_moving(const struct visitor *visitor)
{
	if (scene_is_moving(visitor->scene))
		display_request_frame(visitor->display);
}

/* Leaves the visit's end to the loop, as it may be called from within a change. */
static void cut_pause_short(struct visitor *visitor)
{
	sd_event_source_set_time(visitor->pause, 0);
}

static int on_pause_over(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *data)
{
	struct visitor *visitor = data;
	visit_end(visitor->scene, clock_now_usec());
	if (visitor->ramp[0])
		change_queue_submit(visitor->changes, &(struct edit){ .kind = EDIT_LEAVE }, NULL);
	visitor->ramp[0] = '\0';
	draw_if_moving(visitor);
	return 0;
}

static void move(struct visitor *visitor, enum visit_motion motion, struct view_offset by)
{
	visit_move(visitor->scene, motion, by, clock_now_usec());
}

static void step_ramp(struct visitor *visitor, int step)
{
	bool is_loading = change_queue_count(visitor->changes, EDIT_VISIT) > 0;
	text_copy(visitor->ramp, sizeof visitor->ramp,
		  listing_step_ramp(catalog_listing(visitor->catalog, NAMES_RAMP),
				    is_loading ? visitor->ramp : visitor->scene->settings.ramp,
				    step));
	struct edit edit = { .kind = EDIT_VISIT };
	edit_add(&edit, "ramp", visitor->ramp, NULL);
	change_queue_submit(visitor->changes, &edit, NULL);
}

/* A mouse lies before its user whichever way up the screen hangs, so only a panel is turned. */
static struct contact contact_of(const struct visitor *visitor, const struct input_report *report)
{
	struct contact contact = { report->device,
				   report->slot,
				   { report->x / MOUSE_PIXELS_PER_SIDE,
				     -report->y / MOUSE_PIXELS_PER_SIDE },
				   report->time_usec };
	if (report->is_on_panel) {
		const struct display_status *display = display_status(visitor->display);
		struct screen screen =
			screen_describe(&visitor->scene->settings, display->width, display->height);
		gesture_place(&screen, report->x, report->y, contact.at);
	}
	return contact;
}

static void on_contact(struct visitor *visitor, const struct input_report *report)
{
	static struct gesture (*const readers[])(struct gestures *, struct contact) = {
		[INPUT_DOWN] = gestures_down,
		[INPUT_MOVE] = gestures_move,
		[INPUT_UP] = gestures_up,
	};
	struct gesture gesture =
		readers[report->kind](&visitor->gestures, contact_of(visitor, report));
	if (gesture.kind == GESTURE_TAP)
		step_ramp(visitor, 1);
	else if (gesture.kind == GESTURE_CATCH)
		visit_catch(visitor->scene, clock_now_usec());
	else if (gesture.kind != GESTURE_NONE)
		move(visitor, gesture.kind == GESTURE_THROW ? VISIT_THROW : VISIT_DRAG, gesture.by);
	start_pause(visitor);
}

static void on_cancel(struct visitor *visitor, const struct input_report *report)
{
	gestures_cancel(&visitor->gestures, report->device);
}

static void on_zoom(struct visitor *visitor, const struct input_report *report)
{
	float zoom = report->kind == INPUT_PINCH ? log2f(report->x) : report->x * ZOOM_PER_STEP;
	move(visitor, VISIT_STEP, (struct view_offset){ .zoom = zoom });
	start_pause(visitor);
}

static const struct binding *find_binding(unsigned key)
{
	for (size_t i = 0; i < LENGTH(bindings); i++)
		for (size_t k = 0; k < LENGTH(bindings[i].keys) && bindings[i].keys[k]; k++)
			if (bindings[i].keys[k] == key)
				return &bindings[i];
	return NULL;
}

static void on_key(struct visitor *visitor, const struct input_report *report)
{
	const struct binding *binding = find_binding(report->key);
	/* Repeated ramps would make the screen flash. */
	if (!binding || (binding->ramp_step && report->kind == INPUT_KEY_REPEAT))
		return;
	if (binding->ends_visit) {
		cut_pause_short(visitor);
		return;
	}
	if (binding->ramp_step)
		step_ramp(visitor, binding->ramp_step);
	else
		move(visitor, VISIT_STEP, binding->by);
	start_pause(visitor);
}

static void on_report(void *data, const struct input_report *report)
{
	static void (*const handlers[])(struct visitor *, const struct input_report *) = {
		[INPUT_DOWN] = on_contact,  [INPUT_MOVE] = on_contact,	 [INPUT_UP] = on_contact,
		[INPUT_CANCEL] = on_cancel, [INPUT_WHEEL] = on_zoom,	 [INPUT_PINCH] = on_zoom,
		[INPUT_KEY] = on_key,	    [INPUT_KEY_REPEAT] = on_key,
	};
	struct visitor *visitor = data;
	if (display_status(visitor->display)->state != DISPLAY_LIT) {
		visitor->gestures = (struct gestures){ 0 };
		return;
	}
	handlers[report->kind](visitor, report);
	draw_if_moving(visitor);
}

/* A program that has the display has the user's attention too, and needs the keyboard. */
static bool wants_input(const struct visitor *visitor)
{
	return visitor->scene->settings.input &&
	       display_status(visitor->display)->problem.code != ERROR_BUSY;
}

void visitor_notice(struct visitor *visitor)
{
	if (!visitor->pause)
		return;
	visitor->start_problem.code = ERROR_NONE;
	bool wanted = wants_input(visitor);
	if (wanted && !visitor->input) {
		visitor->input = input_create(sd_event_source_get_event(visitor->pause), on_report,
					      visitor, &visitor->start_problem);
	} else if (!wanted && visitor->input) {
		input_destroy(visitor->input);
		visitor->input = NULL;
		visitor->gestures = (struct gestures){ 0 };
		cut_pause_short(visitor);
	}
}

bool visitor_init(struct visitor *visitor, sd_event *loop, struct error *error)
{
	int result = sd_event_add_time(loop, &visitor->pause, CLOCK_MONOTONIC, 0,
				       10 * USEC_PER_MSEC, on_pause_over, visitor);
	if (result < 0)
		return error_set_errno(error, -result, "cannot make a timer");
	sd_event_source_set_enabled(visitor->pause, SD_EVENT_OFF);
	visitor_notice(visitor);
	return true;
}

void visitor_finish(struct visitor *visitor)
{
	input_destroy(visitor->input);
	visitor->input = NULL;
	visitor->pause = sd_event_source_disable_unref(visitor->pause);
}

json_t *visitor_status(const struct visitor *visitor, struct error *problem)
{
	struct input_status status = { .problem = visitor->start_problem };
	if (visitor->input)
		input_status(visitor->input, &status);
	*problem = status.problem;
	return json_pack("{si sb}", "devices", (int)status.devices, "in_use",
			 sd_event_source_get_enabled(visitor->pause, NULL) > 0);
}
