/* The device nodes: open, close, mastership, the objects that clients make, and ioctl itself. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/fake-drm/model.h"

int __real_close(int fd);
int __wrap_close(int fd);
int __wrap_open(const char *path, int flags, ...);
int __wrap_open64(const char *path, int flags, ...) __attribute__((alias("__wrap_open")));

static struct client clients[SLOTS];

/*
 * Only the main thread sees the board; the others go straight to the real kernel. A lock here would
 * order all threads that use files, and so hide their races from ThreadSanitizer.
 */
static bool sees_board(void)
{
	return gettid() == getpid();
}

static struct client *client_of(int fd)
{
	if (!sees_board())
		return NULL;
	for (size_t i = 0; i < SLOTS; i++)
		if (clients[i].card && clients[i].fd == fd)
			return &clients[i];
	return NULL;
}

static int with_errno(int result)
{
	if (result >= 0)
		return result;
	errno = -result;
	return -1;
}

static int open_card(struct card *card)
{
	int ends[2], result = fake_injected(FAKE_OPEN);
	if (result < 0)
		return result;
	struct client *client = clients;
	while (client < clients + SLOTS && client->card)
		client++;
	if (client == clients + SLOTS || pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0)
		return -EMFILE;
	*client = (struct client){ .card = card, .fd = ends[0], .event_fd = ends[1] };
	client->was_master = !card->master && !card->spec.other_master;
	if (client->was_master)
		card->master = client;
	fake_counts.descriptors++;
	return client->fd;
}

int __wrap_open(const char *path, int flags, ...)
{
	for (int i = 0; i < FAKE_CARDS && sees_board(); i++)
		if (fake_cards[i].present && strcmp(path, fake_cards[i].path) == 0)
			return with_errno(open_card(&fake_cards[i]));
	va_list rest;
	va_start(rest, flags);
	mode_t mode =
		flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
	va_end(rest);
	return openat(AT_FDCWD, path, flags, mode);
}

int __wrap_close(int fd)
{
	struct client *client = client_of(fd);
	if (client) {
		struct card *card = client->card;
		if (card->master == client)
			card->master = NULL;
		for (unsigned i = 0; i < CRTCS; i++)
			if (card->flips[i].client == client)
				card->flips[i].client = NULL;
		__real_close(client->event_fd);
		client->card = NULL;
		fake_counts.descriptors--;
	}
	return __real_close(fd);
}

/* As for a user without CAP_SYS_ADMIN. */
static int set_master(struct client *client)
{
	struct card *card = client->card;
	if (!client->was_master)
		return -EACCES;
	if (card->spec.other_master || (card->master && card->master != client))
		return -EBUSY;
	card->master = client;
	return 0;
}

static int add_framebuffer(struct card *card, struct drm_mode_fb_cmd2 *request)
{
	uint64_t modifier = 0;
	bool is_explicit = request->flags & DRM_MODE_FB_MODIFIERS;
	int result = fake_injected(FAKE_ADD_FRAMEBUFFER);
	if (result < 0)
		return result;
	if (!fake_gpu_modifier(request->handles[0], &modifier))
		return fake_reject(ENOENT, "no such buffer");
	if (is_explicit && !card->spec.modifier_count)
		return fake_reject(EINVAL, "the card takes no modifiers");
	if (request->modifier[0] != modifier || (modifier && !is_explicit) || request->modifier[1])
		return fake_reject(EINVAL, "the modifier is not the buffer's");
	if (!request->width || MAX(request->width, request->height) > card->spec.max_size ||
	    request->pitches[0] < request->width * 2)
		return fake_reject(EINVAL, "bad framebuffer size");
	for (uint32_t i = 1; i < SLOTS; i++) {
		if (card->framebuffers[i].width)
			continue;
		card->framebuffers[i] = (struct framebuffer){ request->width, request->height,
							      request->pixel_format,
							      request->handles[0], modifier };
		fake_gpu_ref(request->handles[0]);
		request->fb_id = FRAMEBUFFER + i;
		fake_counts.framebuffers++;
		fake_counts.framebuffers_added++;
		return 0;
	}
	return fake_reject(ENOMEM, "too many framebuffers");
}

