/*
 * An animated model's vertices, on their way to the GPU. A tiler reads a buffer until its frame is
 * done, so each pose goes to the next of a ring, and no write waits for a draw.
 */
#pragma once

#include <GLES2/gl2.h>

#include "scene/animation/poser.h"

#define POSE_BUFFERS 3

/* Zeroed, it is that of a model that does not move. */
struct pose_stream {
	struct poser *poser;
	GLuint buffers[POSE_BUFFERS];
	size_t count;
	unsigned newest;
	/* The poser's own copy of the newest pose, for work on the CPU. NULL before the first. */
	const struct posed_vertex *pose;
	/* Changes with each new pose. */
	unsigned number;
};

bool pose_stream_init(struct pose_stream *stream, const struct model *model, struct error *error);
void pose_stream_finish(struct pose_stream *stream);
void pose_stream_update(struct pose_stream *stream, const struct scene *scene);
GLuint pose_stream_buffer(const struct pose_stream *stream);
