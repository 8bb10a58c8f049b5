#include "stage/loader/recipe.h"

#include <string.h>

#include "assets/builtin.h"
#include "base/text.h"
#include "scene/screen.h"

struct order {
	struct recipe *recipe;
	const struct settings *settings;
	const struct venue *venue;
	const bool *named;
};

static void take_name(const struct order *order, enum setting_id setting, bool is_used)
{
	order->recipe->setting = order->recipe->second_setting = setting;
	if (is_used || (order->named && order->named[setting]))
		setting_format(&settings_table[setting], order->settings, order->recipe->name);
}

static void take_second_name(const struct order *order, enum setting_id setting)
{
	order->recipe->second_setting = setting;
	setting_format(&settings_table[setting], order->settings, order->recipe->second_name);
}

static void order_model(const struct order *order)
{
	const struct settings *settings = order->settings;
	take_name(order, SETTING_ID_model, true);
	if (!embedded_find(&builtin_models, order->recipe->name))
		order->recipe->model = (struct model_options){
			.crease_millidegrees = (uint32_t)lround(settings->model_crease * 1000),
			.up = (uint32_t)settings->model_up,
			.reads_anywhere = (uint32_t)settings->model_reach,
			.max_triangles = order->venue->profile.triangles,
			.max_texture_size = (uint32_t)order->venue->profile.texture_size,
		};
}

static void order_ramp(const struct order *order, enum ramp_role role)
{
	const struct settings *settings = order->settings;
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
	};
	struct recipe *recipe = order->recipe;
	recipe->kind = CONTENT_RAMP;
	if (role >= RAMP_MATERIAL) {
		recipe->setting = recipe->second_setting = SETTING_ID_ramp_materials;
		material_ramps_name(settings->ramp_materials, (int)role - RAMP_MATERIAL,
				    recipe->name);
		return;
	}
	take_name(order, roles[role].setting, roles[role].is_used);
	recipe->ramp.row = role == RAMP_SHADING ? (uint32_t)settings->ramp_row : 0;
}

static bool names_either(const struct order *order, enum setting_id first, enum setting_id second)
{
	return order->named && (order->named[first] || order->named[second]);
}

static void order_surface(const struct order *order)
{
	const struct settings *settings = order->settings;
	struct recipe *recipe = order->recipe;
	enum surface surface = (enum surface)settings->surface;
	bool reads_image = surface >= SURFACE_IMAGE && surface <= SURFACE_BLEND;
	if (surface == SURFACE_EARTH ||
	    (surface < SURFACE_GRID &&
	     names_either(order, SETTING_ID_earth_day, SETTING_ID_earth_water))) {
		take_name(order, SETTING_ID_earth_day, true);
		take_second_name(order, SETTING_ID_earth_water);
	} else if (surface < SURFACE_GRID || reads_image) {
		take_name(order, SETTING_ID_surface_image, reads_image);
		if (surface == SURFACE_INTENSITY)
			recipe->picture.channel =
				CHANNEL_LUMA + (uint32_t)settings->surface_channel;
	} else {
		/* Each of these has a generated picture of its own name. */
		take_name(order, SETTING_ID_surface, true);
		if (surface == SURFACE_STRIPES && settings->surface_smooth)
			text_copy(recipe->name, sizeof recipe->name, "stripes-smooth");
		if (surface == SURFACE_GRID)
			recipe->picture.line_millionths =
				(uint32_t)lround(settings->surface_line * 1e6);
	}
}

static void order_second_surface(const struct order *order)
{
	int surface = order->settings->surface;
	if (surface == SURFACE_EARTH ||
	    (surface != SURFACE_BLEND &&
	     names_either(order, SETTING_ID_earth_night, SETTING_ID_earth_clouds))) {
		take_name(order, SETTING_ID_earth_night, true);
		take_second_name(order, SETTING_ID_earth_clouds);
	} else {
		take_name(order, SETTING_ID_surface_image2, surface == SURFACE_BLEND);
	}
}

static void order_backdrop(const struct order *order)
{
	take_name(order, SETTING_ID_backdrop_image, order->settings->backdrop == BACKDROP_IMAGE);
}

static void order_sky(const struct order *order)
{
	take_name(order, SETTING_ID_sky,
		  order->settings->backdrop >= BACKDROP_SKY || order->settings->reflection > 0);
	order->recipe->picture.is_cube = true;
}

static void order_sprite(const struct order *order)
{
	/* No sprite is drawn larger. */
	take_name(order, SETTING_ID_sprites_image, order->settings->sprites > 0);
	order->recipe->picture.max_size = MIN(order->recipe->picture.max_size, 256);
}

/* A logo and a caption are baked at the size that they are drawn, so that they are sharp. */
static void order_logo(const struct order *order)
{
	struct screen screen =
		screen_describe(order->settings, order->venue->width, order->venue->height);
	int side = screen_percent(&screen, order->settings->logo_size);
	take_name(order, SETTING_ID_logo, true);
	order->recipe->picture.max_size = (uint32_t)MIN(side, order->venue->profile.target_size);
}

static void order_caption(const struct order *order)
{
	const struct settings *settings = order->settings;
	struct screen screen = screen_describe(settings, order->venue->width, order->venue->height);
	struct area room = screen_overlay_area(&screen);
	float limit = (float)order->venue->profile.target_size;
	order->recipe->kind = CONTENT_CAPTION;
	take_name(order, SETTING_ID_caption, true);
	take_second_name(order, SETTING_ID_caption_font);
	order->recipe->caption = (struct caption_options){
		.size = (uint32_t)screen_percent(&screen, settings->caption_size),
		.max_width = (uint32_t)fminf(room.width, limit),
		.max_height = (uint32_t)fminf(room.height, limit),
		.millidegrees = (int32_t)lround(settings->caption_rotation * 1000),
		.alignment = (uint32_t)settings->caption_position % 3,
		.color = { settings->caption_color.r, settings->caption_color.g,
			   settings->caption_color.b },
	};
}

void recipe_init(struct recipe *recipe, enum content_slot slot, const struct settings *settings,
		 const struct venue *venue, const bool named[SETTING_COUNT])
{
	static void (*const pictures[IMAGE_ROLE_COUNT])(const struct order *) = {
		[IMAGE_SURFACE] = order_surface,   [IMAGE_SURFACE2] = order_second_surface,
		[IMAGE_BACKDROP] = order_backdrop, [IMAGE_SKY] = order_sky,
		[IMAGE_SPRITE] = order_sprite,	   [IMAGE_LOGO] = order_logo,
		[IMAGE_CAPTION] = order_caption,
	};
	struct order order = { recipe, settings, venue, named };
	memset(recipe, 0, sizeof *recipe);
	if (slot == SLOT_MODEL) {
		order_model(&order);
	} else if (slot < SLOT_IMAGE) {
		order_ramp(&order, (enum ramp_role)(slot - SLOT_RAMP));
	} else {
		recipe->kind = CONTENT_IMAGE;
		recipe->picture.max_size = (uint32_t)venue->profile.texture_size;
		pictures[slot - SLOT_IMAGE](&order);
	}
}
