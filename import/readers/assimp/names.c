#include "import/readers/assimp/names.h"

#include <stdlib.h>
#include <string.h>

struct entry {
	const char *name;
	uint32_t index;
};

void names_add(struct names *names, const char *name, uint32_t index)
{
	buffer_append(&names->entries, &(struct entry){ name, index }, sizeof(struct entry));
}

static int compare(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;
	int order = strcmp(a->name, b->name);
	return order ? order : (a->index > b->index) - (a->index < b->index);
}

bool names_sort(struct names *names)
{
	if (names->entries.size > 0)
		qsort(names->entries.data, BUFFER_COUNT(&names->entries, struct entry),
		      sizeof(struct entry), compare);
	return !names->entries.failed;
}

uint32_t names_find(const struct names *names, const char *name)
{
	const struct entry *entries = BUFFER_ITEMS(&names->entries, struct entry);
	size_t count = BUFFER_COUNT(&names->entries, struct entry), low = 0;
	for (size_t high = count; low < high;) {
		size_t middle = low + (high - low) / 2;
		if (strcmp(entries[middle].name, name) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low < count && strcmp(entries[low].name, name) == 0 ? entries[low].index
								   : UINT32_MAX;
}
