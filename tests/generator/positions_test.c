#include "generator/automata/pipeline.h"
#include "tests/generator/reading.h"
#include "tests/support/grammars.h"

#include <criterion/criterion.h>

static const char *listing_of(const char *text) {
    glr_positions *positions = NULL;
    cr_assert_eq(glr_positions_find(read_as("g.glr", text), NULL, NULL, &positions), GLR_OK);
    Text listing = {.heap = test_heap()};
    glr_writer writer = writer_to(&listing);
    cr_assert_eq(glr_positions_write(positions, &writer), GLR_OK);
    glr_positions_free(positions);
    return text_string(&listing);
}

Test(free_positions, are_listed_without_actions_or_helpers) {
    cr_expect_str_eq(listing_of("%%\ns : { a } s ',' { b } 'x'+ | %empty ;"),
                     "1 s : [x] s [.] ',' [.] 'x'+ [.]\n2 s : [.]\nfree: 4 of 5\n");
}

Test(free_positions, lookaheads_tell_empty_rules_apart) {
    expect_contains(listing_of("%%\ns : n 'c' | n 'd' ; n : ;"), "free: 7 of 7");
    expect_contains(listing_of("%%\ns : n 'c' | n 'd' ; n : | 'e' ;"), "1 s : [x] n [.] 'c' [.]");
}

Test(free_positions, are_those_of_lr1_where_lalr_would_merge_lookaheads) {
    const char *rest = "x : 'i' n ; y : 'i' n ; n : ;";
    expect_contains(
        listing_of(formatted("%%%%\ns : 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c' ; %s", rest)),
        "x : [x] 'i' [.] n [.]");
    expect_contains(
        listing_of(formatted("%%%%\ns : 'a' x 'c' | 'a' y 'd' | 'b' x 'c' | 'b' y 'c' ; %s", rest)),
        "x : [x] 'i' [x] n [.]");
}

Test(free_positions, equal_those_that_bison_gave_for_real_grammars) {
    const char *const names[] = {"robbins-pascal", "roskind-c"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const glr_grammar *grammar =
            read_as("real.y", file_source(real_grammar_path(formatted("%s.y", names[i]))).text);
        glr_positions *positions = NULL;
        cr_assert_eq(glr_positions_find(grammar, NULL, NULL, &positions), GLR_OK);
        Text forbidden = {.heap = test_heap()};
        for (RuleId id = 0; id < grammar->rules.count; id++) {
            const Rule *rule = &grammar->rules.items[id];
            for (uint32_t at = 0;
                 rule->number && grammar_position_of(grammar, id, at) < rule->right.count; at++) {
                if (!glr_position_is_free(positions, id, at)) {
                    text_format(&forbidden, "%u %u\n", rule->number, at);
                }
            }
        }
        cr_expect_str_eq(text_string(&forbidden),
                         file_source(real_grammar_path(formatted("%s.forbidden", names[i]))).text);
        glr_positions_free(positions);
    }
}

Test(free_positions, of_a_very_deep_chain) {
    Text text = {.heap = test_heap()};
    text_add(&text, "%%\ns : a0 | n 'x' 'y' ; n : ;\n");
    for (int i = 0; i < 20000; i++) {
        text_format(&text, "a%d : a%d ;\n", i, i + 1);
    }
    text_add(&text, "a20000 : 'x' ;");
    expect_contains(listing_of(text_string(&text)), "free: 20006 of 40009");
}

/* The definition itself. It takes the grammar over. */
static bool has_marker_in_conflict(glr_grammar *marked) {
    Heap *heap = marked->heap;
    Recipe recipe = {.method = GLR_METHOD_CANONICAL, .settling = SETTLE_NOTHING};
    const Automaton *automaton =
        pipeline_automaton(heap, analysis_new(heap, marked, marked->start, false), recipe);
    ConflictWalk walk = {.heap = heap, .automaton = automaton};
    bool found = false;
    while (!found && conflicts_next(&walk)) {
        for (uint32_t i = 0; i < walk.conflict.reductions.count; i++) {
            found |= grammar_is_marker(
                marked, item_left(automaton->table, walk.conflict.reductions.items[i]));
        }
    }
    glr_grammar_free(marked);
    return found;
}

/* Empty rules and few tokens make the cases that only lookaheads decide. */
static ToyGrammar grammar_of_round(Random *random, int round) {
    ToyGrammar toy = toy_grammar(random);
    char last = (char)('A' + toy.nonterminal_count - 1);
    for (uint32_t i = 0; round % 2 && i < toy.rule_count; i++) {
        if (toy.rules[i].left == last) {
            toy.rules[i].right[0] = '\0';
        }
    }
    return toy;
}

/* Counts the inner positions by whether they are free. */
static void compare_with_markers(const char *text, uint32_t counts[2]) {
    const glr_grammar *grammar = read_as("g.glr", text);
    glr_positions *positions = NULL;
    cr_assert_eq(glr_positions_find(grammar, NULL, NULL, &positions), GLR_OK, "%s", text);
    glr_grammar *all = grammar_copy(test_heap(), grammar);
    for (RuleId rule = 1; rule < grammar->rules.count; rule++) {
        for (uint32_t at = 0; at < grammar->rules.items[rule].right.count; at++) {
            bool is_free = glr_position_is_free(positions, rule, at);
            glr_grammar *one = grammar_copy(test_heap(), grammar);
            if (glr_grammar_add_marker(one, rule, at, NULL) != GLR_OK ||
                has_marker_in_conflict(one) == is_free ||
                (is_free && glr_grammar_add_marker(all, rule, at, NULL) != GLR_OK)) {
                cr_assert_fail("rule %u, position %u of\n%s", rule, at, text);
            }
            counts[is_free]++;
        }
    }
    cr_assert_not(has_marker_in_conflict(all), "all at once in\n%s", text);
    glr_positions_free(positions);
}

Test(free_positions, agree_with_really_inserting_markers) {
    Random random = {5};
    uint32_t counts[2] = {0};
    for (int round = 0; round < 500; round++) {
        ToyGrammar toy = grammar_of_round(&random, round);
        compare_with_markers(toy_text(&toy, ""), counts);
    }
    cr_expect(counts[false] > 1000 && counts[true] > 1000, "%u, %u", counts[false], counts[true]);
}
