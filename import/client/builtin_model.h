/* The models of assets/models, baked by the build: they need no file, no child and no cache. */
#pragma once

#include "base/embedded.h"
#include "base/error.h"
#include "scene/asset/model.h"

/*
 * `file` is one of builtin_models (assets/builtin.h). It only copies and checks the asset, so the
 * event loop may call it, as may any thread.
 */
struct model *builtin_model_create(const struct embedded_file *file, struct error *error);
