/* Reads the input as a configuration and as a look. What is accepted can be written back. */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/text_file.h"
#include "control/store/settings_file.h"
#include "control/store/store.h"
#include "tests/fuzz/fuzz.h"

static void check_usual_forms(const struct settings *settings)
{
	json_t *layer = json_object();
	for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
		char text[SETTING_TEXT_SIZE];
		setting_format(&settings_table[id], settings, text);
		REQUIRE(layer_put(layer, id, text, NULL));
		REQUIRE(strcmp(layer_get(layer, id), text) == 0);
	}
	json_decref(layer);
}

static void read_as_configuration(const uint8_t *data, size_t size)
{
	int fd = memfd_create("rampd.conf", MFD_CLOEXEC);
	REQUIRE(fd >= 0 && write(fd, data, size) == (ssize_t)size);
	char path[32];
	snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
	struct store *store = store_create(NULL);
	struct error error = { 0 };
	struct settings_file file = { 0 };
	struct buffer warnings = { 0 };
	if (settings_file_read_config(&file, path, &warnings, &error) &&
	    store_put_config(store, file.values, &error))
		check_usual_forms(store_settings(store));
	else
		REQUIRE(error.code != ERROR_NONE && strstr(error.message, path));
	settings_file_finish(&file);
	buffer_finish(&warnings);
	store_destroy(store);
	close(fd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	read_as_configuration(data, size);
	struct buffer text = { 0 };
	if (text_file_decode((const char *)data, size, &text, NULL))
		json_decref(look_parse(text.data, NULL));
	buffer_finish(&text);
	return 0;
}
