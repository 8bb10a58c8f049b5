#include <stdio.h>

#include "render/gl/programs.h"
#include "tests/support/unit.h"

#define MOST_SAMPLERS 4

static size_t count_variants(void)
{
	size_t count = 1;
	for (struct variant variant = { 0 }; variant_next(&variant);)
		count++;
	return count;
}

static void the_walk_meets_each_listed_variant_once(void **state UNUSED)
{
	struct variant walked = { 0 };
	bool has_more = true;
	for (enum shader shader = 0; shader < SHADER_COUNT; shader++)
		for (uint32_t features = 0; features < 1u << FEATURE_COUNT; features++) {
			if (!variant_is_listed((struct variant){ shader, features }))
				continue;
			assert_true(has_more);
			assert_int_equal(walked.shader, shader);
			assert_int_equal(walked.features, features);
			has_more = variant_next(&walked);
		}
	assert_false(has_more);
}

static void what_cannot_compile_is_not_listed(void **state UNUSED)
{
	static const struct variant unlisted[] = {
		{ SHADER_SURFACE, FEATURE_EARTH },
		{ SHADER_SURFACE, FEATURE_EMISSION },
		{ SHADER_SURFACE, FEATURE_UV | FEATURE_TEXTURE },
		{ SHADER_SURFACE, FEATURE_FISHEYE },
		{ SHADER_OUTLINE, FEATURE_PER_PIXEL },
	};
	for (size_t i = 0; i < LENGTH(unlisted); i++)
		assert_false(variant_is_listed(unlisted[i]));
	assert_true(variant_is_listed(
		(struct variant){ SHADER_SURFACE, FEATURE_EARTH | FEATURE_PER_PIXEL }));
}

static void a_name_is_cut_to_its_buffer(void **state UNUSED)
{
	struct variant variant = { SHADER_SURFACE, FEATURE_MASK | FEATURE_TEXTURE };
	char name[64], cut[12];
	variant_name(variant, name, sizeof name);
	assert_string_equal(name, "surface+TEXTURE+MASK");
	variant_name(variant, cut, sizeof cut);
	assert_string_equal(cut, "surface+TEX");
}

/* GLSL's preprocessor is C's. Each variant's fragment shader is followed by a line "@ NAME". */
static FILE *preprocess_all(void)
{
	FILE *source = popen(PREPROCESSOR " > variants.i", "w"); /* NOLINT(cert-env33-c) */
	assert_non_null(source);
	struct variant variant = { 0 };
	do {
		for (unsigned i = 0; i < FEATURE_COUNT; i++)
			fprintf(source, "#%s %s\n", variant.features >> i & 1 ? "define" : "undef",
				feature_names[i]);
		char name[256];
		variant_name(variant, name, sizeof name);
		fprintf(source, "#include \"%s/%s.frag\"\n@ \"%s\"\n", SHADER_FOLDER,
			shader_table[variant.shader].fragment, name);
	} while (variant_next(&variant));
	assert_int_equal(pclose(source), 0);
	return fopen("variants.i", "r");
}

static unsigned samplers_read(const char *line)
{
#define X(name) { "texture2D(" #name ",", "textureCube(" #name "," },
	static const char *const fetches[][2] = { SHADER_SAMPLERS(X) };
#undef X
	unsigned read = 0;
	for (size_t i = 0; i < LENGTH(fetches); i++)
		if (strstr(line, fetches[i][0]) || strstr(line, fetches[i][1]))
			read |= 1u << i;
	return read;
}

static void no_variant_reads_more_than_four_samplers(void **state UNUSED)
{
	FILE *shaders = preprocess_all();
	assert_non_null(shaders);
	size_t seen = 0;
	unsigned read = 0;
	int most = 0;
	for (char line[512]; fgets(line, sizeof line, shaders);) {
		read |= samplers_read(line);
		if (line[0] != '@')
			continue;
		most = MAX(most, __builtin_popcount(read));
		if (most > MOST_SAMPLERS)
			fail_msg("%d samplers in %s", most, line);
		read = 0;
		seen++;
	}
	fclose(shaders);
	assert_int_equal(seen, count_variants());
	assert_int_equal(most, MOST_SAMPLERS);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_walk_meets_each_listed_variant_once),
		cmocka_unit_test(what_cannot_compile_is_not_listed),
		cmocka_unit_test(a_name_is_cut_to_its_buffer),
		cmocka_unit_test(no_variant_reads_more_than_four_samplers),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
