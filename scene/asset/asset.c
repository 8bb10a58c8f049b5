#include "scene/asset/asset.h"

#include <string.h>

#include "base/text.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "assets are used in place");

static const char magic[4] = { '\x89', 'R', 'M', 'P' };

static size_t padded_size(size_t size)
{
	return (size / ASSET_ALIGNMENT + 1) * ASSET_ALIGNMENT;
}

static const struct section_header *section_at(const struct buffer *asset, size_t offset)
{
	return (const void *)(asset->data + offset);
}

static size_t next_section(const struct buffer *asset, size_t offset)
{
	return offset + sizeof(struct section_header) +
	       padded_size(section_at(asset, offset)->size);
}

void asset_begin(struct buffer *asset, enum asset_kind kind)
{
	struct asset_header header = { .version = ASSET_VERSION,
				       .kind = kind,
				       .size = sizeof header };
	memcpy(header.magic, magic, sizeof magic);
	buffer_append(asset, &header, sizeof header);
}

void asset_add(struct buffer *asset, enum section_tag tag, const void *bytes, size_t size)
{
	struct section_header header = { .tag = tag, .size = (uint32_t)size };
	asset->failed |= (uint64_t)asset->size + sizeof header + size + ASSET_ALIGNMENT >
			 (uint64_t)ASSET_MAX_SIZE;
	buffer_append(asset, &header, sizeof header);
	buffer_append(asset, bytes, size);
	if (buffer_extend(asset, padded_size(size) - size))
		BUFFER_ITEMS(asset, struct asset_header)->size = (uint32_t)asset->size;
}

static bool section_fits(const struct buffer *asset, size_t offset)
{
	size_t room = asset->size - offset - sizeof(struct section_header);
	size_t size = section_at(asset, offset)->size;
	return size < room && asset->data[offset + sizeof(struct section_header) + size] == '\0';
}

bool asset_check(const struct buffer *asset, enum asset_kind kind, struct error *error)
{
	const struct asset_header *header = BUFFER_ITEMS(asset, struct asset_header);
	if (asset->size < sizeof *header || memcmp(header->magic, magic, sizeof magic) != 0)
		return error_set(error, ERROR_BAD_FILE, "the data is not a baked asset");
	if (header->version != ASSET_VERSION)
		return error_set(error, ERROR_BAD_FILE,
				 "the baked asset has format %u, and this rampd reads format %u",
				 header->version, ASSET_VERSION);
	if (header->kind != kind)
		return error_set(error, ERROR_BAD_FILE, "the baked asset is of another kind");
	if (header->size != asset->size || asset->size % ASSET_ALIGNMENT != 0)
		return error_set(error, ERROR_BAD_FILE, "the baked asset has the wrong size");
	for (size_t at = sizeof *header; at < asset->size; at = next_section(asset, at))
		if (!section_fits(asset, at))
			return error_set(error, ERROR_BAD_FILE,
					 "the baked asset has a damaged section");
	return true;
}

bool asset_find(const struct buffer *asset, enum section_tag tag, size_t item_size,
		struct asset_section *section)
{
	static const uint64_t nothing;
	*section = (struct asset_section){ .items = &nothing };
	for (size_t at = sizeof(struct asset_header); at < asset->size;
	     at = next_section(asset, at)) {
		const struct section_header *header = section_at(asset, at);
		if (header->tag == tag) {
			*section = (struct asset_section){ header + 1, header->size / item_size };
			return header->size % item_size == 0;
		}
	}
	return true;
}

const char *asset_warnings(const struct buffer *asset)
{
	struct asset_section section;
	asset_find(asset, SECTION_WARNINGS, 1, &section);
	const char *text = section.items;
	size_t length = strlen(text);
	return length == 0 || (text[length - 1] == '\n' && utf8_is_valid(text, length)) ? text
											: NULL;
}
