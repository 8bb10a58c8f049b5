/* The status in Prometheus's text format. */
#include "app/rampctl/commands.h"

#include <stdio.h>
#include <string.h>

#include "app/rampctl/client.h"
#include "base/macros.h"
#include "base/text.h"

#define MILLI 0.001

/* A name that ends in _total is a counter's. */
static const struct metric {
	const char *name, *object, *key, *help;
	/* From the status's unit to the metric's; 0 for none. */
	double scale;
} metrics[] = {
	{ "uptime_seconds", NULL, "uptime_seconds", "Time since the daemon started", 0 },
	{ "clients", NULL, "clients", "Connections to the socket", 0 },
	{ "power_on", "power", "on", "Whether the screen is meant to be on", 0 },
	{ "display_width_pixels", "display", "width", "The screen's width", 0 },
	{ "display_height_pixels", "display", "height", "The screen's height", 0 },
	{ "display_refresh_hertz", "display", "refresh_hz", "The screen's refresh rate", 0 },
	{ "frames_total", "frames", "shown", "Frames shown", 0 },
	{ "missed_flips_total", "frames", "missed_flips", "Refreshes that a frame was late by", 0 },
	{ "frames_per_second", "frames", "fps", "The recent frame rate", 0 },
	{ "frame_draws", "frames", "draws", "Draw calls in the last frame", 0 },
	{ "frame_triangles", "frames", "triangles", "Triangles in the last frame", 0 },
	{ "texture_bytes", "gpu", "texture_bytes", "GPU memory in textures", 0 },
	{ "shaders_compiled_total", "gpu", "shaders_compiled", "Shaders compiled", 0 },
	{ "loads", "scene", "loading", "Loads under way", 0 },
	{ "playlist_entry", "playlist", "entry", "The entry on show, from 1", 0 },
	{ "playlist_entries", "playlist", "entries", "Entries in the playlist", 0 },
	{ "resident_memory_bytes", "process", "rss_bytes", "Resident memory", 0 },
	{ "open_fds", "process", "descriptors", "Open file descriptors", 0 },
	{ "settings_writes_total", "process", "settings_writes", "Writes of the saved settings",
	  0 },
	{ "frame_time_seconds", "frames", "frame_time_ms", "Recent time between frames", MILLI },
	{ "frame_cpu_seconds", "frames", "cpu_time_ms", "Recent CPU time of a frame", MILLI },
};

static void print_head(const char *name, const char *help)
{
	printf("# HELP rampd_%s %s.\n# TYPE rampd_%s %s\n", name, help, name,
	       text_ends_with(name, "_total") ? "counter" : "gauge");
}

static void print_label(const char *before, const char *name, const char *value)
{
	char printable[8 * KIB];
	text_make_printable(printable, sizeof printable, value);
	printf("%s%s=\"", before, name);
	for (const char *at = printable; *at; at++) {
		if (*at == '"' || *at == '\\')
			putchar('\\');
		putchar(*at);
	}
	putchar('"');
}

static void print_value(const struct metric *metric, const json_t *value)
{
	double number = json_is_true(value) ? 1 : json_number_value(value);
	printf(" %.15g\n", metric->scale > 0 ? number * metric->scale : number);
}

/* An object holds percentiles, under keys such as p95. */
static void print_metric(const struct metric *metric, const json_t *status)
{
	const json_t *object = metric->object ? json_object_get(status, metric->object) : status;
	json_t *value = json_object_get(object, metric->key), *part;
	if (!value)
		return;
	print_head(metric->name, metric->help);
	const char *key;
	json_object_foreach(value, key, part) {
		printf("rampd_%s", metric->name);
		print_label("{", "percentile", key + (key[0] == 'p'));
		putchar('}');
		print_value(metric, part);
	}
	if (!json_is_object(value)) {
		printf("rampd_%s", metric->name);
		print_value(metric, value);
	}
}

void metrics_print(const json_t *status)
{
	print_head("up", "Whether the daemon answered");
	printf("rampd_up %d\n", status != NULL);
	if (!status)
		return;
	static const char *const keys[] = { "version", "model", "look", "ramp" };
	print_head("info", "What is shown, and by what");
	print_label("rampd_info{", "renderer",
		    member_text(json_object_get(status, "gpu"), "renderer"));
	for (size_t i = 0; i < LENGTH(keys); i++)
		print_label(",", keys[i], member_text(status, keys[i]));
	puts("} 1");
	static const char *const states[] = { "lit", "off", "waiting" };
	const char *state = member_text(json_object_get(status, "display"), "state");
	print_head("display_state", "1 for the state that the display is in");
	for (size_t i = 0; i < LENGTH(states); i++)
		printf("rampd_display_state{state=\"%s\"} %d\n", states[i],
		       strcmp(state, states[i]) == 0);
	print_head("problems", "Problems that 'rampctl status' lists");
	printf("rampd_problems %zu\n", json_array_size(json_object_get(status, "problems")));
	for (size_t i = 0; i < LENGTH(metrics); i++)
		print_metric(&metrics[i], status);
}
