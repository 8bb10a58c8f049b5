#include "scene/ramp/material_ramps.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

struct entries {
	char text[SETTING_TEXT_SIZE];
	const char *patterns[MATERIAL_RAMPS_MAX], *ramps[MATERIAL_RAMPS_MAX];
	int count;
};

static bool split(const char *text, struct entries *entries, struct error *error)
{
	text_copy(entries->text, sizeof entries->text, text);
	entries->count = 0;
	for (char *rest = entries->text; rest;) {
		char *entry = text_trim(strsep(&rest, ";")), *equals = strchr(entry, '=');
		if (!*entry)
			continue;
		if (!equals || equals == entry || !equals[1])
			return error_set(
				error, ERROR_BAD_VALUE,
				"'%.100s' is not MATERIAL=RAMP; write it as Gold=metal; Eye*=ink",
				entry);
		if (entries->count == MATERIAL_RAMPS_MAX)
			return error_set(error, ERROR_BAD_VALUE,
					 "it has more than %d entries; use * to match several "
					 "materials with one",
					 MATERIAL_RAMPS_MAX);
		*equals = '\0';
		entries->patterns[entries->count] = text_trim(entry);
		entries->ramps[entries->count++] = text_trim(equals + 1);
	}
	return true;
}

bool material_ramps_check(const char *text, struct error *error)
{
	struct entries entries;
	return split(text, &entries, error);
}

void material_ramps_name(const char *text, int index, char name[SETTING_TEXT_SIZE])
{
	struct entries entries;
	split(text, &entries, NULL);
	text_copy(name, SETTING_TEXT_SIZE, index < entries.count ? entries.ramps[index] : "");
}

bool material_ramps_without(const char *text, const char *name, char rest[SETTING_TEXT_SIZE])
{
	struct entries entries;
	split(text, &entries, NULL);
	bool has_name = false;
	rest[0] = '\0';
	for (int i = 0; i < entries.count; i++) {
		size_t used = strlen(rest);
		if (strcasecmp(entries.ramps[i], name) == 0)
			has_name = true;
		else
			snprintf(rest + used, SETTING_TEXT_SIZE - used, "%s%s=%s", used ? "; " : "",
				 entries.patterns[i], entries.ramps[i]);
	}
	return has_name;
}

int material_ramps_find(const char *text, const char *material)
{
	struct entries entries;
	split(text, &entries, NULL);
	for (int i = 0; i < entries.count; i++)
		if (strcasecmp(entries.patterns[i], material) == 0 ||
		    fnmatch(entries.patterns[i], material, FNM_CASEFOLD) == 0)
			return i;
	return -1;
}
