#include "render/gl/retry.h"

#include "base/clock.h"
#include "base/macros.h"

#define FIRST_WAIT_USEC USEC_PER_SEC
#define LONGEST_WAIT_USEC (64 * USEC_PER_SEC)

bool retry_is_due(struct retry *retry, int width, int height, uint64_t now_usec)
{
	retry->is_pending =
		width == retry->width && height == retry->height && now_usec < retry->due_usec;
	return !retry->is_pending;
}

bool retry_record(struct retry *retry, bool succeeded, int width, int height, uint64_t now_usec)
{
	if (succeeded) {
		/* Room for a smaller one says nothing of the size that failed. */
		if (width * height >= retry->width * retry->height)
			*retry = (struct retry){ 0 };
		return false;
	}
	bool is_first = retry->wait_usec == 0;
	uint64_t wait = CLAMP(2 * retry->wait_usec, FIRST_WAIT_USEC, LONGEST_WAIT_USEC);
	*retry = (struct retry){ width, height, wait, now_usec + wait, true };
	return is_first;
}
