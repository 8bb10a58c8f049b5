/* A store and the commands in a folder of their own, with a host that the test answers for. */
#pragma once

#include "base/file.h"
#include "control/commands/commands.h"
#include "control/store/saved.h"
#include "tests/support/unit.h"

#define FIXTURE_TEST(test) cmocka_unit_test_setup_teardown(test, fixture_init, fixture_finish)
/* What the host's screenshot decodes to. */
#define FIXTURE_PNG "\x89PNG\r\n\x1a\n\xff\xfe"

struct peer {
	struct session *session;
	struct buffer received;
	unsigned resumes;
};

extern struct fixture {
	/* Also the working directory. */
	char folder[PATH_MAX];
	struct store *store;
	struct sessions sessions;
	struct peer peer;
	/* The host refuses the ramp "missing". While it loads, it holds the edit unapplied. */
	bool is_loading;
	struct edit edit;
	const char *warnings;
	struct request *held;
	bool held_screenshot;
	unsigned saves;
} fixture;

int fixture_init(void **state);
int fixture_finish(void **state);
void write_text(const char *path, const char *text);

void peer_init(struct peer *peer);
void peer_finish(struct peer *peer);
/* Has the host apply the edit that it holds, for this request. */
void fixture_apply(struct request *request);
/* Has the host answer what it holds. */
void fixture_show_frame(void);
/* All that the fixture's peer receives for a line, once a frame has been shown. */
const char *ask(const char *line);

bool load_config(struct store *store, const char *path, struct error *error);
/* Starts afresh on this configuration and the file saved.ini. Returns what loading that did. */
bool fixture_start(const char *config);
/* Saves first. */
bool fixture_restart(const char *config);
/* "VALUE (SOURCE)", valid until the next call. */
const char *described(const char *key);
#define assert_setting(key, expected) assert_string_equal(described(key), expected)
