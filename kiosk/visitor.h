/* Lets visitors handle the model, while the setting `input` is on. */
#pragma once

#include "kiosk/visitor_ramp.h"
#include "platform/input/input.h"
#include "scene/gesture.h"
#include "stage/library/library_service.h"

/* Zeroed, it does nothing and may be finished. */
struct visitor {
	sd_event *loop;
	struct changes *changes;
	struct library_service *library;
	/* NULL while input is off. */
	struct input *input;
	struct error start_problem;
	/* Ends the visit. It is enabled only during one. */
	sd_event_source *pause;
	struct gestures gestures;
	struct visitor_ramp ramp;
};

/* Borrows its arguments. The stage has started. */
bool visitor_init(struct visitor *visitor, sd_event *loop, struct changes *changes,
		  const struct store *store, struct library_service *library, struct error *error);
/* Before the library and the changes end. */
void visitor_finish(struct visitor *visitor);
/* The settings, the content or the display's status may have changed. */
void visitor_notice(struct visitor *visitor);

/* A new object, for `status`. `problem` gets ERROR_NONE if all is well. */
json_t *visitor_status(const struct visitor *visitor, struct error *problem);
