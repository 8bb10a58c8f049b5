/* The unit manager against a model of GL's binding state, which fails on any redundant call. */
#include "tests/support/unit.h"

#include "render/gl/texture_units.h"

#define POOL 24

static struct fake_gl {
	int unit_count, active;
	GLuint bound[TEXTURE_UNITS_MAX][TEXTURE_TARGET_COUNT];
	bool exists[POOL + 1];
	/* What the last bind displaced, and what the last upload reached. */
	GLuint evicted, uploaded;
	unsigned binds, planes;
} gl;

static GLuint *binding(GLenum target)
{
	return &gl.bound[gl.active][target == GL_TEXTURE_2D ? TEXTURE_2D : TEXTURE_CUBE];
}

void glActiveTexture(GLenum texture)
{
	int unit = (int)(texture - GL_TEXTURE0);
	assert_in_range(unit, 0, gl.unit_count - 1);
	assert_int_not_equal(unit, gl.active);
	gl.active = unit;
}

void glBindTexture(GLenum target, GLuint texture)
{
	assert_true(gl.exists[texture]);
	assert_int_not_equal(*binding(target), texture);
	gl.evicted = *binding(target);
	*binding(target) = texture;
	gl.binds++;
}

/* Reuses names at once, as real drivers do. */
void glGenTextures(GLsizei n UNUSED, GLuint *textures)
{
	for (*textures = 1; gl.exists[*textures];)
		++*textures;
	gl.exists[*textures] = true;
}

void glDeleteTextures(GLsizei n UNUSED, const GLuint *textures)
{
	gl.exists[*textures] = false;
	for (int unit = 0; unit < gl.unit_count; unit++)
		for (int target = 0; target < TEXTURE_TARGET_COUNT; target++)
			if (gl.bound[unit][target] == *textures)
				gl.bound[unit][target] = 0;
}

void glTexImage2D(GLenum target, GLint level UNUSED, GLint internalformat UNUSED,
		  GLsizei width UNUSED, GLsizei height UNUSED, GLint border UNUSED,
		  GLenum format UNUSED, GLenum type UNUSED, const void *pixels UNUSED)
{
	gl.uploaded = *binding(target);
	gl.planes++;
}

void glTexSubImage2D(GLenum target, GLint level UNUSED, GLint xoffset UNUSED, GLint yoffset UNUSED,
		     GLsizei width UNUSED, GLsizei height UNUSED, GLenum format UNUSED,
		     GLenum type UNUSED, const void *pixels UNUSED)
{
	gl.uploaded = *binding(target);
}

void glTexParameteri(GLenum target UNUSED, GLenum pname UNUSED, GLint param UNUSED)
{
}

void glPixelStorei(GLenum pname UNUSED, GLint param UNUSED)
{
}

static struct texture_units units;
static struct texture pool[POOL];
/* By texture name, counted by the test. */
static unsigned last_use[POOL + 1], uses;

static void start(int unit_count, size_t budget)
{
	gl = (struct fake_gl){ .unit_count = unit_count };
	memset(pool, 0, sizeof pool);
	texture_units_init(&units, unit_count, budget);
}

static void create(struct texture *texture, enum texture_target target)
{
	struct texture_format format = { target, 1, 1, .channels = 4 };
	assert_true(texture_init(&units, texture, &format, NULL));
	assert_int_equal(gl.uploaded, texture->name);
	last_use[texture->name] = ++uses;
}

static void check_random_draw(uint64_t *seed)
{
	const struct texture *sampled[TEXTURE_UNITS_MAX] = { 0 };
	int taken = 0;
	texture_units_begin_draw(&units);
	for (uint32_t wanted = 1 + random_below(seed, 20); wanted > 0; wanted--) {
		const struct texture *texture = &pool[random_below(seed, POOL)];
		int unit = texture->name ? texture_units_bind(&units, texture) : 0;
		if (unit < 0)
			assert_int_equal(taken, gl.unit_count);
		if (unit < 0 || !texture->name)
			continue;
		assert_true(!sampled[unit] || sampled[unit] == texture);
		taken += !sampled[unit];
		sampled[unit] = texture;
	}
	for (int unit = 0; unit < gl.unit_count; unit++)
		if (sampled[unit])
			assert_int_equal(gl.bound[unit][sampled[unit]->format.target],
					 sampled[unit]->name);
}

