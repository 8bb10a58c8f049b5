/* Tells the display what the GPU can afford, from the profile, the settings and the frame rate. */
#pragma once

#include "stage/frames/governor.h"
#include "stage/stage.h"

/* Zeroed, it is ready. */
struct scaling {
	struct governor governor;
	/* Zero unless the frame before was one to learn from. */
	uint64_t last_shown_usec;
	/* What the governor's experience is of. Only compared. */
	uintptr_t model;
};

/* Call whenever the context, the settings or the scene's motion may have changed. */
void scaling_update(const struct scaling *scaling, const struct stage *stage);
/* `is_disturbed` while other work, such as a load, competes with drawing. */
void scaling_frame_shown(struct scaling *scaling, const struct stage *stage, uint64_t time_usec,
			 bool is_disturbed);
/* Forgets what was learnt, as for another screen. */
void scaling_reset(struct scaling *scaling);
/* "none", "plane", "blit" or "plane+blit". */
const char *scaling_method(const struct display_status *status, const struct render_stats *stats);
