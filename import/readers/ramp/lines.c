#include "import/readers/ramp/lines.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

char *lines_next(struct lines *lines, bool (*is_comment)(const char *line))
{
	while (lines->rest && *lines->rest) {
		char *line = text_trim(strsep(&lines->rest, "\n"));
		lines->number++;
		if (*line && !is_comment(line))
			return line;
	}
	return NULL;
}

bool text_begins_with_words(const char *text, const char *words)
{
	for (; *words; words++) {
		text += strspn(text, " \t\n");
		if (*words == ' ')
			continue;
		if (tolower((uint8_t)*text) != tolower((uint8_t)*words))
			return false;
		text++;
	}
	return true;
}
