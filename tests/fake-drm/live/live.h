/*
 * The fake board under a whole program, with the real clock and real pixels. It sets itself up
 * before main, and a test drives it through the socket whose descriptor is in RAMPD_FAKE_BOARD.
 */
#pragma once

#include "tests/fake-drm/gpu.h"

/* llvmpipe.c */
extern const struct fake_driver llvmpipe_driver;
/* GL_RENDERER from the next context on. An empty name leaves Mesa's own. */
void llvmpipe_rename(const char *renderer);

/* remote.c */
enum remote_result {
	REMOTE_SERVED,
	REMOTE_BOOT,
	REMOTE_CLOSED,
};

/* Waits for one request, and answers it. */
enum remote_result remote_serve(int fd);
void remote_send_state(int fd);
