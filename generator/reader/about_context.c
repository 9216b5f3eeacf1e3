/* The declarations of tokens that depend on the parser, or on the layout of lines. */
#include "generator/reader/declarations.h"

/* Gives the flags to each token of a list, and returns how many there were. */
static uint32_t flag_tokens(Reader *reader, uint32_t even_flags, uint32_t odd_flags) {
    uint32_t count = 0;
    for (const Word *word; (word = reader_accept_symbol(reader)); count++) {
        SymbolId token = reader_use_symbol(reader, word, GLR_ERROR) == GLR_NO_SYMBOL
                             ? GLR_NO_SYMBOL
                             : reader_declare_token(reader, word);
        if (token != GLR_NO_SYMBOL && (even_flags & SYMBOL_CONTEXTUAL) &&
            grammar_symbol_is(reader->grammar, token,
                              SYMBOL_NEWLINE | SYMBOL_INDENT | SYMBOL_DEDENT)) {
            reader_error(reader, "symbol", word->span,
                         "%s comes from the layout, whatever the parser can take", word->text);
        }
        if (token != GLR_NO_SYMBOL) {
            reader_symbol(reader, token)->flags |= count % 2 ? odd_flags : even_flags;
        }
    }
    return count;
}

void read_contextual(Reader *reader) {
    reader->grammar->is_all_contextual |=
        flag_tokens(reader, SYMBOL_CONTEXTUAL, SYMBOL_CONTEXTUAL) == 0;
}

void read_immediate(Reader *reader) {
    uint32_t flags = SYMBOL_CONTEXTUAL | SYMBOL_IMMEDIATE;
    if (flag_tokens(reader, flags, flags) == 0) {
        reader_refuse(reader, "a token");
    }
}

/* Declares the next word as a token that the source makes, with no text. */
static SymbolId declare_supplied(Reader *reader, const char *wanted, uint32_t role) {
    const Word *word = reader_accept_symbol(reader);
    if (!word) {
        reader_refuse(reader, wanted);
        return GLR_NO_SYMBOL;
    }
    SymbolId token = reader_declare_token(reader, word);
    if (token == GLR_NO_SYMBOL) {
        return token;
    }
    SymbolId other = grammar_symbol_with(reader->grammar, role);
    if (token == END_SYMBOL ||
        (role && grammar_symbol_is(reader->grammar, token, SYMBOL_LAYOUT & ~role))) {
        reader_error(reader, "redeclaration", word->span, "%s already has another use", word->text);
    } else if (other != GLR_NO_SYMBOL && other != token) {
        reader_error(reader, "redeclaration", word->span, "%s already has this use",
                     reader_symbol(reader, other)->name);
    }
    reader_symbol(reader, token)->flags |= SYMBOL_SUPPLIED | role;
    return token;
}

void read_indent(Reader *reader) {
    static const uint32_t roles[] = {SYMBOL_NEWLINE, SYMBOL_INDENT, SYMBOL_DEDENT};
    for (size_t i = 0; i < COUNT_OF(roles) &&
                       declare_supplied(reader, "three names, as in %indent NEWLINE INDENT DEDENT",
                                        roles[i]) != GLR_NO_SYMBOL;
         i++) {
    }
}

void read_brackets(Reader *reader) {
    const Word *first = reader->next;
    uint32_t count = flag_tokens(reader, SYMBOL_OPENS, SYMBOL_CLOSES);
    if (count == 0 || count % 2) {
        reader_refuse(reader, count ? "the closing bracket" : "a pair of tokens");
    }
    if (grammar_symbol_with(reader->grammar, SYMBOL_NEWLINE | SYMBOL_LINE_END) == GLR_NO_SYMBOL) {
        reader_warn(reader, "idle-declaration", reader->head->span,
                    "%%brackets can never act, as there is no %%indent or %%line-end");
    }
    for (const Word *word = first; word < reader->next; word++) {
        SymbolId token = reader_find_symbol(reader, word);
        if (token != GLR_NO_SYMBOL && grammar_symbol_is(reader->grammar, token, SYMBOL_OPENS) &&
            grammar_symbol_is(reader->grammar, token, SYMBOL_CLOSES)) {
            reader_error(reader, "redeclaration", word->span,
                         "a token cannot both open and close brackets");
            return;
        }
    }
}

