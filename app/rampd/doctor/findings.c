#include "app/rampd/doctor/findings.h"

#include <string.h>

#include "base/text.h"

#define LINE_SIZE (2 * ERROR_MESSAGE_SIZE)

static void print(const struct findings *findings, const char *topic, const char *line)
{
	char printable[LINE_SIZE];
	text_make_printable(printable, sizeof printable, line);
	(void)fprintf(findings->out, "%-9s %s\n", topic, printable);
	(void)fflush(findings->out);
}

void findings_note(struct findings *findings, const char *topic, const char *format, ...)
{
	char line[LINE_SIZE];
	TEXT_FORMAT(line, format);
	print(findings, topic, line);
}

void findings_fault(struct findings *findings, const char *format, ...)
{
	char line[LINE_SIZE];
	TEXT_FORMAT(line, format);
	if (findings->told.size && strstr(findings->told.data, line))
		return;
	buffer_printf(&findings->told, "%s\n", line);
	findings->faults++;
	print(findings, "FAULT", line);
}

void findings_finish(struct findings *findings)
{
	buffer_finish(&findings->told);
}
