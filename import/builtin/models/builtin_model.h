/* The models of assets/models, built in this process: no file, no child and no cache. */
#pragma once

#include "base/embedded.h"
#include "base/error.h"
#include "scene/asset/model.h"

/* `file` is one of builtin_models (assets/builtin.h). Safe on any thread. */
struct model *builtin_model_create(const struct embedded_file *file, struct error *error);
