/* The real rampctl, against the real protocol on a socket that the test serves. */
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/config.h"
#include "base/text.h"
#include "tests/control/fixture.h"

#define ARGUMENTS(...) ((char *[]){ RAMPCTL, __VA_ARGS__, NULL })
/* Each returns the exit status. Only the first has its request served. */
#define served(...) run_served(ARGUMENTS(__VA_ARGS__))
#define alone(...) finish(spawn(ARGUMENTS(__VA_ARGS__)))

static char out[16384], err[4096];
static int output_pipe;

static pid_t spawn(char **arguments)
{
	int ends[2];
	assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
	posix_spawn_file_actions_t actions;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "err",
					 O_WRONLY | O_CREAT | O_TRUNC, 0600);
	pid_t child;
	assert_int_equal(posix_spawn(&child, RAMPCTL, &actions, NULL, arguments, environ), 0);
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	output_pipe = ends[0];
	return child;
}

/* Up to and with the byte `last`, or to the end. */
static void read_until(int fd, char last, char *text, size_t size)
{
	memset(text, 0, size);
	for (size_t used = 0; used + 1 < size && read(fd, text + used, 1) == 1; used++)
		if (text[used] == last)
			break;
}

static const char *contents(const char *path, char *text, size_t size)
{
	int fd = open(path, O_RDONLY);
	read_until(fd, '\0', text, size);
	close(fd);
	return text;
}

static int finish(pid_t child)
{
	read_until(output_pipe, '\0', out, sizeof out);
	close(output_pipe);
	int status;
	assert_int_equal(waitpid(child, &status, 0), child);
	contents("err", err, sizeof err);
	assert_true(WIFEXITED(status));
	return WEXITSTATUS(status);
}

static int listen_anew(void)
{
	struct sockaddr_un address = { AF_UNIX, "socket" };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	unlink(address.sun_path);
	assert_int_equal(bind(fd, (struct sockaddr *)&address, sizeof address), 0);
	assert_int_equal(listen(fd, 1), 0);
	return fd;
}

static void send_text(int fd, const char *text)
{
	assert_true(file_write_all(fd, text, strlen(text)));
}

/* Answers one request, with `reply` if it is given, and returns the connection. */
static int serve(int listener, const char *reply)
{
	int fd = accept(listener, NULL, NULL);
	close(listener);
	char line[8192];
	read_until(fd, '\n', line, sizeof line);
	send_text(fd, reply ? reply : ask(text_trim(line)));
	return fd;
}

static int run_served(char **arguments)
{
	int listener = listen_anew();
	pid_t child = spawn(arguments);
	close(serve(listener, NULL));
	return finish(child);
}

static void wrong_usage_needs_no_daemon(void **state UNUSED)
{
	static const struct {
		char *first, *second, *part;
	} cases[] = {
		{ NULL, NULL, "command is missing" },	   { "stauts", NULL, "'status'?" },
		{ "status", "--jsno", "'--json'?" },	   { "set", "spin", "usage: set" },
		{ "screenshot", NULL, "screenshot FILE" }, { "list", "ramp", "'ramps'?" },
		{ "status", "--socket", "needs a value" }, { "--timeout=x", "get", "seconds" },
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		assert_int_equal(alone(cases[i].first, cases[i].second), 2);
		assert_contains(err, cases[i].part);
		assert_string_equal(out, "");
	}
	assert_int_equal(alone("--bad", "--json"), 2);
	assert_contains(out, "{\"ok\":false,\"error\":{\"code\":\"usage\"");
}

static void help_needs_no_daemon(void **state UNUSED)
{
	assert_int_equal(alone("--help"), 0);
	assert_contains(out, "screenshot FILE");
	assert_int_equal(alone("set", "-h"), 0);
	assert_contains(out, "set KEY VALUE");
	assert_int_equal(alone("help", "rotate"), 0);
	assert_contains(out, "0, 90, 180 or 270");
	assert_int_equal(alone("--version"), 0);
	assert_string_equal(out, "rampctl " RAMPD_VERSION "\n");
}

static void says_what_to_do_about_the_daemon(void **state UNUSED)
{
	assert_int_equal(alone("status", "--socket=elsewhere"), 1);
	assert_contains(err, "elsewhere; start it with");
	int listener = listen_anew();
	/* Enough times to fill the queue of connections as well. */
	for (int i = 0; i < 4; i++) {
		assert_int_equal(alone("--timeout", "0.02", "--json", "status"), 1);
		assert_contains(out, "\"code\":\"timeout\"");
	}
	close(listener);
	assert_int_equal(alone("status"), 1);
	assert_contains(err, "not running");
	listener = listen_anew();
	pid_t child = spawn(ARGUMENTS("status"));
	close(serve(listener, "220 ready\n"));
	assert_int_equal(finish(child), 1);
	assert_contains(err, "does not speak");
}

