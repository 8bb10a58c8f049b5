#include "stage/loader/content_picture.h"

#include "control/commands/library.h"
#include "import/client/importer.h"

bool content_load_image(struct content *content, const struct recipe *recipe,
			struct importer *importer, const char *library, struct error *error)
{
	struct image_options options = recipe->picture;
	options.has_mask = recipe->second_setting != recipe->setting;
	options.generated = generated_find(recipe->name);
	options.generated_mask = generated_find(recipe->second_name);
	bool mask_is_file = recipe->second_name[0] && !options.generated_mask;
	char mask[PATH_MAX];
	if ((!options.generated &&
	     !library_find(library, NAMES_IMAGE, recipe->name, content->path, error)) ||
	    (mask_is_file && !library_find(library, NAMES_IMAGE, recipe->second_name, mask, error)))
		return false;
	content->picture =
		importer_load_masked_image(importer, options.generated ? NULL : content->path,
					   mask_is_file ? mask : NULL, &options, error);
	return content->picture;
}
