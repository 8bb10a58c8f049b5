/* Reads a model's files, and records them as its sources. */
#pragma once

#include "import/client/source.h"

/* Where a model's references start from, and how far they may lead. */
struct source_origin {
	/* NULL for bytes that came from no file, which then have no companions. */
	const char *main_path;
	bool reads_anywhere;
};

/*
 * These fill the empty `contents`, and record the file in `sources` (struct source), the main one
 * first. A companion is recorded once however often it is read, and even if it is missing, so that
 * the model is baked again when it turns up. Errors give the name, the cause and the remedy.
 */
bool source_read_main(const struct source_origin *origin, const char *extension,
		      struct buffer *sources, struct buffer *contents, struct error *error);
bool source_read(const struct source_origin *origin, const char *name, struct buffer *sources,
		 struct buffer *contents, struct error *error);
