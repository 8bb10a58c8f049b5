#include "platform/input/input.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/log.h"
#include "base/text.h"
#include "base/thread.h"
#include "platform/input/reader.h"

#define MOST_REFUSALS 16
/* More than a fast mouse sends in a slow frame, and yet a bound on one turn of the loop. */
#define REPORTS_PER_TURN 256

struct input {
	void (*handle)(void *data, const struct input_report *report);
	void *data;
	/* Two ends of a socket that carries reports. Closing the loop's end stops the thread. */
	int loop_fd, thread_fd;
	sd_event_source *source;
	pthread_t thread;
	bool started;
	/* Guards the rest. */
	pthread_mutex_t mutex;
	struct input_status status;
	/* Devices that could not be had. One counts for as long as its node is there. */
	struct refusal {
		char path[64];
		int number;
	} refusals[MOST_REFUSALS];
};

static void describe_refusal(const char *path, int number, struct error *error)
{
	if (number == EACCES)
		error_set(
			error, ERROR_PERMISSION,
			"cannot open %s: permission denied; add the user that runs rampd to the "
			"group input (sudo usermod -aG input USER), and start it from a new login",
			path);
	else if (number == EPERM)
		error_set(error, ERROR_PERMISSION,
			  "cannot open %s: the sandbox forbids it; give rampd's unit "
			  "DeviceAllow=char-input rw, and restart it",
			  path);
	else if (number == EBUSY)
		error_set(
			error, ERROR_BUSY,
			"another program has grabbed %s; stop it, then set input off and on again",
			path);
	else
		error_set_errno(error, number, "cannot use the input device %s", path);
}

static bool still_stands(const struct refusal *refusal)
{
	return refusal->number && access(refusal->path, F_OK) == 0;
}

/* `number` is an errno value, or 0 for success. */
static void note_opening(struct input *input, const char *path, int number)
{
	pthread_mutex_lock(&input->mutex);
	struct refusal *vacant = NULL;
	for (size_t i = MOST_REFUSALS; i-- > 0;) {
		struct refusal *refusal = &input->refusals[i];
		if (strcmp(refusal->path, path) == 0 || !still_stands(refusal)) {
			refusal->number = 0;
			vacant = refusal;
		}
	}
	if (vacant && text_copy(vacant->path, sizeof vacant->path, path))
		vacant->number = number;
	pthread_mutex_unlock(&input->mutex);
}

/* The kernel gives a grabbed device's events to no one else: not the console, and not SysRq. */
static int open_device(const char *path, int flags, void *data)
{
	int fd = open(path, flags | O_CLOEXEC);
	int number = fd < 0 || ioctl(fd, EVIOCGRAB, 1) < 0 ? errno : 0;
	note_opening(data, path, number);
	if (!number)
		return fd;
	struct error error;
	describe_refusal(path, number, &error);
	log_warning("%s", error.message);
	if (fd >= 0)
		close(fd);
	return -number;
}

static void close_device(int fd, void *data UNUSED)
{
	close(fd);
}

PRINTF_LIKE(3, 0)
static void on_log(struct libinput *context UNUSED, enum libinput_log_priority priority UNUSED,
		   const char *format, va_list arguments)
{
	char line[ERROR_MESSAGE_SIZE];
	(void)vsnprintf(line, sizeof line, format, arguments);
	log_debug("libinput: %s", text_trim(line));
}

static struct libinput *open_seat(struct input *input, const struct input_library *library,
				  struct error *error)
{
	static const struct libinput_interface interface = { open_device, close_device };
	struct udev *udev = library->udev_new();
	struct libinput *context =
		udev ? library->udev_create_context(&interface, input, udev) : NULL;
	library->udev_unref(udev);
	if (context) {
		library->log_set_handler(context, on_log);
		if (library->udev_assign_seat(context, "seat0") == 0)
			return context;
		library->unref(context);
	}
	error_set(error, ERROR_IO,
		  "cannot look for input devices; check that udev is running, then set input off "
		  "and on again");
	return NULL;
}

