#include "generator/reader/c_text.h"

#include <string.h>

/* A backslash takes the next character with it, and CRLF counts as one. */
static size_t step_in_line(const char *text, size_t at, size_t end) {
    if (text[at] != '\\' || at + 1 == end) {
        return at + 1;
    }
    return at + (at + 2 < end && text[at + 1] == '\r' && text[at + 2] == '\n' ? 3 : 2);
}

static size_t find_in_line(const char *text, size_t at, size_t end, char wanted) {
    while (at < end && text[at] != wanted && text[at] != '\n') {
        at = step_in_line(text, at, end);
    }
    return at;
}

static size_t skip_word(const char *text, size_t at, size_t end) {
    bool is_number = is_digit(text[at]);
    for (; at < end; at++) {
        bool separates_digits =
            is_number && text[at] == '\'' && at + 1 < end && is_c_word_byte(text[at + 1]);
        if (!is_c_word_byte(text[at]) && !separates_digits) {
            break;
        }
    }
    return at;
}

size_t c_text_step(const char *text, size_t at, size_t end) {
    char byte = text[at];
    if (byte == '"' || byte == '\'') {
        size_t close = find_in_line(text, at + 1, end, byte);
        return close < end && text[close] == byte ? close + 1 : at + 1;
    }
    if (byte == '/' && at + 1 < end && text[at + 1] == '/') {
        return find_in_line(text, at, end, '\n');
    }
    if (byte == '/' && at + 1 < end && text[at + 1] == '*') {
        const char *close = memmem(text + at + 2, end - at - 2, "*/", 2);
        return close ? (size_t)(close - text) + 2 : end;
    }
    if (is_c_word_byte(byte)) {
        return skip_word(text, at, end);
    }
    bool escapes_quote = byte == '\\' && at + 1 < end && strchr("\"'", text[at + 1]) != NULL;
    return at + (escapes_quote ? 2 : 1);
}
