#include "import/client/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "import/client/job.h"

/* Between the end of a child's output and its exit. */
#define EXIT_POLL_MSEC 2
#define CANCEL_POLL_MSEC 20

struct child {
	const struct child_job *job;
	pid_t pid;     /* 0 once reaped */
	int output_fd; /* -1 once it has ended */
	int status;
	uint64_t deadline;
};

/* Returns an errno value, as the posix_spawn functions do. */
static int spawn(struct child *child, int output_fd)
{
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t none, all;
	sigemptyset(&none);
	sigfillset(&all);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setsigdefault(&attributes, &all);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
	posix_spawn_file_actions_init(&files);
	int failure = ENOMEM;
	if (posix_spawn_file_actions_adddup2(&files, output_fd, STDOUT_FILENO) == 0 &&
	    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDWR, 0) == 0 &&
	    posix_spawn_file_actions_adddup2(&files, STDIN_FILENO, STDERR_FILENO) == 0 &&
	    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1) == 0)
		failure = posix_spawn(&child->pid, child->job->arguments[0], &files, &attributes,
				      (char *const *)child->job->arguments, environ);
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	return failure;
}

static bool start(struct child *child, struct error *error)
{
	const struct child_job *job = child->job;
	int ends[2];
	if (pipe2(ends, O_CLOEXEC) != 0)
		return error_set_errno(error, errno, "cannot import %s", job->subject);
	int failure = spawn(child, ends[1]);
	close(ends[1]);
	if (failure) {
		close(ends[0]);
		return error_set(error, ERROR_IMPORT_FAILED,
				 "cannot import %s: cannot run %s: %s; check rampd's installation",
				 job->subject, job->arguments[0], strerror(failure));
	}
	child->output_fd = ends[0];
	child->deadline = clock_now_usec() + job->timeout_seconds * USEC_PER_SEC;
	return true;
}

static bool read_output(struct child *child, struct buffer *output, struct error *error)
{
	char block[64 * KIB];
	ssize_t count = read(child->output_fd, block, sizeof block);
	if (count == 0 || (count < 0 && errno != EINTR)) {
		close(child->output_fd);
		child->output_fd = -1;
	}
	if (count <= 0)
		return true;
	if (output->size + (size_t)count > (size_t)ASSET_MAX_SIZE)
		return error_set(error, ERROR_TOO_LARGE,
				 "%s bakes to more than %u MiB; simplify it", child->job->subject,
				 ASSET_MAX_SIZE / MIB);
	if (buffer_append(output, block, (size_t)count))
		return true;
	error_no_memory(error);
	return error_prefix(error, "%s", child->job->subject);
}

/* Waits for one thing to happen. */
static bool step(struct child *child, struct buffer *output, struct error *error)
{
	const struct child_job *job = child->job;
	if (clock_now_usec() >= child->deadline)
		return error_set(error, ERROR_IMPORT_FAILED,
				 "%s took more than %u s to import; simplify it or export it again",
				 job->subject, job->timeout_seconds);
	struct pollfd watched = { .fd = child->output_fd, .events = POLLIN };
	poll(&watched, 1, child->output_fd < 0 ? EXIT_POLL_MSEC : CANCEL_POLL_MSEC);
	if (job_is_cancelled(job->cancelled, job->subject, error) ||
	    (watched.revents && !read_output(child, output, error)))
		return false;
	if (child->output_fd < 0 && waitpid(child->pid, &child->status, WNOHANG) != 0)
		child->pid = 0;
	return true;
}

static bool check_exit(const struct child *child, struct buffer *output, struct error *error)
{
	const char *subject = child->job->subject;
	if (WIFSIGNALED(child->status))
		return error_set(error, ERROR_IMPORT_FAILED,
				 "%s stopped the importer (%s), so it is damaged or too large for "
				 "this machine's memory; export it again or simplify it",
				 subject, strsignal(WTERMSIG(child->status)));
	if (WEXITSTATUS(child->status) == EXIT_SUCCESS)
		return true;
	char *space = output->size > 0 ? strchr(output->data, ' ') : NULL;
	if (space) {
		*space = '\0';
		enum error_code code = error_code_from_name(output->data);
		if (code != ERROR_NONE)
			return error_set(error, code, "%s", space + 1);
	}
	return error_set(error, ERROR_IMPORT_FAILED,
			 "cannot import %s: %s exited with status %d; check rampd's installation",
			 subject, child->job->arguments[0], WEXITSTATUS(child->status));
}

bool child_run(const struct child_job *job, struct buffer *output, struct error *error)
{
	struct child child = { .job = job };
	if (job_is_cancelled(job->cancelled, job->subject, error) || !start(&child, error))
		return false;
	bool running = true;
	while (running && child.pid != 0)
		running = step(&child, output, error);
	if (child.output_fd >= 0)
		close(child.output_fd);
	if (child.pid != 0) {
		kill(child.pid, SIGKILL);
		while (waitpid(child.pid, NULL, 0) < 0 && errno == EINTR)
			continue;
	}
	if (running && check_exit(&child, output, error))
		return true;
	buffer_finish(output);
	return false;
}
