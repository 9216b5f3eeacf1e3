#include "engine/text/text.h"

#include "engine/text/utf8.h"

#include <stdio.h>
#include <string.h>

enum {
    FLUSH_SIZE = 1 << 16
};

void text_flush(Text *text) {
    if (text->writer && text->bytes.count) {
        size_t length = text->bytes.count;
        text->bytes.count = 0;
        heap_check(text->heap,
                   text->writer->write(text->writer->context, text->bytes.items, length));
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

static void add_escape(Text *text, unsigned char byte) {
    static const char named[] = "\"\\\b\f\n\r\t";
    const char *found = byte ? strchr(named, byte) : NULL;
    if (found) {
        text_format(text, "\\%c", "\"\\bfnrt"[found - named]);
    } else {
        text_format(text, "\\u%04x", byte < 0x80 ? byte : 0xFFFDU);
    }
}

void text_add_quoted(Text *text, const char *bytes, size_t length) {
    text_add(text, "\"");
    size_t written = 0;
    for (size_t at = 0; at < length;) {
        CodePoint character = 0;
        size_t step = utf8_decode(bytes + at, length - at, &character);
        if (character >= ' ' && character != '"' && character != '\\') {
            at += step;
            continue;
        }
        text_add_bytes(text, bytes + written, at - written);
        add_escape(text, (unsigned char)bytes[at]);
        written = ++at;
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