static void send_report(const struct input *input, const struct input_report *report)
{
	/* It fails only once the loop's end is closed, which the next poll sees. */
	(void)send(input->thread_fd, report, sizeof *report, MSG_NOSIGNAL);
}

static void read_events(struct input *input, struct input_reader *reader, struct libinput *context)
{
	struct input_report report;
	reader->library->dispatch(context);
	for (struct libinput_event *event; (event = reader->library->get_event(context));) {
		if (input_reader_read(reader, event, &report))
			send_report(input, &report);
		reader->library->event_destroy(event);
	}
	if (input_reader_repeat(reader, &report))
		send_report(input, &report);
	pthread_mutex_lock(&input->mutex);
	input->status.devices = reader->device_count;
	pthread_mutex_unlock(&input->mutex);
}

static void *run_thread(void *data)
{
	struct input *input = data;
	pthread_setname_np(pthread_self(), "input");
	struct input_library library;
	struct error error;
	struct libinput *context =
		input_library_load(&library, &error) ? open_seat(input, &library, &error) : NULL;
	if (!context) {
		log_warning("%s", error.message);
		pthread_mutex_lock(&input->mutex);
		input->status.problem = error;
		pthread_mutex_unlock(&input->mutex);
		return NULL;
	}
	struct input_reader reader = { .library = &library };
	struct pollfd fds[] = { { .fd = input->thread_fd, .events = POLLIN },
				{ .fd = library.get_fd(context), .events = POLLIN } };
	while (!fds[0].revents) {
		read_events(input, &reader, context);
		(void)poll(fds, LENGTH(fds), input_reader_timeout(&reader));
	}
	library.unref(context);
	input_reader_finish(&reader);
	return NULL;
}

static int on_reports(sd_event_source *source UNUSED, int fd, uint32_t events UNUSED, void *data)
{
	struct input *input = data;
	struct input_report report;
	for (int count = 0; count < REPORTS_PER_TURN &&
			    recv(fd, &report, sizeof report, MSG_DONTWAIT) == sizeof report;
	     count++)
		input->handle(input->data, &report);
	return 0;
}

/* Returns 0 or an errno value. */
static int start(struct input *input, sd_event *loop)
{
	int ends[2];
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
		return errno;
	input->loop_fd = ends[0];
	input->thread_fd = ends[1];
	int result = sd_event_add_io(loop, &input->source, ends[0], EPOLLIN, on_reports, input);
	if (result < 0)
		return -result;
	result = thread_start(&input->thread, run_thread, input);
	input->started = result == 0;
	return result;
}

struct input *input_create(sd_event *loop,
			   void (*handle)(void *data, const struct input_report *report),
			   void *data, struct error *error)
{
	struct input *input = malloc(sizeof *input);
	if (!input) {
		error_no_memory(error);
		return NULL;
	}
	*input = (struct input){
		.handle = handle, .data = data, .loop_fd = -1, .mutex = PTHREAD_MUTEX_INITIALIZER
	};
	int number = start(input, loop);
	if (!number)
		return input;
	error_set_errno(error, number, "cannot start reading input devices");
	input_destroy(input);
	return NULL;
}

void input_destroy(struct input *input)
{
	if (!input)
		return;
	sd_event_source_disable_unref(input->source);
	if (input->loop_fd >= 0) {
		close(input->loop_fd);
		if (input->started)
			pthread_join(input->thread, NULL);
		close(input->thread_fd);
	}
	free(input);
}

void input_status(struct input *input, struct input_status *status)
{
	pthread_mutex_lock(&input->mutex);
	*status = input->status;
	for (size_t i = 0; i < MOST_REFUSALS && !status->problem.code; i++)
		if (still_stands(&input->refusals[i]))
			describe_refusal(input->refusals[i].path, input->refusals[i].number,
					 &status->problem);
	pthread_mutex_unlock(&input->mutex);
}
