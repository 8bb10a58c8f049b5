#include "stage/loader/loader.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "import/client/companions.h"

struct entry {
	struct resource resource;
	struct loader *loader;
	unsigned holders;
	bool is_transient;
	/* While it is not idle. */
	struct load *load;
	/* What was asked for meanwhile, as that load may have looked at its files too early. */
	bool needs_check;
	LIST_ENTRY(entry) link;
};

/* One pass over a resource's files. It has its own copy of each input, as it may be abandoned. */
struct load {
	struct job job;
	struct loader *loader;
	struct entry *entry;

	struct content_key key;
	struct importer importer;
	char library[PATH_MAX];
	struct watcher *watcher;
	/* What was found last time. */
	struct content_version known;
	bool was_broken, must_import;
	/* struct source: those of the last version that loaded, and then of this one. */
	struct buffer companions;

	enum {
		LOAD_UNCHANGED,
		LOAD_FOUND,
		LOAD_ENDED
	} outcome;
	struct content_files files;
	struct content *content;
	struct error error;
	bool changed_meanwhile;
};

struct loader {
	struct loader_options options;
	struct loader_listener listener;
	struct watcher *watcher;
	/* Checks every resource, from the loop. */
	sd_event_source *recheck;
	/* One for each kind, so that a slow model holds up nothing else. */
	struct lane lanes[CONTENT_KIND_COUNT];
	LIST_HEAD(, entry) entries;
	unsigned loads;
};

static void entry_release(struct entry *entry)
{
	if (--entry->holders > 0)
		return;
	if (entry->load) {
		job_abandon(&entry->load->job);
		entry->loader->loads--;
	}
	content_hold(&entry->resource.content, NULL);
	LIST_REMOVE(entry, link);
	free(entry);
}

static bool hold(struct holds *holds, struct entry *entry)
{
	entry->holders++;
	if (buffer_append(&holds->resources, &entry, sizeof(struct entry *)))
		return true;
	entry_release(entry);
	return false;
}

static void copy_companions(struct load *load, const struct content *content)
{
	size_t count;
	const struct source *sources = library_companions(content ? content->model : NULL, &count);
	buffer_finish(&load->companions);
	if (count > 0)
		buffer_append(&load->companions, sources, count * sizeof *sources);
}

static void run_import(struct job *job)
{
	struct load *load = (struct load *)job;
	int64_t start = clock_files_nsec();
	load->outcome = LOAD_ENDED;
	load->content =
		content_create(&load->key, &load->files.paths, &load->importer, &load->error);
	if (!load->content)
		return;
	copy_companions(load, load->content);
	load->changed_meanwhile = content_files_add_companions(&load->files, &load->companions,
							       load->watcher) > start;
	load->files.version.companions += load->changed_meanwhile;
}

static void run_find(struct job *job)
{
	struct load *load = (struct load *)job;
	const struct content_version *now = &load->files.version, *known = &load->known;
	load->outcome = LOAD_ENDED;
	if (!content_files_find(&load->files, &load->key, load->library[0] ? load->library : NULL,
				load->watcher, &load->error)) {
		load->files = (struct content_files){ 0 };
		return;
	}
	content_files_add_companions(&load->files, &load->companions, load->watcher);
	if (!load->must_import && now->named && now->named == known->named &&
	    now->companions == known->companions &&
	    (!load->was_broken || now->neighbors == known->neighbors))
		load->outcome = LOAD_UNCHANGED;
	else if (load->files.are_present)
		load->outcome = LOAD_FOUND;
	else
		/* It fails at once, in the words of the kind's own reader. */
		run_import(job);
}

static void load_destroy(struct load *load)
{
	content_hold(&load->content, NULL);
	buffer_finish(&load->companions);
	free(load);
}

/* The storage that it hung on answers again. */
static void discard_load(struct job *job)
{
	struct load *load = (struct load *)job;
	if (job->is_overdue)
		sd_event_source_set_enabled(load->loader->recheck, SD_EVENT_ONESHOT);
	load_destroy(load);
}

static void finish_job(struct job *job, const struct error *timeout);

static void submit(struct load *load, enum resource_state state)
{
	struct loader *loader = load->loader;
	const char *name = content_file_name(&load->key);
	load->job = (struct job){ .run = run_find,
				  .done = finish_job,
				  .discard = discard_load,
				  .limit_seconds = POOL_STALL_SECONDS,
				  .path = name ? name : load->key.spec.names[0] };
	if (state == RESOURCE_IMPORTING) {
		load->job.run = run_import;
		load->job.lane = &loader->lanes[load->key.spec.kind];
		/* The child's own limit comes first, and has the better message. */
		load->job.limit_seconds += load->importer.timeout_seconds;
	}
	load->importer.cache_is_read_only = load->entry->is_transient;
	load->entry->resource.state = state;
	pool_submit(loader->options.pool, &load->job);
}

static void start_load(struct entry *entry, bool must_import)
{
	struct loader *loader = entry->loader;
	struct resource *resource = &entry->resource;
	entry->needs_check = entry->load;
	if (entry->load)
		return;
	struct load *load = malloc(sizeof *load);
	if (!load) {
		error_no_memory(&resource->problem);
		return;
	}
	*load = (struct load){ .loader = loader,
			       .entry = entry,
			       .key = resource->key,
			       .importer = *loader->options.importer,
			       .watcher = loader->watcher,
			       .known = resource->files.version,
			       .was_broken = resource->problem.code,
			       .must_import = must_import };
	load->importer.cancelled = &load->job.is_abandoned;
	if (loader->options.library)
		text_copy(load->library, PATH_MAX, loader->options.library);
	copy_companions(load, resource->content);
	entry->load = load;
	loader->loads++;
	submit(load, content_file_name(&load->key) ? RESOURCE_FINDING : RESOURCE_IMPORTING);
}

