#include "engine/recovery/opener.h"

#include "engine/recovery/continuation.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_STEPS = 1000,
    MOST_CLOSERS_TRIED = 16
};

static bool is_one_of(const char *text, const char *const *list) {
    while (*list && strcmp(text, *list) != 0) {
        list++;
    }
    return *list != NULL;
}

/* Such as "(" and ")", "${" and "}", or "<!--" and "-->". */
static bool are_bracket_literals(const char *opener, const char *closer) {
    static const char *const pairs[][2] = {{"(", ")"}, {"[", "]"}, {"{", "}"},
                                           {"<", ">"}, {"«", "»"}, {"⟨", "⟩"}};
    static const char *const operators[] = {"<=", ">=", "<-", "->",  "=>",  "<<=", ">>=", "<:",
                                            ":>", "<|", "|>", "==>", "<==", "->>", NULL};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (strstr(opener, pairs[i][0]) && !strstr(opener, pairs[i][1]) &&
            strstr(closer, pairs[i][1]) && !strstr(closer, pairs[i][0])) {
            return !is_one_of(opener, operators) && !is_one_of(closer, operators);
        }
    }
    return false;
}

/* Left and right alone do not make brackets: LEFT_JOIN and RIGHT_JOIN, LSHIFT and RSHIFT. */
static bool names_a_bracket(const char *name) {
    static const char *const shapes[] = {"PAR", "BRA", "BRK", "CURL", "SQ", "ANGLE", "ROUND"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        for (const char *at = name; *at; at++) {
            if (strncasecmp(at, shapes[i], strlen(shapes[i])) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* The names are alike but for one word, as T_LPAREN and T_RPAREN, or OpenTag and CloseTag. */
static bool are_bracket_names(const char *opener, const char *closer) {
    static const struct {
        const char *open;
        const char *close;
        bool is_side;
    } words[] = {{"OPEN", "CLOSE", false},
                 {"BEGIN", "END", false},
                 {"START", "END", false},
                 {"LEFT", "RIGHT", true},
                 {"L", "R", true}};
    size_t same = 0;
    while (opener[same] && opener[same] == closer[same]) {
        same++;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        size_t open_length = strlen(words[i].open);
        size_t close_length = strlen(words[i].close);
        if (strncasecmp(opener + same, words[i].open, open_length) == 0 &&
            strncasecmp(closer + same, words[i].close, close_length) == 0 &&
            strcmp(opener + same + open_length, closer + same + close_length) == 0) {
            return !words[i].is_side || names_a_bracket(opener);
        }
    }
    return false;
}

static bool are_brackets(const glr_tables *tables, SymbolId opener, SymbolId closer) {
    const char *open = glr_symbol_literal(tables, opener);
    const char *close = glr_symbol_literal(tables, closer);
    return open && close ? are_bracket_literals(open, close)
                         : are_bracket_names(glr_symbol_name(tables, opener),
                                             glr_symbol_name(tables, closer));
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
