/* The doctor, on a fake libdrm and a fake /proc, /sys, /dev, /etc and /boot. */
#include "tests/platform/display/harness.h"

#include <GLES2/gl2.h>
#include <ftw.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/rampd/doctor/checks.h"
#include "base/file.h"
#include "base/text.h"

#define TREE "sys/firmware/devicetree/base/"
#define BOOT "boot/firmware/config.txt"
/* clang-format off */
#define TEXT(path, contents) { path, .text = (contents) }
#define PI(chip) TEXT(TREE "model", "Raspberry Pi"), TEXT(TREE "compatible", "brcm," chip)
#define CARD(driver) { "sys/class/drm/card1/device/driver", .link = (driver) }
#define RENDER_NODE(driver) { "sys/class/drm/renderD128/device/driver", .link = (driver) }
#define CMA(kib) TEXT("proc/meminfo", "MemFree: 9 kB\nCmaTotal:   " #kib " kB\nCmaFree: 1 kB\n")
#define KMS TEXT(BOOT, "[all]\r\n dtoverlay=vc4-kms-v3d,noaudio\r\n")
#define SERVICE_USER TEXT("etc/passwd", "root:x:0:0::/:\nrampd:x:64001:64001::/:\n")
#define GROUPS TEXT("etc/group", "video:x:64002:\nrender:x:64003:\ninput:x:64004:\n")
/* clang-format on */

struct fake_file {
	const char *path, *text;
	/* A link to a folder of this name instead. */
	const char *link;
	mode_t mode;
};

static char root[64];
static struct findings findings;
static char *report;
static size_t report_size;
static const char *renderer;

const GLubyte *glGetString(UNUSED GLenum name)
{
	return (const GLubyte *)renderer;
}

static const char *place(const char *name)
{
	static char path[PATH_MAX];
	char folder[PATH_MAX];
	assert_true(path_format(path, NULL, "%s/%s", root, name));
	path_folder(folder, path);
	assert_true(file_make_folders(folder, NULL));
	return path;
}

static void put(const struct fake_file *file)
{
	char target[PATH_MAX];
	if (file->link) {
		text_copy(target, sizeof target, place(file->link));
		assert_true(file_make_folders(target, NULL));
		assert_int_equal(symlink(target, place(file->path)), 0);
		return;
	}
	assert_true(file_write_atomic(place(file->path), file->text, strlen(file->text), NULL));
	assert_int_equal(chmod(place(file->path), file->mode ? file->mode : 0644), 0);
}

static void begin(const struct fake_file *files)
{
	umask(022);
	strcpy(root, "/tmp/rampd-doctor-XXXXXX");
	assert_true(mkdtemp(root) && chmod(root, 0755) == 0);
	for (; files && files->path; files++)
		put(files);
	findings = (struct findings){ .out = open_memstream(&report, &report_size), .root = root };
	renderer = "V3D 4.2";
}

static int remove_one(const char *path, UNUSED const struct stat *file, UNUSED int kind,
		      UNUSED struct FTW *walk)
{
	return remove(path);
}

static void end(unsigned faults, const char *part)
{
	assert_int_equal(fclose(findings.out), 0);
	assert_int_equal(nftw(root, remove_one, 8, FTW_DEPTH | FTW_PHYS), 0);
	assert_contains(report, part);
	if (findings.faults != faults)
		fail_msg("%u faults, not %u, in:\n%s", findings.faults, faults, report);
	findings_finish(&findings);
	free(report);
}

