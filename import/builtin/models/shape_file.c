#include "import/builtin/models/shape.h"

#include <string.h>

#include "base/text.h"
#include "scene/color.h"

#define SEPARATORS " \t\r,"
#define FAIL(parser, ...) error_set((parser)->error, ERROR_BAD_FILE, __VA_ARGS__)

#define ON(kind) (1u << SHAPE_##kind)
#define ON_GROUP (1u << 8)
#define ON_DECALS (ON(PATCH) | ON(STROKE))
#define ON_SOLIDS (ON(BALL) | ON(BOX) | ON(TUBE))

static const struct option {
	const char *name;
	size_t offset;
	/* Of numbers. An option with none sets a bool. */
	size_t count;
	float low, high;
	unsigned statements;
} options[] = {
#define OPTION(member, ...)                                                                        \
	{                                                                                          \
#member, offsetof(struct shape, member), __VA_ARGS__                               \
	}
	OPTION(at, 3, -1000, 1000, ON_SOLIDS | ON_GROUP),
	OPTION(size, 3, 0.001f, 1000, ON_SOLIDS | ON_GROUP),
	OPTION(size, 2, 0.001f, 10, ON_DECALS),
	OPTION(turn, 3, -360, 360, ON_SOLIDS | ON_DECALS | ON_GROUP),
	OPTION(grid, 2, 1, 512, ON_SOLIDS | ON_DECALS),
	OPTION(mirror, 0, 0, 0, ON_SOLIDS | ON_DECALS),
	OPTION(square, 2, 0, 1.5f, ON(BALL)),
	OPTION(span, 2, -90, 90, ON(BALL)),
	OPTION(taper, 1, -0.9f, 0.9f, ON(BALL)),
	OPTION(cup, 1, -2, 2, ON(BALL)),
	OPTION(lift, 1, 0, 1, ON_DECALS),
	OPTION(loop, 0, 0, 0, ON(TUBE) | ON(STROKE)),
#undef OPTION
};

static const struct kind {
	const char *name;
	float grid[2];
	/* The numbers in each point of its path. */
	size_t point_size;
} kinds[] = {
	[SHAPE_BALL] = { "ball", { 24, 12 }, 0 },   [SHAPE_BOX] = { "box", { 1, 1 }, 0 },
	[SHAPE_TUBE] = { "tube", { 16, 16 }, 4 },   [SHAPE_PATCH] = { "patch", { 20, 2 }, 2 },
	[SHAPE_STROKE] = { "stroke", { 1, 8 }, 3 },
};

static const struct shape default_shape = {
	.size = { { 1, 1, 1 } },
	.span = { -90, 90 },
	.lift = 0.003f,
};

struct parser {
	const char *at;
	unsigned line;
	char word[64];
	struct shape group, last_ball;
	bool has_ball;
	struct raw_model *model;
	struct error *error;
};

/* Reads the statement's next word. At its end, gives false and an empty word. */
static bool next_word(struct parser *parser)
{
	parser->at += strspn(parser->at, SEPARATORS);
	while (parser->at[0] == '\n' && (parser->at[1] == '\t' || parser->at[1] == ' ')) {
		parser->line++;
		parser->at += 1 + strspn(parser->at + 1, SEPARATORS);
	}
	size_t length = strcspn(parser->at, SEPARATORS "\n");
	size_t kept = MIN(length, sizeof parser->word - 1);
	memcpy(parser->word, parser->at, kept);
	parser->word[kept] = '\0';
	parser->at += length;
	return length > 0;
}

static bool word_is(const struct parser *parser, const char *text)
{
	return strcmp(parser->word, text) == 0;
}

static bool word_to_number(const struct parser *parser, float low, float high, float *number)
{
	double value;
	if (!text_to_number(parser->word, &value) || fabs(value) > FLT_MAX || (float)value < low ||
	    (float)value > high)
		return FAIL(parser, "expected a number from %g to %g, not '%s'", low, high,
			    parser->word);
	*number = (float)value;
	return true;
}

static bool read_option(struct parser *parser, unsigned statement, struct shape *shape)
{
	for (const struct option *option = options; option < options + LENGTH(options); option++) {
		if (!(option->statements & statement) || !word_is(parser, option->name))
			continue;
		void *member = (char *)shape + option->offset;
		if (option->count == 0)
			*(bool *)member = true;
		for (size_t i = 0; i < option->count; i++) {
			next_word(parser);
			if (!word_to_number(parser, option->low, option->high, (float *)member + i))
				return error_prefix(parser->error, "%s", option->name);
		}
		return true;
	}
	return FAIL(parser, "this statement has no option '%s'", parser->word);
}

