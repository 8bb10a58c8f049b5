#include "import/readers/assimp/surface.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Moves `rest` past up to `most` words that are numbers, and returns how many there were. */
static size_t take_numbers(char **rest, float *numbers, size_t most)
{
	size_t count = 0;
	for (; count < most; count++) {
		char *end;
		float number = strtof(*rest, &end);
		if (end == *rest || (*end != ' ' && *end != '\0') || !isfinite(number))
			break;
		numbers[count] = number;
		*rest = end + (*end == ' ');
	}
	return count;
}

static bool take_word(char **rest, const char *word)
{
	size_t length = strcspn(*rest, " ");
	if (word && (length != strlen(word) || strncasecmp(*rest, word, length) != 0))
		return false;
	*rest += length + ((*rest)[length] == ' ');
	return true;
}

static bool take_option(char **rest, struct surface_map *map)
{
	static const struct {
		const char *name;
		/* Zero if it takes one word. */
		size_t numbers;
	} unused[] = { { "-blendu", 0 }, { "-blendv", 0 },     { "-bm", 1 },	  { "-boost", 1 },
		       { "-cc", 0 },	 { "-colorspace", 0 }, { "-imfchan", 0 }, { "-mm", 2 },
		       { "-t", 3 },	 { "-texres", 0 },     { "-type", 0 } };
	float *pair = take_word(rest, "-o")   ? map->offset
		      : take_word(rest, "-s") ? map->scale
					      : NULL;
	float ignored[3];
	if (pair) {
		take_numbers(rest, pair, 2);
		take_numbers(rest, ignored, 1);
		return true;
	}
	if (take_word(rest, "-clamp")) {
		if (take_word(rest, "on"))
			map->wrap[0] = map->wrap[1] = WRAP_CLAMP;
		take_word(rest, "off");
		return true;
	}
	for (size_t i = 0; i < LENGTH(unused); i++)
		if (take_word(rest, unused[i].name))
			return unused[i].numbers
				       ? take_numbers(rest, ignored, unused[i].numbers) > 0
				       : take_word(rest, NULL);
	return false;
}

static void read_map(char *rest, struct surface_map *map)
{
	*map = (struct surface_map){ .scale = { 1, 1 } };
	while (take_option(&rest, map))
		continue;
	size_t length = strlen(rest);
	if (length >= 2 && rest[0] == '"' && rest[length - 1] == '"') {
		rest[length - 1] = '\0';
		rest++;
	}
	/* Blender writes a dot for an image that has no file. */
	map->file = *rest && strcmp(rest, ".") != 0 ? rest : NULL;
}

static void read_color(char *rest, float color[3])
{
	if (take_numbers(&rest, color, 3) == 1)
		color[1] = color[2] = color[0];
}

static void read_statement(char *rest, struct raw_surface *surface)
{
	static const char *const maps[] = { [SURFACE_COLOR] = "map_Kd",
					    [SURFACE_OPACITY] = "map_d",
					    [SURFACE_EMISSION] = "map_Ke" };
	float clearness;
	for (size_t use = 0; use < LENGTH(maps); use++)
		if (take_word(&rest, maps[use])) {
			read_map(rest, &surface->maps[use]);
			return;
		}
	if (take_word(&rest, "Kd")) {
		read_color(rest, surface->color);
	} else if (take_word(&rest, "Ke")) {
		read_color(rest, surface->emission);
	} else if (take_word(&rest, "d")) {
		take_word(&rest, "-halo");
		surface->states_opacity = take_numbers(&rest, &surface->opacity, 1) == 1;
	} else if (take_word(&rest, "Tr") && take_numbers(&rest, &clearness, 1) == 1) {
		/* Programs disagree on which way Tr runs, so d has the last word. */
		surface->opacity = surface->states_opacity ? surface->opacity : 1 - clearness;
	}
}

void mtl_read(struct mtl *mtl, const char *library, char *text)
{
	struct raw_surface *surface = NULL;
	for (char *line; (line = strsep(&text, "\n"));) {
		if (take_word(&line, "newmtl")) {
			uint32_t index = (uint32_t)BUFFER_COUNT(&mtl->surfaces, struct raw_surface);
			if (!(surface = buffer_extend(&mtl->surfaces, sizeof *surface)))
				return;
			*surface = SURFACE_WHITE;
			surface->library = library;
			names_add(&mtl->names, line, index);
		} else if (surface) {
			read_statement(line, surface);
		}
	}
}

void mtl_finish(struct mtl *mtl)
{
	buffer_finish(&mtl->surfaces);
	buffer_finish(&mtl->names.entries);
}
