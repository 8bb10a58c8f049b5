/* What a file is, going by its name alone. */
#pragma once

enum file_kind {
	FILE_UNKNOWN,
	FILE_MODEL,
	FILE_RAMP,
	/* Any image can also be loaded as a ramp. */
	FILE_IMAGE,
};

/* Ignores letter case. The file need not exist. */
enum file_kind file_kind_of(const char *name);
