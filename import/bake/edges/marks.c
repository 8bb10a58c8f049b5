/* Chooses the creases and borders that are worth a line, by the chains that they form. */
#include <stdlib.h>

#include "base/disjoint_set.h"
#include "import/bake/edges/mesh.h"

/* Chords between normals: 33 and 48 degrees. A crease grows to its full width between them. */
#define FAINT_CREASE 0.568
#define FULL_CREASE 0.813
/* The cosine of 12 degrees. */
#define SAME_NORMAL 0.978
/* A twentieth of the model's longest side. */
#define SHORTEST_CHAIN (0.1 * MODEL_UNIT)
/* One that peters out must be this many times as long, or it is a coarse spot of a smooth form. */
#define LOOSE_FACTOR 4
/* A hole that is narrower than this on average is a crack between faces that were meant to meet. */
#define WIDEST_CRACK 8

/* Sides that touch, as a disjoint set of their points. The sums are those of a set's root. */
struct chain {
	uint32_t parent;
	/* How many sides meet at this very point. */
	uint32_t degree;
	bool has_loose_end;
	double length, bend, rough_length;
	struct vector area;
};

static struct vector corner_normal(const struct edge_mesh *mesh, uint32_t side, uint32_t end)
{
	const struct mesh_face *face = &mesh->faces[side / 3];
	const struct model_part *part = &mesh->source->parts[face->source->part];
	const struct vertex *vertex = mesh->source->vertices + part->surface.first_vertex +
				      face->source->vertices[side_corner(mesh, side, end)];
	if (part->layout != VERTEX_UV_COLOR)
		return vector_scale(VECTOR(vertex->normal), 1.0 / MODEL_UNIT);
	return vector_subtract(vector_scale(VECTOR(vertex->narrow.normal), 1 / 127.5),
			       (struct vector){ 1, 1, 1 });
}

bool side_is_hard(const struct edge_mesh *mesh, uint32_t side)
{
	uint32_t twin = side_twin(mesh, side);
	double sign = mesh->faces[side / 3].is_flipped == mesh->faces[twin / 3].is_flipped ? 1 : -1;
	for (uint32_t end = 0; end < 2; end++)
		if (sign * vector_dot(corner_normal(mesh, side, end),
				      corner_normal(mesh, twin, !end)) <
		    SAME_NORMAL)
			return true;
	return false;
}

static struct chain *root_of(struct chain *chains, uint32_t point)
{
	return &chains[DISJOINT_ROOT(chains, point)];
}

static bool is_candidate(const struct edge_mesh *mesh, uint32_t side, bool borders)
{
	uint32_t twin = side_twin(mesh, side);
	if (borders || twin == NO_SIDE)
		return borders && twin == NO_SIDE;
	double cosine = vector_dot(face_outward(&mesh->faces[side / 3]),
				   face_outward(&mesh->faces[twin / 3]));
	return side < twin && cosine < 1 - FAINT_CREASE * FAINT_CREASE / 2 &&
	       side_is_hard(mesh, side);
}

static void measure_side(const struct edge_mesh *mesh, uint32_t side, struct chain *chain)
{
	struct vector along = side_vector(mesh, side);
	uint32_t point = side_point(mesh, side, 0);
	double length = vector_length(along);
	chain->length += length;
	chain->rough_length += mesh->points[point].roughness > length ? length : 0;
	chain->area = vector_add(chain->area, vector_cross(mesh_position(mesh, point), along));
	if (side_twin(mesh, side) != NO_SIDE)
		chain->bend += length * fabs(side_bend(mesh, side));
}

static uint8_t border_mark(const struct chain *chain, const struct mesh_shell *shell)
{
	bool is_crack = vector_length(chain->area) < WIDEST_CRACK * chain->length;
	bool is_pinhole = chain->length < 2 * SHORTEST_CHAIN;
	/* A border that is all the outline of a small or narrow sheet is neither. */
	bool is_minor = is_crack ? shell->area > WIDEST_CRACK * chain->length &&
					   vector_length(chain->area) < 0.01 * shell->area
				 : is_pinhole && chain->length < sqrt(shell->area) / 2;
	return is_minor ? 0 : 255;
}

static uint8_t crease_mark(const struct edge_mesh *mesh, uint32_t side, const struct chain *chain)
{
	if (chain->length < SHORTEST_CHAIN * (chain->has_loose_end ? LOOSE_FACTOR : 1) ||
	    chain->rough_length > chain->length / 2)
		return 0;
	/* A weak stretch of a strong chain is helped, so that the line does not come and go. */
	double own = fabs(side_bend(mesh, side));
	double bend = MAX(own, (own + chain->bend / chain->length) / 2);
	double strength = (bend - FAINT_CREASE) / (FULL_CREASE - FAINT_CREASE);
	return (uint8_t)lrint(255 * CLAMP(strength, 0, 1));
}

static void mark(struct edge_mesh *mesh, struct chain *chains, uint32_t *sides, bool borders)
{
	uint32_t count = 0;
	for (uint32_t i = 0; i < mesh->point_count; i++)
		chains[i] = (struct chain){ .parent = i };
	for (uint32_t side = 0; side < 3 * mesh->face_count; side++)
		if (is_candidate(mesh, side, borders)) {
			sides[count++] = side;
			chains[side_point(mesh, side, 0)].degree++;
			chains[side_point(mesh, side, 1)].degree++;
			uint32_t root = root_of(chains, side_point(mesh, side, 0))->parent;
			root_of(chains, side_point(mesh, side, 1))->parent = root;
		}
	for (uint32_t i = 0; i < mesh->point_count; i++)
		if (chains[i].degree == 1)
			root_of(chains, i)->has_loose_end = true;
	for (uint32_t *side = sides; side < sides + count; side++)
		measure_side(mesh, *side, root_of(chains, side_point(mesh, *side, 0)));
	for (uint32_t *side = sides; side < sides + count; side++) {
		const struct chain *chain = root_of(chains, side_point(mesh, *side, 0));
		struct mesh_face *face = &mesh->faces[*side / 3];
		uint32_t twin = side_twin(mesh, *side);
		face->marks[*side % 3] = borders ? border_mark(chain, &mesh->shells[face->shell])
						 : crease_mark(mesh, *side, chain);
		if (!borders)
			mesh->faces[twin / 3].marks[twin % 3] = face->marks[*side % 3];
	}
}

bool mesh_mark_lines(struct edge_mesh *mesh)
{
	struct chain *chains = calloc(mesh->point_count + 1, sizeof *chains);
	uint32_t *sides = calloc(3 * (size_t)mesh->face_count + 1, sizeof *sides);
	bool ready = chains && sides;
	if (ready) {
		mark(mesh, chains, sides, true);
		mark(mesh, chains, sides, false);
	}
	free(chains);
	free(sides);
	return ready;
}
