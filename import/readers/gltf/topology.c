/* Lists, strips and fans become triangles; points and lines become thin solids. */

#include "import/bake/vector.h"
#include "import/readers/gltf/streams.h"

/* Of one primitive. More points or lines than this are thinned out. */
#define MAX_WIRES 50000
/* Of a point, as shares of the primitive's size. A line is half as thick. */
#define LEAST_RADIUS 0.004
#define MOST_RADIUS 0.02

struct builder {
	struct gltf *gltf;
	const struct streams *streams;
	struct buffer *picks, *indices;
	/* Indices, or vertices if there are none. */
	uint32_t length;
};

bool gltf_has_room_for_triangles(struct gltf *gltf, uint64_t count)
{
	return gltf->triangles + count <= RAW_MAX_TRIANGLES ||
	       gltf_fail(gltf, ERROR_TOO_LARGE,
			 "it has more than %d triangles, counting every copy; decimate it",
			 RAW_MAX_TRIANGLES);
}

static uint32_t element_count(enum primitive_mode mode, uint32_t length)
{
	static const struct {
		uint32_t first, further;
	} vertices[MODE_COUNT] = { { 1, 1 }, { 2, 2 }, { 2, 1 }, { 2, 1 },
				   { 3, 3 }, { 3, 1 }, { 3, 1 } };
	if (length < vertices[mode].first)
		return 0;
	return 1 + (length - vertices[mode].first) / vertices[mode].further +
	       (mode == MODE_LINE_LOOP);
}

/* Where a corner of the nth point, line or triangle is in the list of indices. */
static uint32_t place_of(const struct builder *builder, uint32_t n, uint32_t corner)
{
	switch (builder->streams->mode) {
	case MODE_POINTS:
		return n;
	case MODE_LINES:
		return 2 * n + corner;
	case MODE_TRIANGLES:
		return 3 * n + corner;
	case MODE_TRIANGLE_STRIP:
		return n + (n % 2 && corner ? 3 - corner : corner);
	case MODE_TRIANGLE_FAN:
		return corner == 2 ? 0 : n + 1 + corner;
	default:
		return (n + corner) % builder->length;
	}
}

/* False if the element is to be left out. */
static bool read_element(const struct builder *builder, uint32_t n, uint32_t corners,
			 uint32_t *sources, struct vector *points)
{
	const struct accessor *indices = &builder->streams->indices;
	const struct accessor *positions = &builder->streams->attributes[STREAM_POSITION];
	for (uint32_t i = 0; i < corners; i++) {
		uint32_t place = place_of(builder, n, i);
		float position[3];
		sources[i] = indices->data ? accessor_index(indices, place) : place;
		if (sources[i] >= positions->count)
			return gltf_damaged(builder->gltf, "a mesh uses vertex %u of %u",
					    sources[i], positions->count);
		if (!accessor_read(positions, sources[i], position)) {
			builder->gltf->not_finite++;
			return false;
		}
		points[i] = VECTOR(position);
	}
	return true;
}

static uint32_t add_pick(const struct builder *builder, uint32_t source, struct vector offset)
{
	uint32_t number = (uint32_t)BUFFER_COUNT(builder->picks, struct vertex_pick);
	struct vertex_pick *pick = gltf_extend(builder->gltf, builder->picks, sizeof *pick);
	if (pick) {
		pick->source = source;
		vector_store(offset, pick->offset);
	}
	return number;
}

/*
 * Many primitives may each use a little of one long array, as a VRM's do. So the table of new
 * numbers is shared, and only the entries that were used are cleared.
 */
static void add_triangles(const struct builder *builder, uint32_t count)
{
	struct gltf *gltf = builder->gltf;
	uint64_t size =
		(uint64_t)builder->streams->attributes[STREAM_POSITION].count * sizeof(uint32_t);
	if (size > gltf->vertex_numbers.size)
		gltf_extend(gltf, &gltf->vertex_numbers, size - gltf->vertex_numbers.size);
	uint32_t *numbers_plus_one = BUFFER_ITEMS(&gltf->vertex_numbers, uint32_t), used = 0;
	uint32_t *out = gltf_extend(gltf, builder->indices, (uint64_t)count * 3 * sizeof *out);
	for (uint32_t n = 0; n < count && !gltf->failed; n++) {
		uint32_t sources[3];
		struct vector points[3];
		/* Strips are joined by triangles that repeat a vertex. */
		if (!read_element(builder, n, 3, sources, points) || sources[0] == sources[1] ||
		    sources[1] == sources[2] || sources[2] == sources[0])
			continue;
		for (size_t i = 0; i < 3; i++) {
			uint32_t *number = &numbers_plus_one[sources[i]];
			if (!*number)
				*number = add_pick(builder, sources[i], (struct vector){ 0 }) + 1;
			out[used++] = *number - 1;
		}
	}
	buffer_truncate(builder->indices, used * sizeof *out);
	for (size_t i = 0; i < BUFFER_COUNT(builder->picks, struct vertex_pick); i++)
		numbers_plus_one[BUFFER_ITEMS(builder->picks, struct vertex_pick)[i].source] = 0;
	gltf->has_faces |= used > 0;
}

