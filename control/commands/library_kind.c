#include "control/commands/library_kind.h"

#include <string.h>

#include "assets/builtin.h"
#include "assets/builtin_images.h"
#include "base/buffer.h"
#include "base/text.h"

#define EXTENSIONS(...) ((const char *const[]){ __VA_ARGS__, NULL })
#define IMAGES ".png", ".jpg", ".jpeg", ".jfif", ".webp"

const struct library_kind library_kinds[LIBRARY_KIND_COUNT + 1] = {
	{ NAMES_MODEL, "model", "models",
	  EXTENSIONS(".vrm", ".glb", ".gltf", ".fbx", ".dae", ".obj", ".3mf", ".3ds", ".ply",
		     ".stl"),
	  &builtin_models, ERROR_UNKNOWN_MODEL, NAMES_NOTHING },
	{ NAMES_RAMP, "ramp", "ramps", EXTENSIONS(".ramp", ".ggr", ".gpl", ".hex", IMAGES),
	  &builtin_ramps, ERROR_UNKNOWN_RAMP, NAMES_IMAGE },
	{ NAMES_IMAGE, "image", "images", EXTENSIONS(IMAGES), &builtin_images, ERROR_UNKNOWN_IMAGE,
	  NAMES_RAMP },
	{ NAMES_LOOK, "look", "looks", EXTENSIONS(".look"), &builtin_looks, ERROR_UNKNOWN_LOOK,
	  NAMES_NOTHING },
	{ 0 },
};

const struct library_kind *library_kind_of(enum setting_names names)
{
	for (const struct library_kind *kind = library_kinds; kind->noun; kind++)
		if (kind->names == names)
			return kind;
	return NULL;
}

int library_extension_rank(const struct library_kind *kind, const char *file)
{
	for (int i = 0; kind->extensions[i]; i++)
		if (text_ends_with(file, kind->extensions[i]))
			return i;
	return -1;
}

const char *library_extension(const struct library_kind *kind, const char *file)
{
	return library_extension_rank(kind, file) < 0 ? NULL : strrchr(file, '.');
}

static void list_extensions(const struct library_kind *kind, struct buffer *text)
{
	for (const char *const *extension = kind->extensions; *extension; extension++)
		buffer_printf(text, " %s", *extension);
}

const struct library_kind *library_kind_for(const char *file, const struct library_kind *wanted,
					    struct error *error)
{
	struct buffer known = { 0 };
	const struct library_kind *kind = library_kinds;
	for (; kind->noun; kind++) {
		if (wanted && kind != wanted)
			continue;
		if (library_extension(kind, file))
			break;
		if (wanted || kind->names != NAMES_IMAGE)
			list_extensions(kind, &known);
	}
	if (!kind->noun)
		error_set(error, ERROR_UNSUPPORTED,
			  "%s is no %s that rampd reads; save it as one of%s", file,
			  wanted ? wanted->noun : "kind of file", known.data ? known.data : "");
	buffer_finish(&known);
	return kind->noun ? kind : NULL;
}

static const char *name_fault(const struct library_kind *kind, const char *name)
{
	size_t length = strlen(name);
	char printable[LIBRARY_NAME_SIZE];
	text_make_printable(printable, sizeof printable, name);
	if (length == 0 || length >= LIBRARY_NAME_SIZE - strlen(LIBRARY_OWN_PREFIX))
		return "must have 1 to 197 bytes";
	if (strpbrk(name, "/\\"))
		return "cannot have a slash";
	if (strcmp(printable, name) != 0)
		return "must be UTF-8 with no control characters";
	if (name[0] == '.' || name[0] == ' ' || name[length - 1] == ' ')
		return "cannot begin with a dot or a space, or end with a space";
	if (kind->borrows && strpbrk(name, "#,"))
		return "cannot have # or a comma, which mark a ramp typed inline";
	return NULL;
}

bool library_check_name(const struct library_kind *kind, const char *name, struct error *error)
{
	const char *fault = name_fault(kind, name);
	return !fault || error_set(error, ERROR_BAD_VALUE,
				   "'%.200s' will not do: a name %s; choose another", name, fault);
}

bool library_builtin_yields(const struct library_kind *kind, const char *name)
{
	static const char *const looks_since_0_1[] = { "blueprint", "halftone", "manga",
						       "true-color" };
	for (size_t i = 0; kind->names == NAMES_LOOK && i < LENGTH(looks_since_0_1); i++)
		if (strcasecmp(name, looks_since_0_1[i]) == 0)
			return true;
	return false;
}

bool library_builtin_wins(const struct library_kind *kind, const char *name)
{
	return embedded_find(kind->builtins, name) && !library_builtin_yields(kind, name);
}

bool library_name_is_taken(const struct library_kind *kind, const char *name)
{
	bool serves_as_ramp = kind->names == NAMES_RAMP || kind->borrows == NAMES_RAMP;
	return library_builtin_wins(kind, name) ||
	       (serves_as_ramp && (embedded_find(&builtin_ramps, name) ||
				   strcasecmp(name, "next") == 0 || strcasecmp(name, "prev") == 0));
}
