#include "import/client/file_kind.h"

#include "base/text.h"
#include "import/client/model_format.h"

static const struct {
	const char *extension;
	enum file_kind kind;
} extensions[] = {
	{ ".ramp", FILE_RAMP },	 { ".ggr", FILE_RAMP },	  { ".gpl", FILE_RAMP },
	{ ".hex", FILE_RAMP },	 { ".png", FILE_IMAGE },  { ".jpg", FILE_IMAGE },
	{ ".jpeg", FILE_IMAGE }, { ".jfif", FILE_IMAGE }, { ".webp", FILE_IMAGE },
};

enum file_kind file_kind_of(const char *name)
{
	for (size_t i = 0; i < LENGTH(extensions); i++)
		if (text_ends_with(name, extensions[i].extension))
			return extensions[i].kind;
	for (enum model_format format = 0; format < MODEL_FORMAT_COUNT; format++)
		if (text_ends_with(name, model_format_extension(format)))
			return FILE_MODEL;
	return FILE_UNKNOWN;
}
