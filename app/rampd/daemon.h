/* The running daemon: every part, wired to one event loop. */
#pragma once

#include "app/rampd/options.h"
#include "control/protocol/server.h"
#include "control/store/saver.h"
#include "kiosk/crash_guard.h"
#include "kiosk/player.h"
#include "kiosk/power.h"
#include "kiosk/reloader.h"
#include "kiosk/visitor.h"
#include "kiosk/watchdog.h"
#include "stage/changes.h"
#include "stage/frames/frame_stats.h"
#include "stage/frames/scaling.h"
#include "stage/frames/screenshots.h"
#include "stage/library/library_service.h"

struct daemon {
	sd_event *loop;
	struct store *store;
	struct importer *importer;
	struct control *control;
	struct server *server;
	struct display *display;
	/* Answers changes from the loop while no display is lit. */
	sd_event_source *release;
	struct stage stage;
	struct changes changes;
	struct screenshots screenshots;
	struct saver saver;
	struct library_service *library;
	struct power power;
	struct player player;
	struct reloader reloader;
	struct crash_guard guard;
	struct watchdog watchdog;
	struct frame_stats frames;
	struct scaling scaling;
	struct visitor visitor;
	/* Why the configuration file was passed over, or ERROR_NONE. */
	struct error config_problem;
	uint64_t start_usec;
};

/* Runs until SIGTERM or SIGINT. The store holds the configuration and the command line. */
bool daemon_run(const struct options *options, struct store *store,
		const struct error *config_problem, struct error *error);
