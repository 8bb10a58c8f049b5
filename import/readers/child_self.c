#include "import/readers/child_self.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/file.h"

#define NICENESS 10
#define MOST_MEMORY (UINT64_C(4096) * KIB * KIB)

static void limit_memory(void)
{
	/* These sanitizers reserve terabytes. */
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
	uint64_t installed = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
	struct rlimit limit;
	if (getrlimit(RLIMIT_DATA, &limit) != 0)
		return;
	limit.rlim_cur = MIN(limit.rlim_cur, MIN(installed / 4 * 3, MOST_MEMORY));
	setrlimit(RLIMIT_DATA, &limit);
#endif
}

int child_confine(void)
{
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	/* A parent that died before that call has left the pipe without a reader. */
	struct pollfd output = { .fd = STDOUT_FILENO };
	if (poll(&output, 1, 0) > 0)
		return -1;
	prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
	setpriority(PRIO_PROCESS, 0, MAX(getpriority(PRIO_PROCESS, 0), NICENESS));
	setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
	limit_memory();
	/* If memory runs out all the same, the kernel should take this process and not the daemon.
	 */
	file_write_in_place("/proc/self/oom_score_adj", "1000", 4, NULL);
	int fd = dup(STDOUT_FILENO);
	dup2(STDERR_FILENO, STDOUT_FILENO);
	return fd;
}

int child_reply(int fd, const struct buffer *asset, const struct error *error)
{
	if (asset)
		return file_write_all(fd, asset->data, asset->size) ? EXIT_SUCCESS : EXIT_FAILURE;
	dprintf(fd, "%s %s", error_code_name(error->code), error->message);
	return EXIT_FAILURE;
}
