/* Assimp has already turned every curve into keys with straight lines between them. */
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "import/readers/assimp/conversion.h"

/* Assimp's own, where a file does not say. */
#define DEFAULT_TICKS_PER_SECOND 25

struct clip_reader {
	struct conversion *conversion;
	struct buffer *channels;
	double ticks_per_second;
	bool failed;
};

static void add_key(struct clip_reader *reader, struct raw_channel *channel, double ticks,
		    const float *values, size_t width)
{
	float time = (float)CLAMP(ticks / reader->ticks_per_second, 0, 1e9);
	bool finite = isfinite(time);
	for (size_t i = 0; i < width; i++)
		finite &= isfinite(values[i]) != 0;
	if (!finite) {
		conversion_warn(reader->conversion,
				"animation keys that are not numbers are left out");
		return;
	}
	buffer_append(&channel->times, &time, sizeof time);
	buffer_append(&channel->values, values, width * sizeof *values);
}

/* Takes the channel over. */
static void add_channel(struct clip_reader *reader, struct raw_channel *channel)
{
	reader->failed |= channel->times.failed || channel->values.failed;
	if (channel->times.size > 0 && buffer_append(reader->channels, channel, sizeof *channel))
		return;
	buffer_finish(&channel->times);
	buffer_finish(&channel->values);
}

static void read_vectors(struct clip_reader *reader, uint32_t node, enum raw_path path,
			 const struct aiVectorKey *keys, unsigned count)
{
	struct raw_channel channel = { node, path, .interpolation = RAW_LINEAR };
	for (const struct aiVectorKey *key = keys; count > 0; key++, count--)
		add_key(reader, &channel, key->mTime,
			(float[]){ key->mValue.x, key->mValue.y, key->mValue.z }, 3);
	add_channel(reader, &channel);
}

static void read_motion(struct clip_reader *reader, const struct aiNodeAnim *motion)
{
	uint32_t node = names_find(&reader->conversion->node_names, motion->mNodeName.data);
	if (node == RAW_NONE)
		return;
	conversion_free_to_move(reader->conversion, node);
	read_vectors(reader, node, RAW_TRANSLATION, motion->mPositionKeys,
		     motion->mNumPositionKeys);
	read_vectors(reader, node, RAW_SCALE, motion->mScalingKeys, motion->mNumScalingKeys);
	struct raw_channel channel = { node, RAW_ROTATION, .interpolation = RAW_LINEAR };
	for (unsigned i = 0; i < motion->mNumRotationKeys; i++) {
		struct aiQuaternion turn = motion->mRotationKeys[i].mValue;
		add_key(reader, &channel, motion->mRotationKeys[i].mTime,
			(float[]){ turn.x, turn.y, turn.z, turn.w }, 4);
	}
	add_channel(reader, &channel);
}

/* A key names only some targets. Each of the others lies between its own keys. */
static void fill_target(const struct aiMeshMorphAnim *morph, unsigned target, float *column,
			size_t width)
{
	unsigned filled = 0;
	for (unsigned i = 0; i < morph->mNumKeys; i++) {
		const struct aiMeshMorphKey *key = &morph->mKeys[i];
		unsigned at = 0;
		while (at < key->mNumValuesAndWeights && key->mValues[at] != target)
			at++;
		if (at == key->mNumValuesAndWeights) {
			column[i * width] = i > 0 ? column[(i - 1) * width] : 0;
			continue;
		}
		double to = key->mWeights[at], from = filled ? column[(filled - 1) * width] : to;
		double start = morph->mKeys[filled ? filled - 1 : 0].mTime,
		       span = key->mTime - start;
		for (; filled <= i; filled++) {
			double share = span > 0 ? (morph->mKeys[filled].mTime - start) / span : 1;
			column[filled * width] = (float)(from + (to - from) * share);
		}
	}
}

/* For FBX the name is the node's, a star and a number. */
static uint32_t find_morphed(const struct conversion *conversion, struct aiString name)
{
	uint32_t node = names_find(&conversion->node_names, name.data);
	char *star = strrchr(name.data, '*');
	if (node != RAW_NONE || !star)
		return node;
	*star = '\0';
	return names_find(&conversion->node_names, name.data);
}

static void read_morph(struct clip_reader *reader, const struct aiMeshMorphAnim *morph)
{
	struct conversion *conversion = reader->conversion;
	uint32_t node = find_morphed(conversion, morph->mName);
	const struct aiNode *source = node == RAW_NONE ? NULL : conversion_source(conversion, node);
	unsigned width = 0;
	for (unsigned i = 0; source && i < source->mNumMeshes; i++)
		width = MAX(width, conversion->from->mMeshes[source->mMeshes[i]]->mNumAnimMeshes);
	if (width == 0) {
		conversion_warn(conversion,
				"the animation of shapes on %s is not played; export it as glTF",
				morph->mName.data);
		return;
	}
	struct buffer table = { 0 };
	float *weights = buffer_extend(&table, sizeof *weights * width * morph->mNumKeys);
	struct raw_channel channel = { node, RAW_WEIGHTS, .interpolation = RAW_LINEAR };
	for (unsigned target = 0; weights && target < width; target++)
		fill_target(morph, target, weights + target, width);
	/* Where a clip states no start and moves only shapes, Assimp counts from far in the future.
	 */
	double start = morph->mNumKeys > 0 ? MIN(morph->mKeys[0].mTime, 0) : 0;
	for (size_t i = 0; weights && i < morph->mNumKeys; i++)
		add_key(reader, &channel, morph->mKeys[i].mTime - start, weights + i * width,
			width);
	reader->failed |= table.failed;
	buffer_finish(&table);
	add_channel(reader, &channel);
}

bool convert_clips(struct conversion *conversion)
{
	for (unsigned index = 0; index < conversion->from->mNumAnimations; index++) {
		const struct aiAnimation *animation = conversion->from->mAnimations[index];
		struct raw_clip *clip = buffer_extend(&conversion->scene->clips, sizeof *clip);
		if (!clip)
			return error_no_memory(conversion->error);
		text_make_printable(clip->name, sizeof clip->name, animation->mName.data);
		double rate = animation->mTicksPerSecond;
		struct clip_reader reader = { conversion, &clip->channels,
					      .ticks_per_second =
						      rate > 0 ? rate : DEFAULT_TICKS_PER_SECOND };
		for (unsigned i = 0; i < animation->mNumChannels; i++)
			read_motion(&reader, animation->mChannels[i]);
		for (unsigned i = 0; i < animation->mNumMorphMeshChannels; i++)
			read_morph(&reader, animation->mMorphMeshChannels[i]);
		if (reader.failed || clip->channels.failed)
			return error_no_memory(conversion->error);
	}
	return true;
}
