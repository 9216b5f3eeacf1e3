/* The declarations of tokens, their patterns and precedence, and nonterminals. */
#include "generator/reader/declarations.h"

#include "engine/text/utf8.h"
#include "generator/reader/syntax.h"

#include <string.h>

static void set_type(Reader *reader, SymbolId id, const Word *tag, const Word *word) {
    if (!tag || id == GLR_NO_SYMBOL || reader->is_amendment) {
        return;
    }
    Symbol *symbol = reader_symbol(reader, id);
    const char *old = reader_string(reader, symbol->type);
    if (*old && strcmp(old, tag->text) != 0) {
        reader_error(reader, "redeclaration", word->span, "%s already has the type <%s>",
                     symbol->name, old);
    }
    symbol->type = tag->content;
}

/* Reads a list of symbols among type tags. `declare` takes what belongs to one symbol. */
static void read_symbol_list(Reader *reader, SymbolId (*declare)(Reader *, const Word *)) {
    const Word *tag = NULL;
    for (bool is_first = true;; is_first = false) {
        if (reader_peek(reader) == WORD_TAG) {
            tag = reader->next++;
        }
        const Word *word = reader_accept_symbol(reader);
        if (!word) {
            if (is_first) {
                reader_refuse(reader, "a symbol");
            }
            return;
        }
        set_type(reader, declare(reader, word), tag, word);
    }
}

static void read_token_code(Reader *reader, SymbolId token) {
    uint32_t number = 0;
    if (reader_peek(reader) == WORD_NUMBER && reader_expect_number(reader, &number) &&
        token != GLR_NO_SYMBOL) {
        reader_symbol(reader, token)->code = number;
    }
}

/* An early pass over %token, since the end of input has its id before it has a name. */
void read_end_token(Reader *reader) {
    for (; reader->next + 1 < reader->end; reader->next++) {
        const Word *name = reader->next;
        if (name->kind == WORD_NAME && name[1].kind == WORD_NUMBER &&
            name[1].text[strspn(name[1].text, "0xX")] == '\0') {
            Symbol *end = reader_symbol(reader, END_SYMBOL);
            end->name = heap_copy_string(reader->grammar->heap, name->text);
            end->span = name->span;
            grammar_add_key(reader->grammar, end->name, END_SYMBOL);
        }
    }
    reader->next = reader->end;
}

static bool is_named(const Symbol *symbol) {
    return symbol->name[0] != '"' && symbol->name[0] != '\'';
}

static void add_token_pattern(Reader *reader, SymbolId token, const Word *word) {
    if (token == END_SYMBOL) {
        reader_error(reader, "pattern", word->span, "the end of input cannot have a pattern");
        return;
    }
    add_lexeme(reader, token, word);
    reader_symbol(reader, token)->flags &= ~(uint32_t)SYMBOL_UNLISTED;
}

static void add_alias(Reader *reader, SymbolId token, const Word *word) {
    glr_grammar *grammar = reader->grammar;
    const char *text = reader_literal(reader, word);
    const char *key = grammar_literal_key(grammar, reader->heap, '"', text);
    SymbolId owner = grammar_find_symbol(grammar, key);
    Symbol *symbol = reader_symbol(reader, token);
    if (owner != GLR_NO_SYMBOL && owner != token) {
        reader_warn(reader, "redeclaration", word->span, "this alias already stands for %s",
                    reader_symbol(reader, owner)->name);
    } else if (owner == GLR_NO_SYMBOL && symbol->literal && is_named(symbol)) {
        reader_warn(reader, "redeclaration", word->span,
                    "%s already has an alias, so this is another token", symbol->name);
    } else {
        grammar_add_key(grammar, key, token);
        symbol->alias = word->span;
        if (!symbol->literal && *text && token != END_SYMBOL) {
            symbol->literal = heap_string(grammar->heap, text, strlen(text));
        }
    }
}

static const Word *accept_alias(Reader *reader, const Word *token) {
    const char *text = grammar_text(reader->grammar);
    bool is_string = token->kind == WORD_LITERAL && text[token->content.end] == '"';
    return !is_string && reader_peek(reader) == WORD_LITERAL &&
                   (text[reader->next->content.end] == '"' || reader->next->is_alias)
               ? reader->next++
               : NULL;
}

