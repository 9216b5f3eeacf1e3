/* From the words that name symbols to the symbols. */
#include "engine/text/utf8.h"
#include "generator/reader/reader.h"

#include <string.h>

const Word *reader_accept_symbol(Reader *reader) {
    WordKind kind = reader_peek(reader);
    return kind == WORD_NAME || kind == WORD_LITERAL ? reader->next++ : NULL;
}

/* As the grammar spells it, if that can be shown. */
static const char *literal_name(Reader *reader, const Word *word, const char *text) {
    const char *name =
        reader_string(reader, (glr_span){word->content.start - 1, word->content.end + 1});
    size_t length = strlen(name);
    if (utf8_valid_length(name, length) == length) {
        return name;
    }
    Text quoted = {.heap = reader->heap};
    text_add_quoted(&quoted, text, strlen(text));
    return text_string(&quoted);
}

static SymbolId find_literal(Reader *reader, const Word *word) {
    glr_grammar *grammar = reader->grammar;
    const char *text = reader_literal(reader, word);
    char quote = grammar_text(reader->grammar)[word->content.end];
    const char *key = grammar_literal_key(grammar, reader->heap, quote, text);
    SymbolId symbol = grammar_find_symbol(grammar, key);
    if (symbol != GLR_NO_SYMBOL) {
        return symbol;
    }
    symbol =
        grammar_add_symbol(grammar, literal_name(reader, word, text), SYMBOL_TOKEN, word->span);
    grammar_add_key(grammar, key, symbol);
    if (*text) {
        reader_symbol(reader, symbol)->literal = heap_string(grammar->heap, text, strlen(text));
    } else {
        problems_add(&reader->problems, grammar->is_bison_file ? GLR_WARNING : GLR_ERROR, "literal",
                     word->span, "an empty literal matches nothing; write %%empty for no text");
    }
    return symbol;
}

static Meaning look_up(const Reader *reader, const Word *word) {
    return grammar_look_up(reader->grammar, word->text, strlen(word->text));
}

static SymbolId add_named(Reader *reader, const Word *word, uint32_t flags) {
    return grammar_add_symbol(reader->grammar, word->text, flags, word->span);
}

/* Bison's own tokens. A grammar that has no use for them may define these names itself. */
static SymbolId find_predefined(Reader *reader, const Word *word) {
    if (word_is(word, "YYEOF")) {
        return END_SYMBOL;
    }
    if (word_is(word, "YYUNDEF")) {
        return add_named(reader, word, SYMBOL_TOKEN | SYMBOL_UNLISTED);
    }
    if (!word_is(word, "error") && !word_is(word, "YYerror")) {
        return GLR_NO_SYMBOL;
    }
    Meaning meaning = grammar_look_up(reader->grammar, "error", strlen("error"));
    if (meaning.symbol != GLR_NO_SYMBOL || meaning.rule != GLR_NO_RULE) {
        return meaning.symbol;
    }
    return grammar_add_symbol(reader->grammar, "error", SYMBOL_TOKEN | SYMBOL_UNLISTED, word->span);
}

SymbolId reader_find_symbol(Reader *reader, const Word *word) {
    if (word->kind == WORD_LITERAL) {
        return find_literal(reader, word);
    }
    SymbolId symbol = look_up(reader, word).symbol;
    return symbol != GLR_NO_SYMBOL ? symbol : find_predefined(reader, word);
}

static bool refuse_label(Reader *reader, const Word *word) {
    bool is_label = look_up(reader, word).rule != GLR_NO_RULE;
    if (is_label) {
        reader_error(reader, "symbol", word->span, "'%s' is the label of a rule, not a symbol",
                     word->text);
    }
    return is_label;
}

