#include "import/readers/caption/fonts.h"

#include <hb-ft.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

#define LARGEST_FILE (UINT64_C(256) * KIB * KIB)

static const char *text_of(const FcPattern *pattern, const char *property, int index)
{
	FcChar8 *text;
	return FcPatternGetString(pattern, property, index, &text) == FcResultMatch
		       ? (const char *)text
		       : NULL;
}

static int number_of(const FcPattern *pattern, const char *property)
{
	int number = 0;
	FcPatternGetInteger(pattern, property, 0, &number);
	return number;
}

static bool has_color(const struct font *font)
{
	FcBool color = FcFalse;
	FcPatternGetBool(font->pattern, FC_COLOR, 0, &color);
	return color;
}

/* HarfBuzz shapes only OpenType, and a bitmap font with no colour is sharp at one size alone. */
static bool open_font(struct fonts *fonts, struct font *font)
{
	if (font->shaper || font->is_broken)
		return font->shaper;
	const char *path = text_of(font->pattern, FC_FILE, 0);
	font->is_broken = !path ||
			  FT_New_Face(fonts->library, path, number_of(font->pattern, FC_INDEX),
				      &font->face) ||
			  !FT_IS_SFNT(font->face) ||
			  !(FT_IS_SCALABLE(font->face) || FT_HAS_COLOR(font->face));
	if (font->is_broken)
		return false;
	hb_face_t *face = hb_ft_face_create_referenced(font->face);
	font->shaper = hb_font_create(face);
	hb_face_destroy(face);
	hb_font_set_scale(font->shaper, (int)FONT_UNITS, (int)FONT_UNITS);
	return true;
}

static void add_font(struct fonts *fonts, FcPattern *pattern)
{
	if (buffer_append(&fonts->list, &(struct font){ .pattern = pattern }, sizeof(struct font)))
		FcPatternReference(pattern);
}

static void add_installed(struct fonts *fonts, const FcPattern *wanted)
{
	FcPattern *pattern = FcPatternDuplicate(wanted);
	FcResult result;
	FcConfigSubstitute(NULL, pattern, FcMatchPattern);
	FcDefaultSubstitute(pattern);
	/* Untrimmed, or a colour font would be dropped behind a plain one with the same emoji. */
	FcFontSet *sorted = FcFontSort(NULL, pattern, FcFalse, NULL, &result);
	for (int i = 0; sorted && i < sorted->nfont; i++)
		add_font(fonts, sorted->fonts[i]);
	if (sorted)
		FcFontSetDestroy(sorted);
	FcPatternDestroy(pattern);
}

static bool choose_file(struct fonts *fonts, const char *path, struct error *error)
{
	int fd = file_open_regular(path, LARGEST_FILE, NULL, error), face_count;
	if (fd < 0)
		return false;
	close(fd);
	FcPattern *pattern = FcFreeTypeQuery((const FcChar8 *)path, 0, NULL, &face_count);
	if (pattern) {
		add_font(fonts, pattern);
		FcPattern *alike =
			FcPatternBuild(NULL, FC_WEIGHT, FcTypeInteger,
				       MAX(number_of(pattern, FC_WEIGHT), FC_WEIGHT_REGULAR), NULL);
		add_installed(fonts, alike);
		FcPatternDestroy(alike);
		FcPatternDestroy(pattern);
	}
	fonts->chosen = BUFFER_ITEMS(&fonts->list, struct font);
	return (fonts->chosen && open_font(fonts, fonts->chosen)) ||
	       error_set(error, ERROR_BAD_FILE,
			 "%s is damaged, or is no TrueType or OpenType font; choose another", path);
}

/* As fontconfig compares families: letter case and spaces have no say. */
static bool is_same_family(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, " ");
		b += strspn(b, " ");
		if (!*a || strncasecmp(a, b, 1) != 0)
			return !*a && !*b;
	}
}

static bool has_wanted_family(const FcPattern *found, const FcPattern *wanted)
{
	/* A hyphen ends the family in a name, so sans-serif arrives as sans. */
	static const char *const generic[] = { "sans",	  "sans-serif", "serif",
					       "mono",	  "monospace",	"cursive",
					       "fantasy", "system",	"emoji" };
	const char *family, *own;
	for (int i = 0; (family = text_of(wanted, FC_FAMILY, i)); i++) {
		for (size_t j = 0; j < LENGTH(generic); j++)
			if (is_same_family(family, generic[j]))
				return true;
		for (int j = 0; (own = text_of(found, FC_FAMILY, j)); j++)
			if (is_same_family(family, own))
				return true;
	}
	return false;
}

