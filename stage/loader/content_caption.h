/* Loads the caption of content.h. */
#pragma once

#include "stage/loader/content.h"

/* As content_load, for a recipe whose name is not empty. */
bool content_load_caption(struct content *content, const struct recipe *recipe,
			  struct importer *importer, const char *library, struct error *error);
/* The picture of any text. Blocks. */
struct image_asset *caption_load(struct importer *importer, const char *text, const char *font,
				 const struct caption_options *options, struct error *error);
