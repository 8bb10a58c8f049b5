#include "import/builtin/models/shape.h"

#include <math.h>

#define X_AXIS ((vec3s){ { 1, 0, 0 } })
#define Y_AXIS ((vec3s){ { 0, 1, 0 } })
#define Z_AXIS ((vec3s){ { 0, 0, 1 } })
#define STROKE_CAP_ROWS 3

static float fraction(int part, int whole)
{
	return (float)part / (float)whole;
}

/* The sine and cosine of part of a full turn. The last step is exactly the first. */
static vec2s around(int step, int steps)
{
	float angle = 2 * GLM_PIf * fraction(step % steps, steps);
	return (vec2s){ { sinf(angle), cosf(angle) } };
}

/* Exactly zero at a right angle, so that a pole is one point. */
static float cosine_from_sine(float sine)
{
	return sqrtf(MAX(0.0f, (1 - sine) * (1 + sine)));
}

static vec3s combine(vec3s a, float a_weight, vec3s b, float b_weight)
{
	return glms_vec3_add(glms_vec3_scale(a, a_weight), glms_vec3_scale(b, b_weight));
}

struct shape_point shape_place(const struct shape *shape, struct shape_point point)
{
	vec3s position = glms_vec3_mul(point.position, shape->size);
	vec3s normal = glms_vec3_normalize(glms_vec3_div(point.normal, shape->size));
	point.position = glms_vec3_add(glms_mat3_mulv(shape->rotation, position), shape->at);
	point.normal = glms_mat3_mulv(shape->rotation, normal);
	return point;
}

/*
 * Where the unit vector `d` meets the quartic |p|^4 - 2h x^2 z^2 - 2v y^2 (x^2 + z^2) = 1, which is
 * then tapered and cupped. It has a superellipsoid's look without the cost of its powers.
 */
static struct shape_point ball_toward(const struct shape *ball, vec3s d)
{
	float h = ball->square[0], v = ball->square[1];
	float xx = d.x * d.x, yy = d.y * d.y, zz = d.z * d.z;
	vec3s n = { { d.x * (1 - h * zz - v * yy), d.y * (1 - v * (xx + zz)),
		      d.z * (1 - h * xx - v * yy) } };
	vec3s p = glms_vec3_divs(d, sqrtf(sqrtf(glms_vec3_dot(n, d))));

	float width = 1 - ball->taper * p.y;
	n.y = n.y * width + ball->taper * (n.x * p.x + n.z * p.z);
	p.x *= width;
	p.z = p.z * width + ball->cup * p.x * p.x;
	n.x -= 2 * ball->cup * p.x * n.z;
	return shape_place(ball, (struct shape_point){ .position = p, .normal = n });
}

static struct shape_point ball_point(const struct shape *ball, struct shape_node node,
				     struct shape_node extent)
{
	float latitude = glm_lerp(ball->span[0], ball->span[1], fraction(node.row, extent.row));
	float y = sinf(glm_rad(latitude)), radius = cosine_from_sine(y);
	vec2s ring = around(node.column, extent.column);
	return ball_toward(ball, (vec3s){ { -radius * ring.x, y, -radius * ring.y } });
}

static struct shape_point box_point(const struct shape *box, struct shape_node node,
				    struct shape_node extent)
{
	static const struct {
		vec3s normal, up;
	} faces[] = {
		{ { { 0, 0, 1 } }, { { 0, 1, 0 } } },  { { { 1, 0, 0 } }, { { 0, 1, 0 } } },
		{ { { 0, 0, -1 } }, { { 0, 1, 0 } } }, { { { -1, 0, 0 } }, { { 0, 1, 0 } } },
		{ { { 0, 1, 0 } }, { { 0, 0, -1 } } }, { { { 0, -1, 0 } }, { { 0, 0, 1 } } },
	};
	vec3s normal = faces[node.sheet].normal, up = faces[node.sheet].up;
	vec3s offset =
		combine(glms_vec3_cross(up, normal), 2 * fraction(node.column, extent.column) - 1,
			up, 2 * fraction(node.row, extent.row) - 1);
	struct shape_point point = { .position = glms_vec3_add(normal, offset), .normal = normal };
	return shape_place(box, point);
}

/* Past its ends, an open path carries straight on. */
static vec4s control_point(const struct shape *shape, int index)
{
	int count = shape->point_count;
	if (shape->loop || (index >= 0 && index < count))
		return shape->path[(index + count) % count];
	int end = index < 0 ? 0 : count - 1;
	return glms_vec4_sub(glms_vec4_scale(shape->path[end], 2), shape->path[2 * end - index]);
}

struct path_point {
	vec4s value, slope;
};

/* A cubic B-spline: its curvature is continuous, so the edges of a ramp's bands do not kink. */
static struct path_point follow_path(const struct shape *shape, int step, int steps)
{
	int spans = shape->loop ? shape->point_count : shape->point_count - 1;
	int progress = (shape->loop ? step % steps : step) * spans;
	int span = MIN(progress / steps, spans - 1);
	float t = fraction(progress - span * steps, steps);
	static const float basis[4][4] = {
		{ 1, -3, 3, -1 },
		{ 4, 0, -6, 3 },
		{ 1, 3, 3, -3 },
		{ 0, 0, 0, 1 },
	};
	struct path_point point = { 0 };
	for (int i = 0; i < 4; i++) {
		const float *b = basis[i];
		vec4s control = glms_vec4_scale(control_point(shape, span + i - 1), 1.0f / 6);
		glm_vec4_muladds(control.raw, b[0] + t * (b[1] + t * (b[2] + t * b[3])),
				 point.value.raw);
		glm_vec4_muladds(control.raw, b[1] + t * (2 * b[2] + t * 3 * b[3]),
				 point.slope.raw);
	}
	return point;
}

