#include "import/readers/caption/letters.h"

#include <linebreak.h>
#include <string.h>

#include "base/text.h"

#define JOINER 0x200d
#define IDEOGRAPH 0x4e00
#define AS_TEXT 0xfe0e
#define AS_EMOJI 0xfe0f
#define MOST_NAMED 8
#define MOST_IN_CLUSTER 16

struct range {
	uint32_t first, last;
};

static bool is_among(uint32_t code, const struct range *ranges, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (code >= ranges[i].first && code <= ranges[i].last)
			return true;
	return false;
}
#define IS_AMONG(code, ranges) is_among(code, ranges, LENGTH(ranges))

static const struct range controls[] = { { 0, 0x1f }, { 0x7f, 0x9f } };
static const struct range line_ends[] = { { '\n', '\r' }, { 0x85, 0x85 }, { 0x2028, 0x2029 } };
static const struct range flag_halves[] = { { 0x1f1e6, 0x1f1ff } };
/* Joiners, skin tones and the tags of a flag. */
static const struct range extenders[] = { { 0x200c, JOINER },
					  { 0x1f3fb, 0x1f3ff },
					  { 0xe0020, 0xe007f } };
/* These steer the shaping, and need no glyph. */
static const struct range unseen[] = {
	{ '\n', '\n' },	    { 0xad, 0xad },	  { 0x34f, 0x34f },   { 0x61c, 0x61c },
	{ 0x200b, 0x200f }, { 0x202a, 0x202e },	  { 0x2060, 0x206f }, { 0xfe00, 0xfe0f },
	{ 0xfeff, 0xfeff }, { 0xe0000, 0xe0fff },
};
/* In colour unless text is asked for. The gaps that these span are in no colour font. */
static const struct range emoji[] = {
	{ 0x231a, 0x231b }, { 0x23e9, 0x23ec }, { 0x23f0, 0x23f0 },   { 0x23f3, 0x23f3 },
	{ 0x25fd, 0x25fe }, { 0x2614, 0x2615 }, { 0x2648, 0x2653 },   { 0x267f, 0x267f },
	{ 0x2693, 0x2693 }, { 0x26a1, 0x26a1 }, { 0x26aa, 0x26ab },   { 0x26bd, 0x26c5 },
	{ 0x2705, 0x2705 }, { 0x270a, 0x270b }, { 0x2728, 0x2728 },   { 0x274c, 0x2757 },
	{ 0x2795, 0x27bf }, { 0x2b1b, 0x2b55 }, { 0x1f000, 0x1faff },
};
static const struct range east_asian[] = {
	{ 0x1100, 0x11ff }, { 0x2e80, 0x9fff }, { 0xac00, 0xd7ff },
	{ 0xf900, 0xfaff }, { 0xff00, 0xffef }, { 0x20000, 0x3ffff },
};

static bool decode(struct letters *letters, const char *text, struct error *error)
{
	size_t size = strlen(text), length;
	if (size >= LETTERS_MAX)
		return error_set(error, ERROR_TOO_LARGE, "the text is over %d bytes; shorten it",
				 LETTERS_MAX - 1);
	for (size_t at = 0; at < size; at += length) {
		uint32_t code = '\n';
		bool is_pair = !strncmp(text + at, "\\n", 2) || !strncmp(text + at, "\r\n", 2);
		length = is_pair ? 2 : utf8_decode(text + at, size - at, &code);
		if (length == 0)
			return error_set(error, ERROR_BAD_ENCODING,
					 "the text is not UTF-8; convert it");
		code = IS_AMONG(code, line_ends) ? '\n' : code == '\t' ? ' ' : code;
		if (code == '\n' || !IS_AMONG(code, controls))
			letters->codes[letters->count++] = code;
	}
	if (letters->count == 0 || letters->codes[letters->count - 1] != '\n')
		letters->codes[letters->count++] = '\n';
	return true;
}

/* Each paragraph takes its direction from its first letter. */
static bool find_levels(struct letters *letters)
{
	FriBidiCharType types[LETTERS_MAX];
	FriBidiBracketType brackets[LETTERS_MAX];
	fribidi_get_bidi_types(letters->codes, letters->count, types);
	fribidi_get_bracket_types(letters->codes, letters->count, types, brackets);
	for (int start = 0, end = 1; end <= letters->count; end++) {
		if (letters->codes[end - 1] != '\n')
			continue;
		FriBidiParType direction = FRIBIDI_PAR_ON;
		if (!fribidi_get_par_embedding_levels_ex(types + start, brackets + start,
							 end - start, &direction,
							 letters->levels + start))
			return false;
		start = end;
	}
	return true;
}

/* Spaces, digits and marks go with the script before them, or at the start with the first. */
static void find_scripts(struct letters *letters)
{
	hb_script_t current = HB_SCRIPT_COMMON;
	for (int i = 0; i < letters->count; i++) {
		hb_script_t own =
			hb_unicode_script(hb_unicode_funcs_get_default(), letters->codes[i]);
		if (own != HB_SCRIPT_COMMON && own != HB_SCRIPT_INHERITED &&
		    own != HB_SCRIPT_UNKNOWN)
			current = own;
		letters->scripts[i] = current;
	}
	for (int i = letters->count - 1; i > 0; i--)
		if (letters->scripts[i - 1] == HB_SCRIPT_COMMON)
			letters->scripts[i - 1] = letters->scripts[i];
}

