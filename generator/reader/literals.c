/* The escapes of quoted literals, which are C's. */
#include "engine/text/utf8.h"
#include "generator/reader/words.h"

#include <string.h>

enum {
    LAST_BYTE = 0xFF,
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    LAST_CODE_POINT = 0x10FFFF
};

static void add_character(Text *text, CodePoint character) {
    char bytes[UTF8_LONGEST];
    text_add_bytes(text, bytes, utf8_encode(character, bytes));
}

/* Reads at most `most` digits and moves `at` past them. A value too large for a character stays
 * too large. */
static CodePoint read_digits(const char **at, size_t base, size_t most) {
    static const char digits[] = "0123456789abcdefABCDEF";
    CodePoint value = 0;
    for (; most > 0; most--, ++*at) {
        const char *found = memchr(digits, **at, base == 8 ? base : sizeof digits - 1);
        if (!found) {
            break;
        }
        size_t digit = (size_t)(found - digits) - (*found >= 'A' && *found <= 'F' ? 6 : 0);
        value = value > LAST_CODE_POINT ? value : (CodePoint)(value * base + digit);
    }
    return value;
}

/* Adds the escape after a backslash and moves `at` past it. Returns what is wrong, or NULL. */
static const char *add_escape(Text *text, const char **at) {
    static const char letters[] = "abfnrtv\\'\"?";
    char letter = **at;
    const char *named = letter ? strchr(letters, letter) : NULL;
    bool is_octal = letter >= '0' && letter <= '7';
    *at += is_octal ? 0 : 1;
    if (named) {
        text_add_bytes(text, &"\a\b\f\n\r\t\v\\'\"?"[named - letters], 1);
        return NULL;
    }
    if (is_octal || letter == 'x') {
        CodePoint value = is_octal ? read_digits(at, 8, 3) : read_digits(at, 16, SIZE_MAX);
        text_add_bytes(text, &(char){(char)value}, 1);
        return value == 0 || value > LAST_BYTE ? "this escape must give a byte from 1 to 255"
                                               : NULL;
    }
    if (letter != 'u' && letter != 'U') {
        return "unknown escape; write \\\\ for a backslash";
    }
    size_t digits = letter == 'u' ? 4 : 8;
    const char *start = *at;
    CodePoint value = read_digits(at, 16, digits);
    if (*at != start + digits || value == 0 || value > LAST_CODE_POINT ||
        (value >= FIRST_SURROGATE && value <= LAST_SURROGATE)) {
        return "\\u takes four hexadecimal digits, and \\U eight, that give a character";
    }
    add_character(text, value);
    return NULL;
}

static const char *from_latin1(Heap *heap, const char *bytes) {
    Text text = {.heap = heap};
    for (; *bytes; bytes++) {
        add_character(&text, (unsigned char)*bytes);
    }
    return text_string(&text);
}

void words_decode_literal(Heap *heap, const char *source, Word *literal) {
    Text text = {.heap = heap};
    for (const char *at = source + literal->content.start; at < source + literal->content.end;) {
        const char *start = at++;
        literal->fault = *start == '\0' ? "a literal cannot hold a NUL" : NULL;
        if (*start == '\\') {
            literal->fault = add_escape(&text, &at);
        } else {
            text_add_bytes(&text, start, 1);
        }
        if (literal->fault) {
            literal->fault_span = (glr_span){(size_t)(start - source), (size_t)(at - source)};
            literal->text = "?";
            return;
        }
    }
    const char *bytes = text_string(&text);
    bool is_utf8 = utf8_valid_length(bytes, text.bytes.count) == text.bytes.count;
    literal->text = is_utf8 ? bytes : from_latin1(heap, bytes);
}
