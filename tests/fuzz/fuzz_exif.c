/* An orientation indexes a table, so it must stay in range whatever the bytes are. */
#include <stdlib.h>

#include "import/readers/image/exif.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if ((unsigned)exif_orientation(data, size) > 8 ||
	    (unsigned)exif_orientation_of_png(data, size) > 8)
		abort();
	return 0;
}
