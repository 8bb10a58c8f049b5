#include "scene/animation/clip.h"

#include <string.h>

#include "base/nearest.h"
#include "base/text.h"

#define NOT_FOUND SIZE_MAX

/* Parts of the names of clips that are made to be left running, best first. */
static const char *const idle_words[] = { "idle", "breath", "survey", "wait" };

static bool can_play_all(const struct animation *animation)
{
	return animation->clip_count > 0 &&
	       animation->clips[animation->clip_count + EXTRA_CLIP_ALL].channel_count > 0;
}

static size_t find_moving(const struct animation *animation, const char *word)
{
	for (size_t i = 0; i < animation->clip_count; i++) {
		const struct animation_clip *clip = &animation->clips[i];
		if (clip->channel_count > 0 && clip->duration_usec > 0 &&
		    strcasestr(clip->name, word))
			return i;
	}
	return NOT_FOUND;
}

static size_t find_automatic(const struct animation *animation)
{
	size_t found = NOT_FOUND;
	for (size_t i = 0; found == NOT_FOUND && i < LENGTH(idle_words); i++)
		found = find_moving(animation, idle_words[i]);
	if (found == NOT_FOUND && can_play_all(animation))
		found = animation->clip_count + EXTRA_CLIP_ALL;
	if (found == NOT_FOUND)
		found = find_moving(animation, "");
	return found == NOT_FOUND ? 0 : found;
}

static size_t find_named(const struct animation *animation, const char *name,
			 int (*compare)(const char *, const char *))
{
	for (size_t i = 0; *name && i < animation->clip_count; i++)
		if (compare(animation->clips[i].name, name) == 0)
			return i;
	return NOT_FOUND;
}

static size_t find_numbered(const struct animation *animation, const char *name)
{
	double index;
	bool fits = text_to_number(name, &index) && index >= 0 &&
		    index < (double)animation->clip_count && index == (double)(size_t)index;
	return fits ? (size_t)index : NOT_FOUND;
}

static size_t find(const struct animation *animation, const char *name)
{
	if (strcasecmp(name, "none") == 0)
		return animation->clip_count + EXTRA_CLIP_REST;
	if (strcasecmp(name, "auto") == 0)
		return find_automatic(animation);
	size_t found = find_named(animation, name, strcmp);
	if (found == NOT_FOUND)
		found = find_named(animation, name, strcasecmp);
	if (found == NOT_FOUND && strcasecmp(name, "all") == 0 && can_play_all(animation))
		found = animation->clip_count + EXTRA_CLIP_ALL;
	return found == NOT_FOUND ? find_numbered(animation, name) : found;
}

bool clip_check(const struct animation *animation, const char *name, struct error *error)
{
	if (find(animation, name) != NOT_FOUND)
		return true;
	if (animation->clip_count == 0)
		return error_set(error, ERROR_UNKNOWN_CLIP,
				 "the model has no animation '%.200s', nor any other; set clip to "
				 "auto or none",
				 name);
	struct nearest nearest = { .typed = name };
	for (size_t i = 0; i < animation->clip_count; i++)
		if (*animation->clips[i].name)
			nearest_offer(&nearest, animation->clips[i].name);
	nearest_offer(&nearest, "auto");
	nearest_offer(&nearest, "none");
	return error_set(error, ERROR_UNKNOWN_CLIP,
			 "the model has no animation '%.200s'%s; 'rampctl list clips' lists them",
			 name, nearest_hint(&nearest));
}

uint32_t clip_choose(const struct animation *animation, const char *name)
{
	size_t found = find(animation, name);
	return (uint32_t)(found == NOT_FOUND ? find_automatic(animation) : found);
}
