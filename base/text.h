/* UTF-8 strings that may come from anyone. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* Decodes one character and returns its length in bytes, or 0 if the bytes are not UTF-8. */
size_t utf8_decode(const char *text, size_t size, uint32_t *code_point);
/* Returns the number of bytes written. */
size_t utf8_encode(uint32_t code_point, char out[4]);
bool utf8_is_valid(const char *text, size_t size);

/*
 * Copies `text` with control characters and stray bytes written as \xNN, so that it is safe in
 * JSON, a log or a terminal. Cuts at a character boundary if `size` is too small.
 */
void text_make_printable(char *out, size_t size, const char *text);
/* Always terminates `out`. False if the text had to be cut, which is at a character boundary. */
bool text_copy(char *out, size_t size, const char *text);
/* Removes white space from both ends, in place, and returns the new start. */
char *text_trim(char *text);
/* Ignores ASCII letter case. */
bool text_ends_with(const char *text, const char *suffix);
/* Takes the whole of `text` as one finite decimal number. */
bool text_to_number(const char *text, double *number);

/* Decodes in place, and shortens `size`. Takes the URL-safe alphabet and white space too. */
bool text_decode_base64(char *text, size_t *size);

/* In a variadic function, prints its last named parameter and the rest into the array `text`. */
#define TEXT_FORMAT(text, format)                                                                  \
	do {                                                                                       \
		va_list arguments;                                                                 \
		va_start(arguments, format);                                                       \
		vsnprintf(text, sizeof(text), format, arguments);                                  \
		va_end(arguments);                                                                 \
	} while (0)
