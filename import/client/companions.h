/* The files that make up a model, as rampd-import found them. rampctl uses this too. */
#pragma once

#include <jansson.h>

#include "import/client/importer.h"
#include "import/client/source.h"

/* Spares memory and time where only the list of sources is wanted. */
#define UNSEEN_TEXTURE_SIZE 16

/* The files that the model refers to, found or not. They point into the model. */
const struct source *library_companions(const struct model *model, size_t *count);
/*
 * A new object with the path of the file and of each that it refers to, under the relative name
 * that a copy must have for the references to hold. The file itself is first. Blocks.
 */
json_t *library_gather(const struct importer *importer, const char *path, bool reads_anywhere,
		       struct error *error);
