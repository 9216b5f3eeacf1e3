#include "generator/normal_form/tokens.h"

#include "engine/text/utf8.h"

#include <ctype.h>
#include <string.h>

const char *tokens_spelling(const glr_grammar *grammar, SymbolId symbol) {
    const char *name = grammar->symbols.items[symbol].name;
    /* Only a Bison file may have an empty literal. It matches nothing, like a bare name. */
    if (strcmp(name, "\"\"") == 0 || strcmp(name, "''") == 0) {
        return "YYNOTHING";
    }
    return symbol == END_SYMBOL && name[0] == '$' ? "YYEOF" : name;
}

/* With C's escapes, as the reader takes them. */
static void write_literal(const char *literal, Text *text) {
    text_add(text, "\"");
    for (const char *at = literal; *at; at++) {
        if ((unsigned char)*at < ' ') {
            text_format(text, "\\%03o", (unsigned)*at);
        } else {
            text_format(text, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
        }
    }
    text_add(text, "\"");
}

static void write_pattern(const Pattern *pattern, Text *text) {
    static const char FLAG_LETTERS[] = "isxul"; /* in the order of their bits */
    bool was_read = pattern->span.start != NO_SPAN.start;
    bool is_escaped = false;
    text_add(text, " /");
    for (const char *at = pattern->text, *end = at + strlen(at); at < end;) {
        CodePoint character = 0;
        size_t length = utf8_decode(at, (size_t)(end - at), &character);
        bool is_spacing =
            (pattern->flags & PATTERN_EXTENDED) && !is_escaped && isspace((unsigned char)*at);
        if (is_spacing) {
            text_add_bytes(text, strchr("\t\n", *at) ? at : " ", 1);
        } else if (length > 0 && is_control_character(character)) {
            text_format(text, "%sx{%x}", is_escaped ? "" : "\\", character);
        } else {
            text_add(text, *at == '/' && !is_escaped && !was_read ? "\\" : "");
            text_add_bytes(text, at, length ? length : 1);
        }
        is_escaped = *at == '\\' && !is_escaped;
        at += length ? length : 1;
    }
    text_add(text, "/");
    for (uint32_t bit = 0; FLAG_LETTERS[bit]; bit++) {
        text_add_bytes(text, &FLAG_LETTERS[bit], (pattern->flags >> bit) & 1U);
    }
}

static void write_token(const glr_grammar *grammar, SymbolId id, bool has_pattern, Text *text) {
    const Symbol *symbol = &grammar->symbols.items[id];
    bool has_alias = symbol->literal && symbol->name[0] != '"' && symbol->name[0] != '\'';
    if (has_pattern && !has_alias) {
        return;
    }
    text_format(text, "%%token %s", tokens_spelling(grammar, id));
    if (has_alias) {
        text_add(text, " ");
        write_literal(symbol->literal, text);
    }
    text_add(text, "\n");
}

static void write_tokens(const glr_grammar *grammar, Text *text) {
    bool *has_pattern = NEW_ARRAY(text->heap, bool, grammar->symbols.count);
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        if (grammar->patterns.items[i].symbol != GLR_NO_SYMBOL) {
            has_pattern[grammar->patterns.items[i].symbol] = true;
        }
    }
    if (grammar->symbols.items[END_SYMBOL].name[0] != '$') {
        text_format(text, "%%token %s 0\n", grammar->symbols.items[END_SYMBOL].name);
    }
    for (SymbolId id = END_SYMBOL + 1; id < grammar->symbols.count; id++) {
        /* Bison's own tokens are unlisted, and are there without being declared. */
        if (grammar_symbol_is(grammar, id, SYMBOL_TOKEN) &&
            !grammar_symbol_is(grammar, id, SYMBOL_UNLISTED)) {
            write_token(grammar, id, has_pattern[id], text);
        }
    }
    heap_release(text->heap, has_pattern);
}

static void write_flagged(const glr_grammar *grammar, const char *directive, SymbolFlag flag,
                          Text *text) {
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        if (grammar_symbol_is(grammar, id, flag)) {
            text_format(text, "%s %s\n", directive, grammar->symbols.items[id].name);
        }
    }
}

static void write_context(const glr_grammar *grammar, Text *text) {
    for (uint32_t i = 0; i < grammar->pieces.count; i++) {
        text_format(text, "%%pattern %s", grammar->pieces.items[i].name);
        write_pattern(&grammar->pieces.items[i], text);
        text_add(text, "\n");
    }
    write_flagged(grammar, "%contextual", SYMBOL_CONTEXTUAL, text);
    write_flagged(grammar, "%immediate", SYMBOL_IMMEDIATE, text);
}

const char *tokens_unwritable(const glr_grammar *grammar) {
    if (grammar->modes.count > 0 || grammar->commands.count > 0 || grammar->is_in_token_order) {
        return "lexer modes or %token-order";
    }
    if (grammar_symbol_with(grammar, SYMBOL_SUPPLIED) != GLR_NO_SYMBOL) {
        return "tokens that the layout supplies";
    }
    return grammar_has_conditions(grammar) ? "conditions on line breaks" : NULL;
}

void tokens_write_declarations(const glr_grammar *grammar, Text *text) {
    text_add(text, grammar->is_case_insensitive ? "%case-insensitive\n" : "");
    write_tokens(grammar, text);
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        const Pattern *pattern = &grammar->patterns.items[i];
        if (pattern->symbol == GLR_NO_SYMBOL) {
            text_add(text, "%skip");
        } else {
            text_format(text, "%%token %s", grammar->symbols.items[pattern->symbol].name);
        }
        write_pattern(pattern, text);
        text_add(text, "\n");
    }
    write_context(grammar, text);
    text_add(text, grammar->skips_nothing ? "%skip none\n" : "");
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        if (grammar->symbols.items[id].is_fuzzy) {
            text_format(text, "%%fuzzy %s\n", grammar->symbols.items[id].name);
        }
    }
}
