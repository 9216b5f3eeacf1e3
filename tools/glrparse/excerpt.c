#include "tools/glrparse/excerpt.h"

#include "tools/common/escape.h"

#include <ctype.h>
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
        Spelling spelling = spell_character(text + start, span.end - start);
        add_bytes(&excerpt, spelling.text, strlen(spelling.text));
        at = start + spelling.source_length;
    }
    add_bytes(&excerpt, "…", at < span.end ? strlen("…") : 0);
    return excerpt;
}
