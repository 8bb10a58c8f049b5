#include "tests/support/unit.h"

#include "base/nearest.h"
#include "base/text.h"
#include "base/text_file.h"

static void every_character_round_trips(void **state UNUSED)
{
	for (uint32_t character = 0; character <= 0x10ffff; character++) {
		char bytes[4];
		uint32_t decoded = 0;
		size_t length = utf8_encode(character, bytes);
		bool is_surrogate = character >= 0xd800 && character <= 0xdfff;
		assert_int_equal(utf8_decode(bytes, length, &decoded), is_surrogate ? 0 : length);
		assert_true(is_surrogate || decoded == character);
		assert_int_equal(utf8_decode(bytes, length - 1, &decoded), 0);
	}
	assert_false(utf8_is_valid("\xc0\xaf", 2));
	assert_false(utf8_is_valid("\xf4\x90\x80\x80", 4));
}

static void any_bytes_become_printable(void **state UNUSED)
{
	uint64_t seed = 1;
	for (int round = 0; round < 20000; round++) {
		char bytes[24] = "", out[40];
		for (size_t i = 0; i < sizeof bytes - 1; i++)
			bytes[i] = (char)random_next(&seed);
		size_t size = 1 + random_below(&seed, sizeof out);
		text_make_printable(out, size, bytes);
		assert_true(strlen(out) < size && utf8_is_valid(out, strlen(out)));
		assert_null(strpbrk(out, "\x1b\n\r\a\x7f"));
	}
}

static void a_long_error_keeps_its_remedy(void **state UNUSED)
{
	struct error error;
	error_set(&error, ERROR_BAD_FILE, "%3000s is broken; export it again", "model.obj");
	assert_contains(error.message, "model.obj is broken; export it again");
}

#define BYTES(text)                                                                                \
	{                                                                                          \
		text, sizeof(text) - 1                                                             \
	}

static void every_encoding_reads_the_same(void **state UNUSED)
{
	static const struct {
		const char *bytes;
		size_t size;
	} files[] = {
		BYTES("x\n\xf0\x9f\x90\x88"),
		BYTES("\xef\xbb\xbfx\r\n\xf0\x9f\x90\x88"),
		BYTES("x\r\xf0\x9f\x90\x88"),
		BYTES("\xff\xfex\0\r\0\n\0\x3d\xd8\x08\xdc"),
		BYTES("\xfe\xff\0x\0\n\xd8\x3d\xdc\x08"),
		BYTES("x\0\n\0\x3d\xd8\x08\xdc"),
		BYTES("\xff\xfe\0\0x\0\0\0\n\0\0\0\x08\xf4\x01\0"),
	};
	for (size_t i = 0; i < LENGTH(files); i++) {
		struct buffer text = { 0 };
		assert_true(text_file_decode(files[i].bytes, files[i].size, &text, NULL));
		assert_string_equal(text.data, files[0].bytes);
		buffer_finish(&text);
	}
}

static void a_legacy_code_page_is_refused_with_its_line(void **state UNUSED)
{
	struct buffer text = { 0 };
	struct error error;
	assert_false(text_file_decode("ok\r\ncaf\xe9\n", 9, &text, &error));
	assert_contains(error.message, "line 2");
}

static void only_near_names_are_suggested(void **state UNUSED)
{
	static const char *const cases[][2] = { { "sttaus", "status" },
						{ "RAMPS", "ramp" },
						{ "screen", "screenshot" },
						{ "xyzzy", "" } };
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct nearest nearest = { .typed = cases[i][0] };
		nearest_offer(&nearest, "screenshot");
		nearest_offer(&nearest, "status");
		nearest_offer(&nearest, "ramp");
		assert_string_equal(nearest.best, cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_character_round_trips),
		cmocka_unit_test(any_bytes_become_printable),
		cmocka_unit_test(a_long_error_keeps_its_remedy),
		cmocka_unit_test(every_encoding_reads_the_same),
		cmocka_unit_test(a_legacy_code_page_is_refused_with_its_line),
		cmocka_unit_test(only_near_names_are_suggested),
	};
	return cmocka_run_group_tests(tests, NULL, NULL);
}
