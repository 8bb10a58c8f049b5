/* The files that the settings name. */
#pragma once

#include "app/rampd/doctor/findings.h"
#include "control/store/store.h"

/* Loads each as the daemon would. `is_for_service` also asks whether its user may read them. */
void doctor_check_files(struct findings *findings, struct store *store, const char *library,
			bool is_for_service);
