#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include <jerror.h>

#include "import/readers/image/decode.h"
#include "import/readers/image/exif.h"

/* Encoders write about ten. Each costs a pass over the image, however few its bytes. */
#define MAX_SCANS 256
#define EXIF_MARKER (JPEG_APP0 + 1)

struct jpeg_file {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	struct decoding *decoding;
	jmp_buf failure;
};

static void on_error(j_common_ptr common)
{
	struct jpeg_file *file = common->client_data;
	char message[JMSG_LENGTH_MAX];
	common->err->format_message(common, message);
	int code = common->err->msg_code;
	if (code == JERR_OUT_OF_MEMORY)
		decoding_out_of_memory(file->decoding);
	else if (code == JERR_BAD_PRECISION || code == JERR_SOF_UNSUPPORTED)
		error_set(file->decoding->error, ERROR_UNSUPPORTED,
			  "%s; save it as an ordinary 8-bit JPEG", message);
	else
		decoding_damaged(file->decoding, "JPEG", message);
	longjmp(file->failure, 1);
}

/* libjpeg only warns of lost pixels, and paints them grey. Its other warnings are harmless. */
static void on_message(j_common_ptr common, UNUSED int level)
{
	const struct jpeg_file *file = common->client_data;
	int code = common->err->msg_code;
	bool is_baseline = !file->jpeg.progressive_mode && !file->jpeg.arith_code;
	if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC ||
	    (code == JWRN_JPEG_EOF && !is_baseline))
		on_error(common);
}

static void on_progress(j_common_ptr common)
{
	struct jpeg_file *file = common->client_data;
	if (file->jpeg.input_scan_number <= MAX_SCANS)
		return;
	error_set(file->decoding->error, ERROR_TOO_LARGE,
		  "the JPEG image has more than %d scans; save it again", MAX_SCANS);
	longjmp(file->failure, 1);
}

/* Adobe's programs, which mark their files, store the light that each ink leaves. */
static void cmyk_to_rgb(uint8_t *row, size_t width, bool is_adobe)
{
	int flip = is_adobe ? 0 : 255;
	for (size_t x = 0; x < width; x++) {
		int light = row[4 * x + 3] ^ flip;
		for (size_t channel = 0; channel < 3; channel++)
			row[3 * x + channel] =
				(uint8_t)(((row[4 * x + channel] ^ flip) * light + 127) / 255);
	}
}

static bool read_header(struct jpeg_file *file)
{
	struct jpeg_decompress_struct *jpeg = &file->jpeg;
	struct decoding *decoding = file->decoding;
	jpeg_create_decompress(jpeg);
	jpeg->progress = &file->progress;
	jpeg_mem_src(jpeg, decoding->bytes, decoding->size);
	jpeg_save_markers(jpeg, EXIF_MARKER, UINT16_MAX);
	jpeg_read_header(jpeg, TRUE);
	for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker && !decoding->orientation;
	     marker = marker->next)
		decoding->orientation = exif_orientation(marker->data, marker->data_length);
	if (jpeg->out_color_space == JCS_UNKNOWN)
		return decoding_damaged(decoding, "JPEG", "its colour space is unknown");
	return decoding_plan(decoding, jpeg->image_width, jpeg->image_height);
}

static bool read_rows(struct jpeg_file *file)
{
	struct jpeg_decompress_struct *jpeg = &file->jpeg;
	struct decoding *decoding = file->decoding;
	/* The decoder shrinks almost for free. The area filter is left a factor of two, to hide
	 * blocks. */
	int divisor = 8;
	while (divisor > 1 && (decoding->original.width / divisor < 2 * decoding->image->width ||
			       decoding->original.height / divisor < 2 * decoding->image->height))
		divisor /= 2;
	jpeg->scale_num = 1;
	jpeg->scale_denom = (unsigned)divisor;
	jpeg_start_decompress(jpeg);
	struct extent delivered = { (int)jpeg->output_width, (int)jpeg->output_height };
	if (!decoding_start(decoding, delivered, MIN(jpeg->output_components, 3)))
		return false;
	uint8_t *row = BUFFER_ITEMS(&decoding->row, uint8_t);
	for (int y = 0; y < delivered.height; y++) {
		jpeg_read_scanlines(jpeg, &row, 1);
		if (jpeg->out_color_space == JCS_CMYK)
			cmyk_to_rgb(row, jpeg->output_width, jpeg->saw_Adobe_marker);
		scaler_add_row(&decoding->scaler, row);
	}
	return true;
}

static bool try_to_read(struct jpeg_file *file)
{
	if (setjmp(file->failure))
		return false;
	return read_header(file) && read_rows(file);
}

bool decode_jpeg(struct decoding *decoding)
{
	struct jpeg_file file = { .decoding = decoding, .progress.progress_monitor = on_progress };
	file.jpeg.client_data = &file;
	file.jpeg.err = jpeg_std_error(&file.errors);
	file.errors.error_exit = on_error;
	file.errors.emit_message = on_message;
	bool read = try_to_read(&file);
	jpeg_destroy_decompress(&file.jpeg);
	return read;
}