/* Takes the rest of the statement. */
static bool read_path(struct parser *parser, struct shape *shape)
{
	size_t size = kinds[shape->kind].point_size, count = 0;
	for (; next_word(parser); count++) {
		if (count / size == SHAPE_MAX_POINTS)
			return FAIL(parser, "a path has at most %d points", SHAPE_MAX_POINTS);
		size_t axis = count % size;
		bool is_radius = shape->kind != SHAPE_PATCH && axis == size - 1;
		if (!word_to_number(parser, is_radius ? 0 : -1000, 1000,
				    &shape->path[count / size].raw[is_radius ? 3 : axis]))
			return false;
	}
	shape->point_count = (int)(count / size);
	if (count % size || shape->point_count < 2)
		return FAIL(parser, "this path needs two or more points of %zu numbers", size);
	return true;
}

static bool read_options(struct parser *parser, unsigned statement, struct shape *shape)
{
	while (next_word(parser)) {
		bool is_path = (statement & (ON(TUBE) | ON_DECALS)) && word_is(parser, "path");
		if (!(is_path ? read_path(parser, shape) : read_option(parser, statement, shape)))
			return false;
	}
	if ((statement & (ON(TUBE) | ON(STROKE))) && !shape->point_count)
		return FAIL(parser, "a %s needs a path", kinds[shape->kind].name);
	shape_prepare(shape);
	return true;
}

/* The mesh of the material that the word names, or NULL. */
static struct raw_mesh *find_mesh(const struct parser *parser)
{
	const struct buffer *materials = &parser->model->materials;
	for (size_t i = 0; i < BUFFER_COUNT(materials, struct model_material); i++)
		if (word_is(parser, BUFFER_ITEMS(materials, struct model_material)[i].name))
			return BUFFER_ITEMS(&parser->model->meshes, struct raw_mesh) + i;
	return NULL;
}

static bool read_shape(struct parser *parser, enum shape_kind kind)
{
	next_word(parser);
	struct raw_mesh *mesh = find_mesh(parser);
	if (!mesh)
		return FAIL(parser, "no material '%s' is declared above", parser->word);
	struct shape shape = default_shape;
	shape.kind = kind;
	shape.loop = kind == SHAPE_PATCH;
	memcpy(shape.grid, kinds[kind].grid, sizeof shape.grid);
	if (1u << kind & ON_DECALS) {
		if (!parser->has_ball)
			return FAIL(parser, "a %s needs a ball above it, in the same group",
				    kinds[kind].name);
		shape.host = &parser->last_ball;
	}
	if (!read_options(parser, 1u << kind, &shape))
		return false;
	if (kind == SHAPE_BALL) {
		parser->last_ball = shape;
		parser->has_ball = true;
	}
	return shape_tessellate(&shape, &parser->group, mesh) || error_no_memory(parser->error);
}

static bool read_material(struct parser *parser)
{
	if (!next_word(parser) || find_mesh(parser))
		return FAIL(parser, "a material needs a name of its own");
	struct model_material material = { 0 };
	text_copy(material.name, sizeof material.name, parser->word);
	struct color color;
	if (!next_word(parser) || !color_parse(parser->word, &color))
		return FAIL(parser, "expected a colour such as #ff8000, not '%s'", parser->word);
	memcpy(material.color, (uint8_t[]){ color.r, color.g, color.b, 255 }, 4);
	while (next_word(parser)) {
		if (!word_is(parser, "unlit") && !word_is(parser, "no-outline"))
			return FAIL(parser, "expected unlit or no-outline, not '%s'", parser->word);
		material.flags |= word_is(parser, "unlit") ? MATERIAL_UNLIT : MATERIAL_NO_OUTLINE;
	}
	struct raw_model *model = parser->model;
	struct raw_mesh mesh = {
		.material = (uint32_t)BUFFER_COUNT(&model->materials, struct model_material),
		.has_uv = true,
	};
	return (buffer_append(&model->meshes, &mesh, sizeof mesh) &&
		buffer_append(&model->materials, &material, sizeof material)) ||
	       error_no_memory(parser->error);
}

static bool read_statement(struct parser *parser)
{
	if (!next_word(parser) || parser->word[0] == '#') {
		parser->at += strcspn(parser->at, "\n");
		return true;
	}
	if (word_is(parser, "material"))
		return read_material(parser);
	if (word_is(parser, "group")) {
		parser->group = default_shape;
		parser->has_ball = false;
		return read_options(parser, ON_GROUP, &parser->group);
	}
	for (size_t kind = 0; kind < LENGTH(kinds); kind++)
		if (word_is(parser, kinds[kind].name))
			return read_shape(parser, (enum shape_kind)kind);
	return FAIL(parser, "unknown statement '%s'", parser->word);
}

bool shape_file_parse(const char *text, struct raw_model *model, struct error *error)
{
	struct parser parser = {
		.at = text, .line = 1, .group = default_shape, .model = model, .error = error
	};
	shape_prepare(&parser.group);
	for (; read_statement(&parser); parser.at++, parser.line++)
		if (*parser.at == '\0')
			return true;
	return error_prefix(error, "line %u", parser.line);
}
