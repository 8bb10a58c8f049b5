/* CACHE_DIR [KEY=VALUE]...: loads what the settings name, as the daemon does, with no GPU. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "app/rampd/heap.h"
#include "base/clock.h"
#include "tests/bench/measure.h"

/* getrusage would count the program that started this one. */
static long own_peak_kib(void)
{
	static const char key[] = "VmHWM:";
	char line[128];
	long peak = 0;
	FILE *file = fopen("/proc/self/status", "re");
	require(file, &(struct error){ .message = "cannot read /proc/self/status" });
	while (fgets(line, sizeof line, file))
		if (strncmp(line, key, strlen(key)) == 0)
			peak = strtol(line + strlen(key), NULL, 10);
	fclose(file);
	return peak;
}

int main(int argc, char **argv)
{
	if (argc < 2)
		return EXIT_USAGE;
	heap_configure();
	static struct engine engine;
	struct error error;
	struct store *store = store_from(argv + 2);
	struct engine_options options = { .store = store, .cache_dir = argv[1], .is_strict = true };
	require(engine_init(&engine, &options, &error), &error);
	uint64_t start = clock_now_usec();
	require(change_queue_start(&engine.changes, UINT64_MAX, &error), &error);
	double ms = (double)(clock_now_usec() - start) / USEC_PER_MSEC;
	struct rusage child;
	getrusage(RUSAGE_CHILDREN, &child);
	printf("{\"ms\": %f, \"mib\": %f}\n", ms,
	       (double)MAX(child.ru_maxrss, own_peak_kib()) / KIB);
	if (engine_stop(&engine))
		engine_finish(&engine);
	store_destroy(store);
	return EXIT_SUCCESS;
}
