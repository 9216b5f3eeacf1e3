/* The other methods beside canonical LR(1): state by state, and by the forests that they give. */
#include "generator/automata/lookaheads.h"
#include "tests/generator/automata.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    ROUNDS = 2000
};

typedef struct Comparison {
    Heap *heap;
    const char *text;
    const Automaton *minimal;
    const Automaton *canonical;
    Interner pairs;
} Comparison;

static void require(const Comparison *comparison, bool holds, const char *what) {
    if (!holds) {
        cr_assert_fail("%s in:\n%s", what, comparison->text);
    }
}

static const Reduce *reduce_at(const Automaton *automaton, StateId state, uint32_t index) {
    return &automaton->reduces.items[automaton->states.items[state].reduces.first + index];
}

/* The only actions that merging may add are reductions on tokens that cannot follow there. */
static void compare_states(Comparison *comparison, StatePair pair) {
    const Automaton *minimal = comparison->minimal;
    const Automaton *canonical = comparison->canonical;
    for (SymbolId symbol = 0; symbol < minimal->grammar->symbols.count; symbol++) {
        StatePair next = {automaton_target(minimal, pair.one, symbol),
                          automaton_target(canonical, pair.other, symbol)};
        require(comparison, (next.one == NO_STATE) == (next.other == NO_STATE), "another shift");
        if (next.one != NO_STATE) {
            intern(comparison->heap, &comparison->pairs, &next, sizeof next, NULL);
        }
        for (uint32_t i = 0; i < minimal->states.items[pair.one].reduces.count; i++) {
            const Reduce *exact = reduce_at(canonical, pair.other, i);
            SetId follow = lookaheads_of_item(canonical, pair.other, exact->item);
            require(
                comparison,
                !set_has(canonical->sets, follow, symbol) ||
                    set_has(canonical->sets, exact->lookaheads, symbol) ==
                        set_has(minimal->sets, reduce_at(minimal, pair.one, i)->lookaheads, symbol),
                "another reduction");
        }
    }
}

static bool canonical_has(const Comparison *comparison, const Conflict *conflict) {
    for (InternId id = 0; id < interner_count(&comparison->pairs); id++) {
        StatePair pair = pair_at(&comparison->pairs, id);
        uint32_t found = 0;
        FOR_EACH_REDUCE (reduce, comparison->canonical, pair.other) {
            found += found < conflict->reductions.count &&
                     reduce->item == conflict->reductions.items[found] &&
                     set_has(comparison->canonical->sets, reduce->lookaheads, conflict->token);
        }
        if (pair.one == conflict->state && found == conflict->reductions.count) {
            return true;
        }
    }
    return false;
}

/* Returns whether any state was split. */
static bool compare_automata(const char *text, Settling settling) {
    Heap *heap = heap_child(test_heap());
    Comparison comparison = {.heap = heap,
                             .text = text,
                             .minimal = automaton_of_text(heap, text, GLR_METHOD_LR1, settling),
                             .canonical =
                                 automaton_of_text(heap, text, GLR_METHOD_CANONICAL, settling)};
    intern(heap, &comparison.pairs, &(StatePair){START_STATE, START_STATE}, sizeof(StatePair),
           NULL);
    for (InternId id = 0; id < interner_count(&comparison.pairs); id++) {
        compare_states(&comparison, pair_at(&comparison.pairs, id));
    }
    ConflictWalk walk = {.heap = heap, .automaton = comparison.minimal};
    while (conflicts_next(&walk)) {
        require(&comparison, canonical_has(&comparison, &walk.conflict), "a new conflict");
    }
    bool is_split = comparison.minimal->states.count > interner_count(&comparison.minimal->cores);
    heap_free(heap);
    return is_split;
}

Test(methods, lr1_acts_as_canonical_and_has_a_conflict_only_where_it_has) {
    Random random = {1};
    uint32_t split_count = 0;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        ToyGrammar grammar = grammar_with_contexts(&random);
        const char *text = yacc_text(&grammar, &random, round % 2 == 0);
        split_count += compare_automata(text, round % 3 ? SETTLE_BY_PRECEDENCE : SETTLE_AS_YACC);
    }
    cr_assert_gt(split_count, 50, "only %u grammars needed splitting", split_count);
}

enum {
    INPUTS_FOR_A_GRAMMAR = 6,
    MOST_TREES = 40
};

/* The count, and the trees if they are few. */
static const char *forest_text(glr_parser *parser, const char *input) {
    glr_forest *forest = parse_forest(parser, input);
    uint64_t count = count_trees(forest, 0);
    StringList trees = list_trees(forest, GLR_TREE_POSTFIX, count <= MOST_TREES ? MOST_TREES : 0);
    glr_forest_free(forest);
    return formatted("%llu\n%s", (unsigned long long)count, sorted_lines(trees));
}

/* Returns how many of the inputs were sentences. */
static uint32_t compare_forests(Random *random, const glr_method *methods, size_t method_count,
                                bool with_precedence, uint64_t flags) {
    ToyGrammar grammar = grammar_with_contexts(random);
    const char *text = yacc_text(&grammar, random, with_precedence);
    ToyInput inputs[INPUTS_FOR_A_GRAMMAR];
    const char *wanted[INPUTS_FOR_A_GRAMMAR];
    uint32_t sentence_count = 0;
    for (size_t method = 0; method < method_count; method++) {
        glr_tables *tables = build_tables(text, methods[method], flags);
        glr_parser *parser = build_parser(tables, 0);
        for (uint32_t i = 0; i < INPUTS_FOR_A_GRAMMAR; i++) {
            inputs[i] = method == 0 ? toy_input(&grammar, random) : inputs[i];
            const char *found = forest_text(parser, inputs[i].text);
            if (method == 0) {
                wanted[i] = found;
                sentence_count += found[0] != '0';
            } else if (strcmp(found, wanted[i]) != 0) {
                cr_assert_fail("method %d on '%s' gives\n%s\nnot\n%s\nin:\n%s", methods[method],
                               inputs[i].text, found, wanted[i], text);
            }
        }
        glr_parser_free(parser);
        glr_tables_free(tables);
    }
    return sentence_count;
}

Test(methods, all_give_the_same_forest) {
    const glr_method methods[] = {GLR_METHOD_CANONICAL, GLR_METHOD_LR0, GLR_METHOD_SLR,
                                  GLR_METHOD_LALR,      GLR_METHOD_LR1, GLR_METHOD_3NF};
    Random random = {2};
    uint32_t sentence_count = 0;
    for (uint32_t round = 0; round < ROUNDS / 10; round++) {
        sentence_count += compare_forests(&random, methods, COUNT_OF(methods), false, 0);
    }
    cr_assert_gt(sentence_count, 250);
}

Test(methods, the_strong_ones_give_the_same_forest_under_precedence) {
    const glr_method methods[] = {GLR_METHOD_CANONICAL, GLR_METHOD_LR1, GLR_METHOD_3NF};
    Random random = {3};
    uint32_t sentence_count = 0;
    for (uint32_t round = 0; round < ROUNDS / 8; round++) {
        sentence_count +=
            compare_forests(&random, methods, COUNT_OF(methods), true, round % 2 ? GLR_YACC : 0);
    }
    cr_assert_gt(sentence_count, 250);
}
