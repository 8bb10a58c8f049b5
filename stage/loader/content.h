/* What settings name, once loaded: the model, ramps and pictures. */
#pragma once

#include "base/file.h"
#include "stage/loader/recipe.h"

/* Shared by the set on show and by changes on their way. Counted on the loop's thread alone. */
struct content {
	unsigned references;
	struct recipe recipe;
	bool loaded;
	struct model *model;
	struct footprint *footprint;
	struct ramp ramp;
	struct buffer ramp_warnings;
	struct image_asset *picture;
	/* The file that it was loaded from, if any. */
	char path[PATH_MAX];
	/* Set if this is a stand-in, because what the recipe names failed to load at start. */
	struct error problem;
};

/* Zeroed, it is empty. */
struct content_set {
	struct content *slots[SLOT_COUNT];
};

/* True if loading it reads no file and is quick enough for the loop. */
bool content_is_instant(const struct content *content);
/* Loads what `recipe` names, which is the content's own unless it is to be a stand-in. Blocks. */
bool content_load(struct content *content, const struct recipe *recipe, struct importer *importer,
		  const char *library, struct error *error);
/* Lines for the user, each ended by \n. */
const char *content_warnings(const struct content *content);

/*
 * Fills the empty `set` with what the settings name, sharing what `fresh` or `shown` holds and
 * leaving the rest to be loaded. A file that `named` marks is not taken from `shown`, so that
 * naming it again reads it again. Any of the three may be NULL.
 */
bool content_set_init(struct content_set *set, const struct settings *settings,
		      const struct venue *venue, const struct content_set *fresh,
		      const struct content_set *shown, const bool named[SETTING_COUNT],
		      struct error *error);
void content_set_finish(struct content_set *set);
/* Every slot must be loaded. */
struct scene_content content_set_view(const struct content_set *set);
