/* Cards, outputs and modes, and who holds them. */
#pragma once

#include "app/rampd/doctor/findings.h"
#include "platform/display/display.h"

/* Only lists them, as a daemon that answers has the last word. `waiting_pid` is its pid, or 0. */
void doctor_list_screens(struct findings *findings, long waiting_pid);
/* Lists them, and tries the choice and the GPU as a daemon would. */
void doctor_check_screens(struct findings *findings, const struct display_choice *choice);
