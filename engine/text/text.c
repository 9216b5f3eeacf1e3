#include "engine/text/text.h"

#include "engine/text/utf8.h"

#include <stdio.h>
#include <string.h>

enum {
    FLUSH_SIZE = 1 << 16
};

/* The length of the library's own colour code at `bytes`, or 0. */
static size_t color_length(const char *bytes, size_t available) {
    static const char *const codes[] = {"\033[0m",    "\033[1m",    "\033[2m",    "\033[1;31m",
                                        "\033[1;32m", "\033[1;33m", "\033[1;35m", "\033[1;36m"};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        if (strlen(codes[i]) <= available && memcmp(bytes, codes[i], strlen(codes[i])) == 0) {
            return strlen(codes[i]);
        }
    }
    return 0;
}

static void pass_on(Text *text, const char *bytes, size_t length) {
    if (length > 0) {
        heap_check(text->heap, text->writer->write(text->writer->context, bytes, length));
    }
}

void text_flush(Text *text) {
    const char *bytes = text->bytes.items;
    size_t length = text->writer ? text->bytes.count : 0;
    size_t passed = 0;
    text->bytes.count -= (uint32_t)length;
    for (size_t at = 0, step; at < length; at += step) {
        CodePoint character = (unsigned char)bytes[at];
        step = character < 0x80 ? 0 : utf8_decode(bytes + at, length - at, &character);
        step += step == 0;
        if (!is_control_character(character) || character == '\n' || character == '\t' ||
            (text->has_color && color_length(bytes + at, length - at) > 0)) {
            continue;
        }
        char escape[sizeof "\\uFFFFFFFF"];
        pass_on(text, bytes + passed, at - passed);
        pass_on(text, escape, (size_t)snprintf(escape, sizeof escape, "\\u%04x", character));
        passed = at + step;
    }
    if (passed < length) {
        pass_on(text, bytes + passed, length - passed);
    }
}

static void flush_if_full(Text *text) {
    if (text->bytes.count >= FLUSH_SIZE) {
        text_flush(text);
    }
}

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    array_append(text->heap, &text->bytes, bytes, length);
    flush_if_full(text);
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_format_list(Text *text, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0) {
        heap_fail(text->heap, GLR_NO_MEMORY);
    }
    size_t room = (size_t)length + 1;
    array_reserve(text->heap, &text->bytes, text->bytes.count + room);
    (void)vsnprintf(text->bytes.items + text->bytes.count, room, format, arguments);
    text->bytes.count += (uint32_t)length;
    flush_if_full(text);
}

void text_format(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_format_list(text, format, arguments);
    va_end(arguments);
}

static void add_escape(Text *text, CodePoint character) {
    static const char named[] = "\"\\\b\f\n\r\t";
    const char *found = character > 0 && character < 0x80 ? strchr(named, (int)character) : NULL;
    if (found) {
        text_format(text, "\\%c", "\"\\bfnrt"[found - named]);
    } else {
        text_format(text, "\\u%04x", character);
    }
}

void text_add_quoted(Text *text, const char *bytes, size_t length) {
    text_add(text, "\"");
    size_t written = 0;
    for (size_t at = 0; at < length;) {
        CodePoint character = 0;
        size_t step = utf8_decode(bytes + at, length - at, &character);
        if (!is_control_character(character) && character != '"' && character != '\\') {
            at += step;
            continue;
        }
        text_add_bytes(text, bytes + written, at - written);
        add_escape(text, step ? character : 0xFFFDU);
        written = at += step ? step : 1;
    }
    if (written < length) {
        text_add_bytes(text, bytes + written, length - written);
    }
    text_add(text, "\"");
}

const char *text_string(Text *text) {
    array_push(text->heap, &text->bytes, '\0');
    text->bytes.count--;
    return text->bytes.items;
}

typedef struct Addition {
    Text *text;
    const char *bytes;
    size_t length;
} Addition;

static void add_written(void *context) {
    const Addition *addition = (const Addition *)context;
    text_add_bytes(addition->text, addition->bytes, addition->length);
}

glr_status text_write(void *text, const char *bytes, size_t length) {
    Addition addition = {(Text *)text, bytes, length};
    return heap_run(addition.text->heap, add_written, &addition);
}