static bool continues_cluster(const struct letters *letters, int i)
{
	uint32_t code = letters->codes[i], before = i > 0 ? letters->codes[i - 1] : '\n';
	if (code == '\n' || before == '\n')
		return false;
	if (IS_AMONG(code, flag_halves))
		return IS_AMONG(before, flag_halves) && letters->starts_cluster[i - 1];
	hb_unicode_general_category_t category =
		hb_unicode_general_category(hb_unicode_funcs_get_default(), code);
	return before == JOINER || IS_AMONG(code, extenders) ||
	       (category >= HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK &&
		category <= HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK);
}

static void find_breaks(struct letters *letters)
{
	char after[LETTERS_MAX];
	uint32_t codes[LETTERS_MAX];
	/* Debian 12's libunibreak aborts on a flag. Lines break around one as around an ideograph.
	 */
	for (int i = 0; i < letters->count; i++)
		codes[i] = IS_AMONG(letters->codes[i], flag_halves) ? IDEOGRAPH : letters->codes[i];
	init_linebreak();
	set_linebreaks_utf32(codes, (size_t)letters->count, NULL, after);
	for (int i = 0; i < letters->count; i++) {
		letters->starts_cluster[i] = !continues_cluster(letters, i);
		letters->may_start_line[i] =
			i > 0 && letters->starts_cluster[i] && after[i - 1] == LINEBREAK_ALLOWBREAK;
	}
}

/* One font for a whole cluster, or its marks would not sit and its emoji would fall apart. */
static struct font *font_for_cluster(const uint32_t *codes, int count, struct fonts *fonts)
{
	uint32_t seen[MOST_IN_CLUSTER];
	size_t seen_count = 0;
	bool prefers_color = IS_AMONG(codes[0], emoji);
	for (int i = 0; i < MIN(count, MOST_IN_CLUSTER); i++) {
		if (codes[i] == AS_TEXT || codes[i] == AS_EMOJI || codes[i] > 0x1f000)
			prefers_color = codes[i] != AS_TEXT;
		if (!IS_AMONG(codes[i], unseen))
			seen[seen_count++] = codes[i];
	}
	struct font *font = fonts_find(fonts, seen, seen_count, prefers_color);
	return font || seen_count == 0 ? font : fonts_find(fonts, seen, 1, prefers_color);
}

static void find_fonts(struct letters *letters, struct fonts *fonts)
{
	for (int start = 0, end = 1; end <= letters->count; end++) {
		if (end < letters->count && !letters->starts_cluster[end])
			continue;
		struct font *font = font_for_cluster(letters->codes + start, end - start, fonts);
		for (; start < end; start++)
			letters->fonts[start] = font ? font : fonts->chosen;
	}
}

static bool is_newly_missing(const struct letters *letters, int i, struct fonts *fonts)
{
	if (IS_AMONG(letters->codes[i], unseen) || fonts_find(fonts, letters->codes + i, 1, false))
		return false;
	for (int before = 0; before < i; before++)
		if (letters->codes[before] == letters->codes[i])
			return false;
	return true;
}

static void warn_of_missing(const struct letters *letters, struct fonts *fonts,
			    struct buffer *warnings)
{
	static const char *const packages[] = { "fonts-noto-core", "fonts-noto-cjk",
						"fonts-noto-color-emoji" };
	int counts[LENGTH(packages)] = { 0 };
	struct buffer names[LENGTH(packages)] = { 0 };
	for (int i = 0; i < letters->count; i++) {
		if (!is_newly_missing(letters, i, fonts))
			continue;
		uint32_t code = letters->codes[i];
		size_t kind = IS_AMONG(code, emoji) ? 2 : IS_AMONG(code, east_asian);
		char bytes[4];
		if (++counts[kind] <= MOST_NAMED)
			buffer_printf(&names[kind], "%s%.*s (U+%04X)", counts[kind] > 1 ? ", " : "",
				      (int)utf8_encode(code, bytes), bytes, (unsigned)code);
	}
	for (size_t kind = 0; kind < LENGTH(packages); kind++) {
		if (names[kind].data)
			buffer_printf(warnings,
				      "no font has the caption's %s%s; try installing %s\n",
				      names[kind].data,
				      counts[kind] > MOST_NAMED ? " and more" : "", packages[kind]);
		buffer_finish(&names[kind]);
	}
}

bool letters_init(struct letters *letters, const char *text, struct fonts *fonts,
		  struct buffer *warnings, struct error *error)
{
	if (!decode(letters, text, error))
		return false;
	find_scripts(letters);
	find_breaks(letters);
	find_fonts(letters, fonts);
	warn_of_missing(letters, fonts, warnings);
	return find_levels(letters) || error_no_memory(error);
}
