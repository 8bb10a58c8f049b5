#include "import/bake/shadow/caster.h"

bool caster_bake(struct buffer *asset UNUSED, struct error *error UNUSED)
{
	return true;
}
