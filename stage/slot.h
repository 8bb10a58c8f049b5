/* Chooses what one place on the stage shows: what the settings name, or else a stand-in. */
#pragma once

#include "control/store/store.h"
#include "stage/loader/loader.h"

/* Zeroed, it is empty. */
struct slot {
	/* What the settings name. NULL if that is nothing. */
	const struct resource *wanted;
	/* That, and the stand-ins that were tried, so that their files are followed too. */
	struct holds holds;
	/* NULL shows nothing. */
	struct content *shown;
	bool is_stand_in;
	/* Why `shown` is not the latest version of what is wanted, or ERROR_NONE. */
	struct error problem;
};

struct slot_choice {
	struct loader *loader;
	/* Its lower layers give the stand-ins. */
	const struct store *store;
	const struct content_key *key;
	/* For loader_get. */
	unsigned flags;
	/* What the stage has there now. */
	const struct slot *current;
	/* What to do about content that is still loading. */
	enum slot_patience {
		SLOT_WAIT,
		SLOT_KEEP_CURRENT,
		SLOT_USE_STAND_IN
	} patience;
};

/* Fills the empty `slot`. False if it must wait for a load, which the slot then holds. */
bool slot_choose(struct slot *slot, const struct slot_choice *choice);
/* Says, as its problem, that what it wants is still loading. */
void slot_note_pending(struct slot *slot);
void slot_finish(struct slot *slot);
