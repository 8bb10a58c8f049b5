/*
 * Plays the file that the setting playlist names. Each entry is a layer over the other settings,
 * and is loaded while the one before is on show.
 */
#pragma once

#include "stage/change.h"
#include "stage/frames/frame_replies.h"

/* The caller sets the first four members, which it lends, and zeroes the rest. */
struct player {
	struct change_queue *changes;
	/* The stage's, for the playlist's file. */
	const struct slot *slot;
	struct sessions *sessions;
	struct frame_replies *replies;

	sd_event_source *wake, *timer;
	/* Empty while nothing plays. */
	char path[SETTING_TEXT_SIZE];
	/* As the file was when this round began. */
	struct playlist list;
	/* Each bad entry's error, by its number. */
	json_t *faults;

	/* The entry on show, counted from 1, or 0. */
	size_t current;
	char name[PLAYLIST_NAME_SIZE];
	/* The entry being loaded or last tried, the way to the next, and the bad ones on that way.
	 */
	size_t cursor;
	int direction;
	size_t failures;
	/* That entry's, or the one that reads the file before each round. */
	struct change *change;
	/* Resting is what follows a round of failures. */
	bool has_read, is_resting;

	/* Requests that wait for an entry. */
	STAILQ_HEAD(, step) steps;
	unsigned step_count;
	/* The entry's time is up, or is stopped with this much left. */
	bool is_due, is_paused;
	uint64_t left_usec;
	/* When it is up, unless it is stopped. The timer comes a little later. */
	uint64_t end_usec;
};

/* The stage has started. */
bool player_init(struct player *player, sd_event *loop, const char *path, struct error *error);
/* Answers every request. Takes a zeroed one too. */
void player_finish(struct player *player);

/*
 * After each change. True if that has started a playlist and has a request, which the player then
 * answers with the first entry.
 */
bool player_follow(struct player *player, const char *path, const struct change *change);
/* See command_host.step. */
bool player_step(struct player *player, int direction, struct request *request,
		 struct error *error);
void player_pause(struct player *player, bool paused);
/* An entry whose time is up ends here, where the change has longest until the next frame. */
void player_frame_drawn(struct player *player);

/* A new object. */
json_t *player_describe(const struct player *player);
