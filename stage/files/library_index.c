#include "stage/files/library_index.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/nearest.h"
#include "base/text.h"

/* Picks the model in a folder: by its extension, and then by its name. */
static bool find_inner(const char *folder, const struct library_kind *kind,
		       char inner[NAME_MAX + 1])
{
	DIR *listing = opendir(folder);
	if (!listing)
		return false;
	int best = INT_MAX;
	for (const struct dirent *file; (file = readdir(listing));) {
		int rank = library_extension_rank(kind, file->d_name);
		if (rank < 0 || rank > best || file->d_name[0] == '.' || file->d_type == DT_DIR ||
		    (rank == best && strcmp(file->d_name, inner) > 0))
			continue;
		best = rank;
		text_copy(inner, NAME_MAX + 1, file->d_name);
	}
	closedir(listing);
	return best != INT_MAX;
}

bool library_folder(const char *root, const struct library_kind *kind, char path[PATH_MAX])
{
	return root && path_format(path, NULL, "%s/%s", root, kind->folder);
}

bool library_entry_path(const char *root, const struct library_kind *kind,
			const struct library_entry *entry, char path[PATH_MAX])
{
	return path_format(path, NULL, "%s/%s/%s%s%s", root, kind->folder, entry->item,
			   entry->inner[0] ? "/" : "", entry->inner);
}

static bool name_entry(const struct library_kind *kind, struct library_entry *entry)
{
	char stem[NAME_MAX + 1];
	memcpy(stem, entry->item, sizeof stem);
	if (!entry->inner[0]) {
		const char *extension = library_extension(kind, stem);
		if (!extension)
			return false;
		stem[extension - stem] = '\0';
	}
	if (!library_check_name(kind, stem, NULL))
		return false;
	snprintf(entry->name, sizeof entry->name, "%s%.197s",
		 library_name_is_taken(kind, stem) ? LIBRARY_OWN_PREFIX : "", stem);
	return true;
}

static bool read_entry(const char *root, const struct library_kind *kind,
		       struct library_entry *entry)
{
	char path[PATH_MAX];
	struct stat status;
	if (!library_entry_path(root, kind, entry, path) || stat(path, &status) != 0)
		return false;
	if (S_ISDIR(status.st_mode) && kind->names == NAMES_MODEL &&
	    !(find_inner(path, kind, entry->inner) && library_entry_path(root, kind, entry, path) &&
	      stat(path, &status) == 0))
		return false;
	entry->changed_nsec = clock_timespec_nsec(status.st_ctim);
	entry->size = status.st_size;
	return S_ISREG(status.st_mode) && name_entry(kind, entry);
}

int library_compare_names(const char *first, const char *second)
{
	char lower[2][LIBRARY_NAME_SIZE];
	for (int i = 0; i < 2; i++) {
		text_copy(lower[i], LIBRARY_NAME_SIZE, i ? second : first);
		for (char *at = lower[i]; *at; at++)
			*at = (char)tolower((uint8_t)*at);
	}
	return strverscmp(lower[0], lower[1]);
}

static int compare_entries(const void *left, const void *right)
{
	const struct library_entry *a = left, *b = right;
	int order = library_compare_names(a->name, b->name);
	if (order == 0 && a->changed_nsec != b->changed_nsec)
		return a->changed_nsec > b->changed_nsec ? -1 : 1;
	return order ? order : strcmp(a->item, b->item);
}

/* Going by its spelling alone, so that finding one entry needs no look at all the others. */
static bool may_be_called(const char *item, const char *name)
{
	size_t prefix = strlen(LIBRARY_OWN_PREFIX);
	return strncasecmp(item, name, strlen(name)) == 0 ||
	       (strncasecmp(name, LIBRARY_OWN_PREFIX, prefix) == 0 &&
		strncasecmp(item, name + prefix, strlen(name + prefix)) == 0);
}

/* With `takes_item`, the name of an entry's file will do as well as its own. */
static bool scan(const char *root, const struct library_kind *kind, const char *name,
		 bool takes_item, struct buffer *entries)
{
	char folder[PATH_MAX];
	DIR *listing = library_folder(root, kind, folder) ? opendir(folder) : NULL;
	if (!listing)
		return true;
	size_t count = 0;
	bool is_whole = true;
	for (const struct dirent *file; is_whole && (file = readdir(listing));) {
		if (file->d_name[0] == '.' || (name && !may_be_called(file->d_name, name)))
			continue;
		struct library_entry entry = { 0 };
		text_copy(entry.item, sizeof entry.item, file->d_name);
		if (!read_entry(root, kind, &entry) ||
		    (name && strcasecmp(entry.name, name) != 0 &&
		     !(takes_item && strcasecmp(entry.item, name) == 0)))
			continue;
		is_whole = count < LIBRARY_MOST_ENTRIES;
		count += is_whole && buffer_append(entries, &entry, sizeof entry);
	}
	closedir(listing);
	if (count > 0)
		qsort(entries->data, count, sizeof(struct library_entry), compare_entries);
	return is_whole;
}

bool library_scan(const char *root, const struct library_kind *kind, const char *name,
		  struct buffer *entries)
{
	return scan(root, kind, name, false, entries);
}

/* With no `path` to fill, it offers every name that would do instead. */
static bool search(const char *root, const struct library_kind *wanted, struct nearest *nearest,
		   char path[PATH_MAX])
{
	const struct library_kind *kinds[] = { wanted, library_kind_of(wanted->borrows) };
	bool found = false;
	for (size_t k = 0; k < LENGTH(kinds) && kinds[k] && !found; k++) {
		struct buffer list = { 0 };
		scan(root, kinds[k], path ? nearest->typed : NULL, true, &list);
		const struct library_entry *entries = BUFFER_ITEMS(&list, struct library_entry);
		for (size_t i = 0; !found && i < BUFFER_COUNT(&list, struct library_entry); i++) {
			if (k > 0 && !library_extension(wanted, entries[i].item))
				continue;
			if (path)
				found = library_entry_path(root, kinds[k], &entries[i], path);
			else
				nearest_offer(nearest, entries[i].name);
		}
		buffer_finish(&list);
	}
	return found;
}

bool library_find(const char *root, const struct library_kind *kind, const char *name,
		  char path[PATH_MAX], struct error *error)
{
	struct nearest nearest = { .typed = name };
	bool is_path = strchr(name, '/');
	if (!is_path && search(root, kind, &nearest, path))
		return true;
	path[0] = '\0';
	if (library_builtin_yields(kind, name))
		return true;
	if (is_path || library_extension(kind, name) || access(name, F_OK) == 0)
		return path_format(path, error, "%s", name);
	search(root, kind, &nearest, NULL);
	for (size_t i = 0; i < kind->builtins->count; i++)
		nearest_offer(&nearest, kind->builtins->files[i].name);
	return error_set(error, kind->unknown,
			 "there is no %s '%.200s'%s; 'rampctl list %s' lists them", kind->noun,
			 name, nearest_hint(&nearest), kind->folder);
}
