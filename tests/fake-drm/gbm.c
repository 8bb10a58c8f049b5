/* GBM. A buffer holds the number of the picture drawn in it, or else real pixels. */
#include "tests/fake-drm/gpu.h"

struct gbm_device {
	int fd;
};

/* By handle. It outlives the buffer, as memory does while a framebuffer refers to it. */
static struct memory {
	unsigned picture, references;
	uint64_t modifier;
	uint8_t *pixels;
} memory[4096];
static uint32_t last_handle;

void fake_gpu_reset(void)
{
	last_handle = 0;
}

unsigned fake_gpu_picture(uint32_t handle)
{
	return memory[handle].picture;
}

const uint8_t *fake_gpu_pixels(uint32_t handle)
{
	return memory[handle].pixels;
}

void fake_gpu_ref(uint32_t handle)
{
	memory[handle].references++;
}

void fake_gpu_unref(uint32_t handle)
{
	if (--memory[handle].references)
		return;
	free(memory[handle].pixels);
	memory[handle].pixels = NULL;
}

bool fake_gpu_modifier(uint32_t handle, uint64_t *modifier)
{
	if (!handle || handle > last_handle)
		return false;
	*modifier = memory[handle].modifier;
	return true;
}

static bool is_scanned_out(uint32_t handle)
{
	for (struct card *card = fake_cards; card < fake_cards + FAKE_CARDS; card++) {
		for (unsigned i = 0; i < CRTCS; i++) {
			const struct framebuffer *new =
				fake_framebuffer(card, card->state.planes[i][FB_ID]);
			const struct framebuffer *old =
				fake_framebuffer(card, card->flips[i].old_planes[i][FB_ID]);
			if ((new &&new->handle == handle) || (old && old->handle == handle))
				return true;
		}
	}
	return false;
}

bool fake_surface_acquire(struct gbm_surface *surface)
{
	unsigned count = fake_board.buffers ? fake_board.buffers : 3;
	for (unsigned i = 0; !surface->back && i < count; i++) {
		struct gbm_bo *buffer = &surface->buffers[surface->next++ % count];
		if (!buffer->locked)
			surface->back = buffer;
	}
	if (!surface->back)
		return !fake_reject(EBUSY, "every buffer is locked");
	if (!surface->back->handle) {
		if (++last_handle == LENGTH(memory))
			abort();
		*surface->back = (struct gbm_bo){ .surface = surface, .handle = last_handle };
		memory[last_handle] =
			(struct memory){ .references = 1, .modifier = surface->modifier };
	}
	return true;
}

static struct memory *memory_to_draw_in(const struct gbm_surface *surface)
{
	if (is_scanned_out(surface->back->handle))
		fake_reject(EBUSY, "drawing in a buffer that is on the screen");
	return &memory[surface->back->handle];
}

void fake_surface_draw(struct gbm_surface *surface, unsigned picture)
{
	if (fake_surface_acquire(surface))
		memory_to_draw_in(surface)->picture = picture;
}

uint8_t *fake_surface_map(struct gbm_surface *surface)
{
	struct memory *back = memory_to_draw_in(surface);
	if (!back->pixels)
		back->pixels = calloc((size_t)surface->width * surface->height, 4);
	if (!back->pixels)
		abort();
	return back->pixels;
}

void fake_surface_free_buffers(struct gbm_surface *surface)
{
	for (size_t i = 0; i < LENGTH(surface->buffers); i++) {
		struct gbm_bo *buffer = &surface->buffers[i];
		if (buffer->destroy_data)
			buffer->destroy_data(buffer, buffer->data);
		if (buffer->handle)
			fake_gpu_unref(buffer->handle);
		*buffer = (struct gbm_bo){ 0 };
	}
}

static void *create(enum fake_call call, size_t size)
{
	void *object = fake_injected(call) == 0 ? calloc(1, size) : NULL;
	fake_counts.gpu_objects += object != NULL;
	return object;
}

