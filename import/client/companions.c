#include "import/client/companions.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "import/client/file_kind.h"
#include "scene/asset/asset.h"

const struct source *library_companions(const struct model *model, size_t *count)
{
	struct asset_section section;
	*count = 0;
	if (!model ||
	    !asset_find(&model->asset, SECTION_SOURCES, sizeof(struct source), &section) ||
	    section.count == 0)
		return NULL;
	const struct source *sources = (const struct source *)section.items + 1;
	while (*count < section.count - 1 &&
	       memchr(sources[*count].name, '\0', sizeof sources->name))
		++*count;
	return sources;
}

/* The part of the canonical `path` below the folder of `main_path`, or NULL. */
static const char *below_folder(const char *main_path, const char *path)
{
	char given[PATH_MAX], folder[PATH_MAX];
	path_folder(given, main_path);
	if (!realpath(given, folder))
		return NULL;
	size_t length = folder[1] ? strlen(folder) : 0;
	return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

/* Where a reference leads through a link, the copy must have the link's name. */
static const char *name_for_copy(const char *main_path, const char *reference, const char *found)
{
	char folder[PATH_MAX], written[PATH_MAX], target[PATH_MAX];
	path_folder(folder, main_path);
	while (strncmp(reference, "./", 2) == 0)
		reference += 2;
	if (reference[0] != '/' && !strstr(reference, "./") && !strstr(reference, "//") &&
	    path_format(written, NULL, "%s/%s", folder, reference) && access(written, F_OK) == 0)
		return reference;
	const char *name = below_folder(main_path, found);
	if (!name && realpath(main_path, target))
		name = below_folder(target, found);
	return name ? name : path_name(found);
}

static bool put(json_t *files, const char *name, const char *path, struct error *error)
{
	if (!utf8_is_valid(name, strlen(name)))
		return error_set(error, ERROR_BAD_ENCODING,
				 "the name of %s is not UTF-8; rename the file", path);
	const char *other = json_string_value(json_object_get(files, name));
	if (other && strcmp(other, path) != 0)
		return error_set(error, ERROR_BAD_FILE,
				 "%s and %s would have one name in the library; move them into the "
				 "model's folder, and export it again",
				 other, path);
	return json_object_set_new(files, name, json_string_nocheck(path)) == 0 ||
	       error_no_memory(error);
}

static bool put_companions(json_t *files, const struct model *model, const char *path,
			   struct error *error)
{
	size_t count;
	const struct source *sources = library_companions(model, &count);
	for (size_t i = 0; i < count; i++) {
		char found[PATH_MAX];
		if (digest_equal(sources[i].digest, (struct digest){ 0 }) ||
		    !source_find(path, &sources[i], found))
			continue;
		const char *name = name_for_copy(path, sources[i].name, found);
		/* The main file may have been named by a link. */
		if (strcmp(name, path_name(path)) != 0 && !put(files, name, found, error))
			return false;
	}
	return true;
}

json_t *library_gather(const struct importer *importer, const char *path, bool reads_anywhere,
		       struct error *error)
{
	struct model *model = NULL;
	struct model_options options = { .max_texture_size = UNSEEN_TEXTURE_SIZE,
					 .reads_anywhere = reads_anywhere };
	bool may_refer = file_kind_of(path) == FILE_MODEL && !text_ends_with(path, ".stl");
	if (may_refer && !(model = importer_load_model(importer, path, &options, error)))
		return NULL;
	json_t *files = json_object();
	if (!put(files, path_name(path), path, error) ||
	    !put_companions(files, model, path, error)) {
		json_decref(files);
		files = NULL;
	}
	model_destroy(model);
	return files;
}
