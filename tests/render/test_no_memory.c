/* The real renderer and GL, with allocations that fail when the test says. */
#include "tests/support/unit.h"

#include <EGL/egl.h>

#include "assets/builtin.h"
#include "base/clock.h"
#include "import/client/builtin_model.h"
#include "platform/display/display.h"
#include "render/renderer.h"
#include "scene/ramp/ramp_text.h"

#define SIDE 48
#define BYTES ((size_t)SIDE * SIDE * 4)

/* Allocations are numbered from 1. Those from `first_refused` on do nothing but set GL's error. */
static unsigned allocations, first_refused, warnings;
static GLenum pending_error;

static bool is_granted(void)
{
	if (++allocations < first_refused || !first_refused)
		return true;
	pending_error = GL_OUT_OF_MEMORY;
	return false;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
#define WRAP(name) __typeof__(name) __real_##name, __wrap_##name
WRAP(glBufferData);
WRAP(glGetError);
WRAP(glRenderbufferStorage);
WRAP(glTexImage2D);
void __wrap_log_warning(const char *format, ...);

void __wrap_glBufferData(GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
	if (is_granted())
		__real_glBufferData(target, size, data, usage);
}

void __wrap_glRenderbufferStorage(GLenum target, GLenum format, GLsizei width, GLsizei height)
{
	if (is_granted())
		__real_glRenderbufferStorage(target, format, width, height);
}

void __wrap_glTexImage2D(GLenum target, GLint level, GLint layout, GLsizei width, GLsizei height,
			 GLint border, GLenum format, GLenum type, const void *pixels)
{
	if (level > 0 || is_granted())
		__real_glTexImage2D(target, level, layout, width, height, border, format, type,
				    pixels);
}

GLenum __wrap_glGetError(void)
{
	GLenum error = pending_error ? pending_error : __real_glGetError();
	pending_error = GL_NO_ERROR;
	return error;
}

void __wrap_log_warning(UNUSED const char *format, ...)
{
	warnings++;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static sd_event *loop;
static struct display *display;
static struct render_target target;
static struct renderer *renderer;
static struct model *model;
static struct ramp ramp;
static struct scene scene;
static uint8_t expected[BYTES], drawn[BYTES];

static bool on_ready(UNUSED void *data, UNUSED struct error *error)
{
	return true;
}

static void on_draw(UNUSED void *data, const struct display_frame *frame)
{
	target = (struct render_target){ frame->framebuffer, SIDE, SIDE, SIDE, SIDE, .scale = 1 };
}

static void on_shown(UNUSED void *data, UNUSED const struct display_feedback *feedback)
{
}

static void ignore(UNUSED void *data)
{
}

static int set_up(UNUSED void **state)
{
	struct display_listener listener = { NULL, on_ready, ignore, on_draw, on_shown, ignore };
	assert_true(sd_event_new(&loop) >= 0);
	display = display_create_headless(loop, SIDE, SIDE, &listener, NULL);
	model = builtin_model_create(embedded_find(&builtin_models, "sphere"), NULL);
	assert_true(display && model && ramp_text_parse("#4020a0,#ff8040,#ffffc0", &ramp, NULL));
	display_draw_now(display);
	return 0;
}

static int tear_down(UNUSED void **state)
{
	renderer_destroy(renderer);
	display_destroy(display);
	sd_event_unref(loop);
	model_destroy(model);
	ramp_finish(&ramp);
	return 0;
}

static void start_renderer(void)
{
	renderer_destroy(renderer);
	/* A renderer expects the state of a new context. */
	glActiveTexture(GL_TEXTURE0);
	renderer = renderer_create(eglGetProcAddress, NULL);
	assert_non_null(renderer);
	allocations = warnings = 0;
}

static bool prepare(void)
{
	return renderer_prepare(renderer, &scene.settings, &scene.content, NULL);
}

/* Returns whether it is the picture that was drawn with memory to spare. */
static bool draw(uint64_t time_usec)
{
	scene_advance(&scene, time_usec);
	renderer_draw(renderer, &scene, &target);
	renderer_read_pixels(&target, drawn);
	return memcmp(drawn, expected, BYTES) == 0;
}

/* A still scene with a sphere, and with the ramps of the roles whose bits are set. */
static void set_scene(struct settings settings, unsigned roles)
{
	static const uint8_t texels[6 * 4] = { 200, 90,	 30, 255, 9, 99,  9,  255, 9,	9,
					       99,  255, 99, 9,	  9, 255, 30, 90,  200, 255 };
	static const struct image sprite = { texels, 1, 1, 4, 1 }, sky = { texels, 1, 1, 4, 6 };
	struct scene_content content = {
		model, .images = { [IMAGE_SPRITE] = &sprite, [IMAGE_SKY] = &sky }
	};
	for (enum ramp_role role = 0; role < RAMP_MATERIAL; role++)
		content.ramps[role] = role == RAMP_SHADING || roles & 1u << role ? &ramp : NULL;
	settings.spin = settings.sky_spin = settings.ramp_fade = settings.model_fade = 0;
	settings.antialias = USE_OFF;
	memset(&scene, 0, sizeof scene);
	scene_change(&scene, &settings, &content, 0);
	first_refused = 0;
	start_renderer();
	assert_true(prepare());
	draw(0);
	memcpy(expected, drawn, BYTES);
	start_renderer();
}

static void prepare_makes_or_fails_for_all_that_does_not_depend_on_the_target(UNUSED void **state)
{
	struct settings settings;
	settings_init(&settings);
	settings.backdrop = BACKDROP_FISHEYE;
	settings.sprites = 50;
	settings.shadow = settings.rim_size = settings.highlight_size = 0.3;
	settings.outline_width = 2;
	settings.camera_pitch = 30;
	set_scene(settings, 1u << RAMP_PULSE | 1u << RAMP_SPRITES | 1u << RAMP_POST);
	assert_true(prepare());
	unsigned needed = allocations;
	assert_true(draw(0));
	/* The canvas's colour and depth. */
	assert_int_equal(allocations, needed + 2);
	for (unsigned refused = 1; refused <= needed; refused++) {
		start_renderer();
		first_refused = refused;
		assert_false(prepare());
		first_refused = 0;
		assert_true(prepare());
		assert_true(draw(0));
	}
	first_refused = 1;
	assert_null(renderer_create(eglGetProcAddress, NULL));
}

static void check_retries(enum ramp_role role, int backdrop)
{
	struct settings settings;
	settings_init(&settings);
	settings.backdrop = backdrop;
	set_scene(settings, 1u << role);
	assert_true(prepare());
	first_refused = 1;
	allocations = 0;
	uint64_t now = 0;
	for (unsigned tries = 1; tries <= 9; tries++) {
		assert_false(draw(now));
		now += MIN(1u << (tries - 1), 64) * USEC_PER_SEC;
		assert_int_equal(renderer_retry_usec(renderer), now);
		assert_false(draw(now - 1));
		assert_int_equal(renderer_retry_usec(renderer), now);
		assert_int_equal(allocations, tries);
	}
	first_refused = 0;
	assert_true(draw(now));
	assert_int_equal(renderer_retry_usec(renderer), UINT64_MAX);
	assert_int_equal(warnings, 1);

	/* A change does not wait. */
	start_renderer();
	assert_true(prepare());
	first_refused = 1;
	assert_false(draw(now));
	first_refused = 0;
	assert_false(draw(now));
	assert_true(prepare());
	assert_true(draw(now));
}

static void a_canvas_is_tried_again(UNUSED void **state)
{
	check_retries(RAMP_POST, BACKDROP_COLOR);
}

static void a_gradient_is_tried_again(UNUSED void **state)
{
	check_retries(RAMP_BACKDROP, BACKDROP_GRADIENT);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(prepare_makes_or_fails_for_all_that_does_not_depend_on_the_target),
		cmocka_unit_test(a_canvas_is_tried_again),
		cmocka_unit_test(a_gradient_is_tried_again),
	};
	return cmocka_run_group_tests(tests, set_up, tear_down);
}
