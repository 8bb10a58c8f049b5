#include "import/client/cube_files.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "import/client/file_kind.h"

static const char *const namings[][CUBE_FACES] = {
	{ "+x", "-x", "+y", "-y", "+z", "-z" },
	{ "px", "nx", "py", "ny", "pz", "nz" },
	{ "posx", "negx", "posy", "negy", "posz", "negz" },
	{ "pos-x", "neg-x", "pos-y", "neg-y", "pos-z", "neg-z" },
	{ "pos_x", "neg_x", "pos_y", "neg_y", "pos_z", "neg_z" },
	{ "right", "left", "top", "bottom", "front", "back" },
	{ "right", "left", "up", "down", "front", "back" },
};

/* A file's name, taken apart: what its set shares, and then a word of a naming. */
struct face_name {
	char file[NAME_MAX + 1];
	size_t prefix_length;
	const char *const *naming;
	int face;
};

static bool starts_word(const char *file, size_t at)
{
	return at == 0 || !isalpha((uint8_t)file[at - 1]) || !islower((uint8_t)file[at]);
}

/* The longest word wins, as "pos-x" ends in "-x". */
static bool parse(const char *file, struct face_name *name)
{
	if (file[0] == '.' || file_kind_of(file) != FILE_IMAGE)
		return false;
	size_t stem = (size_t)(strrchr(file, '.') - file), longest = 0;
	for (size_t i = 0; i < LENGTH(namings); i++)
		for (int face = 0; face < CUBE_FACES; face++) {
			size_t length = strlen(namings[i][face]);
			if (length <= longest || length > stem ||
			    strncasecmp(file + stem - length, namings[i][face], length) != 0 ||
			    !starts_word(file, stem - length))
				continue;
			*name = (struct face_name){ "", stem - length, namings[i], face };
			text_copy(name->file, sizeof name->file, file);
			longest = length;
		}
	return longest > 0;
}

static bool share_a_set(const struct face_name *a, const struct face_name *b)
{
	return a->prefix_length == b->prefix_length &&
	       strncasecmp(a->file, b->file, a->prefix_length) == 0 &&
	       strcmp(a->naming[0], b->naming[0]) == 0;
}

struct search {
	char folder[PATH_MAX];
	/* Set if a file was named. Other sets in the folder are then ignored. */
	const struct face_name *named;
	struct face_name found[CUBE_FACES];
	/* One of those. */
	const struct face_name *any;
};

/* Where a set comes in two formats, the named file's is meant. */
static bool has_named_format(const struct search *search, const struct face_name *name)
{
	return search->named &&
	       strcasecmp(strrchr(name->file, '.'), strrchr(search->named->file, '.')) == 0;
}

static bool is_better(const struct search *search, const struct face_name *name,
		      const struct face_name *held)
{
	if (!held->naming || (search->named && strcmp(name->file, search->named->file) == 0))
		return true;
	int lead = has_named_format(search, name) - has_named_format(search, held);
	return lead ? lead > 0 : strcmp(name->file, held->file) < 0;
}

static bool offer(struct search *search, const char *file, struct error *error)
{
	struct face_name name;
	if (!parse(file, &name) || (search->named && !share_a_set(search->named, &name)))
		return true;
	if (search->any && !share_a_set(search->any, &name))
		return error_set(
			error, ERROR_BAD_FILE,
			"%s holds faces of several skies, such as %s and %s; name one face "
			"of the sky that you mean",
			search->folder, search->any->file, file);
	if (is_better(search, &name, &search->found[name.face]))
		search->found[name.face] = name;
	search->any = &search->found[name.face];
	return true;
}

static bool take_paths(const struct search *search, char faces[CUBE_FACES][PATH_MAX],
		       struct error *error)
{
	const struct face_name *model = search->any;
	if (!model)
		return error_set(error, ERROR_BAD_FILE,
				 "%s holds no faces of a sky; name six images px, nx, py, ny, pz "
				 "and nz, or give one panorama",
				 search->folder);
	for (int face = 0; face < CUBE_FACES; face++) {
		if (!search->found[face].naming)
			return error_set(error, ERROR_BAD_FILE,
					 "the sky in %s lacks its face %.*s%s%s; put all six faces "
					 "in that folder",
					 search->folder, (int)model->prefix_length, model->file,
					 model->naming[face], strrchr(model->file, '.'));
		if (!path_format(faces[face], error, "%s/%s", search->folder,
				 search->found[face].file))
			return false;
	}
	return true;
}

enum cube_files_outcome cube_files_find(const char *path, char faces[CUBE_FACES][PATH_MAX],
					struct error *error)
{
	struct search search = { 0 };
	struct face_name named;
	text_copy(search.folder, sizeof search.folder, path);
	DIR *listing = opendir(path);
	if (!listing && errno == ENOTDIR && parse(path_name(path), &named)) {
		search.named = &named;
		path_folder(search.folder, path);
		listing = opendir(search.folder);
	}
	if (!listing)
		return CUBE_FILES_NONE;
	bool clear = true;
	for (const struct dirent *item; clear && (item = readdir(listing));)
		clear = offer(&search, item->d_name, error);
	closedir(listing);
	return clear && take_paths(&search, faces, error) ? CUBE_FILES_FOUND : CUBE_FILES_FAULTY;
}