static int cap_rows(const struct shape *shape)
{
	if (shape->loop)
		return 0;
	return shape->kind == SHAPE_STROKE ? STROKE_CAP_ROWS : ((int)shape->grid[0] + 3) / 4;
}

/* The skin of a sphere that moves along the path, changing its radius as it goes. */
static struct shape_point sweep(const struct shape *shape, int row, vec2s ring)
{
	int caps = cap_rows(shape), steps = (int)shape->grid[1];
	int step = CLAMP(row - caps, 0, steps), beyond = row - caps - step;
	struct path_point spine = follow_path(shape, step, steps);
	float speed = MAX(glms_vec3_norm(glms_vec3(spine.slope)), FLT_EPSILON);
	vec3s forward = glms_vec3_divs(glms_vec3(spine.slope), speed);
	vec3s side = glms_vec3_normalize(glms_vec3_cross(forward, shape->across));
	vec3s outward = combine(side, ring.x, glms_vec3_cross(side, forward), ring.y);

	float lean = glm_clamp(-spine.slope.w / speed, -1, 1);
	if (beyond)
		lean = sinf(glm_lerp(asinf(lean), beyond < 0 ? -GLM_PI_2f : GLM_PI_2f,
				     fraction(abs(beyond), caps)));
	vec3s normal = combine(outward, cosine_from_sine(lean), forward, lean);
	vec3s position = combine(glms_vec3(spine.value), 1, normal, spine.value.w);
	return (struct shape_point){ .position = position, .normal = normal };
}

static struct shape_point tube_point(const struct shape *tube, struct shape_node node,
				     struct shape_node extent)
{
	return shape_place(tube, sweep(tube, node.row, around(node.column, extent.column)));
}

/* Stereographic projection keeps a drawing's angles, so round spots stay round. */
static struct shape_point wrap_onto_host(const struct shape *decal, vec3s flat)
{
	flat = glms_vec3_mul(flat, decal->size);
	float drop = (flat.x * flat.x + flat.y * flat.y) / 4;
	vec3s direction = glms_vec3_divs((vec3s){ { flat.x, flat.y, 1 - drop } }, 1 + drop);
	struct shape_point point =
		ball_toward(decal->host, glms_mat3_mulv(decal->rotation, direction));
	point.position = combine(point.position, 1, point.normal, decal->lift);
	return point;
}

static struct shape_point patch_point(const struct shape *patch, struct shape_node node,
				      struct shape_node extent)
{
	vec2s ring = around(node.column, extent.column);
	vec3s edge = { { ring.y, ring.x, 0 } };
	if (patch->point_count)
		edge = glms_vec3(follow_path(patch, node.column, extent.column).value);
	float inward = fraction(node.row, extent.row);
	return wrap_onto_host(patch, combine(edge, 1 - inward, patch->centre, inward));
}

static struct shape_point stroke_point(const struct shape *stroke, struct shape_node node,
				       struct shape_node extent)
{
	vec2s ring = { { 2 * fraction(node.column, extent.column) - 1, 0 } };
	return wrap_onto_host(stroke, sweep(stroke, node.row, ring).position);
}

struct shape_node shape_extent(const struct shape *shape)
{
	bool swept = shape->kind == SHAPE_TUBE || shape->kind == SHAPE_STROKE;
	return (struct shape_node){ .sheet = shape->kind == SHAPE_BOX ? 6 : 1,
				    .column = (int)shape->grid[0],
				    .row = (int)shape->grid[1] +
					   (swept ? 2 * cap_rows(shape) : 0) };
}

struct shape_point shape_evaluate(const struct shape *shape, struct shape_node node)
{
	static struct shape_point (*const surfaces[])(const struct shape *, struct shape_node,
						      struct shape_node) = {
		[SHAPE_BALL] = ball_point,     [SHAPE_BOX] = box_point,
		[SHAPE_TUBE] = tube_point,     [SHAPE_PATCH] = patch_point,
		[SHAPE_STROKE] = stroke_point,
	};
	struct shape_node extent = shape_extent(shape);
	struct shape_point point = surfaces[shape->kind](shape, node, extent);
	point.uv.x = fraction(node.column, extent.column);
	point.uv.y = fraction(node.row, extent.row);
	return point;
}

static vec3s least_followed_axis(const struct shape *shape)
{
	vec3s most = { 0 };
	for (int i = 1; i < shape->point_count; i++) {
		vec3s step = glms_vec3(glms_vec4_sub(shape->path[i], shape->path[i - 1]));
		most = glms_vec3_maxv(most, glms_vec3_abs(glms_vec3_normalize(step)));
	}
	if (most.z <= MIN(most.x, most.y))
		return Z_AXIS;
	return most.y <= most.x ? Y_AXIS : X_AXIS;
}

void shape_prepare(struct shape *shape)
{
	mat4s rotation = glms_rotate_make(glm_rad(shape->turn.x), Y_AXIS);
	rotation = glms_rotate(rotation, glm_rad(-shape->turn.y), X_AXIS);
	shape->rotation = glms_mat4_pick3(glms_rotate(rotation, glm_rad(shape->turn.z), Z_AXIS));
	shape->across = least_followed_axis(shape);
	shape->centre = glms_vec3_zero();
	for (int i = 0; i < shape->point_count; i++)
		shape->centre = combine(shape->centre, 1, glms_vec3(shape->path[i]),
					fraction(1, shape->point_count));
}
