#include "import/client/builtin_model.h"

/* Apart from builtin_models, which rampctl links for the names alone. */
extern const struct embedded_set baked_models;

struct model *builtin_model_create(const struct embedded_file *file, struct error *error)
{
	const struct embedded_file *baked = embedded_find(&baked_models, file->name);
	struct buffer asset = { 0 };
	struct model *model = NULL;
	if (!baked)
		error_set(error, ERROR_UNKNOWN_MODEL, "it is not in this build");
	else if (buffer_append(&asset, baked->data, baked->size) || error_no_memory(error))
		model = model_create(&asset, error);
	if (!model)
		error_prefix(error, "built-in model '%s'", file->name);
	return model;
}
