#include "platform/display/choice.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static bool is_auto(const char *text)
{
	return !text || !*text || strcasecmp(text, "auto") == 0;
}

static bool parse_card(const char *text, struct parsed_choice *parsed, struct error *error)
{
	bool is_name =
		strncmp(text, "card", 4) == 0 && text[4] && !text[4 + strspn(text + 4, DIGITS)];
	if ((is_name || text[0] == '/') && text_copy(parsed->card, sizeof(parsed->card), text))
		return true;
	return error_set(error, ERROR_BAD_VALUE,
			 "\"%.64s\" is not a card; use auto, a name such as card1 or a full path",
			 text);
}

static bool parse_connector(const char *text, struct parsed_choice *parsed, struct error *error)
{
	if (!text[strspn(text, LETTERS DIGITS "-")] &&
	    text_copy(parsed->connector, sizeof(parsed->connector), text))
		return true;
	return error_set(error, ERROR_BAD_VALUE,
			 "\"%.64s\" is not a connector; use auto or a name such as HDMI-A-1", text);
}

/* Reads 1 to 65535, the range of a DRM mode's fields. */
static bool take_size(const char **text, unsigned *size)
{
	for (*size = 0; **text >= '0' && **text <= '9' && *size <= UINT16_MAX; (*text)++)
		*size = *size * 10 + (unsigned)(**text - '0');
	return *size >= 1 && *size <= UINT16_MAX;
}

static bool take_refresh(const char *text, unsigned *millihertz)
{
	double hertz;
	if (*text != '@' || !text_to_number(text + 1, &hertz) || hertz < 1 || hertz > 1000)
		return false;
	*millihertz = (unsigned)(hertz * 1000 + 0.5);
	return true;
}

static bool parse_mode(const char *text, struct parsed_choice *parsed, struct error *error)
{
	const char *at = text;
	if (take_size(&at, &parsed->width) && (*at == 'x' || *at == 'X')) {
		at++;
		if (take_size(&at, &parsed->height) &&
		    (!*at || take_refresh(at, &parsed->refresh_millihertz)))
			return true;
	}
	return error_set(error, ERROR_BAD_VALUE,
			 "\"%.64s\" is not a mode; use auto, 1280x720 or 1920x1080@60", text);
}

bool display_choice_parse(const struct display_choice *choice, struct parsed_choice *parsed,
			  struct error *error)
{
	*parsed = (struct parsed_choice){ 0 };
	if (!choice)
		return true;
	return (is_auto(choice->card) || parse_card(choice->card, parsed, error)) &&
	       (is_auto(choice->connector) || parse_connector(choice->connector, parsed, error)) &&
	       (is_auto(choice->mode) || parse_mode(choice->mode, parsed, error));
}

bool display_choice_check(const struct display_choice *choice, struct error *error)
{
	struct parsed_choice parsed;
	return display_choice_parse(choice, &parsed, error);
}
