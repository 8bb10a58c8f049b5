/* The fake refuses what a kernel would. Otherwise the tests that rest on it prove nothing. */
#include "tests/platform/display/harness.h"

#include "tests/fake-drm/model.h"

static const struct commit_case {
	const char *name;
	uint32_t object, property;
	uint64_t value;
	uint32_t flags;
	int number;
} cases[] = {
	{ "a harmless test", PLANE, CRTC_X, 0, DRM_MODE_ATOMIC_TEST_ONLY, 0 },
	{ "a flip is pending", PLANE, CRTC_X, 0, DRM_MODE_ATOMIC_NONBLOCK, EBUSY },
	{ "a modeset without leave", CRTC, ACTIVE, 0, 0, EINVAL },
	{ "a mode with no connector", CONNECTOR, CRTC_ID, 0, DRM_MODE_ATOMIC_ALLOW_MODESET,
	  EINVAL },
	{ "a plane with no framebuffer", PLANE, FB_ID, 0, 0, EINVAL },
	{ "a source outside the buffer", PLANE, SRC_X, 1 << 16, 0, ENOSPC },
	{ "scaling", PLANE, SRC_W, 640 << 16, DRM_MODE_ATOMIC_TEST_ONLY, ERANGE },
	{ "another object's property", CRTC, FB_ID, 0, 0, ENOENT },
};

static int commit(int fd, const struct commit_case *row)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	drmModeAtomicAddProperty(request, row->object, row->property, row->value);
	int result = drmModeAtomicCommit(fd, request, row->flags, NULL);
	drmModeAtomicFree(request);
	return -result;
}

static int start(void)
{
	kiosk_start(&(struct fake_board){ .cards = { { ONE_SCREEN } } }, NULL);
	kiosk_assert_running(0, 0);
	return fake_cards[0].master->fd;
}

static void test_commit(void **state)
{
	const struct commit_case *row = *state;
	assert_int_equal(commit(start(), row), kiosk_is_legacy() ? EINVAL : row->number);
	kiosk_assert_running(0, 0);
}

static void test_framebuffer_rules(UNUSED void **state)
{
	int fd = start();
	uint32_t id = (uint32_t)fake_cards[0].state.planes[0][FB_ID];
	assert_int_equal(drmModePageFlip(fd, CRTC, id, 0, NULL), -EBUSY);
	fake_complete_flip(&fake_cards[0], 0);
	fake_framebuffer(&fake_cards[0], id)->modifier = TILED;
	assert_int_equal(drmModePageFlip(fd, CRTC, id, 0, NULL), -EINVAL);
	assert_contains(fake_rejection, "modifier");
	fake_set_other_master(0, true);
	assert_int_equal(drmModePageFlip(fd, CRTC, id, 0, NULL), -EACCES);
	assert_int_equal(drmModeRmFB(fd, id), 0);
	assert_int_equal(fake_counts.blankings, 1);
	assert_false(fake_screen(0, 0).lit);
}

int main(void)
{
	static const char *const rules[] = { "busy, unlisted modifier, no master, removal" };
	return RUN_CASES(cases, test_commit) + RUN_CASES(rules, test_framebuffer_rules);
}
