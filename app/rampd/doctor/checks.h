/* What the doctor looks at. */
#pragma once

#include "app/rampd/doctor/findings.h"
#include "platform/display/display.h"

/* The KMS driver of a Raspberry Pi, nomodeset, and the contiguous memory pool (CMA). */
void doctor_check_board(struct findings *findings);
/* Drawing in software is a fault where the machine has a GPU. */
void doctor_check_renderer(struct findings *findings, const char *renderer);

/* The groups of the service's user, and their devices. Both do nothing if there is no such user. */
void doctor_check_account(struct findings *findings);
/* `path` is of a file that the service has to read. */
void doctor_check_readable(struct findings *findings, const char *path);

/* Only lists the screens, as a daemon that answers has the last word. `waiting_pid` is its pid, or
 * 0. */
void doctor_list_screens(struct findings *findings, long waiting_pid);
/* Lists them, and tries the choice and the GPU as a daemon would. */
void doctor_check_screens(struct findings *findings, const struct display_choice *choice);
