#include "assets/builtin.h"
#include "base/text.h"
#include "stage/library/listing.h"
#include "tests/support/unit.h"

static struct listed_entry *add(struct listing *listing, const char *name, struct swatch swatch)
{
	struct listed_entry *listed = buffer_extend(&listing->entries, sizeof *listed);
	text_copy(listed->entry.name, sizeof listed->entry.name, name);
	listed->swatch = swatch;
	return listed;
}

static void steps_wrap_and_pass_over_broken_ramps(void **state UNUSED)
{
	const char *first = builtin_ramps.files[0].name;
	const char *last = builtin_ramps.files[builtin_ramps.count - 1].name;
	struct listing ramps = { 0 };
	assert_string_equal(listing_step_ramp(&ramps, first, -1), last);
	add(&ramps, "a2", (struct swatch){ 0 });
	add(&ramps, "a3", (struct swatch){ .fault = ERROR_BAD_FILE });
	add(&ramps, "a10", (struct swatch){ .is_read = true });
	const struct {
		const char *from, *next, *previous;
	} cases[] = { { "A2", "a10", last },
		      { "a3", "a10", "a2" },
		      { "a10", first, "a2" },
		      { "#000000,#ffffff", first, "a10" } };
	for (size_t i = 0; i < LENGTH(cases); i++) {
		assert_string_equal(listing_step_ramp(&ramps, cases[i].from, 1), cases[i].next);
		assert_string_equal(listing_step_ramp(&ramps, cases[i].from, -1),
				    cases[i].previous);
	}
	listing_finish(&ramps);
}

static void a_swatch_outlasts_a_scan_unless_its_file_has_changed(void **state UNUSED)
{
	struct listing old = { 0 }, new = { 0 };
	add(&old, "a2", (struct swatch){ .is_read = true });
	add(&old, "a10", (struct swatch){ .is_read = true });
	add(&new, "a1", (struct swatch){ 0 });
	add(&new, "a2", (struct swatch){ 0 })->entry.changed_nsec = 1;
	add(&new, "a10", (struct swatch){ 0 });
	listing_copy_swatches(&new, &old);
	for (size_t i = 0; i < 3; i++)
		assert_int_equal(BUFFER_ITEMS(&new.entries, struct listed_entry)[i].swatch.is_read,
				 i == 2);
	listing_finish(&old);
	listing_finish(&new);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(steps_wrap_and_pass_over_broken_ramps),
		cmocka_unit_test(a_swatch_outlasts_a_scan_unless_its_file_has_changed),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
