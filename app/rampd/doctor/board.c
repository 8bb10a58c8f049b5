/* The board and its kernel, as /proc, /sys and /boot describe them. */
#include "app/rampd/doctor/checks.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "base/text_file.h"
#include "scene/profile.h"

#define DEVICE_TREE "/sys/firmware/devicetree/base"
#define CARD_DRIVERS "/sys/class/drm/card*/device/driver"
#define KMS_OVERLAY "dtoverlay=vc4-kms-v3d"
#define FACT_SIZE 4096
/* Five buffers of 1080p: the console's, and the four that GBM may rotate. */
#define CMA_FOR_SCREEN_MIB 40
/* vc4 also keeps its depth buffer, its binner and every model and texture there. */
#define CMA_FOR_VC4_MIB 128

/* Empty if it cannot be read. The device tree's lists are joined with spaces. */
static void read_fact(const struct findings *findings, const char *name, char text[FACT_SIZE])
{
	char path[PATH_MAX];
	FILE *file =
		path_format(path, NULL, "%s%s", findings->root, name) ? fopen(path, "re") : NULL;
	size_t size = file ? fread(text, 1, FACT_SIZE - 1, file) : 0;
	if (file)
		(void)fclose(file);
	for (size_t i = 0; i < size; i++)
		if (!text[i])
			text[i] = ' ';
	text[size] = '\0';
}

static bool fact_has(const struct findings *findings, const char *name, const char *part)
{
	char text[FACT_SIZE];
	read_fact(findings, name, text);
	return strstr(text, part);
}

static bool is_pi(const struct findings *findings)
{
	return fact_has(findings, DEVICE_TREE "/model", "Raspberry Pi");
}

/* How many paths match `pattern`; with a `driver`, only links to one whose name begins so. */
static size_t count(const struct findings *findings, const char *pattern, const char *driver)
{
	char path[PATH_MAX];
	glob_t found;
	if (!path_format(path, NULL, "%s%s", findings->root, pattern) ||
	    glob(path, 0, NULL, &found) != 0)
		return 0;
	size_t total = 0;
	for (size_t i = 0; i < found.gl_pathc; i++)
		total += !driver || (realpath(found.gl_pathv[i], path) &&
				     strncmp(path_name(path), driver, strlen(driver)) == 0);
	globfree(&found);
	return total;
}

static const char *find_boot_config(const struct findings *findings)
{
	/* Before Debian 12 it was in /boot, where there is now only a note of the move. */
	static const char now[] = "/boot/firmware/config.txt", before[] = "/boot/config.txt";
	return !count(findings, now, NULL) && count(findings, before, NULL) ? before : now;
}

static bool boot_config_has(const struct findings *findings, const char *start)
{
	char path[PATH_MAX];
	struct buffer text = { 0 };
	bool found = false;
	if (path_format(path, NULL, "%s%s", findings->root, find_boot_config(findings)) &&
	    text_file_read(path, MIB, &text, NULL))
		for (char *rest = text.data, *line; !found && (line = strsep(&rest, "\n"));)
			found = strncmp(text_trim(line), start, strlen(start)) == 0;
	buffer_finish(&text);
	return found;
}

/* config.txt has conditions and includes, so what is running decides, and the file explains. */
static void check_overlay(struct findings *findings)
{
	const char *config = find_boot_config(findings);
	bool is_asked_for = boot_config_has(findings, KMS_OVERLAY);
	if (!is_asked_for && boot_config_has(findings, "dtoverlay=vc4-fkms-v3d"))
		findings_fault(findings,
			       "%s asks for vc4-fkms-v3d, the old firmware driver; change that "
			       "line to " KMS_OVERLAY " and reboot",
			       config);
	else if (count(findings, CARD_DRIVERS, "vc4"))
		findings_note(findings, "driver", "vc4 KMS");
	else if (is_asked_for)
		findings_fault(
			findings,
			"the KMS driver is not running, though %s has " KMS_OVERLAY
			"; put that line under [all] and reboot, then see 'dmesg | grep vc4'",
			config);
	else
		findings_fault(findings,
			       "the KMS driver is not running; add " KMS_OVERLAY
			       " under [all] in %s and reboot",
			       config);
}

/* Zero where the display is behind an IOMMU, as on a Pi 5, or is not known to need any. */
static long needed_cma_mib(const struct findings *findings)
{
	if (count(findings, CARD_DRIVERS, "sun4i") || count(findings, CARD_DRIVERS, "meson"))
		return CMA_FOR_SCREEN_MIB;
	if (!count(findings, CARD_DRIVERS, "vc4"))
		return 0;
	if (fact_has(findings, DEVICE_TREE "/compatible", "brcm,bcm283"))
		return CMA_FOR_VC4_MIB;
	return fact_has(findings, DEVICE_TREE "/compatible", "brcm,bcm2711") ? CMA_FOR_SCREEN_MIB
									     : 0;
}

static void check_cma(struct findings *findings)
{
	static const char key[] = "CmaTotal:";
	char memory[FACT_SIZE];
	read_fact(findings, "/proc/meminfo", memory);
	const char *line = strstr(memory, key);
	long needed = needed_cma_mib(findings);
	if (!line || !needed)
		return;
	long mib = strtol(line + strlen(key), NULL, 10) / 1024;
	char remedy[128] = "put cma=128M on the kernel's command line";
	/* The command line wins over the overlay. */
	if (boot_config_has(findings, KMS_OVERLAY) && !fact_has(findings, "/proc/cmdline", "cma="))
		(void)snprintf(remedy, sizeof remedy, "write " KMS_OVERLAY ",cma-256 in %s",
			       find_boot_config(findings));
	if (mib >= needed)
		findings_note(findings, "memory", "%ld MiB of CMA", mib);
	else
		findings_fault(findings,
			       "%ld MiB of contiguous memory (CMA) is too little, as this board "
			       "needs %ld; %s and reboot",
			       mib, needed, remedy);
}

void doctor_check_board(struct findings *findings)
{
	char model[FACT_SIZE];
	read_fact(findings, DEVICE_TREE "/model", model);
	if (model[0])
		findings_note(findings, "board", "%s", text_trim(model));
	if (fact_has(findings, "/proc/cmdline", "nomodeset"))
		findings_fault(findings,
			       "nomodeset keeps display drivers from loading; take it off "
			       "the kernel's command line and reboot");
	else if (is_pi(findings))
		check_overlay(findings);
	check_cma(findings);
}

/* NULL if there is no GPU to be had. */
static const char *remedy_for_software(const struct findings *findings)
{
	/* A virtual machine's card has a render node whether or not it can draw. */
	static const char drivers[] = "/sys/class/drm/renderD*/device/driver";
	if (count(findings, drivers, NULL) >
	    count(findings, drivers, "virtio") + count(findings, drivers, "vmwgfx"))
		return "install libgl1-mesa-dri, put the user in the group render, and leave "
		       "LIBGL_ALWAYS_SOFTWARE unset";
	if (is_pi(findings))
		return "its driver is not running, so boot with " KMS_OVERLAY " in config.txt";
	if (count(findings, "/sys/bus/platform/devices/*.gpu", NULL))
		return "its driver is not running, so use a kernel with lima or panfrost";
	return NULL;
}

void doctor_check_renderer(struct findings *findings, const char *renderer)
{
	const char *remedy =
		profile_detect(renderer) == GPU_SOFTWARE ? remedy_for_software(findings) : NULL;
	if (remedy)
		findings_fault(findings, "%s draws in software, though there is a GPU; %s",
			       renderer, remedy);
	else
		findings_note(findings, "renderer", "%s", renderer);
}
