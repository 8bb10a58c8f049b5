/* The cache, and children that misbehave. */
#include <fcntl.h>
#include <glob.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "import/client/cache.h"
#include "tests/import/fixture.h"

#define PAINTED_OBJ "mtllib paint.mtl\nusemtl a\n" TRIANGLE_OBJ

static const struct importer_options cached = { .cache_dir = "deep/cache" };
static const struct importer_options cache_only = { .cache_dir = "deep/cache",
						    .program = "./absent" };

/* The green of the model's colour, or -1 if it does not load. */
static int green_of(struct importer_options options, const char *path, uint32_t crease)
{
	struct model *model = load_with(options, path, crease, NULL);
	int green = model ? material_of(model, 0)->color[1] : -1;
	model_destroy(model);
	return green;
}

static void a_hit_needs_the_same_content_and_options_but_no_child(UNUSED void **state)
{
	write_text("a.obj", TRIANGLE_OBJ);
	write_text("elsewhere/b.OBJ", TRIANGLE_OBJ);
	assert_refused(cache_only, "a.obj", ERROR_IMPORT_FAILED, "cannot run ./absent");
	assert_int_equal(green_of(cached, "a.obj", 50), 255);
	assert_int_equal(green_of(cache_only, "elsewhere/b.OBJ", 50), 255);
	assert_int_equal(green_of(cache_only, "a.obj", 51), -1);
	write_text("a.obj", TRIANGLE_OBJ "f 3 2 1\n");
	assert_int_equal(green_of(cache_only, "a.obj", 50), -1);
}

static void material_files_that_come_change_and_go_are_noticed(UNUSED void **state)
{
	write_text("a.obj", PAINTED_OBJ);
	assert_int_equal(green_of(cached, "a.obj", 50), 255);
	assert_int_equal(green_of(cache_only, "a.obj", 50), 255);
	write_text("a.mtl", "newmtl a\nKd 0 0.8 0\n");
	assert_int_equal(green_of(cached, "a.obj", 50), 204);
	write_text("paint.mtl", "newmtl a\nKd 0 0.2 0\n");
	assert_int_equal(green_of(cached, "a.obj", 50), 51);
	write_text("paint.mtl", "newmtl a\nKd 0 0.4 0\n");
	assert_int_equal(green_of(cached, "a.obj", 50), 102);
	assert_int_equal(green_of(cache_only, "a.obj", 50), 102);
	assert_int_equal(unlink("paint.mtl"), 0);
	assert_int_equal(green_of(cached, "a.obj", 50), 204);
}

static void a_damaged_entry_is_baked_again(UNUSED void **state)
{
	write_text("a.obj", TRIANGLE_OBJ);
	assert_int_equal(green_of(cached, "a.obj", 50), 255);
	glob_t found;
	struct buffer entry = { 0 };
	assert_int_equal(glob("deep/cache/*", 0, NULL, &found), 0);
	assert_true(file_read(found.gl_pathv[0], SIZE_MAX, &entry, NULL));
	entry.data[entry.size / 2] ^= 1;
	const size_t sizes[] = { entry.size, 100, 0 };
	for (size_t i = 0; i < LENGTH(sizes); i++) {
		write_bytes(found.gl_pathv[0], entry.data, sizes[i]);
		assert_int_equal(green_of(cache_only, "a.obj", 50), -1);
		assert_int_equal(green_of(cached, "a.obj", 50), 255);
		assert_int_equal(green_of(cache_only, "a.obj", 50), 255);
	}
	buffer_finish(&entry);
	globfree(&found);
}

static void a_cache_that_cannot_be_made_is_no_error(UNUSED void **state)
{
	write_text("a.obj", TRIANGLE_OBJ);
	write_text("deep", "a file in the folder's way");
	assert_int_equal(green_of(cached, "a.obj", 50), 255);
}

static bool holds(const struct cache *cache, uint64_t key)
{
	struct buffer bytes = { 0 };
	bool held = cache_read(cache, (struct digest){ .low = key }, &bytes);
	buffer_finish(&bytes);
	return held;
}

