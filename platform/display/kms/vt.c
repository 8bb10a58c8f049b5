#include "platform/display/kms/vt.h"

#include <linux/major.h>
#include <linux/vt.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"

#define CLEAR_AND_HIDE_CURSOR "\033[H\033[2J\033[?25l"
#define SHOW_CURSOR "\033[?25h"

/* Both are ignored by default, so one that comes before the loop runs cannot kill the process. */
#define RELEASE_SIGNAL SIGURG
#define ACQUIRE_SIGNAL SIGWINCH

/* Zero unless this process is in the foreground of a virtual terminal. */
static unsigned find_number(void)
{
	unsigned device = 0;
	pid_t foreground = 0;
	bool is_ours = ioctl(STDIN_FILENO, TIOCGDEV, &device) == 0 && major(device) == TTY_MAJOR &&
		       minor(device) <= MAX_NR_CONSOLES &&
		       ioctl(STDIN_FILENO, TIOCGPGRP, &foreground) == 0 && foreground == getpgrp();
	return is_ours ? minor(device) : 0;
}

static int on_signal(sd_event_source *source, UNUSED const struct signalfd_siginfo *info,
		     void *data)
{
	struct kms_vt *vt = data;
	if (source == vt->release)
		vt->listener.leaving(vt->listener.data);
	ioctl(STDIN_FILENO, VT_RELDISP, source == vt->release ? 1UL : (unsigned long)VT_ACKACQ);
	vt->listener.switched(vt->listener.data);
	return 0;
}

static bool follow_switches(struct kms_vt *vt, sd_event *loop)
{
	struct vt_mode mode = { .mode = VT_PROCESS,
				.relsig = RELEASE_SIGNAL,
				.acqsig = ACQUIRE_SIGNAL };
	return sd_event_add_signal(loop, &vt->release, RELEASE_SIGNAL | SD_EVENT_SIGNAL_PROCMASK,
				   on_signal, vt) >= 0 &&
	       sd_event_add_signal(loop, &vt->acquire, ACQUIRE_SIGNAL | SD_EVENT_SIGNAL_PROCMASK,
				   on_signal, vt) >= 0 &&
	       ioctl(STDIN_FILENO, VT_SETMODE, &mode) == 0;
}

static bool is_service(void)
{
	return getsid(0) == getpid();
}

/* The console shows before the first frame and after a crash, so a service leaves it empty. */
static void print_if_service(const char *text)
{
	if (is_service())
		file_write_all(STDIN_FILENO, text, strlen(text));
}

static void mute_keys(const struct kms_vt *vt)
{
	struct termios muted = vt->saved;
	muted.c_lflag &= ~(tcflag_t)ECHO;
	muted.c_iflag &= ~(tcflag_t)IXON;
	/* Started from a shell, Ctrl+C is the way out. A service has no shell to go back to. */
	if (is_service())
		muted.c_lflag &= ~(tcflag_t)ISIG;
	tcsetattr(STDIN_FILENO, TCSANOW, &muted);
}

void kms_vt_init(struct kms_vt *vt, sd_event *loop, const struct kms_vt_listener *listener)
{
	*vt = (struct kms_vt){ .listener = *listener };
	unsigned number = find_number();
	if (!number || tcgetattr(STDIN_FILENO, &vt->saved) != 0)
		return;
	vt->number = number;
	mute_keys(vt);
	print_if_service(CLEAR_AND_HIDE_CURSOR);
	if (!follow_switches(vt, loop)) {
		log_warning("cannot take charge of tty%u, so other consoles will stay hidden",
			    number);
		kms_vt_finish(vt);
		return;
	}
	/* A splash screen may leave an empty terminal in front. One that is in use is left there.
	 */
	struct vt_stat state;
	if (ioctl(STDIN_FILENO, VT_GETSTATE, &state) == 0 && state.v_active < 16 &&
	    !(state.v_state >> state.v_active & 1))
		ioctl(STDIN_FILENO, VT_ACTIVATE, (unsigned long)number);
}

void kms_vt_finish(struct kms_vt *vt)
{
	if (vt->number) {
		ioctl(STDIN_FILENO, VT_SETMODE, &(struct vt_mode){ .mode = VT_AUTO });
		print_if_service(SHOW_CURSOR);
		tcflush(STDIN_FILENO, TCIFLUSH);
		tcsetattr(STDIN_FILENO, TCSANOW, &vt->saved);
	}
	sd_event_source_disable_unref(vt->release);
	sd_event_source_disable_unref(vt->acquire);
	*vt = (struct kms_vt){ 0 };
}

bool kms_vt_is_in_front(const struct kms_vt *vt, struct error *error)
{
	struct vt_stat state;
	if (!vt->number || ioctl(STDIN_FILENO, VT_GETSTATE, &state) != 0 ||
	    state.v_active == vt->number)
		return true;
	return error_set(
		error, ERROR_BUSY,
		"the console tty%u has the screen; press Ctrl+Alt+F%u, or run 'sudo chvt %u'",
		state.v_active, vt->number, vt->number);
}
