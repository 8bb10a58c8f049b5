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
#include "import/client/source.h"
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

static struct timespec time_of(const char *path)
{
	struct stat status;
	assert_int_equal(stat(path, &status), 0);
	return status.st_mtim;
}

static void a_read_only_cache_is_read_and_never_touched(UNUSED void **state)
{
	const struct model_options options = { .crease_millidegrees = 50000 };
	struct importer *shared = importer_create(
		&(struct importer_options){ cached.cache_dir, IMPORT_PROGRAM, 0 }, NULL);
	struct importer mine = *shared;
	mine.cache_is_read_only = true;
	write_text("a.obj", TRIANGLE_OBJ);
	write_text("b.obj", TRIANGLE_OBJ "f 3 2 1\n");
	model_destroy(importer_load_model(&mine, "a.obj", &options, NULL));
	assert_int_equal(access("deep", F_OK), -1);

	model_destroy(importer_load_model(shared, "a.obj", &options, NULL));
	glob_t found;
	assert_int_equal(glob("deep/cache/*", 0, NULL, &found), 0);
	const char *entry = found.gl_pathv[0];
	const struct timespec long_ago[2] = { { .tv_sec = 1 }, { .tv_sec = 1 } };
	assert_int_equal(utimensat(AT_FDCWD, entry, long_ago, 0), 0);
	assert_int_equal(utimensat(AT_FDCWD, "deep/cache", long_ago, 0), 0);
	struct model *baked = importer_load_model(&mine, "b.obj", &options, NULL);
	mine.program = "./absent";
	struct model *hit = importer_load_model(&mine, "a.obj", &options, NULL);
	importer_free_space(&mine, ".", UINT64_MAX);
	assert_true(baked && hit);
	assert_int_equal(time_of(entry).tv_sec, 1);
	assert_int_equal(time_of("deep/cache").tv_sec, 1);

	importer_free_space(shared, ".", UINT64_MAX);
	assert_int_equal(access(entry, F_OK), -1);
	model_destroy(baked);
	model_destroy(hit);
	globfree(&found);
	importer_destroy(shared);
}

static void a_builtin_image_is_made_by_the_child_and_cached(UNUSED void **state)
{
	const struct image_options options = { .max_size = 8,
					       .builtin = builtin_image_find("tiles") };
	struct importer *real = importer_create(
		&(struct importer_options){ cached.cache_dir, IMPORT_PROGRAM, 0 }, NULL);
	struct importer childless = *real;
	childless.program = "./absent";
	struct error error;
	assert_null(importer_load_image(&childless, NULL, &options, &error));
	assert_contains(error.message, "cannot import tiles: cannot run ./absent");
	image_asset_destroy(importer_load_image(real, NULL, &options, NULL));
	struct image_asset *hit = importer_load_image(&childless, NULL, &options, NULL);
	assert_int_equal(hit ? hit->image.width : 0, 8);
	image_asset_destroy(hit);
	importer_destroy(real);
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

static void *cancel_once_started(void *cancelled)
{
	while (access("started", F_OK) != 0)
		usleep(1000);
	*(atomic_bool *)cancelled = true;
	return NULL;
}

static void cancelling_ends_one_copys_running_and_later_loads(UNUSED void **state)
{
	struct importer_options options =
		with_script("#!/bin/sh\n[ -e started ] && exit 7\n: >started\nexec sleep 1000\n");
	struct importer *shared = importer_create(&options, NULL), mine = *shared;
	atomic_bool cancelled = false;
	mine.cancelled = &cancelled;
	pthread_t thread;
	struct error error;
	assert_int_equal(pthread_create(&thread, NULL, cancel_once_started, &cancelled), 0);
	for (int i = 0; i < 2; i++) {
		assert_null(
			importer_load_model(&mine, "a.obj", &(struct model_options){ 0 }, &error));
		assert_int_equal(error.code, ERROR_CANCELLED);
		assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
	}
	pthread_join(thread, NULL);
	assert_null(importer_load_model(shared, "a.obj", &(struct model_options){ 0 }, &error));
	assert_contains(error.message, "status 7");
	importer_destroy(shared);
}

static void cancelling_ends_hashing(UNUSED void **state)
{
	atomic_bool cancelled = true;
	struct error error;
	write_text("a.obj", TRIANGLE_OBJ);
	assert_false(digest_file("a.obj", &cancelled, &(struct digest){ 0 }, &error));
	assert_int_equal(error.code, ERROR_CANCELLED);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_FOLDER(a_hit_needs_the_same_content_and_options_but_no_child),
		IN_FOLDER(material_files_that_come_change_and_go_are_noticed),
		IN_FOLDER(a_damaged_entry_is_baked_again),
		IN_FOLDER(a_cache_that_cannot_be_made_is_no_error),
		IN_FOLDER(a_read_only_cache_is_read_and_never_touched),
		IN_FOLDER(a_builtin_image_is_made_by_the_child_and_cached),
		IN_FOLDER(a_child_that_fails_is_an_error_and_is_reaped),
		IN_FOLDER(the_child_inherits_no_descriptor),
		IN_FOLDER(cancelling_ends_one_copys_running_and_later_loads),
		IN_FOLDER(cancelling_ends_hashing),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
