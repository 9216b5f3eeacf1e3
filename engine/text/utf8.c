#include "engine/text/utf8.h"

#include <string.h>

size_t utf8_decode(const char *bytes, size_t available, CodePoint *result) {
    static const CodePoint smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (available == 0) {
        return 0;
    }
    CodePoint value = (unsigned char)bytes[0];
    if (value < 0x80) {
        *result = value;
        return 1;
    }
    size_t length = 2U + (value >= 0xE0) + (value >= 0xF0);
    if (value < 0xC0 || value >= 0xF8 || length > available) {
        return 0;
    }
    value &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if (!utf8_is_continuation(bytes[i])) {
            return 0;
        }
        value = value << 6 | ((unsigned char)bytes[i] & 0x3FU);
    }
    if (value < smallest[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *result = value;
    return length;
}

size_t utf8_encode(CodePoint code_point, char bytes[UTF8_LONGEST]) {
    static const unsigned lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = 1U + (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code_point >>= 6) {
        bytes[i] = (char)(0x80U | (code_point & 0x3FU));
    }
    bytes[0] = (char)(lead[length] | code_point);
    return length;
}

static bool is_ascii_block(const char *bytes) {
    uint64_t words[4];
    memcpy(words, bytes, sizeof words);
    return ((words[0] | words[1] | words[2] | words[3]) & UINT64_C(0x8080808080808080)) == 0;
}

size_t utf8_valid_length(const char *bytes, size_t length) {
    const size_t block = 4 * sizeof(uint64_t);
    size_t at = 0;
    while (at < length) {
        if (length - at >= block && is_ascii_block(bytes + at)) {
            at += block;
            continue;
        }
        for (size_t stop = length - at < block ? length : at + block; at < stop;) {
            CodePoint ignored;
            size_t step = utf8_decode(bytes + at, length - at, &ignored);
            if (step == 0) {
                return at;
            }
            at += step;
        }
    }
    return at;
}

size_t utf8_mark_length(const char *bytes, size_t length) {
    return length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
}
