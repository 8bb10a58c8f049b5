#include "stage/loader/content_key.h"

#include <string.h>

#include "base/text.h"
#include "control/commands/library_kind.h"
#include "import/client/job.h"
#include "scene/ramp/ramp_text.h"
#include "scene/screen.h"

struct keying {
	struct content_key *key;
	const struct settings *settings;
	struct profile profile;
	struct screen screen;
	const bool *named;
};

static bool is_named(const struct keying *keying, enum setting_id id)
{
	return keying->named && keying->named[id];
}

static void take_name(const struct keying *keying, enum setting_id id, bool is_used)
{
	keying->key->settings[0] = id;
	if (is_used || is_named(keying, id))
		setting_format(&settings_table[id], keying->settings, keying->key->spec.names[0]);
}

static void take_names(const struct keying *keying, enum setting_id first, enum setting_id second)
{
	struct content_key *key = keying->key;
	take_name(keying, first, true);
	key->settings[1] = second;
	setting_format(&settings_table[second], keying->settings, key->spec.names[1]);
	key->spec.options.has_mask = key->spec.kind == CONTENT_IMAGE;
}

static void key_model(const struct keying *keying)
{
	const struct settings *settings = keying->settings;
	take_name(keying, SETTING_ID_model, true);
	keying->key->spec.options = (struct content_options){
		.crease_millidegrees = (uint32_t)lround(settings->model_crease * 1000),
		.up = (uint32_t)settings->model_up,
		.reads_anywhere = (uint32_t)settings->model_reach,
	};
	keying->key->fit.triangles = keying->profile.triangles;
	keying->key->fit.image_side = (uint32_t)keying->profile.texture_size;
}

static void key_ramp(const struct keying *keying, enum ramp_role role)
{
	const struct settings *settings = keying->settings;
	const struct {
		enum setting_id setting;
		bool is_used;
	} roles[] = {
		[RAMP_SHADING] = { SETTING_ID_ramp, true },
		[RAMP_PULSE] = { SETTING_ID_pulse, true },
		[RAMP_BACKDROP] = { SETTING_ID_backdrop_ramp,
				    settings->backdrop == BACKDROP_GRADIENT },
		[RAMP_SPRITES] = { SETTING_ID_sprites_ramp, settings->sprites > 0 },
		[RAMP_POST] = { SETTING_ID_post_ramp, true },
		[RAMP_METAL] = { SETTING_ID_ramp_metal, true },
		[RAMP_GLASS] = { SETTING_ID_ramp_glass, true },
		[RAMP_BARE] = { SETTING_ID_ramp_bare, true },
	};
	struct content_key *key = keying->key;
	key->spec.kind = CONTENT_RAMP;
	if (role >= RAMP_MATERIAL) {
		key->settings[0] = SETTING_ID_ramp_materials;
		material_ramps_name(settings->ramp_materials, (int)role - RAMP_MATERIAL,
				    key->spec.names[0]);
		return;
	}
	take_name(keying, roles[role].setting, roles[role].is_used);
	key->spec.options.row = role == RAMP_SHADING ? (uint32_t)settings->ramp_row : 0;
}

static void key_surface(const struct keying *keying)
{
	const struct settings *settings = keying->settings;
	struct content_spec *spec = &keying->key->spec;
	enum surface surface = (enum surface)settings->surface;
	bool reads_image = surface >= SURFACE_IMAGE && surface <= SURFACE_BLEND;
	if (surface == SURFACE_EARTH ||
	    (surface < SURFACE_GRID && (is_named(keying, SETTING_ID_earth_day) ||
					is_named(keying, SETTING_ID_earth_water)))) {
		take_names(keying, SETTING_ID_earth_day, SETTING_ID_earth_water);
	} else if (surface < SURFACE_GRID || reads_image) {
		take_name(keying, SETTING_ID_surface_image, reads_image);
		if (surface == SURFACE_INTENSITY)
			spec->options.channel = CHANNEL_LUMA + (uint32_t)settings->surface_channel;
	} else {
		/* Each of these has a built-in image of its own name. */
		take_name(keying, SETTING_ID_surface, true);
		if (surface == SURFACE_STRIPES && settings->surface_smooth)
			text_copy(spec->names[0], SETTING_TEXT_SIZE, "stripes-smooth");
		if (surface == SURFACE_GRID)
			spec->options.line_millionths =
				(uint32_t)lround(settings->surface_line * 1e6);
	}
}

static void key_second_surface(const struct keying *keying)
{
	int surface = keying->settings->surface;
	if (surface == SURFACE_EARTH ||
	    (surface != SURFACE_BLEND && (is_named(keying, SETTING_ID_earth_night) ||
					  is_named(keying, SETTING_ID_earth_clouds))))
		take_names(keying, SETTING_ID_earth_night, SETTING_ID_earth_clouds);
	else
		take_name(keying, SETTING_ID_surface_image2, surface == SURFACE_BLEND);
}

static void key_backdrop(const struct keying *keying)
{
	take_name(keying, SETTING_ID_backdrop_image, keying->settings->backdrop == BACKDROP_IMAGE);
}

