#include "tests/import/fixture.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/file.h"

int folder_enter(void **state)
{
	char name[] = "/tmp/rampd-test-XXXXXX";
	*state = mkdtemp(name) ? strdup(name) : NULL;
	return *state ? chdir(name) : -1;
}

static int remove_one(const char *path, UNUSED const struct stat *status, UNUSED int type,
		      UNUSED struct FTW *place)
{
	return remove(path);
}

int folder_leave(void **state)
{
	int failed = chdir("/") || nftw(*state, remove_one, 8, FTW_DEPTH | FTW_PHYS);
	free(*state);
	return failed;
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
	char folder[PATH_MAX];
	path_folder(folder, path);
	assert_true(file_make_folders(folder, NULL));
	assert_true(file_write_atomic(path, bytes, size, NULL));
}

void write_text(const char *path, const char *text)
{
	write_bytes(path, text, strlen(text));
}

struct model *load_with(struct importer_options options, const char *path, uint32_t crease_degrees,
			struct error *error)
{
	options.program = options.program ? options.program : IMPORT_PROGRAM;
	struct importer *importer = importer_create(&options, error);
	assert_non_null(importer);
	struct model *model = importer_load_model(
		importer, path,
		&(struct model_options){ .crease_millidegrees = crease_degrees * 1000 }, error);
	importer_destroy(importer);
	return model;
}

struct model *load(const char *path)
{
	struct error error;
	struct model *model = load_with((struct importer_options){ 0 }, path, 50, &error);
	if (!model) {
		fail_msg("%s", error.message);
		abort();
	}
	return model;
}

void assert_refused(struct importer_options options, const char *path, enum error_code code,
		    const char *cause)
{
	struct error error = { 0 };
	assert_null(load_with(options, path, 50, &error));
	assert_contains(error.message, cause);
	assert_contains(error.message, path);
	assert_string_equal(error_code_name(error.code), error_code_name(code));
}

const struct model_material *material_of(const struct model *model, size_t part)
{
	assert_true(part < model->part_count);
	return &model->materials[model->parts[part].material];
}

double model_volume(const struct model *model)
{
	double sum = 0;
	for (size_t part = 0; part < model->part_count; part++) {
		const struct model_range *range = &model->parts[part].surface;
		const struct vertex *vertices = model->vertices + range->first_vertex;
		const uint16_t *at = model->indices + range->first_index;
		for (size_t i = 0; i < range->index_count; i += 3)
			sum += vector_dot(VECTOR(vertices[at[i]].position),
					  vector_cross(VECTOR(vertices[at[i + 1]].position),
						       VECTOR(vertices[at[i + 2]].position)));
	}
	return sum / 6 / pow(2 * MODEL_UNIT, 3);
}
