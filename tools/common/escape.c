#include "tools/common/escape.h"

#include <string.h>

/* 1 for a byte that does not start a whole character. */
static size_t character_length(const unsigned char *bytes, size_t available) {
    size_t length = bytes[0] < 0xC2 ? 1 : 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    for (size_t i = 1; i < length; i++) {
        if (i == available || (bytes[i] & 0xC0U) != 0x80U) {
            return 1;
        }
    }
    return length;
}

/* The code of a character that must be escaped, or -1. */
static long hidden_code(const unsigned char *bytes, size_t length) {
    unsigned char last = bytes[length - 1];
    if (length == 1) {
        return last < ' ' || last >= 0x7F ? last : -1;
    }
    if (length == 2 && bytes[0] == 0xC2 && last < 0xA0) {
        return last;
    }
    return length == 3 && memcmp(bytes, "\xEF\xBF", 2) == 0 && last >= 0xBE ? 0xFF40 + last : -1;
}

Spelling spell_character(const char *bytes, size_t available) {
    static const char named[] = "\n\r\t";
    Spelling spelling = {.source_length = character_length((const void *)bytes, available)};
    long code = hidden_code((const void *)bytes, spelling.source_length);
    const char *name = code > 0 ? strchr(named, bytes[0]) : NULL;
    if (code < 0) {
        memcpy(spelling.text, bytes, spelling.source_length);
    } else if (name) {
        snprintf(spelling.text, sizeof spelling.text, "\\%c", "nrt"[name - named]);
    } else {
        snprintf(spelling.text, sizeof spelling.text, "\\u%04hx", (unsigned short)code);
    }
    return spelling;
}

void print_safely(FILE *stream, const char *text) {
    for (const char *end = text + strlen(text); text < end;) {
        Spelling spelling = spell_character(text, (size_t)(end - text));
        fputs(spelling.text, stream);
        text += spelling.source_length;
    }
}
