#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

size_t utf8_decode(const char *text, size_t size, uint32_t *code_point)
{
	static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	if (size == 0)
		return 0;
	uint8_t lead = (uint8_t)text[0];
	if (lead < 0x80) {
		*code_point = lead;
		return 1;
	}
	size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
	if (lead < 0xc0 || lead > 0xf4 || length > size)
		return 0;
	uint32_t value = lead & (0x7fu >> length);
	for (size_t i = 1; i < length; i++) {
		if (((uint8_t)text[i] & 0xc0) != 0x80)
			return 0;
		value = value << 6 | ((uint8_t)text[i] & 0x3fu);
	}
	if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
		return 0;
	*code_point = value;
	return length;
}

size_t utf8_encode(uint32_t code_point, char out[4])
{
	static const uint32_t lead[] = { 0, 0, 0xc0, 0xe0, 0xf0 };
	size_t length = code_point < 0x80      ? 1
			: code_point < 0x800   ? 2
			: code_point < 0x10000 ? 3
					       : 4;
	for (size_t i = length - 1; i > 0; i--, code_point >>= 6)
		out[i] = (char)(0x80 | (code_point & 0x3f));
	out[0] = (char)(lead[length] | code_point);
	return length;
}

bool utf8_is_valid(const char *text, size_t size)
{
	uint32_t code_point;
	for (size_t at = 0, length; at < size; at += length) {
		length = utf8_decode(text + at, size - at, &code_point);
		if (length == 0)
			return false;
	}
	return true;
}

void text_make_printable(char *out, size_t size, const char *text)
{
	size_t used = 0;
	for (size_t left = strlen(text); left > 0;) {
		uint32_t code_point;
		size_t length = utf8_decode(text, left, &code_point);
		bool escape = length == 0 || code_point < 0x20 ||
			      (code_point >= 0x7f && code_point < 0xa0);
		size_t taken = escape ? 1 : length, written = escape ? 4 : length;
		if (used + written >= size)
			break;
		if (escape)
			snprintf(out + used, size - used, "\\x%02x", (uint8_t)*text);
		else
			memcpy(out + used, text, length);
		used += written;
		text += taken;
		left -= taken;
	}
	out[used] = '\0';
}

bool text_copy(char *out, size_t size, const char *text)
{
	size_t length = strnlen(text, size);
	bool fits = length < size;
	if (!fits)
		for (length = size - 1; length > 0 && ((uint8_t)text[length] & 0xc0) == 0x80;)
			length--;
	memmove(out, text, length);
	out[length] = '\0';
	return fits;
}

char *text_trim(char *text)
{
	while (isspace((uint8_t)*text))
		text++;
	size_t length = strlen(text);
	while (length > 0 && isspace((uint8_t)text[length - 1]))
		text[--length] = '\0';
	return text;
}

bool text_ends_with(const char *text, const char *suffix)
{
	size_t length = strlen(text), suffix_length = strlen(suffix);
	return length >= suffix_length && strcasecmp(text + length - suffix_length, suffix) == 0;
}

bool text_to_number(const char *text, double *number)
{
	/* strtod alone would also take hexadecimal, "inf" and "nan". */
	if (text[strspn(text, "+-.0123456789eE")] != '\0')
		return false;
	char *end;
	*number = strtod(text, &end);
	return end != text && *end == '\0' && isfinite(*number);
}

bool text_decode_base64(char *text, size_t *size)
{
	static const char alphabet[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	uint8_t values_plus_one[256] = { ['-'] = 63, ['_'] = 64 };
	for (uint8_t i = 0; i < 64; i++)
		values_plus_one[(uint8_t)alphabet[i]] = (uint8_t)(i + 1);
	size_t decoded = 0;
	uint32_t bits = 0, bit_count = 0;
	for (size_t i = 0; i < *size && text[i] != '='; i++) {
		uint8_t c = (uint8_t)text[i];
		if (!values_plus_one[c] && isspace(c))
			continue;
		if (!values_plus_one[c])
			return false;
		bits = bits << 6 | (values_plus_one[c] - 1u);
		if ((bit_count += 6) >= 8)
			text[decoded++] = (char)(bits >> (bit_count -= 8));
	}
	*size = decoded;
	return true;
}
