/* Eviction, on a disk whose size the test chooses and which holds nothing but the cache. */
#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "import/client/cache.h"
#include "tests/import/fixture.h"

#define NO_LIMIT UINT64_MAX
#define MEGABYTE ((size_t)MIB)

static uint64_t disk_size;
static unsigned scans;

static uint64_t bytes_used(void)
{
	glob_t found = { 0 };
	uint64_t used = 0;
	glob("*.baked", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		struct stat status;
		assert_int_equal(stat(found.gl_pathv[i], &status), 0);
		used += (uint64_t)status.st_size;
	}
	globfree(&found);
	return used;
}

/* These two stand in front of the C library's. */
int statvfs(UNUSED const char *file, struct statvfs *buf)
{
	*buf = (struct statvfs){ .f_frsize = 1,
				 .f_blocks = disk_size,
				 .f_bavail = disk_size - bytes_used() };
	return 0;
}

DIR *opendir(const char *name)
{
	int fd = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	scans++;
	return fd < 0 ? NULL : fdopendir(fd);
}

static const char *name_of(unsigned key)
{
	static char name[64];
	snprintf(name, sizeof name, "%032x.baked", key);
	return name;
}

/* As if long ago, with lower keys first. */
static bool put(struct cache *cache, unsigned key, size_t size)
{
	const struct timespec then[2] = { { .tv_sec = (time_t)key }, { .tv_sec = (time_t)key } };
	struct buffer bytes = { 0 };
	buffer_extend(&bytes, size);
	bool written = cache_write(cache, (struct digest){ .low = key }, &bytes, "an entry");
	buffer_finish(&bytes);
	assert_int_equal(utimensat(AT_FDCWD, name_of(key), then, 0) == 0, written);
	return written;
}

static void use(const struct cache *cache, unsigned key)
{
	struct buffer bytes = { 0 };
	assert_true(cache_read(cache, (struct digest){ .low = key }, true, &bytes));
	buffer_finish(&bytes);
}

static void assert_keys(const char *expected)
{
	char held[10] = "", *end = held;
	for (unsigned key = 1; key <= 9; key++)
		if (access(name_of(key), F_OK) == 0)
			*end++ = (char)('0' + key);
	assert_string_equal(held, expected);
}

static struct cache *create_with_three(uint64_t disk, uint64_t limit, size_t size)
{
	disk_size = disk;
	struct cache *cache = cache_create(".", limit);
	for (unsigned key = 1; key <= 3; key++)
		assert_true(put(cache, key, size));
	assert_keys("123");
	return cache;
}

static void the_least_recently_used_entry_goes_first(UNUSED void **state)
{
	write_text("not-ours.baked", "");
	struct cache *cache = create_with_three(100 * MEGABYTE, 3500, 1000);
	use(cache, 1);
	assert_true(put(cache, 4, 1000));
	assert_keys("134");
	/* The folder has been scanned by now, and 3 is next in the queue. */
	use(cache, 3);
	assert_true(put(cache, 5, 1000));
	assert_keys("345");
	assert_int_equal(access("not-ours.baked", F_OK), 0);
	cache_destroy(cache);
}

static void an_entry_that_is_replaced_or_has_vanished_is_not_counted(UNUSED void **state)
{
	struct cache *cache = create_with_three(100 * MEGABYTE, 3500, 1000);
	assert_true(put(cache, 3, 1000));
	assert_keys("123");
	assert_int_equal(unlink(name_of(2)), 0);
	assert_true(put(cache, 4, 1000));
	assert_keys("134");
	cache_destroy(cache);
}

static void a_write_leaves_the_reserve_free(UNUSED void **state)
{
	struct cache *cache = create_with_three(15 * MEGABYTE / 2, NO_LIMIT, MEGABYTE);
	assert_true(put(cache, 4, 2 * MEGABYTE));
	assert_keys("34");
	assert_true(disk_size - bytes_used() >= 4 * MEGABYTE);
	assert_false(put(cache, 5, 4 * MEGABYTE));
	assert_keys("34");
	cache_destroy(cache);
}

static void space_is_freed_on_the_caches_own_disk_only(UNUSED void **state)
{
	struct cache *cache = create_with_three(10 * MEGABYTE, NO_LIMIT, MEGABYTE);
	cache_free_space(cache, "/proc", 9 * MEGABYTE);
	cache_free_space(cache, ".", 6 * MEGABYTE);
	assert_keys("123");
	cache_free_space(cache, "not/made/yet", 8 * MEGABYTE);
	assert_keys("3");
	cache_free_space(cache, ".", 11 * MEGABYTE);
	assert_keys("");
	cache_destroy(cache);
}

static void one_scan_serves_many_writes(UNUSED void **state)
{
	disk_size = 100 * MEGABYTE;
	struct cache *cache = cache_create(".", 50 * (1000 + sizeof(struct digest)));
	scans = 0;
	for (unsigned key = 1; key <= 150; key++) {
		assert_true(put(cache, key, 1000));
		assert_int_equal(scans, (key + 49) / 50);
		assert_int_equal(bytes_used(), MIN(key, 50) * (1000 + sizeof(struct digest)));
	}
	cache_destroy(cache);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		IN_FOLDER(the_least_recently_used_entry_goes_first),
		IN_FOLDER(an_entry_that_is_replaced_or_has_vanished_is_not_counted),
		IN_FOLDER(a_write_leaves_the_reserve_free),
		IN_FOLDER(space_is_freed_on_the_caches_own_disk_only),
		IN_FOLDER(one_scan_serves_many_writes),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
