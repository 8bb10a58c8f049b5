#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "platform/socket/listener.h"
#include "tests/support/unit.h"

#define RACERS 8

static char folder[32];
static struct socket_listener listener, second;
static struct error error;

static int enter_folder(void **state UNUSED)
{
	snprintf(folder, sizeof(folder), "/tmp/rampd-test-XXXXXX");
	return mkdtemp(folder) ? chdir(folder) : -1;
}

/* Fails if anything was left behind. */
static int leave_folder(void **state UNUSED)
{
	return rmdir(folder);
}

static void leave_stale_socket(const char *path)
{
	assert_true(socket_listener_init(&listener, path, &error));
	close(listener.fd);
}

static void makes_the_folder_and_sets_the_mode(void **state UNUSED)
{
	struct stat status;
	assert_true(socket_listener_init(&listener, "a b/c/s", &error));
	assert_int_equal(stat("a b/c/s", &status), 0);
	assert_int_equal(status.st_mode, S_IFSOCK | 0660);
	socket_listener_finish(&listener);
	assert_int_equal(rmdir("a b/c"), 0);
	assert_int_equal(rmdir("a b"), 0);
}

static void replaces_a_stale_socket_but_not_a_live_one(void **state UNUSED)
{
	leave_stale_socket("s");
	assert_true(socket_listener_init(&listener, "s", &error));
	assert_false(socket_listener_init(&second, "s", &error));
	assert_int_equal(error.code, ERROR_BUSY);
	socket_listener_finish(&second);
	assert_int_equal(access("s", F_OK), 0);
	socket_listener_finish(&listener);
}

static void leaves_a_successors_socket(void **state UNUSED)
{
	assert_true(socket_listener_init(&listener, "s", &error));
	unlink("s");
	assert_true(socket_listener_init(&second, "s", &error));
	socket_listener_finish(&listener);
	assert_int_equal(access("s", F_OK), 0);
	socket_listener_finish(&second);
}

static void never_removes_another_kind_of_file(void **state UNUSED)
{
	assert_true(file_write_atomic("file", "x", 1, &error));
	assert_int_equal(symlink("missing", "link"), 0);
	assert_int_equal(mkdir("folder", 0700), 0);
	const char *names[] = { "file", "link", "folder" };
	for (size_t i = 0; i < LENGTH(names); i++) {
		assert_false(socket_listener_init(&listener, names[i], &error));
		assert_contains(error.message, "not a socket");
		assert_int_equal(remove(names[i]), 0);
	}
}

static void takes_paths_of_1_to_107_bytes(void **state UNUSED)
{
	char path[109] = "";
	assert_false(socket_listener_init(&listener, path, &error));
	assert_contains(error.message, "empty");
	memset(path, 's', 107);
	assert_true(socket_listener_init(&listener, path, &error));
	socket_listener_finish(&listener);
	path[107] = 's';
	assert_false(socket_listener_init(&listener, path, &error));
	assert_contains(error.message, "108 bytes, at most 107");
}

/* Starts when `gate` speaks, reports through it, and keeps the socket until it closes. */
static void race(int gate)
{
	char byte;
	bool won = read(gate, &byte, 1) == 1 && socket_listener_init(&listener, "s", NULL);
	_exit(write(gate, &won, 1) != 1 || read(gate, &byte, 1) != 1);
}

static void one_of_many_wins_a_stale_socket(void **state UNUSED)
{
	int gates[RACERS][2], winners = 0;
	leave_stale_socket("s");
	for (int i = 0; i < RACERS; i++) {
		assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, gates[i]), 0);
		if (fork() == 0)
			race(gates[i][1]);
		close(gates[i][1]);
	}
	for (int i = 0; i < RACERS; i++)
		assert_int_equal(write(gates[i][0], "", 1), 1);
	for (int i = 0; i < RACERS; i++) {
		bool won;
		assert_int_equal(read(gates[i][0], &won, 1), 1);
		winners += won;
	}
	for (int i = 0; i < RACERS; i++) {
		shutdown(gates[i][0], SHUT_RDWR);
		close(gates[i][0]);
		wait(NULL);
	}
	assert_int_equal(winners, 1);
	unlink("s");
}

/* Whether a child that is passed `fd`, as by systemd, adopts it. */
static bool child_adopts(int fd)
{
	int status;
	if (fork() == 0) {
		char pid[16];
		snprintf(pid, sizeof(pid), "%d", getpid());
		setenv("LISTEN_PID", pid, 1);
		setenv("LISTEN_FDS", "1", 1);
		dup2(fd, 3);
		fcntl(3, F_SETFL, 0);
		bool adopted = socket_listener_init(&second, "unused", NULL) && second.fd == 3 &&
			       fcntl(3, F_GETFL) & O_NONBLOCK && fcntl(3, F_GETFD) & FD_CLOEXEC;
		socket_listener_finish(&second);
		_exit(!adopted);
	}
	return wait(&status) > 0 && status == 0;
}

static void adopts_only_a_listening_socket_from_systemd(void **state UNUSED)
{
	assert_true(socket_listener_init(&listener, "s", &error));
	assert_true(child_adopts(listener.fd));
	assert_int_equal(access("s", F_OK), 0);
	socket_listener_finish(&listener);

	int datagram = socket(AF_UNIX, SOCK_DGRAM, 0);
	assert_false(child_adopts(datagram));
	close(datagram);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, enter_folder, leave_folder)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(makes_the_folder_and_sets_the_mode),
		TEST(replaces_a_stale_socket_but_not_a_live_one),
		TEST(leaves_a_successors_socket),
		TEST(never_removes_another_kind_of_file),
		TEST(takes_paths_of_1_to_107_bytes),
		TEST(one_of_many_wins_a_stale_socket),
		TEST(adopts_only_a_listening_socket_from_systemd),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
