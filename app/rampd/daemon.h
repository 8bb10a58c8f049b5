/* The running daemon: every part, wired to one event loop. */
#pragma once

#include "app/rampd/options.h"
#include "control/protocol/server.h"
#include "control/store/saver.h"
#include "kiosk/crash_guard.h"
#include "kiosk/player.h"
#include "kiosk/power.h"
#include "kiosk/visitor.h"
#include "kiosk/watchdog.h"
#include "stage/engine.h"
#include "stage/frames/frame_stats.h"
#include "stage/frames/scaling.h"
#include "stage/frames/screenshots.h"
#include "stage/library/library.h"

struct daemon {
	struct store *store;
	struct engine engine;
	/* The engine's. */
	struct stage *stage;
	struct display *display;

	struct sessions sessions;
	struct command_host commands;
	struct socket_server *server;
	struct saver saver;
	struct library library;

	struct frame_replies replies;
	struct screenshots screenshots;
	struct frame_stats frames;
	struct scaling scaling;

	struct power power;
	struct player player;
	struct visitor visitor;
	struct crash_guard guard;
	struct watchdog watchdog;

	/* Why the configuration file was passed over, or ERROR_NONE. */
	struct error config_problem;
	uint64_t start_usec;
};

/* Runs until SIGTERM or SIGINT. The store holds the configuration and the command line. */
bool daemon_run(const struct options *options, struct store *store,
		const struct error *config_problem, struct error *error);
