/* From settings to what must be loaded for them. */
#pragma once

#include "import/client/importer.h"
#include "scene/profile.h"
#include "scene/scene.h"

enum content_kind {
	CONTENT_MODEL,
	CONTENT_RAMP,
	CONTENT_IMAGE,
	CONTENT_CAPTION,
	CONTENT_KIND_COUNT
};

/* One for the model, and one for each enum ramp_role and enum image_role. */
enum content_slot {
	SLOT_MODEL,
	SLOT_RAMP,
	SLOT_IMAGE = SLOT_RAMP + RAMP_ROLE_COUNT,
	SLOT_COUNT = SLOT_IMAGE + IMAGE_ROLE_COUNT
};

/* What content is baked to fit. */
struct venue {
	struct profile profile;
	/* The screen's. */
	int width, height;
};

/* All that decides what a load gives, apart from the files. Compared as bytes. */
struct recipe {
	enum content_kind kind;
	/* Empty if the slot is not used, which loads as nothing. A caption's is its text. */
	char name[SETTING_TEXT_SIZE];
	/* The mask that goes into a picture's alpha, or a caption's font. */
	char second_name[SETTING_TEXT_SIZE];
	/* The settings that those come from. */
	enum setting_id setting, second_setting;
	struct model_options model;
	struct ramp_options ramp;
	struct image_options picture;
	struct caption_options caption;
};

/*
 * What the picture has no use for is left empty, unless `named`, which may be NULL, marks its
 * setting: a wrong name is then refused at once, and not on the day that it comes into use.
 */
void recipe_init(struct recipe *recipe, enum content_slot slot, const struct settings *settings,
		 const struct venue *venue, const bool named[SETTING_COUNT]);
