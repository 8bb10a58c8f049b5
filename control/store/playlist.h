/* A playlist's file: INI, with a [section] for each entry. docs/schedules.md describes it. */
#pragma once

#include "control/store/settings_file.h"

#define PLAYLIST_MOST_ENTRIES 1000
#define PLAYLIST_NAME_SIZE 128

struct playlist_entry {
	char name[PLAYLIST_NAME_SIZE];
	int line;
	uint64_t duration_usec;
	struct settings_file settings;
	/* The first thing wrong in its text, with the file and the line, or ERROR_NONE. */
	struct error fault;
};

/* Zeroed, it is empty. */
struct playlist {
	struct buffer entries;
};

/*
 * Fills an empty playlist. An entry with a fault is kept, unless there are no others. On failure,
 * which names the file, it stays empty. Blocks.
 */
bool playlist_read(struct playlist *playlist, const char *path, struct buffer *warnings,
		   struct error *error);
/* Fills the empty `copy`. */
bool playlist_copy(struct playlist *copy, const struct playlist *playlist);
void playlist_finish(struct playlist *playlist);
size_t playlist_count(const struct playlist *playlist);
struct playlist_entry *playlist_entry(const struct playlist *playlist, size_t index);
/* The line where the entry gives that setting, or else where it begins. */
int playlist_line(const struct playlist_entry *entry, enum setting_id id);
