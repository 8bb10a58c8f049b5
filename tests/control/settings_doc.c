/* Writes the tables of docs/settings.md from the settings table, or checks that they are fresh. */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/log.h"
#include "control/store/store.h"

#define MARK "<!-- The rest of this page is written by the build target settings-doc. -->\n"

static const char *const headings[] = {
	[SETTING_CONTENT] = "## Content settings\n\nWhat is shown.\n",
	[SETTING_LOOK] = "## Look settings\n\nHow it is shown. The default is the value under "
			 "`plain`; the default look's own follows it\nwhere they differ.\n",
	[SETTING_DEVICE] = "## Device settings\n\nThe board and the screen.\n",
};

static void append_cell(struct buffer *page, const char *text)
{
	for (; *text; text++)
		buffer_printf(page, "%s%c", strchr("|<*", *text) ? "\\" : "", *text);
	buffer_append_text(page, " |");
}

static void append_row(struct buffer *page, enum setting_id id, const struct store *store)
{
	const struct setting *setting = &settings_table[id];
	char text[SETTING_TEXT_SIZE];
	buffer_printf(page, "| `%s` | ", setting->name);
	setting_describe_values(setting, text, sizeof text);
	append_cell(page, text);
	buffer_printf(page, " `%s`", setting->default_text[0] ? setting->default_text : "\"\"");
	setting_format(setting, store_settings(store), text);
	if (store_source(store, id) == LAYER_LOOK && strcmp(text, setting->default_text) != 0)
		buffer_printf(page, " (%s: `%s`)", store_settings(store)->look, text);
	buffer_append_text(page, " | ");
	append_cell(page, setting->help);
	buffer_append_text(page, "\n");
}

static bool append_tables(struct buffer *page, struct error *error)
{
	struct store *store = store_create(error);
	if (!store)
		return false;
	for (size_t scope = 0; scope < LENGTH(headings); scope++) {
		buffer_printf(page,
			      "\n%s\n| Key | Takes | Default | Meaning |\n|---|---|---|---|\n",
			      headings[scope]);
		for (enum setting_id id = 0; id < SETTING_COUNT; id++)
			if (settings_table[id].scope == scope)
				append_row(page, id, store);
	}
	store_destroy(store);
	return !page->failed || error_no_memory(error);
}

static bool renew(const char *path, const char *old, bool write, struct error *error)
{
	const char *mark = strstr(old, MARK);
	if (!mark)
		return error_set(error, ERROR_BAD_FILE, "%s lacks the line " MARK, path);
	struct buffer page = { 0 };
	buffer_append(&page, old, (size_t)(mark - old) + strlen(MARK));
	bool good = append_tables(&page, error);
	if (good && strcmp(page.data, old) != 0)
		good = write ? file_write_atomic(path, page.data, page.size, error)
			     : error_set(error, ERROR_BAD_FILE,
					 "%s is stale; run 'ninja -C build/host settings-doc'",
					 path);
	buffer_finish(&page);
	return good;
}

int main(int count, char **arguments)
{
	bool write = count == 3 && strcmp(arguments[1], "--write") == 0;
	if (count != 3 || (!write && strcmp(arguments[1], "--check") != 0)) {
		log_error("usage: settings_doc --check|--write PAGE");
		return EXIT_USAGE;
	}
	struct buffer old = { 0 };
	struct error error;
	bool good = file_read(arguments[2], MIB, &old, &error) &&
		    renew(arguments[2], old.data, write, &error);
	if (!good)
		log_error("%s", error.message);
	buffer_finish(&old);
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