static const struct machine_case {
	const char *name;
	struct fake_file files[7];
	unsigned faults;
	const char *says;
	const char *renderer;
} machines[] = {
	{ "a sound Pi 3",
	  { PI("bcm2837"), CARD("vc4-drm"), KMS, CMA(262144) },
	  0,
	  .says = "256 MiB" },
	{ "the overlay is commented out",
	  { PI("bcm2837"), TEXT(BOOT, "#dtoverlay=vc4-kms-v3d\n") },
	  1,
	  .says = "add dtoverlay=vc4-kms-v3d under [all] in /boot/firmware/config.txt" },
	{ "an older layout",
	  { PI("bcm2837"), TEXT("boot/config.txt", "") },
	  1,
	  .says = "in /boot/config.txt" },
	{ "the overlay has not taken",
	  { PI("bcm2711"), KMS, CARD("simple-framebuffer") },
	  1,
	  .says = "put that line under [all]" },
	{ "the driver runs with no overlay",
	  { PI("bcm2711"), CARD("vc4-drm") },
	  0,
	  .says = "vc4 KMS" },
	{ "firmware KMS",
	  { PI("bcm2711"), CARD("vc4-drm"), TEXT(BOOT, "dtoverlay=vc4-fkms-v3d") },
	  1,
	  .says = "change that line" },
	{ "nomodeset",
	  { PI("bcm2711"), KMS, TEXT("proc/cmdline", "quiet nomodeset\n") },
	  1,
	  .says = "take it off" },
	{ "little CMA on a Pi 3",
	  { PI("bcm2837"), CARD("vc4-drm"), KMS, CMA(65536) },
	  1,
	  .says = "needs 128; write dtoverlay=vc4-kms-v3d,cma-256" },
	{ "little CMA by the command line",
	  { PI("bcm2835"), CARD("vc4-drm"), KMS, CMA(65536), TEXT("proc/cmdline", "cma=64M") },
	  1,
	  .says = "put cma=128M" },
	{ "as much is enough on a Pi 4",
	  { PI("bcm2711"), CARD("vc4-drm"), CMA(65536) },
	  0,
	  .says = "64 MiB" },
	{ "CMA failed on a Pi 4",
	  { PI("bcm2711"), CARD("vc4-drm"), CMA(0) },
	  1,
	  .says = "needs 40" },
	{ "a Pi 5 has an IOMMU",
	  { PI("bcm2712"), CARD("vc4-drm"), CMA(16384) },
	  0,
	  .says = "vc4 KMS" },
	{ "little CMA on Allwinner", { CARD("sun4i-drm"), CMA(16384) }, 1, .says = "put cma=128M" },
	{ "a PC", { CARD("i915"), RENDER_NODE("i915"), CMA(0) }, 0, .says = "V3D" },
	{ "software in a VM", { RENDER_NODE("virtio-pci") }, 0, .says = "llvmpipe", "llvmpipe" },
	{ "software beside a GPU",
	  { RENDER_NODE("panfrost") },
	  1,
	  .says = "group render",
	  "llvmpipe" },
	{ "software on a Pi",
	  { PI("bcm2711"), CARD("vc4-drm") },
	  1,
	  .says = "so boot with",
	  "softpipe" },
	{ "a Mali with no driver",
	  { TEXT("sys/bus/platform/devices/1c40000.gpu/uevent", "") },
	  1,
	  .says = "lima or panfrost",
	  "llvmpipe" },
	{ "a model's name stays text",
	  { TEXT(TREE "model", "a\033[2Jb") },
	  0,
	  .says = "a\\x1b[2Jb" },
	{ "the service has its groups",
	  { SERVICE_USER, GROUPS, { "dev/dri/card0", "", .mode = 0666 } },
	  0,
	  .says = "the service has" },
	{ "a group is missing",
	  { SERVICE_USER, TEXT("etc/group", "video:x:64002:\ninput:x:64004:\n") },
	  1,
	  .says = "groupadd --system render" },
	{ "a device is in another group",
	  { SERVICE_USER, GROUPS, { "dev/dri/renderD128", "", .mode = 0664 } },
	  1,
	  .says = "renderD128; it needs the group render" },
};

static void test_machine(void **state)
{
	const struct machine_case *row = *state;
	begin(row->files);
	doctor_check_board(&findings);
	doctor_check_account(&findings);
	doctor_check_renderer(&findings, row->renderer ? row->renderer : renderer);
	end(row->faults, row->says);
}

static void test_reading_a_model(UNUSED void **state)
{
	char group[64];
	(void)snprintf(group, sizeof group, "staff:x:%u:ann,rampd\n", (unsigned)getegid());
	const struct {
		mode_t file, folder;
		const char *groups, *says;
	} rows[] = {
		{ 0644, 0711, "", "" },
		{ 0640, 0755, "", "may not read" },
		{ 0644, 0750, "", "/home to read cat.obj; move the file" },
		{ 0640, 0750, group, "" },
	};
	for (size_t i = 0; i < LENGTH(rows); i++) {
		begin((struct fake_file[]){ SERVICE_USER,
					    TEXT("etc/group", rows[i].groups),
					    { "home/models/cat.obj", "", .mode = rows[i].file },
					    { 0 } });
		assert_int_equal(chmod(place("home"), rows[i].folder), 0);
		doctor_check_readable(&findings, place("home/models/cat.obj"));
		end(rows[i].says[0] != '\0', rows[i].says);
	}
}

#define HELD .board.cards = { { ONE_SCREEN, .other_master = true } }

