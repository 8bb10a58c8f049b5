/* rampd --check: what stands between this machine and a picture. It changes nothing. */
#pragma once

#include "app/rampd/options.h"
#include "control/store/store.h"

/* Prints its findings, and fails if there is a fault among them. */
bool doctor_run(const struct options *options, struct store *store,
		const struct error *config_problem, struct error *error);
