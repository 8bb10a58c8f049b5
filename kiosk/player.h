/*
 * Plays the file that the setting playlist names. Each entry is a layer over the other settings,
 * and is loaded while the one before is on show.
 */
#pragma once

#include <sys/queue.h>

#include "kiosk/cue.h"
#include "kiosk/playlist_reader.h"

struct step;

struct player {
	struct cue_crew crew;
	struct playlist_reader reader;
	sd_event_source *wake, *timer;
	/* Empty while nothing plays. */
	char path[SETTING_TEXT_SIZE];
	struct playlist list;
	/* Why the file could not be read when last tried, and each bad entry's error by its number.
	 */
	struct error problem;
	json_t *faults;

	/* The entry on show, counted from 1, or 0. */
	size_t current;
	char name[PLAYLIST_NAME_SIZE];
	/* The entry being cued or last tried, the way to the next, and the bad ones on that way. */
	size_t cursor;
	int direction;
	size_t failures;
	struct cue *cue;
	/* The file is read before each round. Resting is what follows a round of failures. */
	bool is_reading, has_read, is_resting;

	/* Requests that wait for an entry. */
	STAILQ_HEAD(, step) steps;
	unsigned step_count;
	/* The entry's time is up, or is stopped with this much left. */
	bool is_due, is_paused;
	uint64_t left_usec;
	/* When it is up, unless it is stopped. The timer comes a little later. */
	uint64_t end_usec;
};

/* The caller has set the crew's `control`, `store` and `changes`, and zeroed the rest. */
bool player_init(struct player *player, sd_event *loop, struct error *error);
/* Answers every request. Takes a zeroed one too. */
void player_finish(struct player *player);

/* Before a change: APPLY_DONE lets it go on, once a playlist that it names has been read. */
enum apply_result player_admit(struct player *player, const struct settings *next,
			       const bool named[SETTING_COUNT], struct request *request,
			       struct error *error);
/* After it. A request that starts a playlist is answered with the first entry. */
void player_follow(struct player *player, const struct settings *next, struct request *request);
/* See control_host.step. */
bool player_step(struct player *player, int direction, struct request *request,
		 struct error *error);
void player_pause(struct player *player, bool paused);
/* An entry whose time is up ends here, where the change has longest until the next frame. */
void player_frame_drawn(struct player *player);

/* A new object. */
json_t *player_describe(const struct player *player);