static void key_sky(const struct keying *keying)
{
	take_name(keying, SETTING_ID_sky,
		  keying->settings->backdrop >= BACKDROP_SKY || keying->settings->reflection > 0);
	keying->key->spec.options.is_cube = true;
}

static void key_sprite(const struct keying *keying)
{
	take_name(keying, SETTING_ID_sprites_image, keying->settings->sprites > 0);
	/* No sprite is drawn larger. */
	keying->key->fit.image_side = MIN(keying->key->fit.image_side, 256);
}

/* A logo and a caption are baked at the size that they are drawn, so that they are sharp. */
static void key_logo(const struct keying *keying)
{
	int side = screen_percent(&keying->screen, keying->settings->logo_size);
	take_name(keying, SETTING_ID_logo, true);
	keying->key->fit.image_side = (uint32_t)MIN(side, keying->profile.target_size);
}

static void key_caption(const struct keying *keying)
{
	const struct settings *settings = keying->settings;
	struct area room = screen_overlay_area(&keying->screen);
	float limit = (float)keying->profile.target_size;
	keying->key->spec.kind = CONTENT_CAPTION;
	take_names(keying, SETTING_ID_caption, SETTING_ID_caption_font);
	keying->key->spec.options = (struct content_options){
		.millidegrees = (int32_t)lround(settings->caption_rotation * 1000),
		.alignment = (uint32_t)settings->caption_position % 3,
		.color = { settings->caption_color.r, settings->caption_color.g,
			   settings->caption_color.b },
	};
	keying->key->fit = (struct content_fit){
		.text_size = (uint32_t)screen_percent(&keying->screen, settings->caption_size),
		.text_width = (uint32_t)fminf(room.width, limit),
		.text_height = (uint32_t)fminf(room.height, limit),
	};
}

void content_key_init_named(struct content_key *key, enum content_kind kind, const char *name)
{
	/* Not zeroed whole: its names are 8 KiB, and every change makes one for each slot. */
	key->spec.kind = kind;
	text_copy(key->spec.names[0], SETTING_TEXT_SIZE, name);
	key->spec.names[1][0] = '\0';
	key->spec.options = (struct content_options){ 0 };
	key->fit = (struct content_fit){ 0 };
	key->settings[0] = key->settings[1] = SETTING_COUNT;
}

void content_key_init(struct content_key *key, enum slot_id slot, const struct settings *settings,
		      const struct output *output, const bool named[SETTING_COUNT])
{
	static void (*const images[IMAGE_ROLE_COUNT])(const struct keying *) = {
		[IMAGE_SURFACE] = key_surface,	 [IMAGE_SURFACE2] = key_second_surface,
		[IMAGE_BACKDROP] = key_backdrop, [IMAGE_SKY] = key_sky,
		[IMAGE_SPRITE] = key_sprite,	 [IMAGE_LOGO] = key_logo,
		[IMAGE_CAPTION] = key_caption,
	};
	struct keying keying = { key, settings, profile_choose(output->family, settings),
				 screen_describe(settings, output->width, output->height), named };
	content_key_init_named(key, CONTENT_MODEL, "");
	if (slot == SLOT_MODEL) {
		key_model(&keying);
	} else if (slot < SLOT_IMAGE) {
		key_ramp(&keying, (enum ramp_role)(slot - SLOT_RAMP));
	} else if (slot < SLOT_PLAYLIST) {
		key->spec.kind = CONTENT_IMAGE;
		key->fit.image_side = (uint32_t)keying.profile.texture_size;
		images[slot - SLOT_IMAGE](&keying);
	} else {
		key->spec.kind = CONTENT_PLAYLIST;
		take_name(&keying, SETTING_ID_playlist, true);
	}
}

bool content_name_is_builtin(enum setting_names names, const char *name)
{
	const struct library_kind *kind = library_kind_of(names);
	return (kind && library_builtin_wins(kind, name)) ||
	       (names == NAMES_RAMP && ramp_text_is_inline(name));
}

/* A built-in model is the same whatever the options and limits. */
static bool is_fixed(const struct content_key *key)
{
	return key->spec.kind == CONTENT_MODEL &&
	       content_name_is_builtin(NAMES_MODEL, key->spec.names[0]);
}

bool content_key_has_names_of(const struct content_key *key, const struct content_key *other)
{
	return key->spec.kind == other->spec.kind &&
	       strcmp(key->spec.names[0], other->spec.names[0]) == 0 &&
	       strcmp(key->spec.names[1], other->spec.names[1]) == 0;
}

bool content_key_has_spec_of(const struct content_key *key, const struct content_key *other)
{
	return content_key_has_names_of(key, other) &&
	       (memcmp(&key->spec.options, &other->spec.options, sizeof key->spec.options) == 0 ||
		is_fixed(key));
}

bool content_key_equal(const struct content_key *key, const struct content_key *other)
{
	return content_key_has_spec_of(key, other) &&
	       (memcmp(&key->fit, &other->fit, sizeof key->fit) == 0 || is_fixed(key));
}
