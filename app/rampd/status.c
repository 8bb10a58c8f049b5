#include "app/rampd/status.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/config.h"
#include "control/protocol/wire.h"

json_t *status_of_display(const struct display *display)
{
	static const char *const states[] = {
		[DISPLAY_LIT] = "lit", [DISPLAY_WAITING] = "waiting", [DISPLAY_OFF] = "off"
	};
	const struct display_status *status = display_status(display);
	return json_pack("{ss ss ss* ss* si si sf}", "state", states[status->state], "backend",
			 status->backend, "card", status->card[0] ? status->card : NULL,
			 "connector", status->connector[0] ? status->connector : NULL, "width",
			 status->width, "height", status->height, "refresh_hz",
			 status->refresh_millihertz / 1000.0);
}

static json_t *describe_gpu(const struct renderer *renderer, const struct settings *settings,
			    const struct render_stats *stats)
{
	if (!renderer)
		return json_object();
	const struct gpu *gpu = renderer_gpu(renderer);
	struct profile profile = gpu_profile(gpu, settings);
	return json_pack(
		"{ss ss ss si si si si sI sI sI si}", "renderer", gpu->renderer, "version",
		gpu->version, "profile", profile.name, "triangle_budget", profile.triangles,
		"texture_size", profile.texture_size, "texture_units", profile.texture_units,
		"textures", stats->textures, "texture_bytes", (json_int_t)stats->texture_bytes,
		"texture_budget_bytes", (json_int_t)stats->texture_budget, "texture_binds",
		(json_int_t)stats->texture_binds, "shaders_compiled", stats->shaders_compiled);
}

static json_t *describe_samples(const struct samples *samples)
{
	return json_pack("{sf sf sf}", "p50", samples_percentile(samples, 50), "p95",
			 samples_percentile(samples, 95), "p99", samples_percentile(samples, 99));
}

static json_t *describe_frames(const struct frame_stats *frames, const struct render_stats *stats)
{
	return json_pack("{sI sf so so sI si si si si ss*}", "shown", (json_int_t)frames->shown,
			 "fps", round(frame_stats_rate(frames) * 10) / 10, "frame_time_ms",
			 describe_samples(&frames->interval), "cpu_time_ms",
			 describe_samples(&frames->cpu), "missed_flips", (json_int_t)frames->missed,
			 "draws", stats->draws, "triangles", stats->triangles, "width",
			 stats->drawn_width, "height", stats->drawn_height, "antialias",
			 stats->antialias);
}

static json_t *describe_scaling(const struct display *display, const struct render_stats *stats)
{
	const struct display_status *status = display_status(display);
	return json_pack("{ss si si}", "method", scaling_method(status, stats), "buffer_width",
			 status->buffer_width, "buffer_height", status->buffer_height);
}

static json_t *describe_scene(const struct daemon *daemon, const struct render_stats *stats)
{
	const struct scene *scene = &daemon->stage->scene;
	const struct model *model = scene->content.model;
	return json_pack("{sI sI sI sI sI sb si}", "triangles", (json_int_t)model->index_count / 3,
			 "vertices", (json_int_t)model->vertex_count, "materials",
			 (json_int_t)model->material_count, "parts", (json_int_t)model->part_count,
			 "per_pixel_parts", (json_int_t)stats->per_pixel_parts, "moving",
			 scene_is_moving(scene), "loading",
			 change_queue_loading(&daemon->engine.changes));
}

static json_int_t resident_bytes(void)
{
	char line[128] = "";
	FILE *file = fopen("/proc/self/statm", "re");
	const char *second = file && fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
	if (file)
		fclose(file);
	return second ? strtoll(second, NULL, 10) * sysconf(_SC_PAGESIZE) : 0;
}

static int count_descriptors(void)
{
	DIR *folder = opendir("/proc/self/fd");
	if (!folder)
		return 0;
	int count = -1; /* the folder's own */
	for (const struct dirent *entry; (entry = readdir(folder));)
		count += entry->d_name[0] != '.';
	closedir(folder);
	return count;
}

static void add_problem(json_t *problems, const struct error *error)
{
	if (error->code)
		json_array_append_new(problems, wire_error(error));
}

static json_t *list_problems(const struct daemon *daemon, const struct error *input)
{
	json_t *problems = json_array();
	add_problem(problems, &display_status(daemon->display)->problem);
	add_problem(problems, &daemon->config_problem);
	add_problem(problems, &daemon->saver.problem);
	add_problem(problems, input);
	add_problem(problems, &daemon->guard.problem);
	add_problem(problems, &daemon->engine.changes.problem);
	const char *number;
	json_t *fault;
	json_object_foreach(daemon->player.faults, number, fault)
		json_array_append(problems, fault);
	struct error other;
	if (!power_is_sound(&daemon->power, &other))
		add_problem(problems, &other);
	if (!catalog_is_whole(&daemon->library.catalog, &other))
		add_problem(problems, &other);
	for (enum slot_id slot = 0; slot < SLOT_COUNT; slot++)
		add_problem(problems, &daemon->stage->slots[slot].problem);
	return problems;
}

json_t *status_of_daemon(const struct daemon *daemon)
{
	const struct settings *settings = &daemon->stage->scene.settings;
	const struct renderer *renderer = daemon->stage->renderer;
	struct render_stats stats =
		renderer ? renderer_stats(renderer) : (struct render_stats){ 0 };
	json_t *process = json_pack("{si sI si si}", "pid", getpid(), "rss_bytes", resident_bytes(),
				    "descriptors", count_descriptors(), "settings_writes",
				    daemon->saver.writes);
	struct error input_problem;
	json_t *input = visitor_status(&daemon->visitor, &input_problem);
	/* clang-format off */
	return json_pack("{ss sI ss ss ss si so so so so so so so so so so}",
		"version", RAMPD_VERSION,
		"uptime_seconds", (json_int_t)((clock_now_usec() - daemon->start_usec) / USEC_PER_SEC),
		"model", settings->model,
		"ramp", settings->ramp,
		"look", settings->look,
		"clients", (int)socket_server_client_count(daemon->server),
		"display", status_of_display(daemon->display),
		"power", power_describe(&daemon->power),
		"playlist", player_describe(&daemon->player),
		"gpu", describe_gpu(renderer, settings, &stats),
		"frames", describe_frames(&daemon->frames, &stats),
		"scaling", describe_scaling(daemon->display, &stats),
		"scene", describe_scene(daemon, &stats),
		"input", input,
		"process", process,
		"problems", list_problems(daemon, &input_problem));
	/* clang-format on */
}