static void draws_see_their_textures_whatever_came_before(void **state)
{
	uint64_t seed = 1;
	start(*(int *)*state, SIZE_MAX);
	for (int step = 0; step < 20000; step++) {
		struct texture *texture = &pool[random_below(&seed, POOL)];
		uint32_t action = random_below(&seed, 8);
		if (!texture->name) {
			create(texture, (enum texture_target)(action % 2));
		} else if (action == 0) {
			texture_finish(&units, texture);
		} else if (action == 1) {
			texture_upload(&units, texture, (uint8_t[24]){ 0 });
			assert_int_equal(gl.uploaded, texture->name);
		} else {
			check_random_draw(&seed);
		}
	}
	assert_int_equal(units.binds, gl.binds);
	for (int i = 0; i < POOL; i++)
		texture_finish(&units, &pool[i]);
	assert_int_equal(units.bytes + units.textures, 0);
}

static void the_least_recently_used_is_evicted(void **state)
{
	uint64_t seed = 2;
	start(*(int *)*state, SIZE_MAX);
	for (int i = 0; i < POOL; i++)
		create(&pool[i], TEXTURE_2D);
	for (int step = 0; step < 5000; step++) {
		const struct texture *texture = &pool[random_below(&seed, POOL)];
		GLuint oldest = gl.bound[0][TEXTURE_2D];
		bool resident = false;
		for (int unit = 0; unit < gl.unit_count; unit++) {
			GLuint name = gl.bound[unit][TEXTURE_2D];
			oldest = last_use[name] < last_use[oldest] ? name : oldest;
			resident |= name == texture->name;
		}
		gl.evicted = 0;
		texture_units_begin_draw(&units);
		texture_units_bind(&units, texture);
		assert_int_equal(gl.evicted, resident ? 0 : oldest);
		last_use[texture->name] = ++uses;
	}
}

static void a_unit_holds_a_2d_texture_and_a_cubemap_at_once(void **state UNUSED)
{
	start(2, SIZE_MAX);
	for (int i = 0; i < 4; i++)
		create(&pool[i], (enum texture_target)(i % 2));
	for (int i = 0; i < 40; i++) {
		texture_units_begin_draw(&units);
		texture_units_bind(&units, &pool[i % 4]);
	}
	assert_int_equal(gl.binds, 4);
}

static void memory_is_counted_against_the_budget(void **state UNUSED)
{
	struct texture_format cube = { TEXTURE_CUBE, 4, 4, .channels = 3, .mipmapped = true };
	struct texture_format mask = { TEXTURE_2D, 8, 1, .channels = 1 };
	size_t cube_bytes = (size_t)6 * (16 + 4 + 1) * 4;
	struct error error;
	start(2, cube_bytes + 8);
	assert_true(texture_init(&units, &pool[0], &cube, NULL));
	assert_int_equal(gl.planes, 6 * 3);
	assert_true(texture_init(&units, &pool[1], &mask, NULL));
	assert_false(texture_init(&units, &pool[2], &mask, &error));
	assert_int_equal(error.code, ERROR_TOO_LARGE);
	texture_finish(&units, &pool[1]);
	assert_int_equal(units.bytes, cube_bytes);
	assert_true(texture_init(&units, &pool[2], &mask, NULL));
}

#define WITH_UNITS(test, count)                                                                    \
	{                                                                                          \
#test " (" #count " units)", test, NULL, NULL, &(int)                              \
		{                                                                                  \
			count                                                                      \
		}                                                                                  \
	}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_UNITS(draws_see_their_textures_whatever_came_before, 2),
		WITH_UNITS(draws_see_their_textures_whatever_came_before, 8),
		WITH_UNITS(draws_see_their_textures_whatever_came_before, 16),
		WITH_UNITS(the_least_recently_used_is_evicted, 2),
		WITH_UNITS(the_least_recently_used_is_evicted, 8),
		WITH_UNITS(the_least_recently_used_is_evicted, 16),
		cmocka_unit_test(a_unit_holds_a_2d_texture_and_a_cubemap_at_once),
		cmocka_unit_test(memory_is_counted_against_the_budget),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
