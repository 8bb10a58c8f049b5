/* The chosen font, and behind it the installed ones, for the characters that it lacks. */
#pragma once

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

#include "base/buffer.h"
#include "base/error.h"

/* HarfBuzz's units in an em. A text is measured in ems, so it is shaped alike at every size. */
#define FONT_UNITS 16384.0

struct font {
	FcPattern *pattern;
	/* Both NULL until it is first needed. */
	FT_Face face;
	hb_font_t *shaper;
	bool is_broken;
};

struct fonts {
	FT_Library library;
	struct buffer list; /* struct font, best first */
	struct font *chosen;
};

/* Appends a line to `warnings` if another font stands in for `name`. Finish it either way. */
bool fonts_init(struct fonts *fonts, const char *name, struct buffer *warnings,
		struct error *error);
void fonts_finish(struct fonts *fonts);
/* The best font that has all the characters, opened, or NULL. */
struct font *fonts_find(struct fonts *fonts, const uint32_t *characters, size_t count,
			bool prefers_color);
