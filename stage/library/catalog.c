#include "stage/library/catalog.h"

#include <dirent.h>
#include <stdlib.h>

#include "stage/library/disk.h"

/* So that an add need not wait for thousands. */
#define SWATCHES_PER_JOB 8
#define SCAN_SECONDS 120

struct catalog_job {
	struct job job;
	struct catalog *catalog;
	struct importer importer;
	bool tidies;
	/* What a scan has found. */
	struct listing listings[LIBRARY_KIND_COUNT];
	/* Otherwise, the ramps to read. */
	struct listing ramps;
};

/* A model may be being copied into any of them. */
static void watch_model_folders(struct watcher *watcher, const char *folder)
{
	char inner[PATH_MAX];
	DIR *items = opendir(folder);
	if (!items)
		return;
	for (const struct dirent *item; (item = readdir(items));)
		if (item->d_name[0] != '.' && item->d_type != DT_REG &&
		    path_format(inner, NULL, "%s/%s", folder, item->d_name))
			watcher_add_contents(watcher, inner);
	closedir(items);
}

static void scan(struct job *job)
{
	struct catalog_job *scan = (struct catalog_job *)job;
	const struct catalog *catalog = scan->catalog;
	if (scan->tidies)
		library_prepare(catalog->root);
	for (size_t i = 0; i < LIBRARY_KIND_COUNT && !job->is_abandoned; i++) {
		char folder[PATH_MAX];
		if (!library_folder(catalog->root, &library_kinds[i], folder))
			continue;
		watcher_add_library(catalog->watcher, catalog->root, library_kinds[i].folder);
		job_allow(job, SCAN_SECONDS);
		if (library_kinds[i].names == NAMES_MODEL)
			watch_model_folders(catalog->watcher, folder);
		listing_read(&scan->listings[i], catalog->root, &library_kinds[i]);
	}
}

static void read_swatches(struct job *job)
{
	struct catalog_job *reading = (struct catalog_job *)job;
	struct buffer *ramps = &reading->ramps.entries;
	for (size_t i = 0; i < BUFFER_COUNT(ramps, struct listed_entry); i++) {
		job_allow(job, reading->importer.timeout_seconds + POOL_STALL_SECONDS);
		listing_read_swatch(&BUFFER_ITEMS(ramps, struct listed_entry)[i],
				    reading->catalog->root, &reading->importer);
	}
}

static void destroy_job(struct job *job)
{
	struct catalog_job *ended = (struct catalog_job *)job;
	for (size_t i = 0; i < LIBRARY_KIND_COUNT; i++)
		listing_finish(&ended->listings[i]);
	listing_finish(&ended->ramps);
	free(ended);
}

static struct listing *listing_of(struct catalog *catalog, enum setting_names names)
{
	return &catalog->listings[library_kind_of(names) - library_kinds];
}

static void finish_job(struct job *job, const struct error *timeout);
static void discard_job(struct job *job);

/* Scans if the folders have changed, and otherwise reads the next ramps that have no swatch. */
static void carry_on(struct catalog *catalog)
{
	struct catalog_job *next = catalog->job ? NULL : malloc(sizeof *next);
	if (!next)
		return;
	*next = (struct catalog_job){ .job = { .run = catalog->is_stale ? scan : read_swatches,
					       .done = finish_job,
					       .discard = discard_job,
					       .lane = catalog->lane,
					       .limit_seconds = POOL_STALL_SECONDS,
					       .path = catalog->root },
				      .catalog = catalog,
				      .importer = *catalog->importer,
				      .tidies = !catalog->is_read };
	next->importer.cancelled = &next->job.is_abandoned;
	const struct buffer *ramps = &listing_of(catalog, NAMES_RAMP)->entries;
	size_t wanted = catalog->is_stale ? 0 : SWATCHES_PER_JOB;
	for (size_t i = 0; wanted > 0 && i < BUFFER_COUNT(ramps, struct listed_entry); i++) {
		const struct listed_entry *ramp = &BUFFER_ITEMS(ramps, struct listed_entry)[i];
		if (!ramp->swatch.is_read && !ramp->swatch.fault)
			wanted -= buffer_append(&next->ramps.entries, ramp, sizeof *ramp);
	}
	if (wanted == SWATCHES_PER_JOB) {
		destroy_job(&next->job);
		return;
	}
	catalog->is_stale = false;
	catalog->job = next;
	pool_submit(catalog->pool, &next->job);
}

void catalog_replace(struct catalog *catalog, const struct library_kind *kind,
		     struct listing *listing)
{
	struct listing *old = listing_of(catalog, kind->names);
	if (kind->names == NAMES_RAMP)
		listing_copy_swatches(listing, old);
	listing_finish(old);
	*old = *listing;
	*listing = (struct listing){ 0 };
}

static void finish_job(struct job *job, const struct error *timeout)
{
	struct catalog_job *ended = (struct catalog_job *)job;
	struct catalog *catalog = ended->catalog;
	catalog->job = NULL;
	catalog->is_read = true;
	if (timeout)
		return;
	for (size_t i = 0; job->run == scan && i < LIBRARY_KIND_COUNT; i++)
		catalog_replace(catalog, &library_kinds[i], &ended->listings[i]);
	if (job->run == scan && !catalog->is_stale)
		watcher_sweep(catalog->watcher);
	listing_copy_swatches(listing_of(catalog, NAMES_RAMP), &ended->ramps);
	destroy_job(job);
	carry_on(catalog);
}

static void on_changed(void *data)
{
	struct catalog *catalog = data;
	catalog->is_stale = true;
	carry_on(catalog);
}

/* The storage that it hung on answers again. */
static void discard_job(struct job *job)
{
	if (job->is_overdue)
		on_changed(((struct catalog_job *)job)->catalog);
	destroy_job(job);
}

bool catalog_init(struct catalog *catalog, sd_event *loop, struct error *error)
{
	catalog->watcher = watcher_create(loop, on_changed, catalog, error);
	if (catalog->watcher)
		on_changed(catalog);
	return catalog->watcher;
}

void catalog_finish(struct catalog *catalog)
{
	watcher_destroy(catalog->watcher);
	for (size_t i = 0; i < LIBRARY_KIND_COUNT; i++)
		listing_finish(&catalog->listings[i]);
}

const struct listing *catalog_listing(const struct catalog *catalog, enum setting_names names)
{
	return &catalog->listings[library_kind_of(names) - library_kinds];
}

bool catalog_is_whole(const struct catalog *catalog, struct error *problem)
{
	for (size_t i = 0; i < LIBRARY_KIND_COUNT; i++)
		if (catalog->listings[i].is_cut_short)
			return error_set(problem, ERROR_TOO_LARGE,
					 "%s/%s has more than %d entries, so some are not listed, "
					 "though they work by name; remove some",
					 catalog->root, library_kinds[i].folder,
					 LIBRARY_MOST_ENTRIES);
	return true;
}
