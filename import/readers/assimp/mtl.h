/*
 * OBJ's material files. Assimp drops a map's scale and offset, can take an option for the file's
 * name, and does not tell a stated colour from its own default, so they are read here.
 */
#pragma once

#include "import/readers/assimp/names.h"
#include "import/readers/assimp/surface.h"

/* Zeroed, it is empty. */
struct mtl {
	struct buffer surfaces; /* struct raw_surface */
	struct names names;	/* not yet sorted */
};

/* Borrows `library` and `text`, which is from material_file_prepare and is cut into words. */
void mtl_read(struct mtl *mtl, const char *library, char *text);
void mtl_finish(struct mtl *mtl);
