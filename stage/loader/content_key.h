/* From settings to what must be loaded for them. */
#pragma once

#include "scene/profile.h"
#include "scene/scene.h"

enum content_kind {
	CONTENT_MODEL,
	CONTENT_RAMP,
	CONTENT_IMAGE,
	CONTENT_CAPTION,
	CONTENT_LOOK,
	CONTENT_PLAYLIST,
	CONTENT_CONFIG,
	CONTENT_KIND_COUNT
};

/* A place on the stage for one content: the model, each ramp_role and image_role, and two more. */
enum slot_id {
	SLOT_MODEL,
	SLOT_RAMP,
	SLOT_IMAGE = SLOT_RAMP + RAMP_ROLE_COUNT,
	SLOT_PLAYLIST = SLOT_IMAGE + IMAGE_ROLE_COUNT,
	/* Last, as it decides the settings from which the others follow. */
	SLOT_LOOK,
	SLOT_COUNT
};

/* How its files are read. Compared as bytes; see import/client/job.h for their meanings. */
struct content_options {
	uint32_t crease_millidegrees, up, reads_anywhere;
	uint32_t row;
	uint32_t channel, is_cube, has_mask, line_millionths;
	int32_t millidegrees;
	uint32_t alignment;
	uint8_t color[4];
};

/* What a content is: the same on every GPU and screen. */
struct content_spec {
	enum content_kind kind;
	/*
	 * The first is empty if there is nothing to load; a caption's is its text. The second is
	 * the mask that goes into an image's alpha, or a caption's font.
	 */
	char names[2][SETTING_TEXT_SIZE];
	struct content_options options;
};

/* How it is cut down or sized for this GPU and screen. Compared as bytes. */
struct content_fit {
	uint32_t triangles, image_side;
	uint32_t text_size, text_width, text_height;
};

struct content_key {
	struct content_spec spec;
	struct content_fit fit;
	/* Where the names come from, or SETTING_COUNT. No part of what is compared. */
	enum setting_id settings[2];
};

/* What content is fitted to. */
struct output {
	/* GPU_AUTO until there has been a context. */
	enum gpu_family family;
	int width, height;
};

/*
 * What the picture has no use for is left empty, unless `named`, which may be NULL, marks its
 * setting: a wrong name is then refused at once, and not on the day that it comes into use.
 */
void content_key_init(struct content_key *key, enum slot_id slot, const struct settings *settings,
		      const struct output *output, const bool named[SETTING_COUNT]);
/* With no options and no limits. */
void content_key_init_named(struct content_key *key, enum content_kind kind, const char *name);

bool content_key_has_names_of(const struct content_key *key, const struct content_key *other);
bool content_key_has_spec_of(const struct content_key *key, const struct content_key *other);
bool content_key_equal(const struct content_key *key, const struct content_key *other);
/* Whether the name is a built-in's, or a ramp typed inline. */
bool content_name_is_builtin(enum setting_names names, const char *name);
