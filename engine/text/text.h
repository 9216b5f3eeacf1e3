/* Text under construction: kept whole, or passed on to a writer as it grows. */
#ifndef GLR_TEXT_TEXT_H
#define GLR_TEXT_TEXT_H

#include "engine/base/array.h"

#include <stdarg.h>

#define PRINTF_LIKE(format_index, first_argument)                                                  \
    __attribute__((format(printf, format_index, first_argument)))

/* Start one as `{.heap = heap}`, with `.writer` too if it is to be passed on. A writer's failure
 * fails the heap. What is passed on may reach a terminal, so its control characters become escapes
 * such as \u001b; tabs and line feeds stay. */
typedef struct Text {
    Heap *heap;
    const glr_writer *writer;
    Array(char) bytes;
    bool has_color; /* then the codes of bold and colored text stay too */
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_format(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_format_list(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* Adds the bytes as a JSON string. Those that are not UTF-8 become U+FFFD. */
void text_add_quoted(Text *text, const char *bytes, size_t length);
/* All of a text with no writer, NUL-terminated and valid until it next grows. */
const char *text_string(Text *text);
/* For a glr_writer whose context is a Text. It returns a failure, and does not jump past its
 * caller. */
glr_status text_write(void *text, const char *bytes, size_t length);
/* Passes on what the writer has not yet seen. */
void text_flush(Text *text);

static inline const char *text_plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
