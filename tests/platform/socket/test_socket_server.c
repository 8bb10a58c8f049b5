#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "tests/platform/socket/echo_server.h"
#include "tests/support/unit.h"

/* So that a busy machine cannot stall a client that a test means to keep. */
#define PATIENT .stall_usec = (3600 * USEC_PER_SEC)

static int connect_and_write(const char *text)
{
	int fd = client_connect();
	client_write(fd, text);
	echo_settle();
	return fd;
}

static void write_many(int fd, const char *text, int count)
{
	struct buffer all = { 0 };
	for (int i = 0; i < count; i++)
		buffer_append_text(&all, text);
	client_write(fd, all.data);
	buffer_finish(&all);
}

static size_t read_size(int fd)
{
	struct buffer received = { 0 };
	client_read(fd, &received);
	size_t size = received.size;
	buffer_finish(&received);
	return size;
}

static void lines_survive_any_splitting(void **state UNUSED)
{
	echo_start((struct socket_limits){ .line_size = 40, PATIENT });
	struct buffer sent = { 0 }, expected = { 0 }, received = { 0 };
	uint64_t seed = 1;
	for (int line = 0; line < 2000; line++) {
		size_t size = random_below(&seed, 60);
		char *bytes = buffer_extend(&sent, size + 1);
		for (size_t i = 0; i < size; i++)
			bytes[i] = "a \r\0\xff"[random_below(&seed, 5)];
		bytes[size] = '\n';
		if (size > 40)
			buffer_append_text(&expected, "line_too_long\n");
		else
			buffer_append(&expected, bytes, size + 1);
	}
	int fd = client_connect();
	for (size_t at = 0, size; at < sent.size; at += size) {
		size = 1 + random_below(&seed, random_below(&seed, 8) ? 30 : 1000);
		size = MIN(size, sent.size - at);
		assert_int_equal(write(fd, sent.data + at, size), size);
		assert_false(client_read(fd, &received));
	}
	assert_int_equal(received.size, expected.size);
	assert_memory_equal(received.data, expected.data, expected.size);
	buffer_finish(&sent);
	buffer_finish(&expected);
	buffer_finish(&received);
}

static void a_line_holds_64_kib(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fd = client_connect();
	write_many(fd, "x", 65536);
	client_write(fd, "\n");
	assert_int_equal(read_size(fd), 65537);
	for (int i = 0; i < 10; i++) {
		write_many(fd, "x", 65537);
		client_expect(fd, i == 0 ? "line_too_long\n" : "");
	}
	client_write(fd, "x\nnext\n");
	assert_false(client_expect(fd, "next\n"));
}

static void half_close_gets_every_reply_in_order(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fd = connect_and_write("one\nhold\ntwo\nlast");
	shutdown(fd, SHUT_WR);
	assert_false(client_expect(fd, "one\n"));
	client_expect(connect_and_write("other\n"), "other\n");
	echo_release();
	assert_true(client_expect(fd, "released\ntwo\nlast\n"));
}

static void a_half_closed_subscriber_stays_until_it_leaves(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fd = connect_and_write("subscribe\n");
	shutdown(fd, SHUT_WR);
	assert_false(client_expect(fd, "subscribe\n"));
	socket_client_send(echo.subscriber, "event\n", 6);
	assert_false(client_expect(fd, "event\n"));
	client_close(fd);
	echo_settle();
	assert_int_equal(socket_server_client_count(echo.server), 0);
}

static void a_vanished_clients_commands_still_run(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fd = connect_and_write("unread\nhold\n");
	write_many(fd, "command\n", 5000);
	client_close(fd);
	echo_settle();
	assert_int_equal(echo.lines, 2);
	echo_release();
	echo_settle();
	assert_int_equal(echo.lines, 5002);
	assert_int_equal(socket_server_client_count(echo.server), 0);
}

static void a_closed_reading_side_raises_no_signal(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fd = client_connect();
	shutdown(fd, SHUT_RD);
	write_many(fd, "command\n", 100);
	echo_settle();
	assert_int_equal(echo.lines, 100);
}

static void backed_up_output_pauses_requests(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fd = connect_and_write("big 40000000\nnext\n");
	assert_int_equal(echo.lines, 1);
	assert_int_equal(read_size(fd), 40000005);
}

static void output_is_bounded_for_each_and_for_all(void **state UNUSED)
{
	echo_start((struct socket_limits){
		.client_output = 5000000, .total_output = 9000000, PATIENT });
	assert_true(client_expect(connect_and_write("big 5000001\n"), ""));
	int fds[3];
	for (size_t i = 0; i < LENGTH(fds); i++)
		fds[i] = connect_and_write("big 4000000\n");
	assert_int_equal(socket_server_client_count(echo.server), 2);
	assert_true(read_size(fds[0]) < 4000000);
	assert_int_equal(read_size(fds[1]), 4000000);
	assert_int_equal(read_size(fds[2]), 4000000);
}

