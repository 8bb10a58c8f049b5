/* glTF 2.0's formulas in doubles, one point at a time. It shares no code with the product. */
#include "tests/scene/animation/sample.h"

struct moment {
	const struct raw_scene *scene;
	uint32_t clip;
	double seconds;
};

static void normalize(double q[4])
{
	double length = sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
	for (size_t i = 0; i < 4; i++)
		q[i] /= length;
}

static void slerp(const float *a, const float *b, double t, double *out)
{
	double dot = vector_dot(VECTOR(a), VECTOR(b)) + (double)a[3] * b[3];
	double angle = acos(fmin(fabs(dot), 1)) + 1e-12;
	for (size_t i = 0; i < 4; i++)
		out[i] = (sin(angle * (1 - t)) * a[i] + copysign(sin(angle * t), dot) * b[i]) /
			 sin(angle);
}

static void sample(const struct raw_channel *channel, double seconds, size_t width, double *out)
{
	const float *times = BUFFER_ITEMS(&channel->times, float);
	size_t last = BUFFER_COUNT(&channel->times, float) - 1, key = 0;
	seconds = CLAMP(seconds, times[0], times[last]);
	while (key + 1 < last && times[key + 1] <= seconds)
		key++;
	double span = times[key + 1] - times[key], t = (seconds - times[key]) / span;
	size_t stride = channel->interpolation == RAW_CUBIC ? 3 * width : width;
	const float *a = BUFFER_ITEMS(&channel->values, float) + key * stride, *b = a + stride;
	for (size_t i = 0; i < width; i++)
		if (channel->interpolation == RAW_CUBIC)
			out[i] = (2 * t * t * t - 3 * t * t + 1) * a[width + i] +
				 span * (t * t * t - 2 * t * t + t) * a[2 * width + i] +
				 (-2 * t * t * t + 3 * t * t) * b[width + i] +
				 span * (t * t * t - t * t) * b[i];
		else if (channel->interpolation == RAW_LINEAR)
			out[i] = (1 - t) * a[i] + t * b[i];
		else
			out[i] = seconds < times[key + 1] ? a[i] : b[i];
	if (channel->path == RAW_ROTATION && channel->interpolation == RAW_LINEAR)
		slerp(a, b, t, out);
}

static void property(struct moment moment, uint32_t node, enum raw_path path, const float *rest,
		     size_t width, double *out)
{
	for (size_t i = 0; i < width; i++)
		out[i] = rest[i];
	if (moment.clip == RAW_NONE)
		return;
	const struct buffer *list = &ITEM(moment.scene, clips, raw_clip, moment.clip)->channels;
	for (size_t i = 0; i < BUFFER_COUNT(list, struct raw_channel); i++) {
		const struct raw_channel *channel = &BUFFER_ITEMS(list, struct raw_channel)[i];
		if (channel->node == node && channel->path == path)
			sample(channel, moment.seconds, width, out);
	}
}

static struct vector to_world(struct moment moment, uint32_t index, struct vector point)
{
	while (index != RAW_NONE) {
		const struct raw_node *node = ITEM(moment.scene, nodes, raw_node, index);
		double t[3], q[4], s[3];
		property(moment, index, RAW_TRANSLATION, node->translation, 3, t);
		property(moment, index, RAW_ROTATION, node->rotation, 4, q);
		property(moment, index, RAW_SCALE, node->scale, 3, s);
		normalize(q);
		struct vector v = { point.x * s[0], point.y * s[1], point.z * s[2] }, u = VECTOR(q);
		point = vector_add(vector_scale(u, 2 * vector_dot(u, v)),
				   vector_scale(v, q[3] * q[3] - vector_dot(u, u)));
		point = vector_add(point, vector_scale(vector_cross(u, v), 2 * q[3]));
		point = vector_add(point, VECTOR(t));
		index = node->parent;
	}
	return point;
}

static struct vector deform(struct moment moment, const struct raw_instance *instance,
			    const struct raw_influence *influence, struct vector p)
{
	if (instance->joint_count == 0)
		return to_world(moment, instance->node, p);
	struct vector sum = { 0 };
	double total = 0;
	for (size_t i = 0; i < 4; i++) {
		const struct raw_joint *joint = ITEM(moment.scene, joints, raw_joint,
						     instance->first_joint + influence->joints[i]);
		const float *m = joint->inverse_bind;
		struct vector bound = { m[0] * p.x + m[4] * p.y + m[8] * p.z + m[12],
					m[1] * p.x + m[5] * p.y + m[9] * p.z + m[13],
					m[2] * p.x + m[6] * p.y + m[10] * p.z + m[14] };
		sum = vector_add(sum, vector_scale(to_world(moment, joint->node, bound),
						   influence->weights[i]));
		total += influence->weights[i];
	}
	return vector_scale(sum, 1 / total);
}

struct placed reference_pose(const struct raw_scene *scene, const struct raw_instance *instance,
			     size_t vertex, uint32_t clip, double seconds)
{
	struct moment moment = { scene, clip, seconds };
	const struct raw_primitive *primitive =
		ITEM(scene, primitives, raw_primitive, instance->primitive);
	const struct raw_vertex *source = ITEM(primitive, mesh.vertices, raw_vertex, vertex);
	const struct buffer *rest = &ITEM(scene, nodes, raw_node, instance->node)->weights;
	size_t count = BUFFER_COUNT(&primitive->mesh.vertices, struct raw_vertex);
	struct vector p = VECTOR(source->position), n = VECTOR(source->normal);
	double weights[4];
	property(moment, instance->node, RAW_WEIGHTS, BUFFER_ITEMS(rest, float),
		 BUFFER_COUNT(rest, float), weights);
	for (size_t i = 0; i < BUFFER_COUNT(rest, float); i++) {
		const struct raw_delta *delta =
			ITEM(primitive, deltas, raw_delta, i * count + vertex);
		p = vector_add(p, vector_scale(VECTOR(delta->position), weights[i]));
		n = vector_add(n, vector_scale(VECTOR(delta->normal), weights[i]));
	}
	/* The normal is whatever stands square to the surface's deformed tangents. */
	const struct raw_influence *influence =
		instance->joint_count ? ITEM(primitive, influences, raw_influence, vertex) : NULL;
	struct vector along = vector_cross(n, (struct vector){ 0.3, 0.5, 0.7 });
	struct vector corners[] = {
		deform(moment, instance, influence, p),
		deform(moment, instance, influence, vector_add(p, along)),
		deform(moment, instance, influence, vector_add(p, vector_cross(n, along))),
	};
	return (struct placed){ corners[0], vector_unit_or(triangle_normal(corners), n) };
}
