/*
 * The virtual terminal that rampd runs on, if its standard input is one. Holding it keeps keys from
 * any shell, and lets rampd hand the screen over when another terminal comes to the front.
 *
 * It stays in text mode with its keyboard on. The kernel shows no console while there is a DRM
 * master, so nothing more is needed, Ctrl+Alt+F2 still works, and a crash leaves nothing stuck.
 */
#pragma once

#include <systemd/sd-event.h>
#include <termios.h>

#include "base/error.h"

struct kms_vt_listener {
	void *data;
	/* Give the card up before returning. */
	void (*leaving)(void *data);
	/* Another terminal may be in front now. */
	void (*switched)(void *data);
};

/* All zero with no terminal, and when finished. */
struct kms_vt {
	unsigned number;
	struct kms_vt_listener listener;
	struct termios saved;
	sd_event_source *release, *acquire;
};

/* Blocks two signals, so call it before starting a thread that does not block them. */
void kms_vt_init(struct kms_vt *vt, sd_event *loop, const struct kms_vt_listener *listener);
/* Throws away what was typed. */
void kms_vt_finish(struct kms_vt *vt);
/* True with no terminal. Otherwise fails with ERROR_BUSY while another has the screen. */
bool kms_vt_is_in_front(const struct kms_vt *vt, struct error *error);
