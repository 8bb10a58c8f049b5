#include "scene/animation/channel.h"

#include <math.h>

/* Between rotations this close, a straight line is as good as the arc, and better conditioned. */
#define STRAIGHT_COSINE 0.9999f

static float dot4(const float a[4], const float b[4])
{
	return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

static void normalize_rotation(float rotation[4])
{
	float length = sqrtf(dot4(rotation, rotation));
	for (size_t i = 0; i < 4; i++)
		rotation[i] = length > 0 ? rotation[i] / length : (float)(i == 3);
}

static void slerp(float value[4], const float other[4], float share)
{
	float cosine = dot4(value, other), keep = 1 - share, take = share;
	if (fabsf(cosine) < STRAIGHT_COSINE) {
		float angle = acosf(fabsf(cosine));
		keep = sinf(keep * angle);
		take = sinf(take * angle);
	}
	for (size_t i = 0; i < 4; i++)
		value[i] = keep * value[i] + copysignf(take, cosine) * other[i];
	normalize_rotation(value);
}

void channel_blend(enum channel_path path, float *value, const float *other, float share)
{
	if (path == PATH_ROTATION) {
		slerp(value, other, share);
		return;
	}
	for (size_t i = 0; i < channel_width(path); i++)
		value[i] += (other[i] - value[i]) * share;
}

/* The last key that is not after the time, or the first. */
static size_t find_key(const uint64_t *times, size_t count, uint64_t time_usec)
{
	size_t low = 0, high = count;
	while (high - low > 1) {
		size_t middle = low + (high - low) / 2;
		if (times[middle] <= time_usec)
			low = middle;
		else
			high = middle;
	}
	return low;
}

static void read_value(const struct animation_channel *channel, const int32_t *key, float *out)
{
	size_t width = channel_width(channel->path);
	const int32_t *value = channel->curve == CURVE_CUBIC ? key + width : key;
	float unit = ldexpf(1, channel->exponent);
	for (size_t i = 0; i < width; i++)
		out[i] = (float)value[i] * unit;
}

static void hermite(const struct animation_channel *channel, const int32_t *key, float t,
		    float seconds, float *out)
{
	size_t width = channel_width(channel->path);
	float rise = t * t * (3 - 2 * t), unit = ldexpf(1, channel->exponent);
	/* Of the value and the out-tangent, and then of the next key's in-tangent and value. */
	float shares[4] = { 1 - rise, seconds * t * (t - 1) * (t - 1), seconds * t * t * (t - 1),
			    rise };
	for (size_t i = 0; i < width; i++) {
		float sum = 0;
		for (size_t term = 0; term < 4; term++)
			sum += shares[term] * (float)key[(term + 1) * width + i];
		out[i] = sum * unit;
	}
}

void channel_sample(const struct animation *animation, const struct animation_channel *channel,
		    uint64_t time_usec, float *out)
{
	const uint64_t *times = animation->times_usec + channel->first_time;
	size_t at = find_key(times, channel->key_count, time_usec);
	size_t stride = channel_values_per_key(channel);
	const int32_t *key = animation->values + channel->first_value + at * stride;
	read_value(channel, key, out);
	if (channel->curve != CURVE_STEP && at + 1 < channel->key_count && time_usec > times[at]) {
		float span = (float)(times[at + 1] - times[at]);
		float share = (float)(time_usec - times[at]) / span, next[4] = { 0 };
		if (channel->curve == CURVE_CUBIC) {
			hermite(channel, key, share, span / 1e6f, out);
		} else {
			read_value(channel, key + stride, next);
			channel_blend(channel->path, out, next, share);
		}
	}
	if (channel->path == PATH_ROTATION)
		normalize_rotation(out);
}