/* Returns whether the resource is renewed. */
static bool take_result(struct resource *resource, const struct load *load,
			const struct error *timeout)
{
	if (!timeout && load->outcome == LOAD_UNCHANGED)
		return false;
	struct error problem = timeout	       ? *timeout
			       : load->content ? (struct error){ 0 }
					       : load->error;
	bool is_renewed = strcmp(problem.message, resource->problem.message) != 0;
	resource->problem = problem;
	resource->files = timeout ? (struct content_files){ 0 } : load->files;
	if (!problem.code)
		content_hold(&resource->content, load->content);
	return is_renewed || !problem.code;
}

static void finish_job(struct job *job, const struct error *timeout)
{
	struct load *load = (struct load *)job;
	struct entry *entry = load->entry;
	struct loader *loader = load->loader;
	bool is_renewed = false;
	if (!timeout && load->outcome == LOAD_FOUND) {
		submit(load, RESOURCE_IMPORTING);
	} else {
		is_renewed = take_result(&entry->resource, load, timeout);
		bool needs_check = !timeout && (entry->needs_check || load->changed_meanwhile);
		if (!timeout)
			load_destroy(load);
		entry->load = NULL;
		entry->resource.state = RESOURCE_IDLE;
		loader->loads--;
		if (needs_check && content_file_name(&entry->resource.key))
			start_load(entry, false);
	}
	if (loader->loads == 0 && loader->watcher)
		watcher_sweep(loader->watcher);
	/* The listener may let go of it. */
	struct holds during = { 0 };
	hold(&during, entry);
	loader->listener.state_changed(loader->listener.data, &entry->resource, is_renewed);
	holds_finish(&during);
}

static void check_all(void *data)
{
	struct loader *loader = data;
	struct entry *entry;
	LIST_FOREACH(entry, &loader->entries, link)
		if (content_file_name(&entry->resource.key))
			start_load(entry, false);
	if (loader->loads == 0 && loader->watcher)
		watcher_sweep(loader->watcher);
}

static int on_recheck(sd_event_source *source UNUSED, void *loader)
{
	check_all(loader);
	return 0;
}

static struct entry *entry_create(struct loader *loader, const struct content_key *key)
{
	struct entry *entry = malloc(sizeof *entry);
	if (!entry)
		return NULL;
	*entry = (struct entry){ .resource.key = *key, .loader = loader };
	LIST_INSERT_HEAD(&loader->entries, entry, link);
	return entry;
}

const struct resource *loader_get(struct loader *loader, const struct content_key *key,
				  unsigned flags, struct holds *holds)
{
	struct entry *entry;
	LIST_FOREACH(entry, &loader->entries, link)
		if (content_key_equal(&entry->resource.key, key))
			break;
	if (entry && holds_have(holds, &entry->resource))
		return &entry->resource;
	bool is_new = !entry;
	if ((is_new && !(entry = entry_create(loader, key))) || !hold(holds, entry))
		return NULL;
	struct resource *resource = &entry->resource;
	entry->is_transient = flags & LOAD_TRANSIENT;
	bool must_import = is_new || flags & LOAD_AGAIN || resource->problem.code;
	if (content_is_instant(key)) {
		if (is_new)
			resource->content = content_create(key, &resource->files.paths, NULL,
							   &resource->problem);
	} else if (is_new ||
		   (flags & (LOAD_CHECK | LOAD_AGAIN) && (must_import || content_file_name(key)))) {
		start_load(entry, must_import);
	}
	return resource;
}

bool resource_is_pending(const struct resource *resource)
{
	return resource->state == RESOURCE_IMPORTING ||
	       (!resource->content && !resource->problem.code);
}

bool holds_have(const struct holds *holds, const struct resource *resource)
{
	for (size_t i = 0; i < BUFFER_COUNT(&holds->resources, struct entry *); i++)
		if (&BUFFER_ITEMS(&holds->resources, struct entry *)[i]->resource == resource)
			return true;
	return false;
}

void holds_add_all(struct holds *holds, const struct holds *others)
{
	for (size_t i = 0; i < BUFFER_COUNT(&others->resources, struct entry *); i++)
		hold(holds, BUFFER_ITEMS(&others->resources, struct entry *)[i]);
}

void holds_finish(struct holds *holds)
{
	for (size_t i = 0; i < BUFFER_COUNT(&holds->resources, struct entry *); i++)
		entry_release(BUFFER_ITEMS(&holds->resources, struct entry *)[i]);
	buffer_finish(&holds->resources);
}

struct loader *loader_create(const struct loader_options *options,
			     const struct loader_listener *listener, struct error *error)
{
	struct loader *loader = malloc(sizeof *loader);
	if (!loader) {
		error_no_memory(error);
		return NULL;
	}
	*loader = (struct loader){ .options = *options, .listener = *listener };
	/* Models have two, so that one which a playlist waits for keeps no command waiting. */
	for (enum content_kind kind = 0; kind < CONTENT_KIND_COUNT; kind++)
		loader->lanes[kind].width = kind == CONTENT_MODEL ? 2 : 1;
	int result = sd_event_add_defer(options->loop, &loader->recheck, on_recheck, loader);
	sd_event_source_set_enabled(loader->recheck, SD_EVENT_OFF);
	if ((result >= 0 || error_set_errno(error, -result, "cannot start the loader")) &&
	    (!options->watches_files ||
	     (loader->watcher = watcher_create(options->loop, check_all, loader, error))))
		return loader;
	loader_destroy(loader);
	return NULL;
}

void loader_destroy(struct loader *loader)
{
	if (!loader)
		return;
	watcher_destroy(loader->watcher);
	sd_event_source_disable_unref(loader->recheck);
	free(loader);
}
