/* rampd's command line, and the paths that follow from it and the environment. */
#pragma once

#include "base/buffer.h"
#include "base/file.h"

enum run_mode {
	RUN_DAEMON,
	RUN_RENDER,
	RUN_BENCH,
	RUN_CHECK,
	RUN_PROBE,
	RUN_SHADERS,
	RUN_HELP,
	RUN_VERSION,
};

struct size {
	int width, height;
};

struct options {
	enum run_mode mode;
	/* NULL unless it was named. */
	const char *config;
	const char *socket;
	char state_dir[PATH_MAX], cache_dir[PATH_MAX], library_dir[PATH_MAX];
	/* const char *, each KEY=VALUE, in order. */
	struct buffer assignments;
	bool headless, size_named, state_dir_named;
	/* What RUN_RENDER draws is the sheet of ramps. */
	bool is_sheet;
	struct size size;
	const char *output;
	uint64_t time_usec;
};

extern const char options_help[];

/* Borrows `argv`. A failure is wrong usage. Call options_finish either way. */
bool options_parse(struct options *options, int argc, char **argv, struct error *error);
const char *options_config_path(const struct options *options);
void options_finish(struct options *options);
