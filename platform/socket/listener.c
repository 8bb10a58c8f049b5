#include "platform/socket/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/file.h"

#define SOCKET_TYPE (SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC)
#define SOCKET_MODE 0660
#define LOCK_TRIES 200
#define LOCK_RETRY_USEC 10000

static bool adopt(struct socket_listener *listener, int count, struct error *error)
{
	int fd = SD_LISTEN_FDS_START;
	if (count != 1 || sd_is_socket_unix(fd, SOCK_STREAM, 1, NULL, 0) <= 0)
		return error_set(error, ERROR_USAGE,
				 "systemd must pass one listening Unix stream socket: give "
				 "rampd.socket a single ListenStream= with a path");
	if (fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK) < 0)
		return error_set_errno(error, errno, "cannot use the socket from systemd");
	listener->fd = fd;
	return true;
}

/*
 * Two daemons that start together could each find the socket stale, and remove the other's. A lock
 * on the folder makes them take turns, and leaves no file behind. Closing the result unlocks.
 */
static int lock_folder(const char *path, struct error *error)
{
	char folder[PATH_MAX];
	path_folder(folder, path);
	if (!file_make_folders(folder, error))
		return -1;
	int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0) {
		error_set_errno(error, errno, "cannot open %s", folder);
		return -1;
	}
	/* Other failures mean a file system without locks, which is no reason not to start. */
	for (int tries = 0; flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK; tries++) {
		if (tries == LOCK_TRIES) {
			error_set(error, ERROR_BUSY, "another program keeps %s locked", folder);
			close(fd);
			return -1;
		}
		usleep(LOCK_RETRY_USEC);
	}
	return fd;
}

static bool remove_stale(const struct sockaddr_un *address, struct error *error)
{
	const char *path = address->sun_path;
	struct stat status;
	if (lstat(path, &status) < 0)
		return true;
	if (!S_ISSOCK(status.st_mode))
		return error_set(error, ERROR_IO, "something that is not a socket has that name");

	int fd = socket(AF_UNIX, SOCKET_TYPE, 0);
	int failure = fd < 0 || connect(fd, (const struct sockaddr *)address, sizeof(*address))
			      ? errno
			      : 0;
	if (fd >= 0)
		close(fd);
	if (failure == 0 || failure == EAGAIN)
		return error_set(error, ERROR_BUSY, "another daemon is already running there");
	if (failure != ECONNREFUSED && failure != ENOENT)
		return error_set_errno(error, failure, "cannot tell whether it is in use");
	if (unlink(path) < 0 && errno != ENOENT)
		return error_set_errno(error, errno, "cannot remove the stale socket");
	return true;
}

static bool bind_and_listen(struct socket_listener *listener, struct error *error)
{
	const struct sockaddr_un *address = &listener->address;
	struct stat status;
	listener->fd = socket(AF_UNIX, SOCKET_TYPE, 0);
	if (listener->fd < 0 ||
	    bind(listener->fd, (const struct sockaddr *)address, sizeof(*address)) < 0 ||
	    lstat(address->sun_path, &status) < 0)
		return error_set_errno(error, errno, "cannot make the socket");
	listener->bound = true;
	listener->device = status.st_dev;
	listener->inode = status.st_ino;
	/* Nobody can connect before listen, so the mode is right in time. */
	if (chmod(address->sun_path, SOCKET_MODE) < 0 || listen(listener->fd, SOMAXCONN) < 0)
		return error_set_errno(error, errno, "cannot open the socket to clients");
	return true;
}

static bool claim_path(struct socket_listener *listener, const char *path, struct error *error)
{
	size_t length = strlen(path), limit = sizeof(listener->address.sun_path) - 1;
	if (length == 0)
		return error_set(error, ERROR_BAD_VALUE, "the path is empty");
	if (length > limit)
		return error_set(error, ERROR_BAD_VALUE,
				 "the path is too long for a socket (%zu bytes, at most %zu)",
				 length, limit);
	memcpy(listener->address.sun_path, path, length + 1);

	int lock = lock_folder(path, error);
	if (lock < 0)
		return false;
	bool listening =
		remove_stale(&listener->address, error) && bind_and_listen(listener, error);
	close(lock);
	return listening;
}

bool socket_listener_init(struct socket_listener *listener, const char *path, struct error *error)
{
	*listener = (struct socket_listener){ .fd = -1, .address.sun_family = AF_UNIX };
	int passed = sd_listen_fds(0);
	if (passed > 0)
		return adopt(listener, passed, error);

	struct error cause;
	if (claim_path(listener, path, &cause))
		return true;
	socket_listener_finish(listener);
	return error_set(error, cause.code,
			 "cannot listen on %.200s: %s; choose another path with --socket", path,
			 cause.message);
}

void socket_listener_finish(struct socket_listener *listener)
{
	/* Before closing: while the socket answers, no other daemon replaces it. */
	struct stat status;
	if (listener->bound && lstat(listener->address.sun_path, &status) == 0 &&
	    status.st_dev == listener->device && status.st_ino == listener->inode)
		unlink(listener->address.sun_path);
	if (listener->fd >= 0)
		close(listener->fd);
	*listener = (struct socket_listener){ .fd = -1 };
}
