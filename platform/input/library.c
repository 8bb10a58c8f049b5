#include "platform/input/library.h"

#include <dlfcn.h>
#include <stddef.h>
#include <string.h>

static const struct {
	const char *name;
	size_t offset;
} symbols[] = {
	/* A handle also finds what the library itself links. */
	{ "udev_new", offsetof(struct input_library, udev_new) },
	{ "udev_unref", offsetof(struct input_library, udev_unref) },
#define X(name) { "libinput_" #name, offsetof(struct input_library, name) },
	LIBINPUT_FUNCTIONS(X)
#undef X
};

static bool fail(struct error *error)
{
	return error_set(error, ERROR_UNSUPPORTED,
			 "input needs libinput 1.19 or later (%s); install the package libinput10, "
			 "then set input off and on again",
			 dlerror());
}

bool input_library_load(struct input_library *library, struct error *error)
{
	void *handle = dlopen("libinput.so.10", RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
	bool loaded = handle || fail(error);
	for (size_t i = 0; loaded && i < LENGTH(symbols); i++) {
		void *address = dlsym(handle, symbols[i].name);
		memcpy((char *)library + symbols[i].offset, (const void *)&address, sizeof address);
		loaded = address || fail(error);
	}
	if (handle)
		dlclose(handle);
	return loaded;
}
