#include "import/builtin/models/builtin_model.h"

#include "import/builtin/models/shape_file.h"

struct model *builtin_model_create(const struct embedded_file *file, struct error *error)
{
	struct raw_model raw = { 0 };
	struct buffer asset = { 0 };
	struct model *model = NULL;
	if (shape_file_parse(file->data, &raw, error) && raw_model_bake(&raw, &asset, error))
		model = model_create(&asset, error);
	else
		buffer_finish(&asset);
	raw_model_finish(&raw);
	if (!model)
		error_prefix(error, "built-in model '%s'", file->name);
	return model;
}
