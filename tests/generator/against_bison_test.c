/* Our tables beside those in Bison's report, action by action. */
#include "tests/generator/automata.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

enum {
    GRAMMARS = 25,
    CHARACTERS = 128
};

typedef struct Action {
    char kind; /* s for a shift or a goto, r for a reduction, 0 for an error */
    uint32_t number;
} Action;

/* By the letter of a symbol, or $ for the end of input. */
typedef struct Row {
    Action actions[CHARACTERS];
} Row;

typedef struct BisonTables {
    Array(Row) rows;
    ConflictCounts conflicts;
} BisonTables;

static uint32_t number_after(const char *line, const char *words) {
    return (uint32_t)strtoul(strstr(line, words) + strlen(words), NULL, 10);
}

static size_t number_before(const char *line, const char *words) {
    const char *end = strstr(line, words);
    while (end && end[-1] != ' ') {
        end--;
    }
    return end ? strtoul(end, NULL, 10) : 0;
}

/* Actions in square brackets have lost by default. */
static void read_line(Heap *heap, BisonTables *tables, const char *line) {
    if (strstr(line, " conflicts:")) {
        tables->conflicts.shift_reduce += number_before(line, " shift/reduce");
        tables->conflicts.reduce_reduce += number_before(line, " reduce/reduce");
    } else if (strncmp(line, "State ", strlen("State ")) == 0) {
        array_append(heap, &tables->rows, NULL, 1);
    } else if (tables->rows.count > 0 &&
               (strstr(line, "go to state ") || strstr(line, " reduce using rule "))) {
        const char *symbol = line + strspn(line, " '");
        Action *action = &array_last(&tables->rows).actions[(unsigned char)*symbol];
        *action = strstr(line, "go to") ? (Action){'s', number_after(line, "go to state ")}
                                        : (Action){'r', number_after(line, "using rule ")};
    }
}

static BisonTables run_bison(Heap *heap, const char *text, const char *type) {
    BisonTables tables = {0};
    scratch_file("toy.y", text);
    expect_output(
        formatted("LC_ALL=C bison -Wnone -v -Dlr.type=%s -Dlr.default-reduction=accepting "
                  "-o toy.c toy.y",
                  type),
        "");
    for (const char *line = file_source("toy.output").text; *line;) {
        size_t length = strcspn(line, "\n");
        read_line(heap, &tables, heap_string(heap, line, length));
        line += length + (line[length] != '\0');
    }
    cr_assert_not_null(tables.rows.items, "Bison reports no states for:\n%s", text);
    return tables;
}

static Action our_action(const Automaton *automaton, StateId state, SymbolId symbol) {
    FOR_EACH_REDUCE (reduce, automaton, state) {
        if (set_has(automaton->sets, reduce->lookaheads, symbol)) {
            return (Action){'r', automaton->table->items.items[reduce->item].rule};
        }
    }
    StateId target = automaton_target(automaton, state, symbol);
    return target == NO_STATE ? (Action){0} : (Action){'s', target};
}

static void compare_rows(Heap *heap, const Automaton *ours, const BisonTables *theirs,
                         const char *text) {
    Interner pairs = {0};
    intern(heap, &pairs, &(StatePair){START_STATE, START_STATE}, sizeof(StatePair), NULL);
    for (InternId id = 0; id < interner_count(&pairs); id++) {
        StatePair pair = pair_at(&pairs, id);
        for (SymbolId symbol = 0; symbol < ours->grammar->symbols.count; symbol++) {
            const char *name = ours->grammar->symbols.items[symbol].name;
            Action mine = our_action(ours, pair.one, symbol);
            Action other = theirs->rows.items[pair.other].actions[name[name[0] == '\''] & 127];
            bool accepts = mine.kind == 'r' && mine.number == ACCEPT_RULE && other.kind == 's';
            if (mine.kind == 's' && other.kind == 's') {
                intern(heap, &pairs, &(StatePair){mine.number, other.number}, sizeof pair, NULL);
            } else if (symbol != ACCEPT_SYMBOL && !accepts &&
                       (mine.kind != other.kind || mine.number != other.number)) {
                cr_assert_fail("state %u differs on %s in:\n%s", pair.one, name, text);
            }
        }
    }
}

/* Bison numbers the rules anew if some are useless. */
static const char *useful_grammar(Heap *heap, Random *random) {
    for (;;) {
        ToyGrammar grammar = grammar_with_contexts(random);
        const char *text = yacc_text(&grammar, random, !random_one_in(random, 4));
        const bool *is_useful = analysis_of_text(heap, text)->is_useful_rule;
        if (!memchr(is_useful, false, grammar.rule_count + 1)) {
            return text;
        }
    }
}

static void compare_with_bison(glr_method method, const char *type) {
    Random random = {method};
    program_or_skip("bison");
    for (uint32_t round = 0; round < GRAMMARS; round++) {
        Heap *heap = heap_child(test_heap());
        const char *text = useful_grammar(heap, &random);
        BisonTables theirs = run_bison(heap, text, type);
        const Automaton *ours = automaton_of_text(heap, text, method, SETTLE_BY_PRECEDENCE);
        ConflictCounts counts = conflicts_count(ours);
        cr_expect_eq(ours->states.count + 1, theirs.rows.count, "%s", text);
        cr_expect_eq(counts.shift_reduce, theirs.conflicts.shift_reduce, "%s", text);
        cr_expect_eq(counts.reduce_reduce, theirs.conflicts.reduce_reduce, "%s", text);
        compare_rows(heap, automaton_of_text(heap, text, method, SETTLE_AS_YACC), &theirs, text);
        heap_free(heap);
    }
}

Test(bison, lalr_tables_are_the_same) {
    compare_with_bison(GLR_METHOD_LALR, "lalr");
}

Test(bison, canonical_tables_are_the_same) {
    compare_with_bison(GLR_METHOD_CANONICAL, "canonical-lr");
}
