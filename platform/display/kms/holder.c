#include "platform/display/kms/holder.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "platform/display/kms/card.h"

static bool has_open(const char *root, long pid, const char *card_path)
{
	char path[PATH_MAX], target[KMS_PATH_SIZE];
	(void)snprintf(path, sizeof(path), "%s/proc/%ld/fd", root, pid);
	DIR *folder = opendir(path);
	if (!folder)
		return false;
	bool found = false;
	for (struct dirent *entry; !found && (entry = readdir(folder));) {
		ssize_t size = readlinkat(dirfd(folder), entry->d_name, target, sizeof(target));
		found = size == (ssize_t)strlen(card_path) &&
			memcmp(target, card_path, (size_t)size) == 0;
	}
	closedir(folder);
	return found;
}

/* Other users' descriptors are hidden, and then a name is all that there is to go on. */
static int evidence_against(const char *root, long pid, const char *name, const char *card_path)
{
	static const char *const usual_holders[] = {
		"Xorg",	    "cage",	    "gnome-shell", "kmscon",	"kmscube",
		"kodi.bin", "kwin_wayland", "labwc",	   "plymouthd", "rampd",
		"sway",	    "wayfire",	    "weston",
	};
	/* These keep a copy of the descriptor on behalf of the real holder. */
	if (strcmp(name, "systemd") == 0 || strcmp(name, "systemd-logind") == 0)
		return 0;
	bool is_usual = false;
	for (size_t i = 0; i < LENGTH(usual_holders); i++)
		is_usual |= strcmp(name, usual_holders[i]) == 0;
	return 2 * has_open(root, pid, card_path) + is_usual;
}

struct kms_holder kms_holder_find(const char *root, const char *card_path, long innocent)
{
	struct kms_holder holder = { 0 };
	char path[PATH_MAX];
	(void)snprintf(path, sizeof(path), "%s/proc", root);
	DIR *processes = opendir(path);
	if (!processes)
		return holder;
	int strongest = 0;
	for (struct dirent *entry; (entry = readdir(processes));) {
		char name[sizeof(holder.name)];
		long pid = strtol(entry->d_name, NULL, 10);
		(void)snprintf(path, sizeof(path), "%s/proc/%ld/comm", root, pid);
		if (pid <= 0 || pid == getpid() || pid == innocent ||
		    !file_read_line(path, name, sizeof(name)))
			continue;
		int evidence = evidence_against(root, pid, name, card_path);
		if (evidence > strongest) {
			strongest = evidence;
			text_copy(holder.name, sizeof(holder.name), name);
			(void)snprintf(holder.remark, sizeof(holder.remark), " (%s %s, pid %ld)",
				       evidence > 1 ? "open in" : "probably", name, pid);
		}
	}
	closedir(processes);
	return holder;
}

bool kms_holder_blame(const struct kms_holder *holder, const char *card_path, struct error *error)
{
	return error_set(error, ERROR_BUSY,
			 "another program is DRM master of %s%s; stop the desktop, splash screen "
			 "or player that holds the display",
			 card_path, holder->remark);
}