static void shared_output_counts_once_and_is_let_go(void **state UNUSED)
{
	echo_start((struct socket_limits){ .total_output = 9000000, PATIENT });
	struct buffer bytes = { 0 };
	buffer_extend(&bytes, 4000000);
	struct shared_bytes *shared = shared_bytes_create(&bytes);
	int fds[8];
	for (size_t i = 0; i < LENGTH(fds); i++) {
		fds[i] = connect_and_write("subscribe\n");
		client_expect(fds[i], "subscribe\n");
		socket_client_send_shared(echo.subscriber, shared);
	}
	assert_int_equal(shared->holders, 1 + LENGTH(fds));
	client_close(fds[0]);
	for (size_t i = 1; i < LENGTH(fds); i++)
		assert_int_equal(read_size(fds[i]), 4000000);
	assert_int_equal(shared->holders, 1);
	shared_bytes_release(shared);
}

static void stalled_clients_are_dropped_and_idle_ones_wake_nothing(void **state UNUSED)
{
	echo_start((struct socket_limits){ .stall_usec = 20 * USEC_PER_MSEC });
	int idle = connect_and_write("idle\n"), mid_line = connect_and_write("unfinis");
	connect_and_write("big 4000000\n");
	connect_and_write("hold\n");
	while (socket_server_client_count(echo.server) > 2)
		assert_true(sd_event_run(echo.loop, 60 * USEC_PER_SEC) >= 0);
	assert_true(client_expect(mid_line, "bad_request\n"));
	assert_int_equal(sd_event_run(echo.loop, 300 * USEC_PER_MSEC), 0);
	assert_false(client_expect(idle, "idle\n"));
	assert_non_null(echo.held);
}

static void the_longest_silent_of_256_makes_room(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fds[256] = { connect_and_write("subscribe\n"), connect_and_write("hold\n") };
	for (size_t i = 2; i < LENGTH(fds); i++)
		fds[i] = connect_and_write("");
	client_write(fds[2], "awake\n");
	client_expect(fds[2], "awake\n");
	assert_false(client_expect(connect_and_write("new\n"), "new\n"));
	for (size_t i = 0; i < LENGTH(fds); i++)
		assert_int_equal(client_expect(fds[i], i == 0 ? "subscribe\n" : ""), i == 3);
}

static void a_newcomer_is_refused_when_none_is_idle(void **state UNUSED)
{
	echo_start((struct socket_limits){ .clients = 2, PATIENT });
	connect_and_write("subscribe\n");
	connect_and_write("hold\n");
	assert_true(client_expect(connect_and_write("new\n"), "busy\n"));
	assert_int_equal(socket_server_client_count(echo.server), 2);
}

/* Always due, like the timer of frames that take longer than their period. */
static int on_frame(sd_event_source *source, uint64_t usec UNUSED, void *frames)
{
	++*(int *)frames;
	return sd_event_source_set_enabled(source, SD_EVENT_ONESHOT);
}

static void floods_frames_and_other_clients_all_get_turns(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int frames = 0;
	sd_event_add_time(echo.loop, NULL, CLOCK_MONOTONIC, 0, 1, on_frame, &frames);
	for (int i = 0; i < 8; i++)
		write_many(client_connect(), "x\n", 10000);
	client_write(client_connect(), "hold\n");

	for (int turn = 1; turn <= 400; turn++) {
		size_t before = echo.lines;
		sd_event_run(echo.loop, 0);
		assert_in_range(echo.lines - before, 0, 16 * 8);
		assert_true(frames >= turn / 2 - 1);
	}
	assert_non_null(echo.held);
	assert_in_range(echo.lines, 500, 79999);
}

static void running_out_of_descriptors_does_not_spin(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fd = client_connect();
	client_write(fd, "patient\n");
	struct rlimit usual;
	getrlimit(RLIMIT_NOFILE, &usual);
	setrlimit(RLIMIT_NOFILE, &(struct rlimit){ (rlim_t)fd + 1, usual.rlim_max });
	echo_settle();
	setrlimit(RLIMIT_NOFILE, &usual);
	assert_int_equal(echo.lines, 0);
	while (echo.lines == 0)
		assert_true(sd_event_run(echo.loop, 60 * USEC_PER_SEC) > 0);
	client_expect(fd, "patient\n");
}

static void destroy_sends_the_last_replies(void **state UNUSED)
{
	echo_start((struct socket_limits){ PATIENT });
	int fd = connect_and_write("hold\n");
	echo_release();
	socket_server_destroy(echo.server);
	echo.server = NULL;
	assert_true(client_expect(fd, "released\n"));
}

#define TEST(name) cmocka_unit_test_teardown(name, echo_stop)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(lines_survive_any_splitting),
		TEST(a_line_holds_64_kib),
		TEST(half_close_gets_every_reply_in_order),
		TEST(a_half_closed_subscriber_stays_until_it_leaves),
		TEST(a_vanished_clients_commands_still_run),
		TEST(a_closed_reading_side_raises_no_signal),
		TEST(backed_up_output_pauses_requests),
		TEST(output_is_bounded_for_each_and_for_all),
		TEST(shared_output_counts_once_and_is_let_go),
		TEST(stalled_clients_are_dropped_and_idle_ones_wake_nothing),
		TEST(the_longest_silent_of_256_makes_room),
		TEST(a_newcomer_is_refused_when_none_is_idle),
		TEST(floods_frames_and_other_clients_all_get_turns),
		TEST(running_out_of_descriptors_does_not_spin),
		TEST(destroy_sends_the_last_replies),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