SymbolId reader_use_symbol(Reader *reader, const Word *word, glr_severity if_undefined) {
    SymbolId symbol = reader_find_symbol(reader, word);
    if (symbol != GLR_NO_SYMBOL || reader->problems.has_lost_text || refuse_label(reader, word)) {
        return symbol;
    }
    const char *name = word->text;
    bool is_dropped = problems_are_full(&reader->problems, if_undefined);
    problems_add(&reader->problems, if_undefined, "undefined-symbol", word->span,
                 "'%s' has no rules and is not declared as a token%s", name,
                 is_dropped ? "" : reader_suggest(reader, name, NAMES_OF_SYMBOLS));
    if (if_undefined == GLR_ERROR) {
        add_named(reader, word, SYMBOL_TOKEN | SYMBOL_UNLISTED); /* so that it is reported once */
    }
    return GLR_NO_SYMBOL;
}

static SymbolId refuse_kind(Reader *reader, const Word *word, SymbolId symbol, const char *fault) {
    const Symbol *known = reader_symbol(reader, symbol);
    reader_error(reader, "symbol", word->span, "'%s' is %s", known->name, fault);
    if (!span_is_empty(known->span)) {
        problems_add(&reader->problems, GLR_NOTE, "symbol", known->span, "it is defined here");
    }
    return GLR_NO_SYMBOL;
}

SymbolId reader_declare_token(Reader *reader, const Word *word) {
    SymbolId symbol = reader_find_symbol(reader, word);
    if (symbol == GLR_NO_SYMBOL) {
        return refuse_label(reader, word) ? GLR_NO_SYMBOL : add_named(reader, word, SYMBOL_TOKEN);
    }
    return grammar_symbol_is(reader->grammar, symbol, SYMBOL_TOKEN)
               ? symbol
               : refuse_kind(reader, word, symbol, "a nonterminal, and a token is needed here");
}

SymbolId reader_declare_nonterminal(Reader *reader, const Word *word) {
    SymbolId symbol = look_up(reader, word).symbol;
    if (symbol == GLR_NO_SYMBOL) {
        return refuse_label(reader, word) ? GLR_NO_SYMBOL : add_named(reader, word, 0);
    }
    if (grammar_symbol_is(reader->grammar, symbol, SYMBOL_HELPER)) {
        return refuse_kind(reader, word, symbol, "a condition, so it cannot have rules");
    }
    return grammar_symbol_is(reader->grammar, symbol, SYMBOL_TOKEN)
               ? refuse_kind(reader, word, symbol, "a token, so it cannot have rules")
               : symbol;
}

const char *reader_suggest_among(Reader *reader, const char *name, const char *const *names,
                                 size_t count) {
    const char *nearest = glr_nearest_name(name, names, count);
    Text text = {.heap = reader->heap};
    if (nearest) {
        text_format(&text, "; did you mean '%s'?", nearest);
    }
    return text_string(&text);
}

static uint32_t kind_of_meaning(const glr_grammar *grammar, Meaning meaning) {
    if (meaning.symbol == GLR_NO_SYMBOL) {
        return NAMES_OF_LABELS;
    }
    if (grammar_symbol_is(grammar, meaning.symbol, SYMBOL_UNLISTED)) {
        return 0;
    }
    return grammar_symbol_is(grammar, meaning.symbol, SYMBOL_TOKEN) ? NAMES_OF_TOKENS
                                                                    : NAMES_OF_NONTERMINALS;
}

const char *reader_suggest(Reader *reader, const char *name, uint32_t kinds) {
    const glr_grammar *grammar = reader->grammar;
    Array(const char *) names = {0};
    for (InternId id = 0; id < grammar->meanings.count; id++) {
        const char *key = interner_key(&grammar->names, id);
        if (!strchr("\"'$", key[0]) &&
            (kind_of_meaning(grammar, grammar->meanings.items[id]) & kinds)) {
            array_push(reader->heap, &names, key);
        }
    }
    const char *suggestion = reader_suggest_among(reader, name, names.items, names.count);
    heap_release(reader->heap, (void *)names.items);
    return suggestion;
}
