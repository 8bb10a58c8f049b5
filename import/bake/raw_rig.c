#include "import/bake/raw_rig.h"

#define BUFFERS(rig)                                                                               \
	{                                                                                          \
		&(rig)->nodes, &(rig)->joints, &(rig)->morphs, &(rig)->clips, &(rig)->channels,    \
			&(rig)->times, &(rig)->values, &(rig)->motions, &(rig)->deltas             \
	}

void raw_rig_finish(struct raw_rig *rig)
{
	struct buffer *buffers[] = BUFFERS(rig);
	for (size_t i = 0; i < LENGTH(buffers); i++)
		buffer_finish(buffers[i]);
}

bool raw_rig_failed(const struct raw_rig *rig)
{
	const struct buffer *buffers[] = BUFFERS(rig);
	for (size_t i = 0; i < LENGTH(buffers); i++)
		if (buffers[i]->failed)
			return true;
	return false;
}

struct animation raw_rig_view(const struct raw_rig *rig)
{
	return (struct animation){
		.nodes = BUFFER_ITEMS(&rig->nodes, struct animation_node),
		.joints = BUFFER_ITEMS(&rig->joints, struct animation_joint),
		.morphs = BUFFER_ITEMS(&rig->morphs, struct animation_morph),
		.clips = BUFFER_ITEMS(&rig->clips, struct animation_clip),
		.channels = BUFFER_ITEMS(&rig->channels, struct animation_channel),
		.times_usec = BUFFER_ITEMS(&rig->times, uint64_t),
		.values = BUFFER_ITEMS(&rig->values, int32_t),
		.node_count = BUFFER_COUNT(&rig->nodes, struct animation_node),
		.joint_count = BUFFER_COUNT(&rig->joints, struct animation_joint),
		.morph_count = BUFFER_COUNT(&rig->morphs, struct animation_morph),
		.clip_count = BUFFER_COUNT(&rig->clips, struct animation_clip) - EXTRA_CLIP_COUNT,
	};
}
