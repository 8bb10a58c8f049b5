/*
 * The container of everything that is baked: a header, then tagged sections, each of which is an
 * array of one struct. It is flat and little-endian, so a checked asset is used where it lies.
 */
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

/* Raise it whenever a section's layout changes or the same file would bake differently. */
#define ASSET_VERSION 8
#define ASSET_ALIGNMENT 8
#define ASSET_MAX_SIZE (512 * MIB)

#define ASSET_TAG(a, b, c, d) ((a) | (b) << 8 | (c) << 16 | (d) << 24)

enum asset_kind {
	ASSET_MODEL = ASSET_TAG('M', 'O', 'D', 'L'),
	ASSET_IMAGE = ASSET_TAG('P', 'I', 'C', 'T'),
	ASSET_RAMP = ASSET_TAG('R', 'A', 'M', 'P'),
};

enum section_tag {
	/* In any kind of asset. */
	SECTION_WARNINGS = ASSET_TAG('W', 'A', 'R', 'N'),
	SECTION_SOURCES = ASSET_TAG('S', 'R', 'C', 'S'),
	/* In a model or an image. */
	SECTION_IMAGES = ASSET_TAG('I', 'M', 'G', 'S'),
	SECTION_TEXELS = ASSET_TAG('T', 'E', 'X', 'L'),
	/* In a model. */
	SECTION_MODEL_INFO = ASSET_TAG('I', 'N', 'F', 'O'),
	SECTION_PARTS = ASSET_TAG('P', 'A', 'R', 'T'),
	SECTION_MATERIALS = ASSET_TAG('M', 'A', 'T', 'L'),
	SECTION_VERTICES = ASSET_TAG('V', 'E', 'R', 'T'),
	SECTION_INDICES = ASSET_TAG('I', 'N', 'D', 'X'),
	SECTION_EDGES = ASSET_TAG('E', 'D', 'G', 'E'),
	SECTION_EDGE_CLUSTERS = ASSET_TAG('E', 'C', 'L', 'U'),
	SECTION_EDGE_PLANES = ASSET_TAG('E', 'P', 'L', 'N'),
	SECTION_EDGE_FACES = ASSET_TAG('E', 'F', 'A', 'C'),
	SECTION_EDGE_SIDES = ASSET_TAG('E', 'S', 'I', 'D'),
	/* In an animated model. */
	SECTION_NODES = ASSET_TAG('N', 'O', 'D', 'E'),
	SECTION_JOINTS = ASSET_TAG('J', 'O', 'I', 'N'),
	SECTION_MORPHS = ASSET_TAG('M', 'R', 'P', 'H'),
	SECTION_DELTAS = ASSET_TAG('D', 'L', 'T', 'A'),
	SECTION_CLIPS = ASSET_TAG('C', 'L', 'I', 'P'),
	SECTION_CHANNELS = ASSET_TAG('C', 'H', 'A', 'N'),
	SECTION_KEY_TIMES = ASSET_TAG('K', 'T', 'I', 'M'),
	SECTION_KEY_VALUES = ASSET_TAG('K', 'V', 'A', 'L'),
	SECTION_SKIN_VERTICES = ASSET_TAG('S', 'K', 'I', 'N'),
	/* Shadows */
	SECTION_CASTER = ASSET_TAG('C', 'A', 'S', 'T'),
	SECTION_CASTER_EDGES = ASSET_TAG('C', 'E', 'D', 'G'),
	SECTION_OCCLUSION = ASSET_TAG('O', 'C', 'C', 'L'),
};

struct asset_header {
	char magic[4];
	uint32_t version, kind;
	/* Of the whole asset. */
	uint32_t size;
};

/* Followed by `size` bytes and then by 1 to ASSET_ALIGNMENT zeros, which end any text. */
struct section_header {
	uint32_t tag, size;
};

struct asset_section {
	const void *items;
	size_t count;
};

/* Starts an asset in an empty buffer. It is complete after this and after each asset_add. */
void asset_begin(struct buffer *asset, enum asset_kind kind);
/* Running out of memory, or past ASSET_MAX_SIZE, sets asset->failed. */
void asset_add(struct buffer *asset, enum section_tag tag, const void *bytes, size_t size);

/* Checks the header, and that the sections fill the buffer exactly. */
bool asset_check(const struct buffer *asset, enum asset_kind kind, struct error *error);
/*
 * Looks in a checked asset. A section that is absent has no items, and `items` is never NULL.
 * False if the section does not hold a whole number of items.
 */
bool asset_find(const struct buffer *asset, enum section_tag tag, size_t item_size,
		struct asset_section *section);
/* Of a checked asset: UTF-8 lines, each ended by \n. NULL if they are not. */
const char *asset_warnings(const struct buffer *asset);