/* token: symbol number? (alias | pattern)*, each with any commands */
static SymbolId declare_token(Reader *reader, const Word *word) {
    SymbolId token = reader_declare_token(reader, word);
    read_token_code(reader, token);
    bool has_pattern = false;
    for (const Word *alias = NULL;;) {
        const Word *part = reader_accept(reader, WORD_PATTERN);
        has_pattern |= part != NULL;
        if (!part && !alias) {
            part = alias = accept_alias(reader, word);
        }
        if (!part) {
            break;
        }
        if (token != GLR_NO_SYMBOL) {
            (part == alias ? add_alias : add_token_pattern)(reader, token, part);
        }
    }
    if (token != GLR_NO_SYMBOL && reader_symbol(reader, token)->literal && !has_pattern &&
        !reader_is_antlr(reader, word)) {
        add_lexeme(reader, token, NULL);
    }
    return token;
}

void read_tokens(Reader *reader) {
    read_symbol_list(reader, declare_token);
}

void read_skips(Reader *reader) {
    if (reader_peek(reader) == WORD_NAME && word_is(reader->next, "none")) {
        reader->next++;
        reader->grammar->skips_nothing = true;
        return;
    }
    for (const Word *word = reader_expect(reader, WORD_PATTERN, "a pattern or 'none'"); word;
         word = reader_accept(reader, WORD_PATTERN)) {
        add_lexeme(reader, GLR_NO_SYMBOL, word);
    }
}

static SymbolId declare_fuzzy(Reader *reader, const Word *word) {
    if (reader_use_symbol(reader, word, GLR_ERROR) != GLR_NO_SYMBOL) {
        SymbolId token = reader_declare_token(reader, word);
        if (token != GLR_NO_SYMBOL) {
            reader_symbol(reader, token)->is_fuzzy = true;
        }
    }
    return GLR_NO_SYMBOL;
}

void read_fuzzy(Reader *reader) {
    read_symbol_list(reader, declare_fuzzy);
}

void read_case_insensitive(Reader *reader) {
    reader->grammar->is_case_insensitive = true;
}

static Associativity declared_associativity(const Reader *reader) {
    if (word_is(reader->head, "%left")) {
        return ASSOCIATIVITY_LEFT;
    }
    if (word_is(reader->head, "%right")) {
        return ASSOCIATIVITY_RIGHT;
    }
    return word_is(reader->head, "%precedence") ? ASSOCIATIVITY_UNSET : ASSOCIATIVITY_NONE;
}

static SymbolId declare_precedence(Reader *reader, const Word *word) {
    SymbolId token = reader_declare_token(reader, word);
    read_token_code(reader, token);
    if (token == GLR_NO_SYMBOL) {
        return token;
    }
    Symbol *symbol = reader_symbol(reader, token);
    if (symbol->precedence != NO_PRECEDENCE) {
        reader_error(reader, "redeclaration", word->span, "%s already has a precedence",
                     symbol->name);
    }
    symbol->precedence = reader->grammar->precedence_count;
    symbol->associativity = declared_associativity(reader);
    return token;
}

void read_precedence(Reader *reader) {
    reader->grammar->precedence_count++;
    read_symbol_list(reader, declare_precedence);
}

void read_default_precedence(Reader *reader) {
    reader->grammar->has_no_default_precedence = word_is(reader->head, "%no-default-prec");
}

static SymbolId declare_nonterminal(Reader *reader, const Word *word) {
    if (word->kind == WORD_NAME) {
        return reader_declare_nonterminal(reader, word);
    }
    reader_error(reader, "symbol", word->span, "a literal cannot be a nonterminal");
    return GLR_NO_SYMBOL;
}

void read_nonterminals(Reader *reader) {
    read_symbol_list(reader, declare_nonterminal);
}

static SymbolId declare_type(Reader *reader, const Word *word) {
    return reader_use_symbol(reader, word, GLR_WARNING);
}

void read_types(Reader *reader) {
    read_symbol_list(reader, declare_type);
}

/* Bison takes several start symbols. The first is the default here. */
static SymbolId declare_start(Reader *reader, const Word *word) {
    SymbolId symbol = reader_use_symbol(reader, word, GLR_ERROR);
    if (symbol == GLR_NO_SYMBOL) {
        return symbol;
    }
    if (grammar_symbol_is(reader->grammar, symbol, SYMBOL_TOKEN)) {
        reader_error(reader, "symbol", word->span,
                     "the start symbol must be a nonterminal, and %s is a token",
                     reader_symbol(reader, symbol)->name);
    } else if (template_find(reader, word->text)) {
        reader_error(reader, "symbol", word->span, "the start symbol cannot have parameters");
    } else {
        reader_offer_start(reader, symbol, word, true);
    }
    return GLR_NO_SYMBOL;
}

void read_start(Reader *reader) {
    read_symbol_list(reader, declare_start);
}