static int remove_framebuffer(struct card *card, uint32_t id)
{
	struct framebuffer *framebuffer = fake_framebuffer(card, id);
	if (!framebuffer || !framebuffer->handle)
		return fake_reject(ENOENT, "no such framebuffer of this client's");
	for (unsigned i = 0; i < PLANES; i++) {
		uint64_t *plane = card->state.planes[i];
		/* The kernel keeps it alive until the flip away from it is done. */
		if (i < CRTCS && (plane[FB_ID] == id || card->flips[i].old_planes[i][FB_ID] == id))
			fake_complete_flip(card, i);
		if (plane[FB_ID] != id)
			continue;
		fake_counts.blankings++;
		plane[FB_ID] = plane[CRTC_ID] = 0;
		if (i < CRTCS)
			fake_route(&card->state, i, 0, NULL);
	}
	fake_gpu_unref(framebuffer->handle);
	framebuffer->width = 0;
	fake_counts.framebuffers--;
	return 0;
}

static int create_blob(struct card *card, struct drm_mode_create_blob *request)
{
	int result = fake_injected(FAKE_CREATE_BLOB);
	if (result < 0)
		return result;
	for (uint32_t i = 0; i < SLOTS && request->length == sizeof(card->blobs[i]); i++) {
		if (card->blobs[i].hdisplay)
			continue;
		memcpy(&card->blobs[i], user_pointer(request->data), request->length);
		request->blob_id = BLOB + i;
		fake_counts.blobs++;
		return 0;
	}
	return fake_reject(ENOMEM, "too many blobs, or one that is not a mode");
}

static int destroy_blob(struct card *card, const struct drm_mode_destroy_blob *request)
{
	uint32_t index = request->blob_id - BLOB;
	if (index >= SLOTS || !card->blobs[index].hdisplay)
		return fake_reject(ENOENT, "no such blob");
	card->blobs[index].hdisplay = 0;
	fake_counts.blobs--;
	return 0;
}

static int dispatch(struct client *client, unsigned request, void *argument)
{
	struct card *card = client->card;
	/* Let through on a card that has gone, so that the count of leaks stays true. */
	if (request == DRM_IOCTL_MODE_RMFB)
		return remove_framebuffer(card, *(uint32_t *)argument);
	if (!card->present)
		return -ENODEV;
	if (!card->connector_count)
		return -EOPNOTSUPP;
	switch (request) {
	case DRM_IOCTL_AUTH_MAGIC: /* How drmIsMaster asks. */
		return card->master == client ? -EINVAL : -EACCES;
	case DRM_IOCTL_SET_MASTER:
		return set_master(client);
	case DRM_IOCTL_DROP_MASTER:
		if (card->master != client)
			return -EINVAL;
		card->master = NULL;
		return 0;
	case DRM_IOCTL_MODE_ADDFB2:
		return add_framebuffer(card, argument);
	case DRM_IOCTL_MODE_CREATEPROPBLOB:
		return create_blob(card, argument);
	case DRM_IOCTL_MODE_DESTROYPROPBLOB:
		return destroy_blob(card, argument);
	case DRM_IOCTL_MODE_ATOMIC:
		return fake_atomic(client, argument);
	case DRM_IOCTL_MODE_SETCRTC:
		return fake_set_crtc(client, argument);
	case DRM_IOCTL_MODE_PAGE_FLIP:
		return fake_page_flip(client, argument);
	case DRM_IOCTL_MODE_SETPLANE:
		return fake_disable_plane(client, argument);
	case DRM_IOCTL_MODE_CURSOR:
		return -ENXIO;
	default:
		return fake_query(client, request, argument);
	}
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list rest;
	va_start(rest, request);
	void *argument = va_arg(rest, void *);
	va_end(rest);
	struct client *client = client_of(fd);
	if (!client && fd == STDIN_FILENO && sees_board())
		return with_errno(fake_vt_ioctl((unsigned)request, argument));
	return client ? with_errno(dispatch(client, (unsigned)request, argument))
		      : (int)syscall(SYS_ioctl, fd, request, argument);
}
