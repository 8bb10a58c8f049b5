/*
 * The files that an asset was made from. rampd-import records them in the asset, and the daemon
 * finds them again by the same rules to see whether a cached asset is still right.
 */
#pragma once

#include <limits.h>
#include <stdatomic.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

#define SOURCE_MAX_SIZE (512 * MIB)
#define SOURCE_MAX_COUNT 1024
/* Stands for the main file's name without its extension, so that assets depend on no name. */
#define SOURCE_STEM "<model>"

/* 128 bits of XXH3. Zero stands for a file that could not be read. */
struct digest {
	uint64_t low, high;
};

/* An item of SECTION_SOURCES. The first is the main file. */
struct source {
	struct digest digest;
	/* As the main file wrote it, with a NUL. */
	char name[492];
	/* Whether it was looked for outside the main file's folder tree too. */
	uint32_t anywhere;
};

struct digest digest_bytes(const void *bytes, size_t size);
/* `cancelled` may be NULL. */
bool digest_file(const char *path, const atomic_bool *cancelled, struct digest *digest,
		 struct error *error);
bool digest_equal(struct digest a, struct digest b);

/*
 * Finds the file that `main_path` refers to, forgiving backslashes, another machine's folders and
 * letter case. Only the main file's folder and those below it are in reach, unless the source
 * allows its name to be tried first as a path that may lead anywhere.
 */
bool source_find(const char *main_path, const struct source *source, char path[PATH_MAX]);

/* Whether a checked asset was made from this main file and from what now lies beside it. */
bool sources_are_current(const struct buffer *asset, const char *main_path,
			 struct digest main_digest, const atomic_bool *cancelled);