/* A condition is a helper with one empty rule, which the engine reduces only where it holds. */
void read_condition(Reader *reader) {
    glr_grammar *grammar = reader->grammar;
    const Word *word = reader_expect(reader, WORD_NAME, "a name for the condition");
    if (!word) {
        return;
    }
    if (grammar_find_symbol(grammar, word->text) != GLR_NO_SYMBOL) {
        reader_error(reader, "redeclaration", word->span, "'%s' is already a symbol", word->text);
        return;
    }
    SymbolId symbol = grammar_add_symbol(grammar, word->text, SYMBOL_HELPER, word->span);
    grammar_add_key(grammar, word->text, symbol);
    RuleId rule = grammar_add_rule(grammar, symbol, NULL, 0, word->span);
    grammar->rules.items[rule].flags = RULE_CONDITION;
    reader_symbol(reader, symbol)->flags |=
        word_is(reader->head, "%line-break") ? SYMBOL_AT_LINE_BREAK : 0;
}

void read_supply(Reader *reader) {
    glr_grammar *grammar = reader->grammar;
    SymbolId token = declare_supplied(reader, "a token", 0);
    const Word *word = reader_accept_symbol(reader);
    array_push(grammar->heap, &grammar->supplies,
               (Supply){token, word ? END_SYMBOL : GLR_NO_SYMBOL});
    for (; word; word = reader_accept_symbol(reader)) {
        SymbolId trigger = reader_find_symbol(reader, word);
        if (trigger == GLR_NO_SYMBOL ||
            !grammar_symbol_is(grammar, trigger, SYMBOL_TOKEN | SYMBOL_HELPER)) {
            reader_error(reader, "symbol", word->span,
                         "'%s' is neither a token nor a condition on line breaks", word->text);
        }
        array_push(grammar->heap, &grammar->supplies, (Supply){token, trigger});
    }
}

void read_line_end(Reader *reader) {
    if (declare_supplied(reader, "a token", SYMBOL_LINE_END) != GLR_NO_SYMBOL &&
        flag_tokens(reader, SYMBOL_ENDS_LINE, SYMBOL_ENDS_LINE) == 0) {
        reader_refuse(reader, "the tokens that it follows");
    }
}

/* A condition stands in the first rule that uses it, as other helpers do. */
static void find_hosts_of_conditions(glr_grammar *grammar) {
    for (RuleId user = grammar->rules.count; user-- > 1;) {
        const SymbolList *right = &grammar->rules.items[user].right;
        for (uint32_t i = 0; i < right->count; i++) {
            const RuleList *rules = &grammar->symbols.items[right->items[i]].rules;
            if (rules->count > 0 &&
                (grammar->rules.items[rules->items[0]].flags & RULE_CONDITION)) {
                grammar->rules.items[rules->items[0]].host = grammar->rules.items[user].host;
            }
        }
    }
}

void finish_tokens(Reader *reader) {
    glr_grammar *grammar = reader->grammar;
    for (SymbolId id = END_SYMBOL + 1; id < grammar->symbols.count && grammar->is_all_contextual;
         id++) {
        reader_symbol(reader, id)->flags |= grammar_symbol_is(grammar, id, SYMBOL_TOKEN) &&
                                                    !grammar_symbol_is(grammar, id, SYMBOL_NEWLINE)
                                                ? SYMBOL_CONTEXTUAL
                                                : 0;
    }
    for (uint32_t i = 0; i < grammar->patterns.count; i++) {
        const Pattern *pattern = &grammar->patterns.items[i];
        if (pattern->symbol != GLR_NO_SYMBOL &&
            grammar_symbol_is(grammar, pattern->symbol,
                              SYMBOL_NEWLINE | SYMBOL_INDENT | SYMBOL_DEDENT)) {
            reader_error(reader, "pattern", pattern->span,
                         "%s comes from the layout, so it cannot have a pattern",
                         reader_symbol(reader, pattern->symbol)->name);
        }
    }
    find_hosts_of_conditions(grammar);
}
