#include "engine/recovery/opener.h"

#include "engine/recovery/continuation.h"

#include <ctype.h>

enum {
    MOST_STEPS = 1000,
    MOST_CLOSERS_TRIED = 16
};

static const char *spelling(const glr_tables *tables, SymbolId token) {
    const char *literal = glr_symbol_literal(tables, token);
    return literal ? literal : glr_symbol_name(tables, token);
}

/* The names are those that Yacc grammars give their tokens. */
static bool are_brackets(const glr_tables *tables, SymbolId opener, SymbolId closer) {
    static const char *const pairs[][2] = {{"(", ")"},        {"[", "]"},       {"{", "}"},
                                           {"<", ">"},        {"«", "»"},       {"⟨", "⟩"},
                                           {"LPAR", "RPAR"},  {"LBRA", "RBRA"}, {"LEFT", "RIGHT"},
                                           {"OPEN", "CLOSE"}, {"BEGIN", "END"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (strstr(spelling(tables, opener), pairs[i][0]) &&
            strstr(spelling(tables, closer), pairs[i][1])) {
            return true;
        }
    }
    return false;
}

static bool is_keyword(const glr_tables *tables, SymbolId token) {
    const char *literal = glr_symbol_literal(tables, token);
    return literal && (isalpha((unsigned char)*literal) || (unsigned char)*literal > 0x7F ||
                       (*literal && isalpha((unsigned char)literal[1])));
}

/* A closer pairs with the nearest bracket of its kind, else with the rule's first keyword, else
 * with the same token at the start of the rule. */
static Opener opener_for(const glr_parser *parser, const Continuation *continuation,
                         Closing closing, SymbolId closer) {
    const glr_tables *tables = parser->tables;
    Opener found = {.symbol = GLR_NO_SYMBOL};
    for (uint32_t i = 0; i < closing.popped.count; i++) {
        Vertex vertex =
            parser->stack.vertices.items[continuation->popped.items[closing.popped.first + i]];
        Opener opener = {continuation->exits->entered_by.items[vertex.state], closer, vertex.level};
        if (!is_ordinary_token(tables, opener.symbol)) {
            continue;
        }
        if (are_brackets(tables, opener.symbol, closer)) {
            return opener;
        }
        bool is_twin = opener.symbol == closer && glr_symbol_literal(tables, closer) &&
                       i + 1 == closing.popped.count;
        if (opener.symbol == closer && !is_twin) {
            break;
        }
        if (is_twin || (is_keyword(tables, opener.symbol) && is_keyword(tables, closer))) {
            found = opener;
        }
    }
    return found;
}

static Opener opener_in(const glr_parser *parser, const Continuation *continuation,
                        Closing closing) {
    const Exit *exits = continuation->exits->all.items;
    Opener opener = {.symbol = GLR_NO_SYMBOL};
    const Exit *exit = &exits[closing.exit];
    for (uint32_t i = 0;
         i < MOST_CLOSERS_TRIED && exit->rest != NO_EXIT && opener.symbol == GLR_NO_SYMBOL; i++) {
        if (is_ordinary_token(parser->tables, exit->symbol)) {
            opener = opener_for(parser, continuation, closing, exit->symbol);
        }
        exit = &exits[exit->rest];
    }
    return opener;
}

Opener opener_find(Heap *heap, glr_parser *parser) {
    Continuation continuation = continuation_find(heap, parser, MOST_STEPS);
    Opener opener = {.symbol = GLR_NO_SYMBOL};
    for (uint32_t i = 0; i < continuation.closings.count && opener.symbol == GLR_NO_SYMBOL; i++) {
        opener = opener_in(parser, &continuation, continuation.closings.items[i]);
    }
    return opener;
}
