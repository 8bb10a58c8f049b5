#include "stage/loader/content_caption.h"

struct image_asset *caption_load(struct importer *importer, const char *text, const char *font,
				 const struct caption_options *options, struct error *error)
{
	return importer_load(importer, &(struct import_job){ JOB_CAPTION, options, { text, font } },
			     error);
}

bool content_load_caption(struct content *content, const struct recipe *recipe,
			  struct importer *importer, const char *library UNUSED,
			  struct error *error)
{
	content->picture =
		caption_load(importer, recipe->name, recipe->second_name, &recipe->caption, error);
	return content->picture;
}
