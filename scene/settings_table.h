/*
 * The one table of settings. It drives the configuration file, --set, get and set, change events,
 * saved settings, help, shell completion and docs/settings.md.
 *
 * X(field, name, type, scope, default, help, details...): `field` is the member of struct settings,
 * and the details are further members of struct setting. A setting of scope LOOK returns to its
 * default whenever a look is applied, so those defaults must leave every feature off.
 * Names are part of the protocol: add to them, and never rename one.
 */
#pragma once

/* Each in the order of its setting's choices. */
enum ramp_mapping {
	RAMP_MAPPING_WRAP,
	RAMP_MAPPING_CLAMP,
};
enum ramp_stage {
	RAMP_STAGE_AUTO,
	RAMP_STAGE_VERTEX,
	RAMP_STAGE_PIXEL,
};
enum projection {
	PROJECTION_PERSPECTIVE,
	PROJECTION_ORTHOGRAPHIC,
};
enum up_axis {
	UP_AUTO,
	UP_Y,
	UP_Z,
	UP_X,
	UP_MINUS_Y,
	UP_MINUS_Z,
	UP_MINUS_X,
};
enum surface {
	SURFACE_MODEL,
	SURFACE_UV,
	SURFACE_GRID,
	SURFACE_STRIPES,
	SURFACE_CHECKER,
	SURFACE_GRADIENT,
	SURFACE_IMAGE,
	SURFACE_INTENSITY,
	SURFACE_BLEND,
	SURFACE_EARTH,
};
enum surface_blend {
	BLEND_MULTIPLY,
	BLEND_SUBTRACT,
	BLEND_MIX,
};
enum backdrop {
	BACKDROP_COLOR,
	BACKDROP_GRADIENT,
	BACKDROP_IMAGE,
	BACKDROP_SKY,
	BACKDROP_FISHEYE,
};
enum backdrop_fit {
	FIT_FILL,
	FIT_FIT,
};
enum pulse_mode {
	PULSE_GLOW,
	PULSE_TINT,
};
enum anchor {
	ANCHOR_BOTTOM_LEFT,
	ANCHOR_BOTTOM,
	ANCHOR_BOTTOM_RIGHT,
	ANCHOR_LEFT,
	ANCHOR_CENTER,
	ANCHOR_RIGHT,
	ANCHOR_TOP_LEFT,
	ANCHOR_TOP,
	ANCHOR_TOP_RIGHT,
};
enum hatch {
	HATCH_NONE,
	HATCH_LINES,
	HATCH_CROSS,
	HATCH_DOTS,
};
enum sides {
	SIDES_AUTO,
	SIDES_FRONT,
	SIDES_BOTH,
};
enum use {
	USE_OFF,
	USE_AUTO,
	USE_ON,
};
enum precision {
	PRECISION_AUTO,
	/* mediump is fp16, and a texture coordinate can be asked to be finer. */
	PRECISION_MIXED,
	PRECISION_FP16,
	PRECISION_FP32,
};
enum power_mode {
	POWER_AUTO,
	POWER_ON,
	POWER_OFF,
};
enum gpu_family {
	GPU_AUTO,
	GPU_VC4,
	GPU_V3D,
	GPU_LIMA,
	GPU_MIDGARD,
	GPU_BIFROST,
	GPU_GENERIC,
	GPU_SOFTWARE,
};

/* clang-format off */
#define ANCHORS CHOICES("bottom-left", "bottom", "bottom-right", "left", "center", "right", \
			"top-left", "top", "top-right")

