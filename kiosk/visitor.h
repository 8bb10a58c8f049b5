/* Lets visitors handle the model, while the setting `input` is on. */
#pragma once

#include "platform/input/input.h"
#include "scene/gesture.h"
#include "stage/change.h"
#include "stage/library/catalog.h"

/* The caller sets the first four members, which it lends, and zeroes the rest. */
struct visitor {
	struct scene *scene;
	struct display *display;
	struct change_queue *changes;
	const struct catalog *catalog;

	/* NULL while input is off. */
	struct input *input;
	struct error start_problem;
	/* Ends the visit. It is enabled only during one. */
	sd_event_source *pause;
	struct gestures gestures;
	/* The last that was asked for in this visit, which may still be loading, or empty. */
	char ramp[LIBRARY_NAME_SIZE];
};

/* The stage has started. */
bool visitor_init(struct visitor *visitor, sd_event *loop, struct error *error);
/* Takes a zeroed one too. */
void visitor_finish(struct visitor *visitor);
/* The settings or the display's status may have changed. */
void visitor_notice(struct visitor *visitor);

/* A new object, for `status`. `problem` gets ERROR_NONE if all is well. */
json_t *visitor_status(const struct visitor *visitor, struct error *problem);