static bool has_wanted_style(const FcPattern *found, const FcPattern *wanted)
{
	/* A variable font's range of weights reads as zero. */
	int weight = number_of(found, FC_WEIGHT);
	return (!number_of(wanted, FC_SLANT) || number_of(found, FC_SLANT)) &&
	       (number_of(wanted, FC_WEIGHT) < FC_WEIGHT_BOLD || !weight ||
		weight >= FC_WEIGHT_DEMIBOLD);
}

static void warn_of_stand_in(const struct font *font, const char *name, struct buffer *warnings)
{
	char line[ERROR_MESSAGE_SIZE], printable[ERROR_MESSAGE_SIZE];
	const FT_FaceRec *face = font->face;
	snprintf(line, sizeof line,
		 "the font '%.200s' is not installed, so the caption is in %.200s %.200s; fc-list "
		 "lists the fonts",
		 name, face->family_name ? face->family_name : "another",
		 face->style_name ? face->style_name : "");
	text_make_printable(printable, sizeof printable, line);
	buffer_printf(warnings, "%s\n", printable);
}

static bool choose_name(struct fonts *fonts, const char *name, struct buffer *warnings,
			struct error *error)
{
	FcPattern *wanted = FcNameParse((const FcChar8 *)name);
	if (!wanted)
		return error_set(error, ERROR_BAD_VALUE,
				 "'%.200s' is not a font's name; write one as 'DejaVu Serif:bold'",
				 name);
	add_installed(fonts, wanted);
	fonts->chosen = fonts_find(fonts, NULL, 0, false);
	bool names_family = name[0] != ':';
	if (fonts->chosen &&
	    ((names_family && !has_wanted_family(fonts->chosen->pattern, wanted)) ||
	     !has_wanted_style(fonts->chosen->pattern, wanted)))
		warn_of_stand_in(fonts->chosen, name, warnings);
	FcPatternDestroy(wanted);
	return fonts->chosen ||
	       error_set(error, ERROR_NOT_FOUND,
			 "no font is installed; install fonts-dejavu-core, or set caption.font to "
			 "the path of a font file");
}

bool fonts_init(struct fonts *fonts, const char *name, struct buffer *warnings, struct error *error)
{
	*fonts = (struct fonts){ 0 };
	if (FT_Init_FreeType(&fonts->library))
		return error_no_memory(error);
	static const char *const extensions[] = { ".ttf", ".otf", ".ttc", ".woff", ".woff2" };
	bool is_path = strchr(name, '/');
	for (size_t i = 0; i < LENGTH(extensions); i++)
		is_path |= text_ends_with(name, extensions[i]);
	return is_path ? choose_file(fonts, name, error)
		       : choose_name(fonts, name, warnings, error);
}

void fonts_finish(struct fonts *fonts)
{
	struct font *list = BUFFER_ITEMS(&fonts->list, struct font);
	for (size_t i = 0; i < BUFFER_COUNT(&fonts->list, struct font); i++) {
		hb_font_destroy(list[i].shaper);
		FcPatternDestroy(list[i].pattern);
	}
	buffer_finish(&fonts->list);
	/* This closes the faces. */
	FT_Done_FreeType(fonts->library);
	FcFini();
}

static bool has_all(const struct font *font, const uint32_t *characters, size_t count)
{
	FcCharSet *set;
	if (FcPatternGetCharSet(font->pattern, FC_CHARSET, 0, &set) != FcResultMatch)
		return false;
	for (size_t i = 0; i < count; i++)
		if (!FcCharSetHasChar(set, characters[i]))
			return false;
	return true;
}

struct font *fonts_find(struct fonts *fonts, const uint32_t *characters, size_t count,
			bool prefers_color)
{
	struct font *list = BUFFER_ITEMS(&fonts->list, struct font);
	for (int is_picky = prefers_color; is_picky >= 0; is_picky--)
		for (size_t i = 0; i < BUFFER_COUNT(&fonts->list, struct font); i++)
			if ((!is_picky || has_color(&list[i])) &&
			    has_all(&list[i], characters, count) && open_font(fonts, &list[i]))
				return &list[i];
	return NULL;
}
