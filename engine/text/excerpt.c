#include "engine/text/excerpt.h"

#include "engine/text/utf8.h"

#include <stdio.h>
#include <string.h>

/* In characters. */
enum {
    MOST_BEFORE_CARET = 60,
    MOST_IN_LINE = 110
};

typedef struct CodePointRange {
    CodePoint first;
    CodePoint last;
} CodePointRange;

static bool is_among(CodePoint character, const CodePointRange *ranges, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (character >= ranges[i].first && character <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

/* Controls, and the marks that reorder text. */
static bool is_unsafe(CodePoint character) {
    static const CodePointRange marks[] = {{0x2028, 0x202E}, {0x2066, 0x2069}};
    return (is_control_character(character) && character != '\t') ||
           is_among(character, marks, COUNT_OF(marks));
}

/* Those that show as nothing, or pass for a space. */
static bool is_invisible(CodePoint character) {
    static const CodePointRange blank[] = {
        {0xA0, 0xA0},      {0xAD, 0xAD},     {0x34F, 0x34F},   {0x61C, 0x61C},   {0x115F, 0x1160},
        {0x1680, 0x1680},  {0x17B4, 0x17B5}, {0x180B, 0x180F}, {0x2000, 0x200F}, {0x2028, 0x202F},
        {0x205F, 0x206F},  {0x2800, 0x2800}, {0x3000, 0x3000}, {0x3164, 0x3164}, {0xFE00, 0xFE0F},
        {0xFEFF, 0xFEFF},  {0xFFA0, 0xFFA0}, {0xFFF0, 0xFFFB}, {0xFFFE, 0xFFFF}, {0x1D173, 0x1D17A},
        {0xE0000, 0xE0FFF}};
    return is_unsafe(character) || is_among(character, blank, COUNT_OF(blank));
}

/* The main blocks only: wcwidth would depend on the host's locale. */
static size_t terminal_width(CodePoint character) {
    static const CodePointRange none[] = {{0x300, 0x36F}, {0x200B, 0x200F}, {0xFE00, 0xFE0F}};
    static const CodePointRange wide[] = {{0x1100, 0x115F},  {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3},
                                          {0xF900, 0xFAFF},  {0xFF00, 0xFF60}, {0x1F300, 0x1FAFF},
                                          {0x20000, 0x3FFFD}};
    if (is_among(character, none, COUNT_OF(none))) {
        return 0;
    }
    return is_among(character, wide, COUNT_OF(wide)) ? 2 : 1;
}

static bool is_line_end(const glr_source *source, size_t at) {
    const char *text = source->text;
    return at >= source->length || text[at] == '\n' ||
           (text[at] == '\r' && (at + 1 == source->length || text[at + 1] == '\n'));
}

static size_t excerpt_start(const glr_source *source, size_t caret, bool *clipped) {
    size_t first = utf8_mark_length(source->text, source->length);
    size_t start = caret;
    size_t shown = 0;
    while (start > first && source->text[start - 1] != '\n' && shown < MOST_BEFORE_CARET &&
           caret - start < (size_t)MOST_BEFORE_CARET * UTF8_LONGEST) {
        shown += !utf8_is_continuation(source->text[--start]);
    }
    *clipped = start > first && source->text[start - 1] != '\n';
    return start;
}

/* Adds the character at `at`, or a stand-in for it, and returns its length in the source. One that
 * is harmless but cannot be seen is named only if it is `in_focus`. */
static size_t draw_character(const glr_source *source, size_t at, bool in_focus, Text *line,
                             size_t *width) {
    CodePoint character = 0;
    size_t length = utf8_decode(source->text + at, source->length - at, &character);
    *width = terminal_width(character);
    if (length == 0) {
        text_add(line, "\xEF\xBF\xBD");
    } else if (in_focus ? is_invisible(character) : is_unsafe(character)) {
        char name[sizeof "<U+FFFFFFFF>"];
        *width = (size_t)snprintf(name, sizeof name, "<U+%04X>", character);
        text_add(line, name);
    } else {
        text_add_bytes(line, source->text + at, length);
    }
    return length ? length : 1;
}

void excerpt_draw(const glr_source *source, glr_span span, Text *line, Text *underline) {
    bool clipped;
    size_t at = excerpt_start(source, span.start, &clipped);
    text_add(line, clipped ? "..." : "");
    text_add(underline, clipped ? "   " : "");
    bool has_caret = false;
    for (size_t shown = 0; !is_line_end(source, at) && shown < MOST_IN_LINE; shown++) {
        size_t width;
        size_t length = draw_character(source, at, at == span.start, line, &width);
        for (size_t i = 0; i < width; i++) {
            if (at < span.start) {
                text_add(underline, source->text[at] == '\t' ? "\t" : " ");
            } else if (!has_caret || at < span.end) {
                text_add(underline, has_caret ? "~" : "^");
                has_caret = true;
            }
        }
        at += length;
    }
    text_add(line, is_line_end(source, at) ? "" : "...");
    text_add(underline, has_caret ? "" : "^");
}

void excerpt_add_safely(Text *text, const char *string) {
    glr_source source = {NULL, string, strlen(string)};
    for (size_t at = 0, width; at < source.length;) {
        if (string[at] == '\n') {
            text_add_bytes(text, &string[at++], 1);
        } else {
            at += draw_character(&source, at, true, text, &width);
        }
    }
}
