/* One look at the files behind what is on show. It also has inotify watch their folders. */
#pragma once

#include <jansson.h>

#include "stage/loader/content.h"

struct finding {
	/* Differs whenever the name leads elsewhere, or one of its files is another or was written.
	 */
	uint64_t files;
	/* Likewise for the files beside a model that a version which does not load may wait for. */
	uint64_t neighbors;
	/* The latest change to any of `files`, on the real-time clock. */
	int64_t changed_nsec;
	/* The name no longer leads to the file that was loaded. */
	bool is_elsewhere;
};

struct survey {
	const char *root;
	int inotify;
	/* int: its watches, kept from one survey to the next. */
	struct buffer watched;
	bool has_warned;

	struct content_set content;
	char look[SETTING_TEXT_SIZE];

	struct finding findings[SLOT_COUNT];
	/* One or the other, unless the look is built in. The caller releases the values. */
	json_t *look_values;
	struct error look_fault;
};

/* Blocks. Folders are watched before their files are looked at, so that no change slips between.
 */
void survey_run(struct survey *survey);
