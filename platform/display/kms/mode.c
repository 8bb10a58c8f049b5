#include "platform/display/kms/mode.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define USUAL_MILLIHERTZ 60000
/* So that @60 takes 59.94 Hz where that is all there is. */
#define TOLERANCE_MILLIHERTZ 500

unsigned kms_mode_millihertz(const drmModeModeInfo *mode)
{
	uint64_t clocks = (uint64_t)mode->htotal * mode->vtotal * MAX(mode->vscan, 1u);
	uint64_t rate = (uint64_t)mode->clock * 1000000;
	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		rate *= 2;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		clocks *= 2;
	uint64_t millihertz = clocks ? (rate + clocks / 2) / clocks : 0;
	return millihertz >= 1000 && millihertz <= 1000000 ? (unsigned)millihertz
							   : USUAL_MILLIHERTZ;
}

uint32_t kms_mode_pixels(const drmModeModeInfo *mode)
{
	return (uint32_t)mode->hdisplay * mode->vdisplay;
}

bool kms_mode_equal(const drmModeModeInfo *a, const drmModeModeInfo *b)
{
	return memcmp(a, b, offsetof(drmModeModeInfo, type)) == 0;
}

static int refresh_error(const drmModeModeInfo *mode, unsigned millihertz)
{
	return abs((int)kms_mode_millihertz(mode) - (int)millihertz);
}

static bool fits(const drmModeModeInfo *mode, const struct kms_mode_limits *limits)
{
	return mode->hdisplay <= limits->max_width && mode->vdisplay <= limits->max_height;
}

static bool matches(const drmModeModeInfo *mode, const struct parsed_choice *choice,
		    const struct kms_mode_limits *limits)
{
	if (limits->max_pixels && kms_mode_pixels(mode) > limits->max_pixels)
		return false;
	if (!choice->width)
		return true;
	return mode->hdisplay == choice->width && mode->vdisplay == choice->height &&
	       (!choice->refresh_millihertz ||
		refresh_error(mode, choice->refresh_millihertz) <= TOLERANCE_MILLIHERTZ);
}

/* In falling order of weight: preferred, progressive, large, near the refresh rate. */
static uint64_t merit(const drmModeModeInfo *mode, const struct parsed_choice *choice)
{
	unsigned refresh = choice->refresh_millihertz;
	uint64_t preferred = !refresh && (mode->type & DRM_MODE_TYPE_PREFERRED);
	uint64_t progressive = !(mode->flags & DRM_MODE_FLAG_INTERLACE);
	int nearness = (1 << 20) - 1 - refresh_error(mode, refresh ? refresh : USUAL_MILLIHERTZ);
	return preferred << 53 | progressive << 52 | (uint64_t)kms_mode_pixels(mode) << 20 |
	       (uint64_t)nearness;
}

const drmModeModeInfo *kms_mode_find(const drmModeConnector *connector,
				     const struct parsed_choice *choice,
				     const struct kms_mode_limits *limits)
{
	const drmModeModeInfo *best = NULL;
	for (int i = 0; i < connector->count_modes; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];
		if (fits(mode, limits) && matches(mode, choice, limits) &&
		    (!best || merit(mode, choice) > merit(best, choice)))
			best = mode;
	}
	return best;
}

bool kms_mode_suits(const drmModeModeInfo *mode, const struct display_fit *fit)
{
	return (!fit->max_side || MAX(mode->hdisplay, mode->vdisplay) <= fit->max_side) &&
	       (!fit->max_pixels || kms_mode_pixels(mode) <= fit->max_pixels);
}

/* Within a hundredth, so that 1366x768 is 16:9. */
static bool has_shape_of(const drmModeModeInfo *mode, const drmModeModeInfo *other)
{
	int64_t a = (int64_t)mode->hdisplay * other->vdisplay;
	int64_t b = (int64_t)other->hdisplay * mode->vdisplay;
	return 100 * llabs(a - b) <= b;
}

const drmModeModeInfo *kms_mode_find_alike(const drmModeConnector *connector,
					   const drmModeModeInfo *own,
					   const struct kms_mode_limits *limits,
					   const struct display_fit *fit)
{
	static const struct parsed_choice automatic;
	const drmModeModeInfo *best = NULL;
	for (int i = 0; i < connector->count_modes; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];
		if (!fits(mode, limits) || !matches(mode, &automatic, limits) ||
		    !kms_mode_suits(mode, fit))
			continue;
		if (mode == own)
			return own;
		bool is_alike = !(mode->flags & DRM_MODE_FLAG_INTERLACE) &&
				kms_mode_pixels(mode) < kms_mode_pixels(own) &&
				has_shape_of(mode, own);
		if (is_alike && (!best || merit(mode, &automatic) > merit(best, &automatic)))
			best = mode;
	}
	return best;
}

void kms_mode_list(const drmModeConnector *connector, const struct kms_mode_limits *limits,
		   char *text, size_t size)
{
	char name[32], previous[32] = "";
	size_t used = 0;
	text[0] = '\0';
	for (int i = 0; i < connector->count_modes && used + sizeof(name) + 2 < size; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];
		(void)snprintf(name, sizeof(name), "%ux%u@%.4g", mode->hdisplay, mode->vdisplay,
			       kms_mode_millihertz(mode) / 1000.0);
		if (!fits(mode, limits) || strcmp(name, previous) == 0)
			continue;
		used += (size_t)snprintf(text + used, size - used, "%s%s", used ? ", " : "", name);
		memcpy(previous, name, sizeof(name));
	}
}
