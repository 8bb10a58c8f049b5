/* Loads the pictures of content.h. */
#pragma once

#include "stage/loader/content.h"

/* As content_load, for a recipe whose name is not empty. */
bool content_load_image(struct content *content, const struct recipe *recipe,
			struct importer *importer, const char *library, struct error *error);
