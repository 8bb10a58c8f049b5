/* Runs the board on the program's own loop, so it needs no thread and no lock. */
#include <fcntl.h>
#include <stdio.h>

#include "tests/fake-drm/live/live.h"

static int remote_fd;
static sd_event_source *requests, *refresh;

static int on_request(sd_event_source *source, int fd, UNUSED uint32_t events, UNUSED void *data)
{
	fake_complete_due_flips();
	/* With its test gone, nothing else would stop the program. */
	if (remote_serve(fd) == REMOTE_CLOSED)
		return sd_event_exit(sd_event_source_get_event(source), 0);
	return 0;
}

/* It only wakes the loop, which then calls before_waiting. */
static int on_refresh(UNUSED sd_event_source *source, UNUSED uint64_t usec, UNUSED void *data)
{
	return 0;
}

static int before_waiting(UNUSED sd_event_source *source, UNUSED void *data)
{
	int result = sd_event_source_set_time(refresh, fake_complete_due_flips());
	return result < 0 ? result : sd_event_source_set_enabled(refresh, SD_EVENT_ONESHOT);
}

int fake_loop_attach(sd_event *event)
{
	if (sd_event_add_time(event, &refresh, CLOCK_MONOTONIC, UINT64_MAX, 1, on_refresh, NULL) <
		    0 ||
	    sd_event_add_io(event, &requests, remote_fd, EPOLLIN, on_request, NULL) < 0 ||
	    sd_event_source_set_priority(requests, SD_EVENT_PRIORITY_IMPORTANT) < 0 ||
	    sd_event_source_set_prepare(requests, before_waiting) < 0)
		abort();
	return 0;
}

void fake_loop_detach(void)
{
	requests = sd_event_source_disable_unref(requests);
	refresh = sd_event_source_disable_unref(refresh);
}

__attribute__((constructor)) static void switch_on(void)
{
	static const struct fake_board board = {
		.cards[0] = { .connectors[0] = { .type = DRM_MODE_CONNECTOR_HDMIA,
						 .modes[0] = { 160, 120, 60, true } },
			      .planes_scale = true },
		.front_terminal = 1,
	};
	const char *descriptor = getenv("RAMPD_FAKE_BOARD");
	remote_fd = descriptor ? (int)strtol(descriptor, NULL, 10) : -1;
	if (fcntl(remote_fd, F_SETFD, FD_CLOEXEC) != 0) {
		fputs("RAMPD_FAKE_BOARD names no socket; see tests/daemon/board.py\n", stderr);
		_Exit(EXIT_FAILURE);
	}
	fake_driver = &llvmpipe_driver;
	fake_board_init(&board);
	while (remote_serve(remote_fd) == REMOTE_SERVED)
		continue;
}

/* Tells the test what the program left behind. */
__attribute__((destructor)) static void switch_off(void)
{
	remote_send_state(remote_fd);
	fake_board_finish();
}
