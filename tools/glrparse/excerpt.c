#include "tools/glrparse/excerpt.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static bool is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static bool is_space(char byte) {
    return isspace((unsigned char)byte);
}

size_t text_width(const char *text, size_t length) {
    size_t width = 0;
    for (size_t i = 0; i < length; i++) {
        width += !is_continuation(text[i]);
    }
    return width;
}

glr_span trimmed_span(const glr_source *source, glr_span span) {
    while (span.start < span.end && is_space(source->text[span.start])) {
        span.start++;
    }
    while (span.start < span.end && is_space(source->text[span.end - 1])) {
        span.end--;
    }
    return span;
}

static void add_bytes(Excerpt *excerpt, const char *bytes, size_t length) {
    memcpy(excerpt->text + excerpt->length, bytes, length);
    excerpt->length += length;
    excerpt->width += text_width(bytes, length);
}

/* The code of a character that neither terminals nor XML can show, or -1. */
static long hidden_code(const char *bytes, size_t length) {
    unsigned char last = (unsigned char)bytes[length - 1];
    if (length == 1) {
        return last < ' ' || last >= 0x7F ? last : -1;
    }
    if (length == 2 && bytes[0] == '\xC2' && last < 0xA0) {
        return last;
    }
    return length == 3 && memcmp(bytes, "\xEF\xBF", 2) == 0 && last >= 0xBE ? 0xFF40 + last : -1;
}

static void add_character(Excerpt *excerpt, const char *bytes, size_t length) {
    static const char named[] = "\n\r\t";
    long code = hidden_code(bytes, length);
    if (code < 0) {
        add_bytes(excerpt, bytes, length);
        return;
    }
    const char *name = code ? strchr(named, bytes[0]) : NULL;
    char escape[sizeof "\\uffff"];
    if (name) {
        snprintf(escape, sizeof escape, "\\%c", "nrt"[name - named]);
    } else {
        snprintf(escape, sizeof escape, "\\u%04hx", (unsigned short)code);
    }
    add_bytes(excerpt, escape, strlen(escape));
}

Excerpt excerpt_of(const glr_source *source, glr_span span, size_t width, Spacing spacing) {
    Excerpt excerpt = {0};
    const char *text = source->text;
    size_t at = span.start;
    while (at < span.end && excerpt.width < width) {
        size_t start = at++;
        if (spacing == SPACING_SQUEEZED && is_space(text[start])) {
            while (at < span.end && is_space(text[at])) {
                at++;
            }
            add_bytes(&excerpt, " ", start > span.start && at < span.end);
            continue;
        }
        while (text[start] & 0x80 && at < span.end && at < start + 4 && is_continuation(text[at])) {
            at++;
        }
        add_character(&excerpt, text + start, at - start);
    }
    add_bytes(&excerpt, "…", at < span.end ? strlen("…") : 0);
    return excerpt;
}
