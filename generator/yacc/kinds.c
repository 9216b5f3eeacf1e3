/* The kinds, codes and names that Bison would give the symbols. */
#include "generator/reader/words.h"
#include "generator/yacc/yacc.h"

#include <stdlib.h>
#include <string.h>

enum {
    USUAL_ERROR_CODE = 256,
    HIGHEST_CODE = 1 << 21 /* the parser has a table by code */
};

typedef struct Placed {
    uint32_t offset;
    SymbolId symbol;
} Placed;

static const Symbol *symbol_of(const Yacc *yacc, const Kind *kind) {
    return &yacc->c.grammar->symbols.items[kind->symbol];
}

/* The byte of a character literal, which the reader has taken for Latin-1. */
static TokenCode character_of(Yacc *yacc, const Symbol *symbol) {
    const unsigned char *text = (const unsigned char *)(symbol->literal ? symbol->literal : "");
    size_t length = strlen((const char *)text);
    if (length == 2 && (text[0] & 0xFE) == 0xC2) {
        return (text[0] & 3U) << 6 | (text[1] & 0x3FU);
    }
    if (length != 1) {
        report(&yacc->c.reporter, GLR_ERROR, "yacc", symbol->span,
               "single quotes take one byte; give a longer token a name");
    }
    return text[0];
}

static const char *spell_character(Yacc *yacc, TokenCode code) {
    static const char escaped[] = "\a\b\f\n\r\t\v\\'";
    const char *found = code ? strchr(escaped, (int)code) : NULL;
    Text text = {.heap = yacc->c.heap};
    if (found) {
        text_format(&text, "'\\%c'", "abfnrtv\\'"[found - escaped]);
    } else {
        text_format(&text, code < ' ' || code > '~' ? "'\\%03o'" : "'%c'", code);
    }
    return text_string(&text);
}

/* Under parse.error verbose, quotes stay around what would mislead without them. */
static const char *unquoted(Yacc *yacc, const char *string) {
    Word word = {.content = {1, strlen(string) - 1}};
    for (const char *at = string; yacc->errors == ERRORS_VERBOSE && *at; at++) {
        if (*at == '\'' || *at == ',' || (*at == '\\' && *++at != '\\')) {
            return string;
        }
    }
    words_decode_literal(yacc->c.heap, string, &word);
    return word.text;
}

/* `kind` has the spelling that is meant for a symbol that the grammar does not name. */
static void add_kind(Yacc *yacc, Kind kind) {
    const Symbol *symbol = symbol_of(yacc, &kind);
    const char *alias = output_string(&yacc->c, symbol->alias);
    if (!kind.spelling) {
        kind.spelling = symbol->name;
        kind.identifier = is_c_identifier(symbol->name) ? symbol->name : NULL;
    }
    kind.code = symbol->name[0] == '\'' ? character_of(yacc, symbol) : symbol->code;
    if (strchr(alias, '"')) {
        const char *first = strchr(alias, '"');
        kind.spelling = heap_string(yacc->c.heap, first, (size_t)(strrchr(alias, '"') + 1 - first));
        kind.is_translated = alias[0] == '_';
    } else if (symbol->name[0] == '\'') {
        kind.spelling = spell_character(yacc, kind.code);
    }
    kind.shown = kind.spelling[0] == '"' ? unquoted(yacc, kind.spelling) : kind.spelling;
    yacc->kind_of[kind.symbol] = yacc->kinds.count;
    array_push(yacc->c.heap, &yacc->kinds, kind);
}

static void add_predefined(Yacc *yacc, const char *name, const char *suffix, const char *spelling) {
    const glr_grammar *grammar = yacc->c.grammar;
    SymbolId symbol =
        yacc->kinds.count == END_KIND ? END_SYMBOL : grammar_find_symbol(grammar, name);
    if (symbol == END_SYMBOL && is_c_identifier(grammar->symbols.items[symbol].name)) {
        add_kind(yacc, (Kind){.symbol = symbol});
        return;
    }
    bool is_mentioned = symbol != GLR_NO_SYMBOL && grammar_symbol_is(grammar, symbol, SYMBOL_TOKEN);
    Text identifier = {.heap = yacc->c.heap};
    /* Bison leaves api.prefix off this one name if there is a prefix for tokens too. */
    bool is_plain = symbol == END_SYMBOL && *yacc_setting(yacc, "api.token.prefix", "");
    text_format(&identifier, "%s%s", is_plain ? "YY" : yacc->type_prefix, suffix);
    add_kind(yacc, (Kind){.symbol = is_mentioned ? symbol : ACCEPT_SYMBOL,
                          .identifier = text_string(&identifier),
                          .spelling = spelling});
}

