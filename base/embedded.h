/* Files compiled into a program by rampd_embed (toolchain/cmake/Embed.cmake). */
#pragma once

#include <stddef.h>

struct embedded_file {
	/* The file's name, without its folder and last extension. */
	const char *name;
	/* Followed by a NUL that `size` does not count. */
	const char *data;
	size_t size;
};

struct embedded_set {
	const struct embedded_file *files;
	size_t count;
};

/* Ignores letter case. NULL if there is no such file. */
const struct embedded_file *embedded_find(const struct embedded_set *set, const char *name);
