/* What passes between the daemon and its child: a job one way, and a ramp the other. */
#include "import/client/importer.h"
#include "scene/asset/ramp_asset.h"
#include "tests/support/unit.h"

static bool is_accepted(const struct ramp_stop *stops, size_t count, int mapping, const char *text)
{
	struct ramp ramp = { .mapping = (enum ramp_mapping)mapping };
	struct buffer asset = { 0 }, warnings = { 0 };
	buffer_append(&ramp.stops, stops, count * sizeof *stops);
	buffer_append_text(&warnings, text);
	assert_true(ramp_asset_bake(&ramp, &warnings, &asset));
	struct ramp_asset *baked = ramp_asset_create(&asset, NULL);
	bool accepted = baked != NULL;
	ramp_asset_destroy(baked);
	ramp_finish(&ramp);
	buffer_finish(&warnings);
	return accepted;
}

static void a_baked_ramp_is_checked(UNUSED void **state)
{
	static const struct ramp_stop stops[] = { { .position = 5 },
						  { .position = RAMP_END, .color[2] = RAMP_FULL },
						  { .position = 4 },
						  { .position = RAMP_END + 1 },
						  { .color[1] = RAMP_FULL + 1 } };
	assert_true(is_accepted(stops, 2, RAMP_MAPPING_CLAMP, "a line\n"));
	assert_false(is_accepted(stops, 2, RAMP_MAPPING_CLAMP, "no line's end"));
	assert_false(is_accepted(stops, 2, 7, ""));
	assert_false(is_accepted(stops, 0, 0, ""));
	assert_false(is_accepted(stops, 3, 0, ""));
	assert_false(is_accepted(stops + 3, 1, 0, ""));
	assert_false(is_accepted(stops + 4, 1, 0, ""));
}

static void every_byte_of_the_options_reaches_the_child(UNUSED void **state)
{
	for (enum job_kind kind = 0; kind < JOB_KIND_COUNT; kind++) {
		struct buffer sent = { 0 }, word = { 0 }, received = { 0 };
		for (size_t i = 0; i < job_types[kind].options_size; i++)
			buffer_append(&sent, &(uint8_t){ (uint8_t)(i * 77) }, 1);
		struct import_job job = { .kind = kind, .options = sent.data };
		char *paths[] = { (char[]){ "a" }, (char[]){ "b" }, NULL };
		assert_true(job_encode(&job, &word));
		assert_true(job_decode(word.data, paths, &received, &job, NULL));
		assert_int_equal(job.kind, kind);
		assert_memory_equal(job.options, sent.data, sent.size);
		assert_string_equal(job.paths[1], "b");
		assert_null(job.paths[2]);
		buffer_append_text(&word, "00");
		assert_false(job_decode(word.data, paths, &received, &job, NULL));
		buffer_finish(&sent);
		buffer_finish(&word);
		buffer_finish(&received);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_baked_ramp_is_checked),
		cmocka_unit_test(every_byte_of_the_options_reaches_the_child),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
