#include "render/model/pose_stream.h"

#include "render/gl/gpu.h"

bool pose_stream_init(struct pose_stream *stream, const struct model *model, struct error *error)
{
	*stream = (struct pose_stream){ .count = model->posed_count };
	if (model->posed_count == 0)
		return true;
	stream->poser = poser_create(model, error);
	if (!stream->poser)
		return false;
	glGenBuffers(POSE_BUFFERS, stream->buffers);
	for (size_t i = 0; i < POSE_BUFFERS; i++) {
		glBindBuffer(GL_ARRAY_BUFFER, stream->buffers[i]);
		glBufferData(GL_ARRAY_BUFFER,
			     (GLsizeiptr)(model->posed_count * sizeof(struct posed_vertex)), NULL,
			     GL_DYNAMIC_DRAW);
	}
	if (gpu_check("loading the animation", error))
		return true;
	pose_stream_finish(stream);
	return false;
}

void pose_stream_finish(struct pose_stream *stream)
{
	if (stream->poser)
		glDeleteBuffers(POSE_BUFFERS, stream->buffers);
	poser_destroy(stream->poser);
	*stream = (struct pose_stream){ 0 };
}

void pose_stream_update(struct pose_stream *stream, const struct scene *scene)
{
	const struct posed_vertex *pose = stream->poser ? poser_update(stream->poser, scene) : NULL;
	if (!pose)
		return;
	stream->pose = pose;
	stream->number++;
	stream->newest = (stream->newest + 1) % POSE_BUFFERS;
	glBindBuffer(GL_ARRAY_BUFFER, pose_stream_buffer(stream));
	glBufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)(stream->count * sizeof *pose), pose);
}

GLuint pose_stream_buffer(const struct pose_stream *stream)
{
	return stream->buffers[stream->newest];
}
