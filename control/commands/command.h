/* What a command is, and what it can ask of the daemon. Each runs once, and then hands over. */
#pragma once

#include "control/commands/library_kind.h"
#include "control/protocol/session.h"
#include "control/store/edit.h"

/* Work on the library's files. */
struct library_operation {
	enum library_verb {
		LIBRARY_UPLOAD,
		LIBRARY_ADD,
		LIBRARY_REMOVE,
		LIBRARY_SAVE,
	} verb;
	/* NULL leaves it to the host. */
	const struct library_kind *kind;
	/* An add with no name takes its file's. */
	const char *name, *file;
	/* Of the look to save. */
	const char *text;
	/* Of the file to upload, and the host's to close. Otherwise -1. */
	int descriptor;
};

/* A hook that is given a request answers it, at once or later, unless it returns false. */
struct command_host {
	void *data;
	const struct store *store;
	/* Puts the edit in force, wholly or not at all, and takes it over. */
	void (*change)(void *data, struct edit *edit, struct request *request);
	/* The operation's texts are only lent. */
	void (*library)(void *data, const struct library_operation *operation,
			struct request *request);
	/* Moves a playlist on by 1 or -1. */
	bool (*step)(void *data, int direction, struct request *request, struct error *error);
	bool (*screenshot)(void *data, struct request *request, struct error *error);
	/* A new object. */
	json_t *(*status)(void *data);
	/* A new array of objects that each have a "name". */
	json_t *(*list)(void *data, enum setting_names names);
	/* The ramp 1 or -1 from that one, among those listed. Valid until the loop goes on. */
	const char *(*step_ramp)(void *data, const char *ramp, int direction);
};

/* Answers the request or hands it to the host. If false, it has done neither. */
typedef bool command_function(const struct command_host *host, struct request *request,
			      struct error *error);

struct command {
	const char *name;
	/* As help shows them. */
	const char *arguments;
	const char *help;
	size_t least_arguments, most_arguments;
	/* What the counts cannot tell of wrong usage. May be NULL. */
	bool (*check)(const json_t *words, struct error *error);
	command_function *run;
	/* Its reply is all that comes of it. */
	bool is_query;
};