#define SETTINGS_TABLE(X) \
	X(look, "look", TEXT, CONTENT, "toon", \
	  "Applies a look: every look setting returns to its default, then takes the look's value", \
	  .names = NAMES_LOOK) \
	X(model, "model", TEXT, CONTENT, "lucky-cat", \
	  "The model: a built-in, a library name or a path", .names = NAMES_MODEL) \
	X(look_model, "look.model", TEXT, LOOK, "", \
	  "A look's own model, shown until model is next set; empty for none", \
	  .names = NAMES_MODEL) \
	X(model_crease, "model.crease", NUMBER, CONTENT, "50", \
	  "Where a model has no normals, edges sharper than this stay hard", \
	  RANGE(0, 180, "degrees")) \
	X(model_up, "model.up", CHOICE, CONTENT, "auto", \
	  "The file's axis that points up; auto follows the file, or its format's custom", \
	  CHOICES("auto", "y", "z", "x", "-y", "-z", "-x")) \
	X(model_sides, "model.sides", CHOICE, CONTENT, "auto", \
	  "Which faces are drawn; front is cheaper for a model whose holes do not show", \
	  CHOICES("auto", "front", "both")) \
	X(model_reach, "model.reach", CHOICE, DEVICE, "folder", \
	  "Where the files that a model refers to may lie: in its own folder tree, or anywhere", \
	  CHOICES("folder", "anywhere")) \
	X(clip, "clip", TEXT, CONTENT, "auto", \
	  "The animation: a name, an index, all or none; auto takes an idle one, or the first", \
	  .names = NAMES_CLIP) \
	X(clip_speed, "clip.speed", NUMBER, CONTENT, "1", \
	  "How fast the animation plays; 0 holds it, and less plays it backward", \
	  RANGE(-20, 20, "times")) \
	X(clip_fade, "clip.fade", NUMBER, CONTENT, "0.3", \
	  "The cross-fade on a switch of clip", RANGE(0, 60, "seconds")) \
	X(playlist, "playlist", TEXT, CONTENT, "", \
	  "The path of a playlist, whose entries are shown in turn; empty for none", \
	  .names = NAMES_PLAYLIST) \
	X(caption, "caption", TEXT, CONTENT, "", \
	  "Text over the picture; \\n starts a new line", NO_DETAILS) \
	X(caption_font, "caption.font", TEXT, CONTENT, "sans-serif:bold", \
	  "A font's name, as fontconfig takes it, or the path of its file", NO_DETAILS) \
	X(caption_size, "caption.size", NUMBER, CONTENT, "6", \
	  "The height of its type, against the screen's shorter side", RANGE(1, 100, "percent")) \
	X(caption_position, "caption.position", CHOICE, CONTENT, "bottom", \
	  "Where the caption stands", ANCHORS) \
	X(caption_rotation, "caption.rotation", NUMBER, CONTENT, "0", \
	  "Turns the caption clockwise", RANGE(-360, 360, "degrees")) \
	X(logo, "logo", TEXT, CONTENT, "", \
	  "An image drawn over the scene", .names = NAMES_IMAGE) \
	X(logo_size, "logo.size", NUMBER, CONTENT, "18", \
	  "The logo's longer side, against the screen's shorter one", RANGE(1, 200, "percent")) \
	X(logo_position, "logo.position", CHOICE, CONTENT, "top-right", \
	  "Where the logo stands", ANCHORS) \
	X(ramp, "ramp", TEXT, LOOK, "3-step", \
	  "The ramp: a built-in, a library name, a path, or steps such as #202040,#8080c0,#ffffff", \
	  .names = NAMES_RAMP) \
	X(ramp_row, "ramp.row", INTEGER, LOOK, "auto", \
	  "The row of a ramp's picture that is used, from 1 at the top", AUTO_OR(1, 65535, "rows")) \
	X(ramp_mapping, "ramp.mapping", CHOICE, LOOK, "wrap", \
	  "wrap spreads the ramp over the whole model; clamp spreads it over the lit half", \
	  CHOICES("wrap", "clamp")) \
	X(ramp_fade, "ramp.fade", NUMBER, LOOK, "0", \
	  "The cross-fade on a switch of ramp", RANGE(0, 3600, "seconds")) \
	X(ramp_materials, "ramp.materials", TEXT, CONTENT, "", \
	  "Ramps for materials, by their names: Gold=metal; Eye*=ink", \
	  .check = material_ramps_check) \
	X(ramp_mtoon, "ramp.mtoon", CHOICE, LOOK, "auto", \
	  "Whether a VRM's materials keep their own ramps; auto does until you set ramp", \
	  CHOICES("off", "auto", "on")) \
	X(ramp_metal, "ramp.metal", TEXT, LOOK, "", \
	  "The ramp of polished metal, until you set ramp; empty for none", .names = NAMES_RAMP) \
	X(ramp_glass, "ramp.glass", TEXT, LOOK, "", \
	  "The ramp of glass, whose near-white parts are glints; empty for none", \
	  .names = NAMES_RAMP) \
	X(ramp_bare, "ramp.bare", TEXT, LOOK, "", \
	  "The ramp of a model that is all one colour, until you set ramp; empty for none", \
	  .names = NAMES_RAMP) \
	X(ramp_stage, "ramp.stage", CHOICE, DEVICE, "auto", \
	  "Where the ramp coordinate is computed; auto is per vertex where that does not show", \
	  CHOICES("auto", "vertex", "pixel")) \
	X(color, "color", COLOR, LOOK, "#ffffff", \
	  "Multiplies the model's own colours", NO_DETAILS) \
	X(background, "background", COLOR, LOOK, "#203040", \
	  "The colour behind the model", NO_DETAILS) \
	X(light, "light", VECTOR, LOOK, "-0.6,0.6,0.55", \
	  "Toward the light, of any length: x is right, y is up, z is toward the viewer", \
	  NO_DETAILS) \
	X(light_spin, "light.spin", NUMBER, LOOK, "0", \
	  "Circles the light round the model", RANGE(-3600, 3600, "degrees a second")) \
	X(highlight_size, "highlight.size", NUMBER, LOOK, "0", \
	  "The highlight's radius, as an angle of the surface; 0 draws none", \
	  RANGE(0, 80, "degrees")) \
	X(highlight_color, "highlight.color", COLOR, LOOK, "#ffffff", \
	  "What the highlight adds", NO_DETAILS) \
	X(rim_size, "rim.size", NUMBER, LOOK, "0", \
	  "The rim is drawn where n.v is less than this; 0 draws none", RANGE(0, 1, "times")) \
	X(rim_color, "rim.color", COLOR, LOOK, "#ffffff", \
	  "What the rim adds", NO_DETAILS) \
	X(rim_bias, "rim.bias", NUMBER, LOOK, "0", \
	  "Moves the rim away from the light, or toward it if negative", RANGE(-1, 1, "times")) \
	X(reflection, "reflection", NUMBER, LOOK, "0", \
	  "How much of the sky shows in the surface", RANGE(0, 1, "times")) \
	X(pulse, "pulse", TEXT, LOOK, "", \
	  "A ramp that is played through over time, on the model", .names = NAMES_RAMP) \
	X(pulse_mode, "pulse.mode", CHOICE, LOOK, "glow", \
	  "glow adds its colour, and tint multiplies by it", CHOICES("glow", "tint")) \
	X(pulse_period, "pulse.period", NUMBER, LOOK, "3", \
	  "The time of one pulse", RANGE(0.1, 3600, "seconds")) \
	X(surface, "surface", CHOICE, LOOK, "model", \
	  "Where the surface's colour comes from", \
	  CHOICES("model", "uv", "grid", "stripes", "checker", "gradient", "image", \
		  "intensity", "blend", "earth")) \
	X(surface_color, "surface.color", COLOR, LOOK, "#000000", \
	  "The first colour of stripes, checker, gradient and intensity", NO_DETAILS) \
	X(surface_color2, "surface.color2", COLOR, LOOK, "#ffffff", \
	  "The second colour of those, and the grid's", NO_DETAILS) \
	X(surface_density, "surface.density", NUMBER, LOOK, "8", \
	  "Of grid, stripes and checker, across the texture", RANGE(0.01, 256, "cells")) \
	X(surface_line, "surface.line", NUMBER, LOOK, "0.1", \
	  "The width of the grid's lines, against a cell's", RANGE(0.01, 1, "times")) \
	X(surface_smooth, "surface.smooth", BOOL, LOOK, "off", \
	  "Blends the stripes into each other", NO_DETAILS) \
	X(surface_image, "surface.image", TEXT, LOOK, "tiles", \
	  "The picture of image, intensity and blend", .names = NAMES_IMAGE) \
	X(surface_image2, "surface.image2", TEXT, LOOK, "clouds", \
	  "The second picture of blend", .names = NAMES_IMAGE) \
	X(surface_channel, "surface.channel", CHOICE, LOOK, "luma", \
	  "The channel that intensity reads", CHOICES("luma", "red", "green", "blue", "alpha")) \
	X(surface_blend, "surface.blend", CHOICE, LOOK, "multiply", \
	  "How blend combines its pictures", CHOICES("multiply", "subtract", "mix")) \
	X(surface_mix, "surface.mix", NUMBER, LOOK, "0.5", \
	  "The second picture's share of a mix", RANGE(0, 1, "times")) \
	X(surface_wobble, "surface.wobble", BOOL, LOOK, "off", \
	  "Bends the pictures of blend in a sine wave", NO_DETAILS) \
	X(surface_scale, "surface.scale", PAIR, LOOK, "1,1", \
	  "Multiplies the texture coordinates", RANGE(-256, 256, "times")) \
	X(surface_rotation, "surface.rotation", NUMBER, LOOK, "0", \
	  "Then turns them anticlockwise", RANGE(-360, 360, "degrees")) \
	X(surface_offset, "surface.offset", PAIR, LOOK, "0,0", \
	  "Then moves them", RANGE(-256, 256, "pictures")) \
	X(surface_wrap, "surface.wrap", CHOICE, LOOK, "repeat", \
	  "What lies past a picture's edge", CHOICES("repeat", "clamp", "mirror")) \
	X(surface_filter, "surface.filter", CHOICE, LOOK, "mipmap", \
	  "How a picture is sampled", CHOICES("mipmap", "linear", "nearest")) \
	X(earth_day, "earth.day", TEXT, LOOK, "planet-day", \
	  "The daylit map", .names = NAMES_IMAGE) \
	X(earth_night, "earth.night", TEXT, LOOK, "planet-night", \
	  "The map of lights at night", .names = NAMES_IMAGE) \
	X(earth_water, "earth.water", TEXT, LOOK, "planet-water", \
	  "White where there is water; empty for none", .names = NAMES_IMAGE, \
	  .may_be_empty = true) \
	X(earth_clouds, "earth.clouds", TEXT, LOOK, "planet-clouds", \
	  "White where there are clouds; empty for none", .names = NAMES_IMAGE, \
	  .may_be_empty = true) \
	X(earth_toon, "earth.toon", BOOL, LOOK, "off", \
	  "Sends the daylight through the ramp", NO_DETAILS) \
	X(camera_projection, "camera.projection", CHOICE, LOOK, "perspective", \
	  "The camera's projection", CHOICES("perspective", "orthographic")) \
	X(camera_yaw, "camera.yaw", NUMBER, LOOK, "0", \
	  "Moves the camera round the model, from +z toward +x", RANGE(-3600, 3600, "degrees")) \
	X(camera_pitch, "camera.pitch", NUMBER, LOOK, "0", \
	  "Raises the camera to look down on the model", RANGE(-90, 90, "degrees")) \
	X(camera_zoom, "camera.zoom", NUMBER, LOOK, "1", \
	  "Magnifies the picture; at 1 the whole model is in view", RANGE(0.05, 20, "times")) \
	X(spin, "spin", NUMBER, LOOK, "0", \
	  "Turns the model, anticlockwise as seen from above", \
	  RANGE(-3600, 3600, "degrees a second")) \
	X(outline_width, "outline.width", NUMBER, LOOK, "0", \
	  "The outline's width; 0 draws none", RANGE(0, 64, "pixels")) \
	X(outline_color, "outline.color", COLOR, LOOK, "#000000", \
	  "The outline's colour", NO_DETAILS) \
	X(outline_shade, "outline.shade", NUMBER, LOOK, "0", \
	  "Above 0, the outline is the surface's own colour times this", RANGE(0, 1, "times")) \
	X(outline_inner, "outline.inner", NUMBER, LOOK, "0", \
	  "The width of lines along creases, as a share of outline.width", RANGE(0, 1, "times")) \
	X(outline_relative, "outline.relative", BOOL, LOOK, "off", \
	  "Scales outline.width and hatch.size with the screen, as if its shorter side were 1080", \
	  NO_DETAILS) \
	X(model_visible, "model.visible", BOOL, LOOK, "on", \
	  "Off leaves only what is round the model", NO_DETAILS) \
	X(model_fade, "model.fade", NUMBER, LOOK, "0", \
	  "The cross-fade on a change of model", RANGE(0, 3600, "seconds")) \
	X(shadow, "shadow", NUMBER, LOOK, "0", \
	  "How dark the shadow on the floor is; 0 draws none", RANGE(0, 1, "times")) \
	X(shadow_color, "shadow.color", COLOR, LOOK, "#000000", \
	  "The shadow's colour", NO_DETAILS) \
	X(shadow_folds, "shadow.folds", NUMBER, LOOK, "0", \
	  "How far along the ramp folds and hollows fall toward its shade", RANGE(0, 1, "times")) \
	X(shadow_self, "shadow.self", CHOICE, LOOK, "off", \
	  "Lets the model shade itself; auto does so on GPUs that can afford a second pass", \
	  CHOICES("off", "auto", "on")) \
	X(hatch, "hatch", CHOICE, LOOK, "none", \
	  "Draws the ramp's shade as a pattern of ink", CHOICES("none", "lines", "cross", "dots")) \
	X(hatch_size, "hatch.size", NUMBER, LOOK, "8", \
	  "From one line or dot to the next", RANGE(3, 100, "pixels")) \
	X(hatch_color, "hatch.color", COLOR, LOOK, "#000000", \
	  "The ink, which multiplies the surface's colour", NO_DETAILS) \
	X(hatch_grey, "hatch.grey", BOOL, LOOK, "off", \
	  "Turns a hatched surface's own colours to greys", NO_DETAILS) \
	X(backdrop, "backdrop", CHOICE, LOOK, "color", \
	  "What is behind the model", CHOICES("color", "gradient", "image", "sky", "fisheye")) \
	X(backdrop_ramp, "backdrop.ramp", TEXT, LOOK, "linear #808080,#ffffff", \
	  "The gradient, from the bottom up, which multiplies background", .names = NAMES_RAMP) \
	X(backdrop_image, "backdrop.image", TEXT, LOOK, "tiles", \
	  "The backdrop's picture", .names = NAMES_IMAGE) \
	X(backdrop_fit, "backdrop.fit", CHOICE, LOOK, "fill", \
	  "fill crops the picture to cover the screen; fit shows all of it", \
	  CHOICES("fill", "fit")) \
	X(sky, "sky", TEXT, LOOK, "meadow", \
	  "An equirectangular picture, or a folder of six faces or any one of them", \
	  .names = NAMES_IMAGE) \
	X(sky_field, "sky.field", NUMBER, LOOK, "60", \
	  "How much of the sky is seen across the screen's shorter side", \
	  RANGE(5, 150, "degrees")) \
	X(sky_spin, "sky.spin", NUMBER, LOOK, "0", \
	  "Turns the sky", RANGE(-3600, 3600, "degrees a second")) \
	X(fisheye_field, "fisheye.field", NUMBER, LOOK, "170", \
	  "How much of the sky is seen across the disc", RANGE(5, 360, "degrees")) \
	X(sprites, "sprites", INTEGER, LOOK, "0", \
	  "Drifting specks, such as snow or sparks", RANGE(0, 4096, "sprites")) \
	X(sprites_image, "sprites.image", TEXT, LOOK, "dot", \
	  "Each sprite's picture", .names = NAMES_IMAGE) \
	X(sprites_ramp, "sprites.ramp", TEXT, LOOK, "#ffffff", \
	  "A sprite's colour over its life", .names = NAMES_RAMP) \
	X(sprites_size, "sprites.size", NUMBER, LOOK, "16", \
	  "The size of the nearest sprites", RANGE(1, 100, "pixels")) \
	X(sprites_life, "sprites.life", NUMBER, LOOK, "8", \
	  "How long each lives", RANGE(0.1, 3600, "seconds")) \
	X(sprites_drift, "sprites.drift", PAIR, LOOK, "0,-1", \
	  "How far the nearest move in that time, right and up", RANGE(-16, 16, "screens")) \
	X(sprites_sway, "sprites.sway", NUMBER, LOOK, "0", \
	  "How far they swing from side to side", RANGE(0, 1, "screens")) \
	X(post_ramp, "post.ramp", TEXT, LOOK, "", \
	  "A gradient map: the picture's luma goes through this ramp", .names = NAMES_RAMP) \
	X(caption_color, "caption.color", COLOR, LOOK, "#ffffff", \
	  "The caption's colour", NO_DETAILS) \
	X(antialias, "antialias", CHOICE, LOOK, "off", \
	  "Smooths silhouettes; auto does so only where it is cheap", CHOICES("off", "auto", "on")) \
	X(power, "power", CHOICE, DEVICE, "auto", \
	  "Switches the screen; auto follows schedule, and on or off lasts until that next switches", \
	  CHOICES("auto", "on", "off")) \
	X(schedule, "schedule", TEXT, DEVICE, "", \
	  "When the screen is on, in local time: mon-fri 08:00-20:00; sat 10:00-02:00", \
	  .check = schedule_check) \
	X(rotate, "rotate", CHOICE, DEVICE, "0", \
	  "Turns the whole picture clockwise, in degrees", CHOICES("0", "90", "180", "270")) \
	X(overscan_left, "overscan.left", INTEGER, DEVICE, "0", \
	  "What a television crops at the left of the picture", RANGE(0, 2048, "pixels")) \
	X(overscan_right, "overscan.right", INTEGER, DEVICE, "0", \
	  "What a television crops at the right of the picture", RANGE(0, 2048, "pixels")) \
	X(overscan_top, "overscan.top", INTEGER, DEVICE, "0", \
	  "What a television crops at the top of the picture", RANGE(0, 2048, "pixels")) \
	X(overscan_bottom, "overscan.bottom", INTEGER, DEVICE, "0", \
	  "What a television crops at the bottom of the picture", RANGE(0, 2048, "pixels")) \
	X(input, "input", BOOL, DEVICE, "off", \
	  "Lets visitors turn the model by touch, mouse or keys, which then reach no console", \
	  NO_DETAILS) \
	X(input_pause, "input.pause", NUMBER, DEVICE, "10", \
	  "How long after a visitor's last touch the view and the ramp go back", \
	  RANGE(1, 3600, "seconds")) \
	X(display_card, "display.card", TEXT, DEVICE, "auto", \
	  "The DRM card, such as /dev/dri/card1; auto takes one with a connected output", \
	  NO_DETAILS) \
	X(display_connector, "display.connector", TEXT, DEVICE, "auto", \
	  "The output, such as HDMI-A-1; auto takes the first that is connected", NO_DETAILS) \
	X(display_mode, "display.mode", TEXT, DEVICE, "auto", \
	  "The mode, such as 1280x720 or 1920x1080@50; auto takes the screen's preferred one", \
	  NO_DETAILS) \
	X(render_scale, "render.scale", NUMBER, DEVICE, "auto", \
	  "Draws smaller than the screen and scales up; auto does so to hold the frame rate", \
	  AUTO_OR(0.25, 1, "times")) \
	X(gpu_profile, "gpu.profile", CHOICE, DEVICE, "auto", \
	  "The family of GPU whose limits apply; name a board's to preview it", \
	  CHOICES("auto", "vc4", "v3d", "lima", "midgard", "bifrost", "generic", "software")) \
	X(gpu_precision, "gpu.precision", CHOICE, DEVICE, "auto", \
	  "The precision of fragment shaders, where the GPU has a choice", \
	  CHOICES("auto", "mixed", "fp16", "fp32")) \
	X(model_triangles, "model.triangles", INTEGER, DEVICE, "auto", \
	  "A model with more triangles is simplified", AUTO_OR(100, 4000000, "triangles")) \
	X(texture_size, "texture.size", INTEGER, DEVICE, "auto", \
	  "A picture with a longer side is scaled down", AUTO_OR(64, 8192, "pixels")) \
	X(texture_budget, "texture.budget", INTEGER, DEVICE, "auto", \
	  "The most GPU memory that textures may take", AUTO_OR(1, 2048, "MiB"))
/* clang-format on */
