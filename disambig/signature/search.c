/* Looks for well-typed terms with several readings. Each type gets a short example, and then every
 * declaration is tried alone, and with every other in each of its holes. */
#include "disambig/clock.h"
#include "disambig/explain/brevity.h"
#include "disambig/explain/dialect.h"
#include "disambig/signature/application.h"
#include "engine/base/options.h"
#include "engine/lexer/dfa.h"
#include "engine/parser/owned.h"

#include <string.h>

#define NO_HOLE UINT32_MAX

typedef struct Example {
    TermId type;
    const char *text; /* NULL if there is none */
} Example;

typedef struct Search {
    Heap *heap;
    glr_signature *signature;
    glr_search_options options;
    Deadline deadline;
    Text out;
    bool is_brief;
    Array(Example) operands; /* one for each type, which fits any hole */
    Interner types;
    Example *terms; /* by rule */
    RuleId rule_count;
    const char *identifier;
    Interner tried;
    Interner causes;
    uint32_t cause_count;
    uint32_t lines;
    bool is_cut_short;
} Search;

static bool accepts_token(const LexerTables *lexer, DfaStateId state, SymbolId token) {
    Range accepted = lexer->acceptances.items[state];
    bool found = false;
    for (uint32_t i = 0; i < accepted.count; i++) {
        const Lexeme *lexeme = &lexer->lexemes.items[lexer->accepted.items[accepted.first + i]];
        found |= lexeme->symbol == token && !lexeme->announces;
    }
    return found;
}

/* A shortest ASCII text of a pattern, breadth first through the DFA; or NULL. */
static const char *text_of_pattern(Search *search, SymbolId token) {
    static const char bytes[] = "xyzabcdefghijklmnopqrstuvw1234567890XYZABCDEFGHIJKLMNOPQRSTUVW\"'."
                                "-+_:!#$%&*,/;<=>?@[\\]^`{|}~()";
    const LexerTables *lexer = &search->signature->growing->tables->lexer;
    const char **texts =
        NEW_ARRAY(search->heap, const char *, lexer->acceptances.count + DFA_START + 1);
    Array(DfaStateId) queue = {0};
    texts[DFA_START] = texts[DFA_DEAD] = "";
    array_push(search->heap, &queue, DFA_START);
    for (uint32_t i = 0; i < queue.count && lexer->acceptances.count > DFA_START; i++) {
        DfaStateId state = queue.items[i];
        if (accepts_token(lexer, dfa_accepting(lexer, state, " ", 0, 1), token)) {
            return texts[state];
        }
        for (const char *byte = bytes; *byte; byte++) {
            DfaStateId next = dfa_next(lexer, state, *byte);
            if (!texts[next]) {
                Text longer = {.heap = search->heap};
                text_format(&longer, "%s%c", texts[state], *byte);
                texts[next] = text_string(&longer);
                array_push(search->heap, &queue, next);
            }
        }
    }
    return NULL;
}

/* Puts the first example that fits into a hole, and returns its text; or NULL. */
static const char *fill_hole(Search *search, RuleId rule, uint32_t hole, TermId *types) {
    if (signature_hole(search->signature, rule, hole).binds) {
        return search->identifier;
    }
    for (uint32_t i = 0; i < search->operands.count; i++) {
        types[hole] = search->operands.items[i].type;
        if (application_is_solvable(search->signature, rule, types)) {
            return search->operands.items[i].text;
        }
    }
    return NULL;
}

/* A term by one rule, with `inner` in hole `place` unless that is NO_HOLE. */
static Example make_term(Search *search, Heap *heap, RuleId rule, uint32_t place, Example inner) {
    glr_signature *signature = search->signature;
    const glr_tables *tables = signature->growing->tables;
    TermId *types = NEW_ARRAY(heap, TermId, signature_hole_count(signature, rule) + 1);
    Text text = {.heap = heap};
    if (place != NO_HOLE) {
        types[place] = inner.type;
    }
    if (signature_declaration(signature, rule)->type == NO_TERM ||
        !application_is_solvable(signature, rule, types)) {
        return (Example){0};
    }
    for (uint32_t i = 0, hole = 0; i < glr_rule_length(tables, rule); i++) {
        SymbolId symbol = glr_rule_symbol(tables, rule, i);
        const char *piece = glr_symbol_literal(tables, symbol);
        if (symbol == signature->term) {
            piece = hole == place ? inner.text : fill_hole(search, rule, hole, types);
            hole++;
        } else if (!piece) {
            piece = text_of_pattern(search, symbol);
        }
        if (!piece) {
            return (Example){0};
        }
        text_format(&text, "%s%s", i > 0 ? " " : "", piece);
    }
    TermList *results = &signature->inference.solutions;
    application_solve(signature, rule, types, results);
    return results->count > 0 ? (Example){results->items[0], text_string(&text)} : (Example){0};
}

static bool is_over(Search *search) {
    search->is_cut_short |= deadline_seconds_left(search->deadline) <= 0;
    return search->is_cut_short;
}