static void add_faces(const struct builder *builder, uint32_t first, const uint8_t *corners,
		      size_t count)
{
	uint32_t *out = gltf_extend(builder->gltf, builder->indices, count * sizeof *out);
	for (size_t i = 0; out && i < count; i++)
		out[i] = first + corners[i];
}

/* An octahedron. */
static void add_point(const struct builder *builder, uint32_t source, double radius)
{
	static const struct vector tips[] = { { 1, 0, 0 },  { -1, 0, 0 }, { 0, 1, 0 },
					      { 0, -1, 0 }, { 0, 0, 1 },  { 0, 0, -1 } };
	static const uint8_t faces[] = { 0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4,
					 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5 };
	uint32_t first = (uint32_t)BUFFER_COUNT(builder->picks, struct vertex_pick);
	for (size_t i = 0; i < LENGTH(tips); i++)
		add_pick(builder, source, vector_scale(tips[i], radius));
	add_faces(builder, first, faces, LENGTH(faces));
}

/* A prism of three sides. */
static void add_line(const struct builder *builder, const uint32_t sources[2],
		     const struct vector ends[2], double radius)
{
	static const uint8_t faces[] = { 0, 2, 3, 0, 3, 1, 2, 4, 5, 2, 5, 3,
					 4, 0, 1, 4, 1, 5, 0, 4, 2, 1, 3, 5 };
	struct vector along =
		vector_unit_or(vector_subtract(ends[1], ends[0]), (struct vector){ 1, 0, 0 });
	struct vector aside =
		fabs(along.z) < 0.9 ? (struct vector){ 0, 0, 1 } : (struct vector){ 1, 0, 0 };
	struct vector x = vector_unit_or(vector_cross(along, aside), aside),
		      y = vector_cross(along, x);
	uint32_t first = (uint32_t)BUFFER_COUNT(builder->picks, struct vertex_pick);
	for (int side = 0; side < 3; side++) {
		double angle = side * 2 * M_PI / 3;
		struct vector offset = vector_add(vector_scale(x, radius * cos(angle)),
						  vector_scale(y, radius * sin(angle)));
		add_pick(builder, sources[0], offset);
		add_pick(builder, sources[1], offset);
	}
	add_faces(builder, first, faces, LENGTH(faces));
}

static double wire_radius(const struct builder *builder, uint32_t kept, uint32_t step,
			  uint32_t corners)
{
	struct box box = BOX_EMPTY;
	size_t not_finite = builder->gltf->not_finite;
	for (uint32_t n = 0; n < kept && !builder->gltf->failed; n++) {
		uint32_t sources[2];
		struct vector ends[2];
		if (!read_element(builder, n * step, corners, sources, ends))
			continue;
		for (uint32_t i = 0; i < corners; i++)
			box_include(&box, ends[i]);
	}
	builder->gltf->not_finite = not_finite;
	double size = box_longest_side(&box);
	/* Points grow until those on a surface would nearly touch. */
	double share = CLAMP(1 / sqrt(kept), LEAST_RADIUS, MOST_RADIUS) / corners;
	return share * (size > 0 ? size : 1);
}

static void add_wires(const struct builder *builder, uint32_t count)
{
	uint32_t corners = builder->streams->mode == MODE_POINTS ? 1 : 2;
	uint32_t step = (count - 1) / MAX_WIRES + 1, kept = (count - 1) / step + 1;
	if (step > 1)
		gltf_warn(builder->gltf, "points and lines are thinned out to %d in each mesh",
			  MAX_WIRES);
	gltf_spend(builder->gltf, (uint64_t)kept * sizeof(struct vertex_pick));
	double radius = wire_radius(builder, kept, step, corners);
	for (uint32_t n = 0; n < kept && !builder->gltf->failed; n++) {
		uint32_t sources[2];
		struct vector ends[2];
		if (!read_element(builder, n * step, corners, sources, ends))
			continue;
		if (corners == 1)
			add_point(builder, sources[0], radius);
		else
			add_line(builder, sources, ends, radius);
	}
}

bool gltf_triangulate(struct gltf *gltf, const struct streams *streams, struct buffer *picks,
		      struct buffer *indices)
{
	const struct accessor *list =
		streams->indices.data ? &streams->indices : &streams->attributes[STREAM_POSITION];
	struct builder builder = { gltf, streams, picks, indices, list->count };
	uint32_t count = element_count(streams->mode, builder.length);
	if (count > 0 && streams->mode < MODE_TRIANGLES)
		add_wires(&builder, count);
	else if (count > 0 && gltf_has_room_for_triangles(gltf, count))
		add_triangles(&builder, count);
	return !gltf->failed;
}
