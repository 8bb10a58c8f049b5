/* The configuration file as read again by a running daemon, with the line of each setting. */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "scene/settings.h"

/* Zeroed, it is empty. */
struct config {
	const char *path;
	/* A layer, and the values of its look if that is a file. */
	json_t *values, *look;
	/* 0 for a setting that it does not hold. */
	int lines[SETTING_COUNT];
};

/* Borrows `path`. Errors name the file and the line. Blocks. Call config_finish either way. */
bool config_read(struct config *config, const char *path, const char *library, struct error *error);
void config_finish(struct config *config);
/* Puts the file and that setting's line before the error, and returns false. */
bool config_blame_setting(const struct config *config, enum setting_id id, struct error *error);
/* Likewise for a refusal by the screen, which tells the setting only by its words. */
bool config_blame(const struct config *config, struct error *error);
