/* What the service's user may do, worked out without becoming that user. */
#include "app/rampd/doctor/checks.h"

#include <glob.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "base/file.h"

#define USER "rampd"
#define MOST_GROUPS 64

/* SupplementaryGroups in rampd.service. */
static const char *const unit_groups[] = { "video", "render", "input" };

struct account {
	uid_t user;
	gid_t groups[MOST_GROUPS];
	size_t group_count;
	bool has_unit_group[LENGTH(unit_groups)];
};

static FILE *open_table(const struct findings *findings, const char *name)
{
	char path[PATH_MAX];
	return path_format(path, NULL, "%s/etc/%s", findings->root, name) ? fopen(path, "re")
									  : NULL;
}

static bool read_account(const struct findings *findings, struct account *account)
{
	*account = (struct account){ 0 };
	FILE *users = open_table(findings, "passwd"), *groups = open_table(findings, "group");
	for (const struct passwd *user; users && (user = fgetpwent(users));)
		if (strcmp(user->pw_name, USER) == 0)
			*account = (struct account){ user->pw_uid,
						     { user->pw_gid },
						     .group_count = 1 };
	bool exists = account->group_count;
	for (const struct group *group; groups && (group = fgetgrent(groups));) {
		bool is_member = false;
		for (size_t i = 0; i < LENGTH(unit_groups); i++)
			if (strcmp(group->gr_name, unit_groups[i]) == 0)
				is_member = account->has_unit_group[i] = true;
		for (char **member = group->gr_mem; *member; member++)
			is_member |= strcmp(*member, USER) == 0;
		if (is_member && account->group_count < MOST_GROUPS)
			account->groups[account->group_count++] = group->gr_gid;
	}
	if (users)
		(void)fclose(users);
	if (groups)
		(void)fclose(groups);
	return exists;
}

/* `wanted` is in the bits for others. What cannot be told, as under an ACL, is taken as allowed. */
static bool may(const struct account *account, const char *path, mode_t wanted)
{
	struct stat file;
	if (stat(path, &file) != 0 || getxattr(path, "system.posix_acl_access", NULL, 0) > 0)
		return true;
	bool is_in_group = false;
	for (size_t i = 0; i < account->group_count; i++)
		is_in_group |= account->groups[i] == file.st_gid;
	unsigned shift = file.st_uid == account->user ? 6 : is_in_group ? 3 : 0;
	return (file.st_mode >> shift & wanted) == wanted;
}

static void check_devices(struct findings *findings, const struct account *account,
			  const char *pattern, const char *group)
{
	char path[PATH_MAX];
	glob_t found;
	if (!path_format(path, NULL, "%s%s", findings->root, pattern) ||
	    glob(path, 0, NULL, &found) != 0)
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (!may(account, found.gl_pathv[i], S_IROTH | S_IWOTH))
			findings_fault(
				findings,
				"the service may not open %s; it needs the group %s and the "
				"mode 0660, so look in /etc/udev/rules.d for a rule against that",
				found.gl_pathv[i], group);
	globfree(&found);
}

void doctor_check_account(struct findings *findings)
{
	struct account account;
	if (!read_account(findings, &account))
		return;
	unsigned faults = findings->faults;
	for (size_t i = 0; i < LENGTH(unit_groups); i++)
		if (!account.has_unit_group[i])
			findings_fault(findings,
				       "the service cannot start without the group %s; run 'sudo "
				       "groupadd --system %s' and reboot",
				       unit_groups[i], unit_groups[i]);
	check_devices(findings, &account, "/dev/dri/card*", "video");
	check_devices(findings, &account, "/dev/dri/renderD*", "render");
	if (findings->faults == faults)
		findings_note(findings, "groups", "the service has video, render and input");
}

void doctor_check_readable(struct findings *findings, const char *path)
{
	struct account account;
	char real[PATH_MAX];
	if (!read_account(findings, &account) || !realpath(path, real))
		return;
	if (!may(&account, real, S_IROTH)) {
		findings_fault(findings, "the user " USER " may not read %s; run 'chmod a+r' on it",
			       path);
		return;
	}
	for (char *slash; (slash = strrchr(real, '/')) && slash > real;) {
		*slash = '\0';
		if (may(&account, real, S_IXOTH))
			continue;
		findings_fault(findings,
			       "the user " USER " may not enter %s to read %s; move the file to "
			       "/srv, or use 'rampctl add'",
			       real, path_name(path));
		return;
	}
}