static void the_least_recently_used_entry_goes_first(UNUSED void **state)
{
	struct cache cache = { ".", 3500 };
	struct buffer bytes = { 0 };
	buffer_extend(&bytes, 1000);
	write_bytes("not-ours.baked", bytes.data, bytes.size);
	for (unsigned key = 1; key <= 3; key++) {
		char name[64];
		struct timespec long_ago[2] = { { .tv_sec = (time_t)key },
						{ .tv_sec = (time_t)key } };
		assert_true(cache_write(&cache, (struct digest){ .low = key }, &bytes, NULL));
		snprintf(name, sizeof name, "%032x.baked", key);
		assert_int_equal(utimensat(AT_FDCWD, name, long_ago, 0), 0);
	}
	assert_true(holds(&cache, 1));
	assert_true(cache_write(&cache, (struct digest){ .low = 4 }, &bytes, NULL));
	for (unsigned key = 1; key <= 4; key++)
		assert_int_equal(holds(&cache, key), key != 2);
	assert_int_equal(access("not-ours.baked", F_OK), 0);
	buffer_finish(&bytes);
}

static struct importer_options with_script(const char *script)
{
	write_text("a.obj", TRIANGLE_OBJ);
	write_text("child", script);
	assert_int_equal(chmod("child", 0755), 0);
	return (struct importer_options){ .program = "./child" };
}

static void a_child_that_fails_is_an_error_and_is_reaped(UNUSED void **state)
{
	static const char *const cases[][2] = {
		{ "#!/bin/sh\nkill -KILL $$\n", "stopped the importer" },
		{ "#!/bin/sh\necho some nonsense\n", "not a baked asset" },
		{ "#!/bin/sh\necho some nonsense; exit 3\n", "status 3" },
		{ "#!/bin/sh\nexec sleep 100\n", "more than 1 s" },
		{ "#!/bin/sh\nexec sleep 100 >&-\n", "more than 1 s" },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct importer_options options = with_script(cases[i][0]);
		options.timeout_seconds = strstr(cases[i][0], "sleep") ? 1 : 0;
		assert_refused(options, "a.obj", ERROR_IMPORT_FAILED, cases[i][1]);
		assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
	}
}

static void the_child_inherits_no_descriptor(UNUSED void **state)
{
	assert_int_equal(dup2(STDERR_FILENO, 77), 77);
	assert_refused(with_script("#!/bin/sh\n[ -e /proc/self/fd/77 ] && exit 4; exit 5\n"),
		       "a.obj", ERROR_IMPORT_FAILED, "status 5");
	close(77);
	/* Not even our input or our log: only its own pipe. */
	assert_refused(
		with_script("#!/bin/sh\ncd /proc/$$/fd\n"
			    "[ 0 -ef /dev/null ] && [ -p 1 ] && [ 2 -ef /dev/null ] && exit 6\n"),
		"a.obj", ERROR_IMPORT_FAILED, "status 6");
}

static void *cancel_once_started(void *importer)
{
	while (access("started", F_OK) != 0)
		usleep(1000);
	importer_cancel(importer);
	return NULL;
}

static void cancelling_ends_running_and_later_loads(UNUSED void **state)
{
	struct importer_options options = with_script("#!/bin/sh\n: >started\nexec sleep 100\n");
	struct importer *importer = importer_create(&options, NULL);
	pthread_t thread;
	assert_int_equal(pthread_create(&thread, NULL, cancel_once_started, importer), 0);
	for (int i = 0; i < 2; i++) {
		struct error error;
		assert_null(importer_load_model(importer, "a.obj", &(struct model_options){ 0 },
						&error));
		assert_int_equal(error.code, ERROR_CANCELLED);
	}
	pthread_join(thread, NULL);
	importer_destroy(importer);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_FOLDER(a_hit_needs_the_same_content_and_options_but_no_child),
		IN_FOLDER(material_files_that_come_change_and_go_are_noticed),
		IN_FOLDER(a_damaged_entry_is_baked_again),
		IN_FOLDER(a_cache_that_cannot_be_made_is_no_error),
		IN_FOLDER(the_least_recently_used_entry_goes_first),
		IN_FOLDER(a_child_that_fails_is_an_error_and_is_reaped),
		IN_FOLDER(the_child_inherits_no_descriptor),
		IN_FOLDER(cancelling_ends_running_and_later_loads),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
