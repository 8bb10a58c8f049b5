#include "assets/builtin_images.h"

#include "base/macros.h"

#define EMPTY_FILE(identifier, name) { name, "", 0 },

static const struct embedded_file files[] = { BUILTIN_IMAGES(EMPTY_FILE) };

const struct embedded_set builtin_images = { files, LENGTH(files) };