static void says_which_group_to_join(void **state UNUSED)
{
	if (geteuid() == 0)
		skip();
	close(listen_anew());
	assert_int_equal(chmod("socket", 0), 0);
	assert_int_equal(alone("status"), 1);
	assert_contains(err, "usermod -aG rampd");
}

static void prints_for_people_or_programs(void **state UNUSED)
{
	fixture.warnings = "careful\n";
	assert_int_equal(served("set", "light", "-1,0,1", "spin", "-5", "ramp", "two"), 0);
	assert_string_equal(out, "ramp = two\nlight = -1,0,1\nspin = -5\n");
	assert_string_equal(err, "rampctl: warning: careful\n");
	assert_int_equal(served("get", "light"), 0);
	assert_string_equal(out, "-1,0,1\n");
	assert_int_equal(served("get"), 0);
	assert_contains(out, "(socket)\n");
	assert_int_equal(served("list", "ramps"), 0);
	assert_string_equal(out, "  one\n* two\n  three\n");
	assert_int_equal(served("get", "spin", "--json"), 0);
	assert_string_equal(out, ask("get spin"));
	assert_int_equal(served("set", "--", "clip", "--json"), 0);
	assert_setting("clip", "--json (socket)");
	assert_int_equal(served("ramp", "missing"), 1);
	assert_string_equal(err, "rampctl: there is no such ramp\n");
}

static void status_is_safe_on_a_terminal(void **state UNUSED)
{
	assert_int_equal(served("status"), 0);
	assert_string_equal(out, "model   a\\x1b[2J\\xc2\\x9b\nframes\n  rate   59.94\n  later\n"
				 "    depth  2\nproblems\n  no_display: unplugged\n");
	assert_int_equal(served("--json", "status"), 0);
	assert_contains(out, "a\\u001B[2J\\u009b");
}

static void makes_paths_absolute(void **state UNUSED)
{
	char expected[PATH_MAX];
	write_text("my cat.obj", "");
	write_text("next", "");
	assert_int_equal(served("set", "clip", "next", "model", "my cat.obj"), 0);
	path_format(expected, NULL, "model = %s/my cat.obj\nclip = next\n", fixture.folder);
	assert_string_equal(out, expected);
	assert_int_equal(served("ramp", "./a.png"), 0);
	path_format(expected, NULL, "ramp = %s/a.png\n", fixture.folder);
	assert_string_equal(out, expected);
	assert_int_equal(served("ramp", "next"), 0);
	assert_string_equal(out, "ramp = a.png+1\n");
}

static void writes_screenshots(void **state UNUSED)
{
	char png[64];
	for (int i = 0; i < 2; i++) {
		assert_int_equal(served("screenshot", "caf\xe9.png", "--json"), 0);
		assert_string_equal(contents("caf\xe9.png", png, sizeof png), FIXTURE_PNG);
		assert_contains(out, "\"format\":\"png\"}");
	}
	assert_int_equal(served("--json", "screenshot", "-"), 0);
	assert_string_equal(out, FIXTURE_PNG);
	assert_int_equal(served("screenshot", "no/folder.png"), 1);
	assert_contains(err, "cannot write no/folder.png");
}

static void streams_events_as_they_come(void **state UNUSED)
{
	int listener = listen_anew();
	pid_t child = spawn(ARGUMENTS("subscribe"));
	int fd = serve(listener, NULL);
	send_text(fd, "{\"event\":\"change\",\"key\":\"spin\",\"value\":2,\"source\":\"socket\"}\n"
		      "{\"event\":\"display\",\"lit\":false}\n");
	read_until(output_pipe, '\n', out, sizeof out);
	assert_string_equal(out, "change: spin = 2 (socket)\n");
	close(fd);
	assert_int_equal(finish(child), 1);
	assert_string_equal(out, "display: lit=no\n");
	assert_contains(err, "closed the connection");
}

int main(void)
{
	setenv("RAMPD_SOCKET", "socket", true);
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(wrong_usage_needs_no_daemon),
		FIXTURE_TEST(help_needs_no_daemon),
		FIXTURE_TEST(says_what_to_do_about_the_daemon),
		FIXTURE_TEST(says_which_group_to_join),
		FIXTURE_TEST(prints_for_people_or_programs),
		FIXTURE_TEST(status_is_safe_on_a_terminal),
		FIXTURE_TEST(makes_paths_absolute),
		FIXTURE_TEST(writes_screenshots),
		FIXTURE_TEST(streams_events_as_they_come),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