static void find_examples(Search *search) {
    for (bool has_grown = true; has_grown && !is_over(search);) {
        has_grown = false;
        for (RuleId rule = GLR_PARENTHESES + 1; rule < search->rule_count; rule++) {
            Example *term = &search->terms[rule];
            bool is_new = false;
            if (!term->text) {
                *term = make_term(search, search->heap, rule, NO_HOLE, (Example){0});
            }
            if (term->text) {
                intern(search->heap, &search->types, &term->type, sizeof term->type, &is_new);
            }
            if (is_new) {
                Text closed = {.heap = search->heap};
                text_format(&closed,
                            signature_hole_count(search->signature, rule) > 0 ? "(%s)" : "%s",
                            term->text);
                array_push(search->heap, &search->operands,
                           (Example){term->type, text_string(&closed)});
            }
            has_grown |= is_new;
        }
    }
}

static glr_explanation *explain(const Search *search, Heap *heap, const glr_forest *forest,
                                glr_explain_options options) {
    glr_explanation *explanation = NULL;
    options.size = sizeof options;
    heap_check(heap, glr_signature_explain(search->signature, forest, GLR_ANY_TYPE, &options,
                                           &explanation));
    own_explanation(heap, explanation);
    return explanation;
}

static void try_term(Search *search, Heap *heap, const char *term) {
    bool is_new = false;
    glr_forest *forest = NULL;
    if (term) {
        intern(search->heap, &search->tried, term, strlen(term), &is_new);
    }
    glr_status status = is_new ? glr_signature_parse(search->signature,
                                                     &(glr_source){"example", term, strlen(term)},
                                                     NULL, GLR_ANY_TYPE, NULL, &forest)
                               : GLR_REJECTED;
    own_forest(heap, forest);
    heap_check(heap, status == GLR_NO_MEMORY ? status : GLR_OK);
    if (status != GLR_OK || !glr_node_has_ambiguity(forest, glr_forest_root(forest))) {
        return;
    }
    const glr_explanation *outline =
        explain(search, heap, forest, (glr_explain_options){.flags = GLR_NO_FIXES});
    const glr_finding *finding = NULL;
    for (size_t i = 0; (finding = glr_explanation_finding(outline, i)); i++) {
        intern(search->heap, &search->causes, finding->cause, strlen(finding->cause), &is_new);
        if (is_new && (!search->is_brief || search->lines <= BRIEF_LINES)) {
            search->lines += finding_height(finding);
            text_format(&search->out, "example: %s\n", term);
            text_flush(&search->out);
            heap_check(heap, glr_explanation_write(
                                 explain(search, heap, forest,
                                         (glr_explain_options){.flags = search->options.flags,
                                                               .cause = finding->cause}),
                                 GLR_EXPLAIN_NO_PLACES, search->out.writer));
            text_add(&search->out, "\n");
        }
    }
}

static void try_in_holes(Search *search, RuleId outer) {
    for (uint32_t hole = 0; hole < signature_hole_count(search->signature, outer); hole++) {
        Heap *heap = heap_child(search->heap);
        for (RuleId inner = GLR_PARENTHESES + 1;
             inner < search->rule_count && !signature_hole(search->signature, outer, hole).binds &&
             !is_over(search);
             inner++) {
            if (search->terms[inner].text) {
                try_term(search, heap,
                         make_term(search, heap, outer, hole, search->terms[inner]).text);
            }
        }
        heap_free(heap);
    }
}

static void run_search(Heap *heap, void *context) {
    Search *search = context;
    glr_signature *signature = search->signature;
    const glr_tables *tables = signature->growing->tables;
    search->heap = search->out.heap = heap;
    search->rule_count = signature->declarations.count;
    search->terms = NEW_ARRAY(heap, Example, search->rule_count);
    heap_check(heap, tables->growth.prepare(tables->growth.context));
    for (RuleId rule = 0; rule < search->rule_count && !search->identifier; rule++) {
        if (signature_declaration(signature, rule)->kind == DECLARES_IDENTIFIER) {
            search->identifier = text_of_pattern(search, glr_rule_symbol(tables, rule, 0));
        }
    }
    find_examples(search);
    for (RuleId rule = GLR_PARENTHESES + 1; rule < search->rule_count && !is_over(search); rule++) {
        try_term(search, heap, search->terms[rule].text);
    }
    for (RuleId rule = GLR_PARENTHESES + 1; rule < search->rule_count; rule++) {
        try_in_holes(search, rule);
    }
    uint32_t causes = search->cause_count = interner_count(&search->causes);
    text_format(&search->out, "%u cause%s of ambiguity in %u terms of up to two declarations%s%s\n",
                causes, text_plural(causes), interner_count(&search->tried),
                search->is_brief && search->lines > BRIEF_LINES
                    ? "; the full report explains them all"
                    : "",
                search->is_cut_short ? "; the time ran out" : "");
    text_flush(&search->out);
}

glr_status glr_signature_search(glr_signature *signature, const glr_search_options *options,
                                uint64_t style, const glr_writer *writer, size_t *causes) {
    Search search = {.signature = signature, .out.writer = writer, .is_brief = style != 0};
    if (!signature || !writer || !causes || (style & ~(uint64_t)GLR_EXPLAIN_BRIEF) ||
        !options_read(&search.options, sizeof search.options, options)) {
        return GLR_BAD_ARGUMENT;
    }
    search.deadline = deadline_in(search.options.max_seconds);
    glr_status status = signature_run(signature, run_search, &search);
    *causes = status == GLR_OK ? search.cause_count : *causes;
    return status;
}
