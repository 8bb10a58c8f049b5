#include "scene/lines/chains.h"

#include <stdlib.h>

bool chains_init(struct chains *chains, const struct strokes *strokes)
{
	const struct model *model = strokes->model;
	*chains = (struct chains){
		calloc(2 * strokes->capacity + 1, sizeof *chains->mates),
		calloc(model->vertex_count + model->posed_count, sizeof *chains->waiting),
		calloc(strokes->capacity + 1, sizeof *chains->is_taken),
	};
	return chains->mates && chains->waiting && chains->is_taken;
}

void chains_finish(struct chains *chains)
{
	free(chains->mates);
	free(chains->waiting);
	free(chains->is_taken);
	*chains = (struct chains){ 0 };
}

static uint32_t *waiting_at(struct chains *chains, const struct strokes *strokes, uint32_t end)
{
	return &chains->waiting[strokes->items[end / 2]
					.edge->points[chains_edge_end(strokes, end)]];
}

void chains_link(struct chains *chains, const struct strokes *strokes, enum stroke_kind kind)
{
	uint32_t *mates = chains->mates, count = (uint32_t)strokes->count;
	/* Ends that wait at one point form a stack, linked through their mates. */
	for (uint32_t i = 0; i < count; i++) {
		chains->is_taken[i] = strokes->items[i].kind != kind;
		for (uint32_t end = 2 * i; !chains->is_taken[i] && end < 2 * i + 2; end++) {
			uint32_t *top = waiting_at(chains, strokes, end), other = *top - 1;
			mates[end] = other;
			/* A contour has a side, so it goes on only in its own direction. */
			if (*top && (kind == STROKE_CREASE || (other ^ end) & 1)) {
				*top = mates[other] + 1;
				mates[other] = end;
			} else {
				*top = end + 1;
			}
		}
	}
	for (uint32_t i = 0; i < count; i++)
		for (uint32_t end = 2 * i; !chains->is_taken[i] && end < 2 * i + 2; end++)
			for (uint32_t *top = waiting_at(chains, strokes, end); *top;) {
				uint32_t lone = *top - 1;
				*top = mates[lone] + 1;
				mates[lone] = NO_END;
			}
}

uint32_t chains_find_first(const struct chains *chains, uint32_t stroke)
{
	uint32_t end = 2 * stroke;
	while (chains->mates[end] != NO_END) {
		end = chains->mates[end] ^ 1;
		if (end == 2 * stroke)
			break;
	}
	return end;
}
