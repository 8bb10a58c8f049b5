/* Assimp passes over some of a 3MF file's colours without a word. This finds out when. */
#define ZLIB_CONST
#include <string.h>
#include <zlib.h>

#include "import/readers/assimp/conversion.h"

/* Of a ZIP archive's entry, whose name, extra field and data follow. */
#define ENTRY_SIGNATURE "PK\3\4"
#define ENTRY_HEADER_SIZE 30
#define ENTRY_METHOD_AT 8
#define ENTRY_NAME_SIZE_AT 26
#define ENTRY_EXTRA_SIZE_AT 28
/* Colours are declared before the meshes that use them. */
#define PEEK_SIZE 16384

static size_t read_u16(const uint8_t *bytes)
{
	return (size_t)(bytes[0] | bytes[1] << 8);
}

static bool entry_declares_colors(const uint8_t *entry, size_t size)
{
	size_t start = ENTRY_HEADER_SIZE + read_u16(entry + ENTRY_NAME_SIZE_AT) +
		       read_u16(entry + ENTRY_EXTRA_SIZE_AT);
	if (start >= size)
		return false;
	char text[PEEK_SIZE + 1] = "";
	z_stream stream = { .next_in = entry + start,
			    .avail_in = (uInt)MIN(size - start, PEEK_SIZE),
			    .next_out = (Bytef *)text,
			    .avail_out = PEEK_SIZE };
	if (read_u16(entry + ENTRY_METHOD_AT) != Z_DEFLATED) {
		memcpy(text, stream.next_in, stream.avail_in);
	} else if (inflateInit2(&stream, -MAX_WBITS) == Z_OK) {
		inflate(&stream, Z_SYNC_FLUSH);
		inflateEnd(&stream);
	}
	return strstr(text, "colorgroup") || strstr(text, "texture2dgroup");
}

static bool declares_colors(const struct buffer *archive)
{
	const uint8_t *at = BUFFER_ITEMS(archive, uint8_t), *end = at + archive->size;
	for (; (at = memmem(at, (size_t)(end - at), ENTRY_SIGNATURE, strlen(ENTRY_SIGNATURE)));
	     at++)
		if (end - at > ENTRY_HEADER_SIZE && entry_declares_colors(at, (size_t)(end - at)))
			return true;
	return false;
}

void conversion_check_3mf(struct conversion *conversion, const struct buffer *archive)
{
	const struct aiScene *from = conversion->from;
	bool is_painted = false, is_uniform = true;
	for (unsigned i = 0; i < from->mNumMeshes; i++) {
		is_painted |= from->mMeshes[i]->mColors[0] || from->mMeshes[i]->mTextureCoords[0];
		is_uniform &= from->mMeshes[i]->mMaterialIndex == from->mMeshes[0]->mMaterialIndex;
	}
	if (!is_painted && ((is_uniform && from->mNumMaterials > 1) || declares_colors(archive)))
		conversion_warn(conversion, "some of its colours are not drawn; export it as glTF");
}
