/* Reads the input as each format that is looked at before Assimp sees it, and as a material file.
 */
#include <string.h>

#include "import/readers/assimp/model_text.h"
#include "import/readers/assimp/stl.h"
#include "import/readers/assimp/surface.h"
#include "tests/fuzz/fuzz.h"

/* With no spare capacity, in which a stray read would go unseen. */
static struct buffer exact_copy(const uint8_t *data, size_t size)
{
	struct buffer copy = { .data = calloc(size + 1, 1), .size = size, .capacity = size + 1 };
	REQUIRE(copy.data);
	memcpy(copy.data, data, size);
	return copy;
}

static void read_as_model(enum model_format format, const uint8_t *data, size_t size)
{
	struct buffer contents = exact_copy(data, size);
	struct error error = { 0 };
	uint8_t color[3];
	if (!model_file_prepare(format, &contents, &error))
		REQUIRE(error.code != ERROR_NONE && *error.message);
	else if (format == MODEL_STL)
		stl_facet_color(&contents, 0, color);
	buffer_finish(&contents);
}

static void read_as_materials(const uint8_t *data, size_t size)
{
	struct buffer contents = exact_copy(data, size);
	struct mtl mtl = { 0 };
	if (material_file_prepare(&contents, NULL))
		mtl_read(&mtl, "a.mtl", contents.data);
	REQUIRE(names_sort(&mtl.names));
	uint32_t found = names_find(&mtl.names, "Material #1");
	REQUIRE(found == UINT32_MAX || found < BUFFER_COUNT(&mtl.surfaces, struct raw_surface));
	mtl_finish(&mtl);
	buffer_finish(&contents);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	for (size_t format = 0; format < MODEL_FORMAT_COUNT; format++)
		read_as_model((enum model_format)format, data, size);
	read_as_materials(data, size);
	return 0;
}
