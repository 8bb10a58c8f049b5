/* From moments in clips to the joints' matrices and the morphs' weights. */
#pragma once

#include "scene/animation/animation.h"
#include "scene/animation/playback.h"
#include "scene/animation/skin.h"

struct node_pose {
	float paths[PATH_WEIGHT][4];
};

struct pose {
	struct node_pose *nodes;
	float *weights; /* one for each morph */
};

struct skeleton {
	const struct animation *animation;
	/* These two are the result. */
	struct skin_matrix *joints;
	struct pose pose;

	struct pose rest, layer;
	struct skin_matrix *bases, *worlds, *binds;
};

/* Borrows the animation. False if memory ran out; finish it either way. */
bool skeleton_init(struct skeleton *skeleton, const struct animation *animation);
void skeleton_finish(struct skeleton *skeleton);
/* Allocates nothing. */
void skeleton_pose(struct skeleton *skeleton, const struct clip_mix *mix);