static const struct screen_case {
	const char *name;
	struct fake_board board;
	struct display_choice choice;
	/* Of process 412, which has the card open unless it `is_hidden`. */
	const char *holder;
	bool is_hidden, fails;
	enum fake_call failing;
	unsigned faults;
	const char *says;
} screens[] = {
	{ "modes", .board.cards[1] = { ONE_SCREEN },
	  .says = "HDMI-A-1: connected: 1280x720@60, 3840x2160@30, 1920x1080@50" },
	{ "the choice", .board.cards[1] = { ONE_SCREEN }, .says = "1920x1080 on HDMI-A-1" },
	{ "no card", .faults = 1, .says = "enable the board's KMS driver" },
	{ "no screen", .board.cards[0].connectors = { { HDMI, .unplugged = true } }, .faults = 1,
	  .says = "plug in or switch on" },
	{ "no such output", .board.cards = { { ONE_SCREEN } }, .choice.connector = "DP-1",
	  .faults = 1, .says = "choose from: HDMI-A-1" },
	{ "no such mode", HELD, .choice.mode = "800x600", .faults = 1, .says = "no such mode" },
	{ "a known holder", HELD, .holder = "player\n", .faults = 1,
	  .says = "(open in player, pid 412); stop" },
	{ "a likely holder", HELD, .holder = "labwc\n", .is_hidden = true, .faults = 1,
	  .says = "(probably labwc, pid 412); stop" },
	{ "an unknown holder", HELD, .holder = "cron\n", .is_hidden = true, .faults = 1,
	  .says = "card0; stop" },
	{ "rampd holds it", HELD, .holder = "rampd\n", .says = "held (open in rampd, pid 412)" },
	{ "another card is free",
	  .board.cards = { { ONE_SCREEN, .other_master = true }, { ONE_SCREEN } },
	  .says = "card1\nrenderer  V3D" },
	{ "no permission", .board.cards = { { ONE_SCREEN } }, .fails = true, .failing = FAKE_OPEN,
	  .faults = 1, .says = "video group" },
	{ "no Mesa", .board.cards = { { ONE_SCREEN } }, .fails = true, .failing = FAKE_GBM_DEVICE,
	  .faults = 1, .says = "libgl1-mesa-dri" },
};

static void test_screens(void **state)
{
	const struct screen_case *row = *state;
	struct fake_board board = row->board;
	for (int i = 0; i < FAKE_CARDS; i++)
		board.cards[i].legacy_only = kiosk_is_legacy();
	fake_init(&board);
	begin((struct fake_file[]){ TEXT("proc/412/comm", row->holder ? row->holder : ""), { 0 } });
	char card[PATH_MAX];
	assert_true(path_format(card, NULL, "%s/card0", getenv("RAMPD_DRI_DIR")));
	if (row->holder && !row->is_hidden)
		assert_int_equal(symlink(card, place("proc/412/fd/7")), 0);
	fake_fail(row->failing, EACCES, row->fails ? FAKE_ALWAYS : 0);
	doctor_check_screens(&findings, &row->choice);
	end(row->faults, row->says);
	assert_int_equal(fake_counts.atomic_commits + fake_counts.legacy_commits, 0);
	assert_int_equal(fake_counts.descriptors + fake_counts.gpu_objects, 0);
}

static void beside_a_running_display(void)
{
	kiosk_start(&(struct fake_board){ .cards = { { ONE_SCREEN }, { ONE_SCREEN } } }, NULL);
	kiosk_assert_running(0, 0);
	struct fake_counts before = fake_counts;
	begin(NULL);
	doctor_list_screens(&findings, 0);
	end(0, ", held\noutput    HDMI-A-1: connected");
	kiosk_assert_running(0, 0);
	assert_int_equal(fake_counts.modesets, before.modesets);
	assert_int_equal(fake_counts.screen_reads, before.screen_reads);
	assert_int_equal(kiosk.missed, 0);
}

int main(void)
{
	static const struct kiosk_story stories[] = {
		{ "beside a running display", beside_a_running_display },
	};
	struct CMUnitTest tests[LENGTH(machines) + 1] = { cmocka_unit_test(test_reading_a_model) };
	for (size_t i = 0; i < LENGTH(machines); i++)
		tests[i + 1] = (struct CMUnitTest){ machines[i].name, test_machine, NULL, NULL,
						    (void *)(uintptr_t)&machines[i] };
	return cmocka_run_group_tests(tests, NULL, NULL) + RUN_CASES(screens, test_screens) +
	       RUN_CASES(stories, kiosk_test_story);
}
