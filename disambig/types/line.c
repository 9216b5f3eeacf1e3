#include "disambig/types/line.h"

#include "engine/text/utf8.h"
#include "generator/lexer/byte_tries.h"

#include <string.h>

static const char no_break_space[] = "\u00A0";

void letters_start(Letters *letters, Heap *heap) {
    *letters = (Letters){{.heap = heap, .atom = WORD_CHARACTER}, {.heap = heap, .atom = "\\p{Ll}"}};
}

static const char *cursor(const Line *line) {
    return line->reporter->source->text + line->at;
}

static bool is_at(const Line *line, const char *spelling) {
    size_t length = strlen(spelling);
    return length <= line->end - line->at && memcmp(cursor(line), spelling, length) == 0;
}

static size_t space_length(const Line *line) {
    if (line->at == line->end) {
        return 0;
    }
    char byte = *cursor(line);
    if (byte == no_break_space[0] && is_at(line, no_break_space)) {
        return strlen(no_break_space);
    }
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static void skip_space(Line *line) {
    for (size_t length = 1; length > 0; line->at += length) {
        length = space_length(line);
    }
}

bool line_is_over(Line *line) {
    skip_space(line);
    return line->at == line->end || is_at(line, "//");
}

bool line_take(Line *line, const char *spelling) {
    skip_space(line);
    bool is_there = is_at(line, spelling);
    line->at += is_there ? strlen(spelling) : 0;
    return is_there;
}

static size_t letter_length(const Line *line) {
    if (line->at == line->end) {
        return 0;
    }
    unsigned char byte = (unsigned char)*cursor(line);
    if (byte > INT8_MAX) {
        return character_test(&line->letters->any, cursor(line), line->end - line->at);
    }
    return is_ascii_letter(byte) || (byte >= '0' && byte <= '9') || byte == '_' || byte == '\'';
}

glr_span line_take_identifier(Line *line) {
    skip_space(line);
    size_t start = line->at;
    for (size_t length = 1; length > 0; line->at += length) {
        length = letter_length(line);
    }
    return (glr_span){start, line->at};
}

bool line_take_integer(Line *line, int32_t *number) {
    Line after = *line;
    bool is_negative = line_take(&after, "-");
    size_t start = after.at;
    int64_t value = 0;
    for (; after.at < after.end && *cursor(&after) >= '0' && *cursor(&after) <= '9' &&
           value <= INT32_MAX;
         after.at++) {
        value = 10 * value + (*cursor(&after) - '0');
    }
    if (after.at == start || value > INT32_MAX) {
        return false;
    }
    *number = (int32_t)(is_negative ? -value : value);
    *line = after;
    return true;
}

glr_span line_take_run(Line *line) {
    skip_space(line);
    size_t start = line->at;
    while (line->at < line->end && space_length(line) == 0) {
        line->at++;
    }
    return (glr_span){start, line->at};
}

glr_span line_take_word(Line *line) {
    glr_span word = line_take_run(line);
    const char *text = line_text(line, word);
    const char *last_hole = memrchr(text, '_', span_length(word));
    const char *tail = last_hole ? last_hole + 1 : text;
    const char *comment = memmem(tail, (size_t)(cursor(line) - tail), "//", 2);
    bool is_postfix = comment == text + 1 && last_hole;
    if (comment && !is_postfix) {
        line->at = word.end = word.start + (size_t)(comment - text);
    }
    return word;
}

bool line_expected(Line *line, const char *wanted) {
    if (line_is_over(line)) {
        report(line->reporter, GLR_ERROR, "signature-syntax", (glr_span){line->at, line->at},
               "expected %s before the end of the line", wanted);
        return false;
    }
    glr_span found = line_take_identifier(line);
    if (span_is_empty(found)) {
        CodePoint ignored;
        found.end += utf8_decode(cursor(line), line->end - line->at, &ignored);
    }
    Text quoted = {.heap = line->reporter->heap};
    text_add_quoted(&quoted, line_text(line, found), span_length(found));
    report(line->reporter, GLR_ERROR, "signature-syntax", found, "expected %s, not %s", wanted,
           text_string(&quoted));
    return false;
}

bool line_is_lower_case(const Line *line, glr_span identifier) {
    const char *first = line_text(line, identifier);
    if ((unsigned char)*first <= INT8_MAX) {
        return *first >= 'a' && *first <= 'z';
    }
    return character_test(&line->letters->lower_case, first, span_length(identifier)) > 0;
}

bool line_spells(const Line *line, glr_span span, const char *spelling) {
    return strlen(spelling) == span_length(span) &&
           memcmp(line_text(line, span), spelling, span_length(span)) == 0;
}
