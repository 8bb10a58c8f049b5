#include "scene/lines/chains.h"

#include <stdlib.h>

bool chains_init(struct chains *chains, const struct strokes *strokes)
{
	const struct model *model = strokes->model;
	*chains = (struct chains){
		calloc(strokes->capacity + 1, sizeof *chains->members),
		calloc(2 * strokes->capacity + 1, sizeof *chains->mates),
		calloc(model->vertex_count + model->posed_count, sizeof *chains->waiting),
		calloc(strokes->capacity + 1, sizeof *chains->is_taken),
	};
	return chains->members && chains->mates && chains->waiting && chains->is_taken;
}

void chains_finish(struct chains *chains)
{
	free(chains->members);
	free(chains->mates);
	free(chains->waiting);
	free(chains->is_taken);
	*chains = (struct chains){ 0 };
}

static size_t list_members(struct chain_member *restrict members, const struct strokes *strokes,
			   enum stroke_kind kind)
{
	size_t count = 0;
	for (uint32_t i = 0; i < strokes->count; i++) {
		const struct stroke *stroke = &strokes->items[i];
		if (stroke->kind == kind)
			members[count++] =
				(struct chain_member){ i,
						       { stroke->edge->points[stroke->start],
							 stroke->edge->points[!stroke->start] } };
	}
	return count;
}

/* Ends that wait at one point form a stack, linked through their mates. */
static inline void arrive(uint32_t *mates, uint32_t *top, uint32_t end, bool is_reversible)
{
	uint32_t other = *top - 1;
	mates[end] = other;
	if (other != NO_END && (is_reversible || (other ^ end) & 1)) {
		*top = mates[other] + 1;
		mates[other] = end;
	} else {
		*top = end + 1;
	}
}

static inline void leave_alone(uint32_t *mates, uint32_t *top)
{
	while (*top) {
		uint32_t lone = *top - 1;
		*top = mates[lone] + 1;
		mates[lone] = NO_END;
	}
}

size_t chains_link(struct chains *chains, const struct strokes *strokes, enum stroke_kind kind)
{
	size_t count = list_members(chains->members, strokes, kind);
	const struct chains own = *chains;
	/* A contour has a side, so it goes on only in its own direction. */
	bool is_reversible = kind == STROKE_CREASE;
	for (const struct chain_member *at = own.members; at < own.members + count; at++) {
		own.is_taken[at->stroke] = false;
		arrive(own.mates, &own.waiting[at->points[0]], 2 * at->stroke, is_reversible);
		arrive(own.mates, &own.waiting[at->points[1]], 2 * at->stroke + 1, is_reversible);
	}
	for (const struct chain_member *at = own.members; at < own.members + count; at++) {
		leave_alone(own.mates, &own.waiting[at->points[0]]);
		leave_alone(own.mates, &own.waiting[at->points[1]]);
	}
	return count;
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
