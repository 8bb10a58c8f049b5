/* A temporary working folder for each test, and questions to ask of a baked model. */
#pragma once

#include "import/bake/vector.h"
#include "import/client/importer.h"
#include "tests/support/unit.h"

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, folder_enter, folder_leave)

#define TRIANGLE_OBJ "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"

int folder_enter(void **state);
int folder_leave(void **state);
void write_bytes(const char *path, const void *bytes, size_t size);
void write_text(const char *path, const char *text);

/* Uses the rampd-import of this build unless `options` names a program. */
struct model *load_with(struct importer_options options, const char *path, uint32_t crease_degrees,
			struct error *error);
/* Fails the test if the file is refused. */
struct model *load(const char *path);
/* Also checks that the message names the file. */
void assert_refused(struct importer_options options, const char *path, enum error_code code,
		    const char *cause);

const struct model_material *material_of(const struct model *model, size_t part);
/* Positive if the model faces outward. As a share of the cube that holds every model. */
double model_volume(const struct model *model);
