#include "stage/loader/head_start.h"

#include <stdlib.h>

#include "assets/builtin.h"
#include "base/thread.h"

static void *build(void *data)
{
	struct content *model = data;
	/* A failure is met again, and reported, by the load that follows. */
	struct error ignored;
	content_load(model, &model->recipe, NULL, NULL, &ignored);
	return NULL;
}

void head_start_begin(struct head_start *start, const struct settings *settings)
{
	struct content *model = calloc(1, sizeof *model);
	if (!model)
		return;
	model->references = 1;
	recipe_init(&model->recipe, SLOT_MODEL, settings, &(struct venue){ 0 }, NULL);
	if (embedded_find(&builtin_models, model->recipe.name) &&
	    thread_start(&start->thread, build, model) == 0)
		start->model = model;
	else
		free(model);
}

void head_start_finish(struct head_start *start, struct content_set *set)
{
	if (start->model)
		pthread_join(start->thread, NULL);
	set->slots[SLOT_MODEL] = start->model;
	start->model = NULL;
}