/* Tokens go in the order of their declarations, or else of their first mention. */
static void add_tokens(Yacc *yacc) {
    const glr_grammar *grammar = yacc->c.grammar;
    Array(Placed) tokens = {0};
    for (SymbolId id = ACCEPT_SYMBOL + 1; id < grammar->symbols.count; id++) {
        if (grammar_symbol_is(grammar, id, SYMBOL_TOKEN) && yacc->kind_of[id] == END_KIND) {
            array_push(yacc->c.heap, &tokens,
                       (Placed){(uint32_t)grammar->symbols.items[id].span.start, id});
        }
    }
    if (tokens.count > 0) {
        qsort(tokens.items, tokens.count, sizeof(Placed), compare_ids);
    }
    for (uint32_t i = 0; i < tokens.count; i++) {
        add_kind(yacc, (Kind){.symbol = tokens.items[i].symbol});
    }
}

static void add_nonterminals(Yacc *yacc) {
    const glr_grammar *grammar = yacc->c.grammar;
    add_kind(yacc, (Kind){.symbol = ACCEPT_SYMBOL, .spelling = "$accept"});
    uint32_t markers = 0;
    for (SymbolId id = ACCEPT_SYMBOL + 1; id < grammar->symbols.count; id++) {
        Text name = {.heap = yacc->c.heap};
        if (grammar_is_marker(grammar, id)) {
            text_format(&name, "$@%u", ++markers);
        }
        if (!grammar_symbol_is(grammar, id, SYMBOL_TOKEN)) {
            add_kind(yacc, (Kind){.symbol = id,
                                  .spelling = name.bytes.count ? text_string(&name) : NULL});
        }
    }
}

static void give_codes(Yacc *yacc) {
    Interner taken = {0};
    KindId *owners = NEW_ARRAY(yacc->c.heap, KindId, yacc->token_count);
    bool is_raw = yacc_is_on(yacc, "api.token.raw");
    yacc->highest_code = is_raw ? yacc->token_count - 1 : USUAL_ERROR_CODE;
    for (KindId id = ERROR_KIND; id < yacc->token_count; id++) {
        Kind *kind = &yacc->kinds.items[id];
        glr_span span = symbol_of(yacc, kind)->span;
        bool added = true;
        InternId number =
            kind->code ? intern(yacc->c.heap, &taken, &kind->code, sizeof kind->code, &added) : 0;
        if (!added) {
            report(&yacc->c.reporter, GLR_ERROR, "yacc", span, "%s has the number %u, as %s has",
                   kind->spelling, kind->code, yacc->kinds.items[owners[number]].spelling);
        } else if (kind->code > (is_raw ? 0 : HIGHEST_CODE)) {
            report(&yacc->c.reporter, GLR_ERROR, "yacc", span,
                   is_raw ? "api.token.raw allows no characters and no numbers for tokens"
                          : "a token's number can be at most %d",
                   HIGHEST_CODE);
        }
        if (added && kind->code) {
            owners[number] = id;
        }
        yacc->highest_code = kind->code > yacc->highest_code ? kind->code : yacc->highest_code;
    }
    TokenCode usual = USUAL_ERROR_CODE;
    for (KindId id = ERROR_KIND; id < yacc->token_count; id++) {
        Kind *kind = &yacc->kinds.items[id];
        bool is_usual =
            id == ERROR_KIND && interner_find(&taken, &usual, sizeof usual) == NOT_INTERNED;
        if (kind->code == 0) {
            kind->code = is_raw ? id : is_usual ? usual : ++yacc->highest_code;
        }
    }
}

void yacc_number_symbols(Yacc *yacc) {
    yacc->kind_of = NEW_ARRAY(yacc->c.heap, KindId, yacc->c.grammar->symbols.count);
    add_predefined(yacc, "YYEOF", "EOF", "\"end of file\"");
    add_predefined(yacc, "error", "error", "error");
    add_predefined(yacc, "YYUNDEF", "UNDEF", "\"invalid token\"");
    add_tokens(yacc);
    yacc->token_count = yacc->kinds.count;
    add_nonterminals(yacc);
    give_codes(yacc);
    yacc->c.members = NEW_ARRAY(yacc->c.heap, const char *, yacc->c.grammar->symbols.count);
    const char *prefix = yacc_setting(yacc, "api.token.prefix", "");
    for (KindId id = 0; id < yacc->kinds.count; id++) {
        const Kind *kind = &yacc->kinds.items[id];
        Text member = {.heap = yacc->c.heap};
        if (kind->identifier) {
            text_format(&member, "%s%s", prefix, kind->identifier);
        } else {
            text_format(&member, "yykind_%u", id);
        }
        yacc->c.members[kind->symbol] = text_string(&member);
    }
}
