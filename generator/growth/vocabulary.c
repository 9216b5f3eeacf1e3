#include "generator/growth/vocabulary.h"

#include <string.h>

#include "generator/lexer/byte_tries.h"

void vocabulary_start(Vocabulary *vocabulary, Heap *heap) {
    *vocabulary =
        (Vocabulary){.heap = heap, .word_character = {.heap = heap, .atom = WORD_CHARACTER}};
}

Spelling *vocabulary_entry(Vocabulary *vocabulary, const char *text) {
    InternId node = NOT_INTERNED;
    bitset_add(vocabulary->first_bytes, (unsigned char)*text);
    for (; *text; text++) {
        uint32_t key[] = {node, (unsigned char)*text};
        node = intern(vocabulary->heap, &vocabulary->edges, key, sizeof key, NULL);
        array_fill_to(vocabulary->heap, &vocabulary->nodes, node + 1);
        vocabulary->nodes.items[node].goes_on |= text[1] != '\0';
    }
    return &vocabulary->nodes.items[node];
}

/* The length of the character at `at` if it belongs in a word, else 0. */
static size_t word_character_at(Vocabulary *vocabulary, const char *text, size_t length,
                                size_t at) {
    if (at == length) {
        return 0;
    }
    unsigned char byte = (unsigned char)text[at];
    if (byte > INT8_MAX) {
        return character_test(&vocabulary->word_character, text + at, length - at);
    }
    return is_ascii_letter(byte) || (byte >= '0' && byte <= '9') || byte == '_';
}

static bool splits_word(Vocabulary *vocabulary, const char *text, size_t length, size_t at) {
    size_t last = at - 1;
    while (utf8_is_continuation(text[last])) {
        last--;
    }
    return word_character_at(vocabulary, text, length, at) &&
           word_character_at(vocabulary, text, length, last);
}

WordMatch vocabulary_match(Vocabulary *vocabulary, const char *text, size_t length, size_t start,
                           size_t last_end) {
    WordMatch match = {start, GLR_NO_SYMBOL};
    InternId node = NOT_INTERNED;
    for (size_t at = start;
         at < last_end && (at == start || vocabulary->nodes.items[node].goes_on);) {
        uint32_t key[] = {node, (unsigned char)text[at++]};
        node = interner_find(&vocabulary->edges, key, sizeof key);
        if (node == NOT_INTERNED) {
            break;
        }
        if (vocabulary->nodes.items[node].use_count &&
            !(vocabulary->has_whole_words && splits_word(vocabulary, text, length, at))) {
            match = (WordMatch){at, vocabulary->nodes.items[node].token};
        }
    }
    return match;
}

bool vocabulary_has_start_of(Vocabulary *vocabulary, const char *text) {
    size_t length = strlen(text);
    InternId node = NOT_INTERNED;
    for (size_t at = 1; at < length; at++) {
        uint32_t key[] = {node, (unsigned char)text[at - 1]};
        node = interner_find(&vocabulary->edges, key, sizeof key);
        if (node == NOT_INTERNED) {
            return false;
        }
        if (vocabulary->nodes.items[node].token != END_SYMBOL &&
            !splits_word(vocabulary, text, length, at)) {
            return true;
        }
    }
    return false;
}

size_t vocabulary_end_of_word(Vocabulary *vocabulary, const char *text, size_t length,
                              size_t start) {
    for (size_t step = 1; step > 0; start += step) {
        step = word_character_at(vocabulary, text, length, start);
    }
    return start;
}