struct gbm_device *gbm_create_device(int fd)
{
	struct gbm_device *device = create(FAKE_GBM_DEVICE, sizeof(*device));
	if (device)
		device->fd = fd;
	return device;
}

void gbm_device_destroy(struct gbm_device *device)
{
	fake_counts.gpu_objects--;
	free(device);
}

struct gbm_surface *gbm_surface_create(UNUSED struct gbm_device *device, uint32_t width,
				       uint32_t height, uint32_t format, uint32_t flags)
{
	struct gbm_surface *surface = create(FAKE_GBM_SURFACE, sizeof(*surface));
	if (!(flags & GBM_BO_USE_SCANOUT))
		fake_reject(EINVAL, "the buffers are not for scanout");
	if (surface)
		*surface =
			(struct gbm_surface){ .width = width, .height = height, .format = format };
	return surface;
}

struct gbm_surface *gbm_surface_create_with_modifiers2(struct gbm_device *device, uint32_t width,
						       uint32_t height, uint32_t format,
						       const uint64_t *modifiers,
						       const unsigned count, uint32_t flags)
{
	uint64_t best = DRM_FORMAT_MOD_INVALID;
	fake_counts.modifier_lists++;
	for (unsigned i = 0; i < count && best != fake_board.gpu_modifier; i++)
		if (modifiers[i] == fake_board.gpu_modifier ||
		    modifiers[i] == DRM_FORMAT_MOD_LINEAR)
			best = modifiers[i];
	if (best == DRM_FORMAT_MOD_INVALID)
		return NULL;
	struct gbm_surface *surface = gbm_surface_create(device, width, height, format, flags);
	if (surface)
		surface->modifier = best;
	return surface;
}

void gbm_surface_destroy(struct gbm_surface *surface)
{
	if (surface->has_window)
		fake_reject(EBUSY, "a surface was destroyed before its window");
	fake_counts.gpu_objects--;
	free(surface);
}

struct gbm_bo *gbm_surface_lock_front_buffer(struct gbm_surface *surface)
{
	struct gbm_bo *buffer = surface->front;
	surface->front = NULL;
	if (!buffer)
		fake_reject(EINVAL, "a lock without a swap");
	if (!buffer || fake_injected(FAKE_GBM_LOCK) < 0)
		return NULL;
	buffer->locked = true;
	return buffer;
}

void gbm_surface_release_buffer(struct gbm_surface *surface, struct gbm_bo *buffer)
{
	if (buffer->surface != surface || !buffer->locked)
		fake_reject(EINVAL, "releasing a buffer that is not locked");
	buffer->locked = false;
}

void gbm_bo_set_user_data(struct gbm_bo *buffer, void *data,
			  void (*destroy)(struct gbm_bo *, void *))
{
	buffer->data = data;
	buffer->destroy_data = destroy;
}

int gbm_device_get_fd(struct gbm_device *device)
{
	return device->fd;
}

void *gbm_bo_get_user_data(struct gbm_bo *buffer)
{
	return buffer->data;
}

uint32_t gbm_bo_get_width(struct gbm_bo *buffer)
{
	return buffer->surface->width;
}

uint32_t gbm_bo_get_height(struct gbm_bo *buffer)
{
	return buffer->surface->height;
}

uint32_t gbm_bo_get_format(struct gbm_bo *buffer)
{
	return buffer->surface->format;
}

uint64_t gbm_bo_get_modifier(struct gbm_bo *buffer)
{
	return buffer->surface->modifier;
}

int gbm_bo_get_plane_count(UNUSED struct gbm_bo *buffer)
{
	return 1;
}

uint32_t gbm_bo_get_offset(UNUSED struct gbm_bo *buffer, UNUSED int plane)
{
	return 0;
}

uint32_t gbm_bo_get_stride_for_plane(struct gbm_bo *buffer, UNUSED int plane)
{
	return buffer->surface->width * 4;
}

union gbm_bo_handle gbm_bo_get_handle_for_plane(struct gbm_bo *buffer, UNUSED int plane)
{
	return (union gbm_bo_handle){ .u32 = buffer->handle };
}
