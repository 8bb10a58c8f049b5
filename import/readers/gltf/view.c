#include "import/readers/gltf/document.h"

#include <meshoptimizer.h>

enum meshopt_mode {
	MESHOPT_ATTRIBUTES,
	MESHOPT_TRIANGLES,
	MESHOPT_INDICES
};
enum meshopt_filter {
	MESHOPT_NONE,
	MESHOPT_OCTAHEDRAL,
	MESHOPT_QUATERNION,
	MESHOPT_EXPONENTIAL
};

static struct gltf_bytes load_buffer(struct gltf *gltf, uint32_t index)
{
	const char *uri = gltf_text(gltf_item(gltf, GLTF_BUFFER, index), "uri");
	struct buffer contents = { 0 };
	struct error error;
	if (*uri && gltf_read_uri(gltf->input, uri, &contents, &error))
		return gltf_keep(gltf, &contents);
	if (*uri)
		gltf_pass_on(gltf, &error);
	else if (index == 0 && gltf->binary.data)
		return gltf->binary;
	else
		gltf_damaged(gltf, "buffers[%u] has no data", index);
	return (struct gltf_bytes){ 0 };
}

/* `range` is a buffer view or its compressed counterpart. */
static struct gltf_bytes slice(struct gltf *gltf, const json_t *range)
{
	uint32_t index = gltf_required(gltf, range, "buffer", GLTF_BUFFER);
	uint32_t offset = gltf_whole(gltf, range, "byteOffset", 0);
	uint32_t size = gltf_whole(gltf, range, "byteLength", 0);
	struct gltf_bytes *buffer = gltf_memo(gltf, GLTF_BUFFER, index, sizeof *buffer);
	if (buffer && !buffer->data)
		*buffer = load_buffer(gltf, index);
	if (gltf->failed)
		return (struct gltf_bytes){ 0 };
	if ((uint64_t)offset + size <= buffer->size)
		return (struct gltf_bytes){ buffer->data + offset, size };
	const char *uri = gltf_text(gltf_item(gltf, GLTF_BUFFER, index), "uri");
	if (*uri && !gltf_uri_is_data(uri))
		gltf_fail(gltf, ERROR_BAD_FILE, "%.200s is cut short; copy or export it again",
			  uri);
	else
		gltf_damaged(gltf, "a view reaches past the end of buffers[%u]", index);
	return (struct gltf_bytes){ 0 };
}

/* The library asserts these. */
static bool is_decodable(enum meshopt_mode mode, enum meshopt_filter filter, uint32_t count,
			 uint32_t stride)
{
	if (mode != MESHOPT_ATTRIBUTES)
		return (stride == 2 || stride == 4) && filter == MESHOPT_NONE &&
		       (mode != MESHOPT_TRIANGLES || count % 3 == 0);
	if (filter == MESHOPT_OCTAHEDRAL || filter == MESHOPT_QUATERNION)
		return stride == 8 || (stride == 4 && filter == MESHOPT_OCTAHEDRAL);
	return stride > 0 && stride <= 256 && stride % 4 == 0;
}

static struct gltf_bytes decompress(struct gltf *gltf, const json_t *json)
{
	static const char *const modes[] = { "ATTRIBUTES", "TRIANGLES", "INDICES" };
	static int (*const decode[])(void *, size_t, size_t, const unsigned char *, size_t) = {
		meshopt_decodeVertexBuffer,
		meshopt_decodeIndexBuffer,
		meshopt_decodeIndexSequence,
	};
	static const char *const filters[] = { "NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL" };
	static void (*const unfilter[])(void *, size_t, size_t) = {
		NULL,
		meshopt_decodeFilterOct,
		meshopt_decodeFilterQuat,
		meshopt_decodeFilterExp,
	};
	enum meshopt_mode mode = gltf_choice(gltf, json, "mode", modes, LENGTH(modes));
	enum meshopt_filter filter = gltf_choice(gltf, json, "filter", filters, LENGTH(filters));
	uint32_t count = gltf_whole(gltf, json, "count", 0);
	uint32_t stride = gltf_whole(gltf, json, "byteStride", 0);
	if (!is_decodable(mode, filter, count, stride))
		gltf_damaged(gltf, "a compressed view has an impossible layout");
	struct gltf_bytes packed = slice(gltf, json);
	uint8_t *data = gltf_allocate(gltf, (uint64_t)count * stride);
	if (data && decode[mode](data, count, stride, packed.data, packed.size) != 0)
		gltf_damaged(gltf, "a compressed view cannot be decoded");
	if (gltf->failed)
		return (struct gltf_bytes){ 0 };
	if (unfilter[filter])
		unfilter[filter](data, count, stride);
	return (struct gltf_bytes){ data, (size_t)count * stride };
}

struct gltf_bytes gltf_view(struct gltf *gltf, uint32_t index)
{
	struct gltf_bytes *view = gltf_memo(gltf, GLTF_VIEW, index, sizeof *view);
	if (!view)
		return (struct gltf_bytes){ 0 };
	const json_t *json = gltf_item(gltf, GLTF_VIEW, index);
	const json_t *compressed = gltf_extension(json, "EXT_meshopt_compression");
	if (!view->data)
		*view = compressed ? decompress(gltf, compressed) : slice(gltf, json);
	return *view;
}
