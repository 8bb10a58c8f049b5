#include "scene/visit.h"

#include <cglm/cglm.h>

#include "base/clock.h"
#include "scene/camera_pose.h"

#define RETURN_SECONDS 1.5f
/* In degrees a second. */
#define FASTEST_THROW 720.0f

static const float motion_seconds[] = {
	/* It counts as moving for this long, so that a drag is not drawn as a row of stills. */
	[VISIT_DRAG] = 0.2f,
	[VISIT_STEP] = 0.3f,
	[VISIT_THROW] = 0.9f,
};

static struct view_offset offset_at(const struct visit *visit, uint64_t time_usec)
{
	if (!visit->length_usec || time_usec >= visit->start_usec + visit->length_usec)
		return visit->to;
	uint64_t elapsed = MAX(time_usec, visit->start_usec) - visit->start_usec;
	float share = (float)elapsed / (float)visit->length_usec;
	float eased = visit->holds_turntable ? glm_ease_cubic_out(share) : glm_smooth(share);
	float yaw_eased = visit->yaw_is_run_up ? glm_ease_quad_out(share) : eased;
	return (struct view_offset){ glm_lerp(visit->from.yaw, visit->to.yaw, yaw_eased),
				     glm_lerp(visit->from.pitch, visit->to.pitch, eased),
				     glm_lerp(visit->from.zoom, visit->to.zoom, eased) };
}

/* A frame is drawn ahead of its time, and nothing may jump back from what it showed. */
static uint64_t latest_time(const struct scene *scene, uint64_t now_usec)
{
	return MAX(now_usec, scene->time_usec);
}

static void hold_turntable(struct scene *scene, uint64_t now_usec)
{
	struct phase *turntable = &scene->motions[MOTION_SPIN];
	struct view_offset offset = offset_at(&scene->visit, now_usec);
	offset.yaw += 360 * phase_at(turntable, now_usec);
	*turntable = (struct phase){ 0 };
	scene->visit = (struct visit){ .offset = offset, .holds_turntable = true, .to = offset };
}

/* A cubic ease-out sets off at three times its mean speed. */
static struct view_offset reach_of_throw(struct view_offset speed)
{
	float seconds = motion_seconds[VISIT_THROW] / 3;
	seconds *= FASTEST_THROW / fmaxf(hypotf(speed.yaw, speed.pitch), FASTEST_THROW);
	return (struct view_offset){ speed.yaw * seconds, speed.pitch * seconds, 0 };
}

static struct view_offset add_within_limits(struct view_offset start, struct view_offset by,
					    const struct scene *scene)
{
	float pitch = camera_pose_with(scene, (struct view_offset){ 0 }).pitch;
	return (struct view_offset){
		start.yaw + by.yaw,
		glm_clamp(start.pitch + by.pitch, fminf(-VISIT_STEEPEST - pitch, 0),
			  fmaxf(VISIT_STEEPEST - pitch, 0)),
		glm_clamp(start.zoom + by.zoom, VISIT_LEAST_ZOOM, VISIT_MOST_ZOOM),
	};
}

void visit_move(struct scene *scene, enum visit_motion motion, struct view_offset by,
		uint64_t now_usec)
{
	struct visit *visit = &scene->visit;
	now_usec = latest_time(scene, now_usec);
	if (!visit->holds_turntable)
		hold_turntable(scene, now_usec);
	struct view_offset here = offset_at(visit, now_usec);
	visit->to = add_within_limits(motion == VISIT_STEP ? visit->to : here,
				      motion == VISIT_THROW ? reach_of_throw(by) : by, scene);
	visit->from = motion == VISIT_DRAG ? visit->to : here;
	/* Whole turns would only use up the float's precision. */
	float turns = 360 * roundf(visit->from.yaw / 360);
	visit->from.yaw -= turns;
	visit->to.yaw -= turns;
	visit->start_usec = now_usec;
	visit->length_usec = (uint64_t)(motion_seconds[motion] * USEC_PER_SEC);
}

void visit_catch(struct scene *scene, uint64_t now_usec)
{
	if (scene->visit.holds_turntable)
		visit_move(scene, VISIT_DRAG, (struct view_offset){ 0 }, now_usec);
}

void visit_end(struct scene *scene, uint64_t now_usec)
{
	struct visit *visit = &scene->visit;
	if (!visit->holds_turntable)
		return;
	now_usec = latest_time(scene, now_usec);
	struct view_offset here = offset_at(visit, now_usec);
	here.yaw = remainderf(here.yaw, 360);
	/* It starts at full speed but this far behind, and the yaw gives up the difference. */
	float run_up = (float)scene->settings.spin * RETURN_SECONDS / 2;
	struct phase *turntable = &scene->motions[MOTION_SPIN];
	turntable->nanodegrees = llround(remainderf(here.yaw - run_up, 360) * 1e9);
	phase_set_speed(turntable, scene->settings.spin, now_usec);
	bool spins = turntable->millidegrees_per_second != 0;
	if (spins)
		here.yaw = run_up;
	else
		*turntable = (struct phase){ 0 };
	*visit = (struct visit){ .offset = here,
				 .yaw_is_run_up = spins,
				 .from = here,
				 .start_usec = now_usec,
				 .length_usec = (uint64_t)(RETURN_SECONDS * USEC_PER_SEC) };
}

void visit_advance(struct visit *visit, uint64_t time_usec)
{
	visit->offset = offset_at(visit, time_usec);
	if (time_usec >= visit->start_usec + visit->length_usec)
		visit->length_usec = 0;
}
