#include "base/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#include "base/text.h"

/* Every program of a desktop session inherits the variable, so check that it names our stream. */
static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	if (!stream || fstat(STDERR_FILENO, &status) != 0)
		return false;
	char ours[48];
	snprintf(ours, sizeof ours, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
	return strcmp(stream, ours) == 0;
}

PRINTF_LIKE(3, 0)
static void write_line(int priority, const char *label, const char *format, va_list arguments)
{
	int saved_errno = errno;
	char text[2048], printable[2048];
	vsnprintf(text, sizeof text, format, arguments);
	text_make_printable(printable, sizeof printable, text);
	if (stderr_is_journal())
		fprintf(stderr, "<%d>%s\n", priority, printable);
	else
		fprintf(stderr, "%s: %s%s\n", program_invocation_short_name, label, printable);
	errno = saved_errno;
}

#define WRITE_LINE(priority, label, format)                                                        \
	do {                                                                                       \
		va_list arguments;                                                                 \
		va_start(arguments, format);                                                       \
		write_line(priority, label, format, arguments);                                    \
		va_end(arguments);                                                                 \
	} while (0)

void log_error(const char *format, ...)
{
	WRITE_LINE(LOG_ERR, "", format);
}

void log_warning(const char *format, ...)
{
	WRITE_LINE(LOG_WARNING, "warning: ", format);
}

void log_warnings(const char *lines)
{
	for (const char *end; lines && (end = strchr(lines, '\n')); lines = end + 1)
		log_warning("%.*s", (int)(end - lines), lines);
}

void log_info(const char *format, ...)
{
	WRITE_LINE(LOG_INFO, "", format);
}

void log_debug(const char *format, ...)
{
	if (getenv("RAMPD_DEBUG"))
		WRITE_LINE(LOG_DEBUG, "debug: ", format);
}
