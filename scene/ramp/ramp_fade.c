#include "scene/ramp/ramp_fade.h"

#include <string.h>

static void end_fade(struct ramp_fade *fade)
{
	fade->shown = fade->to;
	fade->duration_usec = 0;
	fade->version++;
}

void ramp_fade_start(struct ramp_fade *fade, const struct ramp *ramp, enum ramp_mapping mapping,
		     uint64_t now_usec, uint64_t duration_usec)
{
	struct ramp_table table;
	ramp_bake(ramp, mapping, &table);
	bool is_first = fade->version == 0;
	bool cuts_fade_short = duration_usec == 0 && fade->duration_usec > 0;
	if (!is_first && !cuts_fade_short && memcmp(&table, &fade->to, sizeof table) == 0)
		return;
	fade->from = fade->shown;
	fade->to = table;
	fade->start_usec = now_usec;
	fade->duration_usec = duration_usec;
	if (is_first || duration_usec == 0)
		end_fade(fade);
}

void ramp_fade_advance(struct ramp_fade *fade, uint64_t now_usec)
{
	if (fade->duration_usec == 0 || now_usec <= fade->start_usec)
		return;
	uint64_t elapsed = now_usec - fade->start_usec;
	if (elapsed >= fade->duration_usec) {
		end_fade(fade);
		return;
	}
	ramp_table_mix(&fade->from, &fade->to, (uint32_t)(elapsed * 65536 / fade->duration_usec),
		       &fade->shown);
	fade->version++;
}
