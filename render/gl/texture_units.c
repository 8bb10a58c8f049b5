#include "render/gl/texture_units.h"

#include <GLES2/gl2ext.h>

static const GLenum gl_targets[] = { GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP };
static const GLenum gl_formats[] = { GL_RGBA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_RGB, GL_RGBA };

void texture_units_init(struct texture_units *units, int count, size_t budget)
{
	*units = (struct texture_units){ .count = MIN(count, TEXTURE_UNITS_MAX), .budget = budget };
	glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
}

void texture_units_limit(struct texture_units *units, int count)
{
	units->count = MIN(count, TEXTURE_UNITS_MAX);
}

void texture_units_begin_draw(struct texture_units *units)
{
	units->draw_start = units->clock;
}

static void activate(struct texture_units *units, int unit)
{
	if (units->active != unit)
		glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
	units->active = unit;
}

static bool taken_by_draw(const struct texture_units *units, int unit, enum texture_target target)
{
	return units->units[unit].last_used[target] > units->draw_start;
}

/* Where the texture already is, or else the least recently used place, which an empty one is. */
static int choose_unit(const struct texture_units *units, const struct texture *texture)
{
	enum texture_target target = texture->format.target;
	enum texture_target other = target == TEXTURE_2D ? TEXTURE_CUBE : TEXTURE_2D;
	int oldest = -1;
	for (int unit = 0; unit < units->count; unit++) {
		const struct texture_unit *candidate = &units->units[unit];
		if (taken_by_draw(units, unit, other))
			continue;
		if (candidate->bound[target] == texture->name)
			return unit;
		if (!taken_by_draw(units, unit, target) &&
		    (oldest < 0 ||
		     candidate->last_used[target] < units->units[oldest].last_used[target]))
			oldest = unit;
	}
	return oldest;
}

int texture_units_bind(struct texture_units *units, const struct texture *texture)
{
	int unit = choose_unit(units, texture);
	if (unit < 0)
		return -1;
	enum texture_target target = texture->format.target;
	if (units->units[unit].bound[target] != texture->name) {
		activate(units, unit);
		glBindTexture(gl_targets[target], texture->name);
		units->units[unit].bound[target] = texture->name;
		units->binds++;
	}
	units->units[unit].last_used[target] = ++units->clock;
	return unit;
}

static void select_for_editing(struct texture_units *units, const struct texture *texture)
{
	texture_units_begin_draw(units);
	activate(units, texture_units_bind(units, texture));
	texture_units_begin_draw(units);
}

/* One level of one face. */
struct plane {
	int face, level, width, height;
};

static struct plane first_plane(const struct texture_format *format)
{
	return (struct plane){ .width = format->width, .height = format->height };
}

static bool next_plane(const struct texture_format *format, struct plane *plane)
{
	if (format->mipmapped && (plane->width > 1 || plane->height > 1)) {
		*plane = (struct plane){ plane->face, plane->level + 1, MAX(plane->width / 2, 1),
					 MAX(plane->height / 2, 1) };
		return true;
	}
	*plane = (struct plane){ plane->face + 1, 0, format->width, format->height };
	return format->target == TEXTURE_CUBE && plane->face < 6;
}

static GLenum plane_target(const struct texture_format *format, const struct plane *plane)
{
	return format->target == TEXTURE_2D ? GL_TEXTURE_2D
					    : GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)plane->face;
}

static int or_default(int value, int fallback)
{
	return value ? value : fallback;
}

static GLenum channel_type(const struct texture_format *format)
{
	return format->is_half_float ? GL_HALF_FLOAT_OES : GL_UNSIGNED_BYTE;
}

static size_t channel_bytes(const struct texture_format *format)
{
	return format->is_half_float ? 2 : 1;
}

size_t texture_format_bytes(const struct texture_format *format)
{
	size_t texels = 0;
	struct plane plane = first_plane(format);
	do
		texels += (size_t)plane.width * (size_t)plane.height;
	while (next_plane(format, &plane));
	/* GPUs pad RGB to four bytes. */
	return texels * channel_bytes(format) *
	       (format->channels == 1 || format->channels == 2 ? (size_t)format->channels : 4);
}

bool texture_init(struct texture_units *units, struct texture *texture,
		  const struct texture_format *format, struct error *error)
{
	size_t bytes = texture_format_bytes(format);
	if (!format->is_essential && units->bytes - units->essential_bytes + bytes > units->budget)
		return error_set(
			error, ERROR_TOO_LARGE,
			"the textures need more than the budget of %zu MiB; use smaller ones, "
			"or raise texture.budget",
			units->budget / MIB);
	texture->format = *format;
	glGenTextures(1, &texture->name);
	units->bytes += bytes;
	units->essential_bytes += format->is_essential ? bytes : 0;
	units->textures++;

	select_for_editing(units, texture);
	GLenum target = gl_targets[format->target],
	       layout = format->is_depth ? GL_DEPTH_COMPONENT : gl_formats[format->channels];
	glTexParameteri(target, GL_TEXTURE_MIN_FILTER, or_default(format->min_filter, GL_LINEAR));
	glTexParameteri(target, GL_TEXTURE_MAG_FILTER, or_default(format->mag_filter, GL_LINEAR));
	glTexParameteri(target, GL_TEXTURE_WRAP_S, or_default(format->wrap_s, GL_CLAMP_TO_EDGE));
	glTexParameteri(target, GL_TEXTURE_WRAP_T, or_default(format->wrap_t, GL_CLAMP_TO_EDGE));
	struct plane plane = first_plane(format);
	do
		glTexImage2D(plane_target(format, &plane), plane.level, (GLint)layout, plane.width,
			     plane.height, 0, layout,
			     format->is_depth ? GL_UNSIGNED_SHORT : channel_type(format), NULL);
	while (next_plane(format, &plane));
	return true;
}

/* Returns what follows the face's texels. */
static const uint8_t *upload_face(const struct texture_format *format, int face,
				  const uint8_t *next)
{
	struct plane plane = first_plane(format);
	plane.face = face;
	do {
		glTexSubImage2D(plane_target(format, &plane), plane.level, 0, 0, plane.width,
				plane.height, gl_formats[format->channels], channel_type(format),
				next);
		next += (size_t)plane.width * (size_t)plane.height * channel_bytes(format) *
			(size_t)or_default(format->channels, 4);
	} while (next_plane(format, &plane) && plane.face == face);
	return next;
}

void texture_upload(struct texture_units *units, const struct texture *texture, const void *texels)
{
	select_for_editing(units, texture);
	for (int face = 0; face < (texture->format.target == TEXTURE_CUBE ? 6 : 1); face++)
		texels = upload_face(&texture->format, face, texels);
}

void texture_upload_face(struct texture_units *units, const struct texture *texture, int face,
			 const void *texels)
{
	select_for_editing(units, texture);
	upload_face(&texture->format, face, texels);
}

void texture_finish(struct texture_units *units, struct texture *texture)
{
	if (!texture->name)
		return;
	/* GL unbinds a deleted texture, and may give its name to the next one. */
	enum texture_target target = texture->format.target;
	for (struct texture_unit *unit = units->units; unit < units->units + TEXTURE_UNITS_MAX;
	     unit++)
		if (unit->bound[target] == texture->name) {
			unit->bound[target] = 0;
			unit->last_used[target] = 0;
		}
	glDeleteTextures(1, &texture->name);
	size_t bytes = texture_format_bytes(&texture->format);
	units->bytes -= bytes;
	units->essential_bytes -= texture->format.is_essential ? bytes : 0;
	units->textures--;
	*texture = (struct texture){ 0 };
}
