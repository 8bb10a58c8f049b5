/* libwebp scales as it decodes, by area and by alpha, straight into the image. */
#include <webp/decode.h>
#include <webp/demux.h>

#include "import/readers/image/decode.h"
#include "import/readers/image/exif.h"

struct span {
	int start, length;
};

/* An animation's frame may cover only a part of the canvas. */
static struct span scale_span(int start, int length, int to, int from)
{
	int64_t first = (int64_t)start * to / from;
	int64_t end = ((int64_t)(start + length) * to + from - 1) / from;
	return (struct span){ (int)first, (int)(end - first) };
}

static bool read_frame(struct decoding *decoding, const WebPIterator *frame)
{
	struct raw_image *image = decoding->image;
	struct extent canvas = decoding->original;
	bool has_alpha =
		frame->has_alpha || frame->width < canvas.width || frame->height < canvas.height;
	WebPDecoderConfig config;
	if (!WebPInitDecoderConfig(&config))
		return error_set(decoding->error, ERROR_IMPORT_FAILED,
				 "libwebp is of another version; check rampd's installation");
	if (!decoding_start(decoding, (struct extent){ image->width, image->height },
			    3 + has_alpha))
		return false;
	struct span across = scale_span(frame->x_offset, frame->width, image->width, canvas.width);
	struct span down = scale_span(frame->y_offset, frame->height, image->height, canvas.height);
	size_t offset =
		(size_t)(down.start * image->width + across.start) * (size_t)image->channels;
	config.options.use_scaling = across.length != frame->width || down.length != frame->height;
	config.options.scaled_width = across.length;
	config.options.scaled_height = down.length;
	config.output.colorspace = has_alpha ? MODE_RGBA : MODE_RGB;
	config.output.is_external_memory = 1;
	config.output.u.RGBA =
		(WebPRGBABuffer){ BUFFER_ITEMS(&image->pixels, uint8_t) + offset,
				  image->width * image->channels, image->pixels.size - offset };
	VP8StatusCode status = WebPDecode(frame->fragment.bytes, frame->fragment.size, &config);
	if (status == VP8_STATUS_OUT_OF_MEMORY)
		return decoding_out_of_memory(decoding);
	return status == VP8_STATUS_OK ||
	       decoding_damaged(decoding, "WebP", "its pixels cannot be decoded");
}

bool decode_webp(struct decoding *decoding)
{
	WebPDemuxer *file = WebPDemux(&(WebPData){ decoding->bytes, decoding->size });
	WebPIterator frame;
	if (!file || !WebPDemuxGetFrame(file, 1, &frame)) {
		WebPDemuxDelete(file);
		return decoding_damaged(decoding, "WebP", "it is cut short or has a bad header");
	}
	WebPChunkIterator exif;
	if (WebPDemuxGetChunk(file, "EXIF", 1, &exif) && exif.chunk.bytes)
		decoding->orientation = exif_orientation(exif.chunk.bytes, exif.chunk.size);
	bool read = decoding_plan(decoding, WebPDemuxGetI(file, WEBP_FF_CANVAS_WIDTH),
				  WebPDemuxGetI(file, WEBP_FF_CANVAS_HEIGHT)) &&
		    read_frame(decoding, &frame);
	WebPDemuxReleaseChunkIterator(&exif);
	WebPDemuxReleaseIterator(&frame);
	WebPDemuxDelete(file);
	return read;
}
