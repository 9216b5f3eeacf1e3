#include "engine/lexer/token_names.h"

#include "engine/base/interner.h"

#include <string.h>

typedef struct Spellings {
    Interner words;
    Array(SymbolId) symbols;
} Spellings;

struct TokenNames {
    Spellings names;
    Spellings literals;
};

static void add_spelling(Heap *heap, Spellings *spellings, const char *word, SymbolId symbol) {
    bool added = false;
    if (word) {
        intern(heap, &spellings->words, word, strlen(word), &added);
    }
    if (added) {
        array_push(heap, &spellings->symbols, symbol);
    }
}

static TokenKind find_spelling(const Spellings *spellings, const char *word, size_t length) {
    InternId id = interner_find(&spellings->words, word, length);
    return id == NOT_INTERNED ? KIND_UNMATCHED : spellings->symbols.items[id];
}

TokenNames *token_names_new(Heap *heap, const glr_tables *tables) {
    TokenNames *names = NEW(heap, TokenNames);
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        const SymbolEntry *entry = &tables->symbols.items[symbol];
        SymbolId token = entry->flags & SYMBOL_TOKEN ? symbol : entry->partner;
        if (token != GLR_NO_SYMBOL && !(entry->flags & SYMBOL_STAND_IN)) {
            add_spelling(heap, &names->names, tables_string(tables, entry->name), token);
            add_spelling(heap, &names->literals, tables_string(tables, entry->literal), token);
        }
    }
    return names;
}

static bool is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Where the quoted word at `start` ends, or `start` if there is none. It may hold spaces. */
static Offset quoted_end(const char *text, Offset length, Offset start) {
    if (text[start] != '"' && text[start] != '\'') {
        return start;
    }
    for (size_t at = (size_t)start + 2; at < length && text[at] != '\n'; at++) {
        if (text[at] == text[start] && (at + 1 == length || is_space(text[at + 1]))) {
            return (Offset)at + 1;
        }
    }
    return start;
}

Token token_names_next(const TokenNames *names, const char *text, Offset length, Offset *position) {
    Offset start = *position;
    Offset end = quoted_end(text, length, start);
    if (end > start) {
        TokenKind kind = find_spelling(&names->names, text + start, end - start);
        if (kind == KIND_UNMATCHED) {
            kind = find_spelling(&names->literals, text + start + 1, end - start - 2);
        }
        if (kind != KIND_UNMATCHED) {
            *position = end;
            return token_of_kind(kind, start + 1, end - 1);
        }
    }
    for (end = start; end < length && is_space(text[end]) == is_space(text[start]); end++) {
    }
    *position = end;
    TokenKind kind = is_space(text[start])
                         ? KIND_SKIPPED
                         : find_spelling(&names->names, text + start, end - start);
    if (kind == KIND_UNMATCHED) {
        kind = find_spelling(&names->literals, text + start, end - start);
    }
    return token_of_kind(kind, start, end);
}
