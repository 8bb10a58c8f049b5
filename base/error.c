#include "base/error.h"

#include <errno.h>
#include <string.h>

#include "base/text.h"

static const char *const code_names[] = {
#define X(id, name) [id] = (name),
	ERROR_CODES(X)
#undef X
};

bool error_set(struct error *error, enum error_code code, const char *format, ...)
{
	if (!error)
		return false;
	char text[4 * ERROR_MESSAGE_SIZE];
	TEXT_FORMAT(text, format);
	/* The cause and the remedy come last, so a long name loses its middle and they stay. */
	size_t length = strlen(text), half = ERROR_MESSAGE_SIZE / 2 - 16;
	if (length >= ERROR_MESSAGE_SIZE) {
		memset(text + half, '.', 3);
		memmove(text + half + 3, text + length - half, half + 1);
	}
	error->code = code;
	text_make_printable(error->message, sizeof error->message, text);
	return false;
}

static enum error_code code_from_errno(int number)
{
	switch (number) {
	case ENOENT:
	case ENOTDIR:
		return ERROR_NOT_FOUND;
	case EACCES:
	case EPERM:
		return ERROR_PERMISSION;
	case ENOMEM:
		return ERROR_NO_MEMORY;
	default:
		return ERROR_IO;
	}
}

bool error_set_errno(struct error *error, int number, const char *format, ...)
{
	char text[ERROR_MESSAGE_SIZE];
	TEXT_FORMAT(text, format);
	return error_set(error, code_from_errno(number), "%s: %s", text, strerror(number));
}

bool error_prefix(struct error *error, const char *format, ...)
{
	if (!error)
		return false;
	char text[ERROR_MESSAGE_SIZE];
	TEXT_FORMAT(text, format);
	return error_set(error, error->code, "%s: %s", text, error->message);
}

bool error_stopping(struct error *error)
{
	return error_set(error, ERROR_CANCELLED, "rampd is stopping; try again once it is back");
}

bool error_no_memory(struct error *error)
{
	return error_set(error, ERROR_NO_MEMORY,
			 "out of memory; use a smaller file, or free some memory");
}

const char *error_code_name(enum error_code code)
{
	return code_names[code];
}

enum error_code error_code_from_name(const char *name)
{
	for (size_t i = 0; i < LENGTH(code_names); i++)
		if (strcmp(name, code_names[i]) == 0)
			return (enum error_code)i;
	return ERROR_NONE;
}
