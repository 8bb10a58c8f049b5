/*
 * An interlaced file spreads each row over seven passes. One reader for each pass, all moving in
 * step, gives whole rows in order for twice the work, and the full image is never in memory.
 */
#include <png.h>
#include <string.h>

#include "import/readers/image/decode.h"
#include "import/readers/image/exif.h"

struct pass {
	struct png_file *file;
	png_structp png;
	png_infop info;
	size_t offset;
};

struct png_file {
	struct decoding *decoding;
	struct pass passes[PNG_INTERLACE_ADAM7_PASSES];
	jmp_buf failure;
};

static void on_error(png_structp png, const char *message)
{
	struct png_file *file = png_get_error_ptr(png);
	decoding_damaged(file->decoding, "PNG", message);
	longjmp(file->failure, 1);
}

static void on_warning(UNUSED png_structp png, UNUSED const char *message)
{
}

static void on_read(png_structp png, png_bytep out, size_t size)
{
	struct pass *pass = png_get_io_ptr(png);
	const struct decoding *decoding = pass->file->decoding;
	if (size > decoding->size - pass->offset)
		png_error(png, "it is cut short");
	memcpy(out, decoding->bytes + pass->offset, size);
	pass->offset += size;
}

static bool read_header(struct png_file *file, struct pass *pass)
{
	pass->file = file;
	pass->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, file, on_error, on_warning);
	pass->info = png_create_info_struct(pass->png);
	if (!pass->info)
		return decoding_out_of_memory(file->decoding);
	png_set_read_fn(pass->png, pass, on_read);
	/* Our own limit has the better message. */
	png_set_user_limits(pass->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Text and colour profiles are of no use here, and may unpack to any size. */
	png_set_keep_unknown_chunks(pass->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(pass->png, pass->info);
	return true;
}

/* Returns the number of passes. */
static int ask_for_bytes(const struct pass *pass)
{
	png_set_expand(pass->png);
	png_set_scale_16(pass->png);
	int pass_count = png_set_interlace_handling(pass->png);
	png_read_update_info(pass->png, pass->info);
	return pass_count;
}

static bool read_rows(struct png_file *file)
{
	struct decoding *decoding = file->decoding;
	struct pass *first = &file->passes[0];
	if (!read_header(file, first) ||
	    !decoding_plan(decoding, png_get_image_width(first->png, first->info),
			   png_get_image_height(first->png, first->info)))
		return false;
	int pass_count = ask_for_bytes(first), height = decoding->original.height;
	if (!decoding_start(decoding, decoding->original,
			    png_get_channels(first->png, first->info)))
		return false;
	for (int i = 1; i < pass_count; i++) {
		if (!read_header(file, &file->passes[i]))
			return false;
		ask_for_bytes(&file->passes[i]);
		for (int skipped = 0; skipped < i * height; skipped++)
			png_read_row(file->passes[i].png, NULL, NULL);
	}
	uint8_t *row = BUFFER_ITEMS(&decoding->row, uint8_t);
	for (int y = 0; y < height; y++) {
		for (int i = 0; i < pass_count; i++)
			png_read_row(file->passes[i].png, row, NULL);
		scaler_add_row(&decoding->scaler, row);
	}
	return true;
}

static bool try_to_read(struct png_file *file)
{
	if (setjmp(file->failure))
		return false;
	return read_rows(file);
}

bool decode_png(struct decoding *decoding)
{
	struct png_file file = { .decoding = decoding };
	bool read = try_to_read(&file);
	for (size_t i = 0; i < LENGTH(file.passes); i++)
		png_destroy_read_struct(&file.passes[i].png, &file.passes[i].info, NULL);
	decoding->orientation = exif_orientation_of_png(decoding->bytes, decoding->size);
	return read;
}
