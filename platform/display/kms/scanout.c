#include "platform/display/kms/scanout.h"

#include <errno.h>
#include <time.h>
#include <xf86drm.h>

#include "base/clock.h"

#define FLIP_TIMEOUT_USEC (3 * USEC_PER_SEC)
/* The wait doubles each time, to about half a second in all. */
#define FIRST_RETRY_USEC (2 * USEC_PER_MSEC)
#define MAX_RETRIES 8

static void set_timer(struct kms_scanout *scanout, uint64_t usec)
{
	sd_event_source_set_time_relative(scanout->timer, usec);
	sd_event_source_set_enabled(scanout->timer, SD_EVENT_ONESHOT);
}

static void fail(struct kms_scanout *scanout, enum kms_fault fault, int number, const char *what)
{
	struct error error;
	error_set_errno(&error, number, "%s", what);
	scanout->listener.failed(scanout->listener.data, fault, &error);
}

static void show(struct kms_scanout *scanout, uint64_t time_usec, bool by_modeset)
{
	sd_event_source_set_enabled(scanout->timer, SD_EVENT_OFF);
	kms_swapchain_mark_on_screen(&scanout->chain);
	scanout->has_shown = true;
	scanout->listener.shown(scanout->listener.data, time_usec, by_modeset);
}

static void on_flip(UNUSED int fd, UNUSED unsigned sequence, unsigned seconds, unsigned usec,
		    void *data)
{
	struct kms_scanout *scanout = data;
	uint64_t now = clock_now_usec(), stamp = seconds * USEC_PER_SEC + usec;
	/* A driver with no vblank interrupt may send any time at all. */
	bool plausible = stamp + USEC_PER_SEC > now && stamp < now + 10 * USEC_PER_MSEC;
	scanout->flipped_usec = plausible ? stamp : now;
}

/* False, with errno set, if the card has failed. */
static bool read_events(const struct kms_scanout *scanout)
{
	drmEventContext context = { .version = 2, .page_flip_handler = on_flip };
	return drmHandleEvent(scanout->card->fd, &context) == 0 || errno == EAGAIN ||
	       errno == EINTR;
}

static int commit(struct kms_scanout *scanout, enum kms_commit_kind kind)
{
	uint32_t framebuffer = kms_swapchain_drawn_framebuffer(&scanout->chain);
	return scanout->card->atomic ? kms_commit_atomic(&scanout->committer, kind, framebuffer)
				     : kms_commit_legacy(&scanout->committer, kind, framebuffer);
}

static int modeset(struct kms_scanout *scanout)
{
	int result = commit(scanout, KMS_COMMIT_TEST);
	if (result == 0)
		result = commit(scanout, KMS_COMMIT_MODESET);
	if (result < 0)
		return result;
	/* A modeset waits for flips before it. Their events must not be taken for the next one's.
	 */
	read_events(scanout);
	scanout->needs_modeset = false;
	kms_swapchain_mark_queued(&scanout->chain);
	show(scanout, clock_now_usec(), true);
	return 0;
}

static int flip(struct kms_scanout *scanout)
{
	int result = scanout->has_shown ? 0 : commit(scanout, KMS_COMMIT_TEST_RESIZE);
	if (result == 0)
		result = commit(scanout, scanout->has_shown ? KMS_COMMIT_FLIP : KMS_COMMIT_RESIZE);
	if (result < 0)
		return result;
	scanout->flipped_usec = 0;
	kms_swapchain_mark_queued(&scanout->chain);
	set_timer(scanout, FLIP_TIMEOUT_USEC);
	return 0;
}

static void submit(struct kms_scanout *scanout)
{
	int number = -(scanout->needs_modeset ? modeset(scanout) : flip(scanout));
	if (number == 0)
		return;
	bool card_is_lost = number == EACCES || number == ENODEV;
	bool is_new_scale = !scanout->has_shown &&
			    kms_buffers_are_scaled(&scanout->chain.buffers, &scanout->output.mode);
	bool is_refusal =
		number == EINVAL || number == ENOSPC || number == ERANGE || number == ENOMEM;
	bool blame_set_up = is_refusal && (scanout->needs_modeset || is_new_scale);
	if (blame_set_up)
		fail(scanout, number == ENOMEM ? KMS_FAULT_NO_MEMORY : KMS_FAULT_REFUSED, number,
		     "the card refused the mode");
	else if (card_is_lost || scanout->attempts == MAX_RETRIES)
		fail(scanout, KMS_FAULT_LOST, number, "the card takes no frames");
	else
		set_timer(scanout, FIRST_RETRY_USEC << scanout->attempts++);
}

void kms_scanout_present(struct kms_scanout *scanout)
{
	struct error error;
	scanout->attempts = 0;
	if (kms_swapchain_swap(&scanout->chain, &error)) {
		submit(scanout);
		return;
	}
	bool blame_memory = !scanout->has_shown && !scanout->chain.gpu->egl.lost;
	scanout->listener.failed(scanout->listener.data,
				 blame_memory ? KMS_FAULT_NO_MEMORY : KMS_FAULT_LOST, &error);
}

static int on_readable(UNUSED sd_event_source *source, UNUSED int fd, uint32_t events, void *data)
{
	struct kms_scanout *scanout = data;
	if (events & (EPOLLERR | EPOLLHUP) || !read_events(scanout))
		fail(scanout, KMS_FAULT_LOST, ENODEV, "the card has stopped answering");
	else if (scanout->chain.queued && scanout->flipped_usec)
		show(scanout, scanout->flipped_usec, false);
	return 0;
}

static int on_timer(UNUSED sd_event_source *source, UNUSED uint64_t usec, void *data)
{
	struct kms_scanout *scanout = data;
	if (scanout->chain.drawn)
		submit(scanout);
	/* It may be this process that was held up, and not the flip. */
	else if (read_events(scanout) && scanout->flipped_usec)
		show(scanout, scanout->flipped_usec, false);
	else
		fail(scanout, KMS_FAULT_LOST, ETIMEDOUT, "a page flip never completed");
	return 0;
}

bool kms_scanout_init(struct kms_scanout *scanout, const struct kms_scanout_options *options,
		      struct error *error)
{
	int fd = options->card->fd;
	*scanout = (struct kms_scanout){
		.card = options->card,
		.listener = options->listener,
		.output = *options->output,
		.committer = { .fd = fd,
			       .output = &scanout->output,
			       .buffers = &scanout->chain.buffers,
			       .event_data = scanout },
		.needs_modeset = !options->keeps_mode,
	};
	int result =
		sd_event_add_io(options->loop, &scanout->events, fd, EPOLLIN, on_readable, scanout);
	if (result >= 0)
		result = sd_event_add_time(options->loop, &scanout->timer, CLOCK_MONOTONIC,
					   UINT64_MAX, USEC_PER_MSEC, on_timer, scanout);
	if (result < 0)
		return error_set_errno(error, -result, "cannot watch the card");
	return kms_swapchain_init(&scanout->chain, options->gpu, &scanout->output.plane,
				  &options->buffers, options->use_modifiers, error);
}

void kms_scanout_finish(struct kms_scanout *scanout)
{
	sd_event_source_disable_unref(scanout->events);
	sd_event_source_disable_unref(scanout->timer);
	kms_swapchain_finish(&scanout->chain);
	kms_committer_finish(&scanout->committer);
	*scanout = (struct kms_scanout){ 0 };
}
