/* bake_shapes IN.shapes OUT: run by the build, for each built-in model. */
#include <stdio.h>
#include <stdlib.h>

#include "base/file.h"
#include "import/builtin/models/shape.h"

int main(int argc, char **argv)
{
	if (argc != 3) {
		fputs("Usage: bake_shapes IN.shapes OUT\n", stderr);
		return EXIT_USAGE;
	}
	struct error error;
	struct buffer text = { 0 }, asset = { 0 };
	struct raw_model model = { 0 };
	bool baked = file_read(argv[1], SIZE_MAX, &text, &error) &&
		     shape_file_parse(text.data, &model, &error) &&
		     raw_model_bake(&model, &asset, &error) &&
		     file_write_atomic(argv[2], asset.data, asset.size, &error);
	if (!baked)
		fprintf(stderr, "%s: %s\n", argv[1], error.message);
	raw_model_finish(&model);
	buffer_finish(&asset);
	buffer_finish(&text);
	return baked ? EXIT_SUCCESS : EXIT_FAILURE;
}
