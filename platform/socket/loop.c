#include "platform/socket/loop.h"

#include "base/clock.h"
#include "base/macros.h"

/* A slice ends at whichever comes first. */
#define SLICE_EVENTS 16
#define SLICE_USEC 500
/* Work that a slow frame kept waiting gets this part of the wait, so that it keeps its share. */
#define WAIT_DIVISOR 24
#define LONGEST_SLICE_USEC 4000

bool socket_loop_slice_is_over(const struct socket_loop *loop)
{
	return clock_now_usec() >= loop->end_usec;
}

static int run_slice(struct socket_loop *loop)
{
	uint64_t now = clock_now_usec(), waited = loop->paused_usec ? now - loop->paused_usec : 0;
	loop->end_usec = now + MIN(MAX(waited / WAIT_DIVISOR, SLICE_USEC), LONGEST_SLICE_USEC);
	loop->paused_usec = 0;
	for (int events = 0; events < SLICE_EVENTS; events++) {
		if (sd_event_run(loop->inner, 0) <= 0) {
			sd_event_source_set_enabled(loop->again, SD_EVENT_OFF);
			sd_event_source_set_enabled(loop->ready, SD_EVENT_ON);
			return 0;
		}
		if (socket_loop_slice_is_over(loop))
			break;
	}
	loop->paused_usec = clock_now_usec();
	socket_loop_wake(loop);
	return 0;
}

static int on_ready(sd_event_source *source UNUSED, int fd UNUSED, uint32_t events UNUSED,
		    void *data)
{
	return run_slice(data);
}

static int on_again(sd_event_source *source UNUSED, uint64_t usec UNUSED, void *data)
{
	return run_slice(data);
}

int socket_loop_init(struct socket_loop *loop, sd_event *outer)
{
	*loop = (struct socket_loop){ 0 };
	int result = sd_event_new(&loop->inner);
	if (result >= 0)
		result = sd_event_add_io(outer, &loop->ready, sd_event_get_fd(loop->inner), EPOLLIN,
					 on_ready, loop);
	if (result >= 0)
		result = sd_event_add_time(outer, &loop->again, CLOCK_MONOTONIC, 0, 1, on_again,
					   loop);
	return result;
}

void socket_loop_finish(struct socket_loop *loop)
{
	sd_event_source_disable_unref(loop->ready);
	sd_event_source_disable_unref(loop->again);
	sd_event_unref(loop->inner);
	*loop = (struct socket_loop){ 0 };
}

void socket_loop_wake(struct socket_loop *loop)
{
	sd_event_source_set_enabled(loop->ready, SD_EVENT_OFF);
	sd_event_source_set_enabled(loop->again, SD_EVENT_ONESHOT);
}
