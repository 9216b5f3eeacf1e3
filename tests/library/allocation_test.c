/* Every public function that allocates, with each of its allocations failing in turn. */
#include "engine/tables/storage.h"
#include "tests/library/shortage.h"

#include <criterion/criterion.h>

static const char sums[] = "%%\ne : e '+' e -> add | t ; t : 'n' | '(' e ')' ;";

static glr_status read_grammar(Trial *trial, const char *text) {
    glr_source source = source_of(text);
    return glr_grammar_read(&source, &trial->allocator, trial->diagnostics, &trial->grammar);
}

static glr_status build(Trial *trial, const char *text, glr_method method) {
    glr_tables_options options = {.size = sizeof options, .method = method};
    TRY(read_grammar(trial, text));
    return glr_tables_build(trial->grammar, &options, trial->diagnostics, &trial->tables);
}

/* Tables that are not the scenario's subject are built once, with memory that never fails. */
static glr_status new_parser(Trial *trial, const char *text) {
    static const glr_tables *tables;
    tables = tables ? tables : test_tables(text);
    return glr_parser_new(tables, &trial->parser_options, &trial->parser);
}

static glr_status parse(Trial *trial, const char *input) {
    glr_source source = source_of(input);
    return glr_parse(trial->parser, &source, trial->diagnostics, &trial->forest);
}

static glr_status write_trees(Trial *trial) {
    TRY(glr_trees_new(trial->forest, glr_forest_root(trial->forest), &trial->trees));
    for (bool found = true; found;) {
        TRY(glr_trees_write(trial->trees, GLR_TREE_INDENTED, &trial->writer));
        TRY(glr_trees_visit(trial->trees, &(glr_visitor){.size = sizeof(glr_visitor)}));
        TRY(glr_trees_next(trial->trees, &found));
    }
    return GLR_OK;
}

#define SCENARIO(name)                                                                             \
    static Scenario name;                                                                          \
    Test(allocations, name) {                                                                      \
        fail_each_allocation(name);                                                                \
    }                                                                                              \
    static glr_status name(Trial *trial)

SCENARIO(decoding_and_messages) {
    glr_source raw = {"utf16",
                      "\xFF\xFE"
                      "a\0b\0",
                      6};
    glr_decode_options options = {.size = sizeof options, .allocator = &trial->allocator};
    TRY(glr_decode(&raw, &options, trial->diagnostics, &trial->decoded));
    const glr_source *source = glr_decoded_source(trial->decoded);
    TRY(glr_places_new(source, &trial->allocator, &trial->places));
    return glr_diagnostics_add(trial->diagnostics, GLR_NOTE, "own", source, &(glr_span){0, 1}, "a");
}

SCENARIO(reading_a_bad_grammar) {
    WANT(GLR_BAD_GRAMMAR, read_grammar(trial, "%token A /(/\n%prefer ss\n%%\ns : (t | A ;"));
    return GLR_OK;
}

SCENARIO(reading_and_amending) {
    TRY(read_grammar(trial, "%token A \"a\" B /b/\n%%\ns : (A | B s)* { } 'c'? -> r ;"));
    glr_source more = source_of("%priority left(r) %left A");
    return glr_grammar_amend(trial->grammar, &more, trial->diagnostics, &trial->amended);
}

SCENARIO(building_by_calls) {
    glr_symbol right[2];
    glr_rule rule = 0;
    TRY(glr_grammar_new(&trial->allocator, &trial->grammar));
    TRY(glr_grammar_add_nonterminal(trial->grammar, "s", &right[0]));
    TRY(glr_grammar_add_token(trial->grammar, "T", &right[1]));
    TRY(glr_grammar_add_literal(trial->grammar, "x", NULL));
    TRY(glr_grammar_add_pattern(trial->grammar, right[1], "t", NULL, trial->diagnostics));
    TRY(glr_grammar_add_rule(trial->grammar, right[0], NULL, 0, NULL, NULL));
    TRY(glr_grammar_add_rule(trial->grammar, right[0], right, 2, "more", &rule));
    TRY(glr_grammar_add_precedence(trial->grammar, GLR_LEFT, &right[1], 1));
    TRY(glr_grammar_set_rule_precedence(trial->grammar, rule, right[1]));
    TRY(glr_grammar_add_priority(trial->grammar, GLR_LEFT, &rule, 1, false));
    TRY(glr_grammar_add_marker(trial->grammar, rule, 0, NULL));
    WANT(GLR_BAD_GRAMMAR,
         glr_tables_build(trial->grammar, NULL, trial->diagnostics, &trial->tables));
    return GLR_OK;
}

SCENARIO(building_tables_with_a_lexer_and_priorities) {
    TRY(build(trial,
              "%token N /[0-9]+/ H /h(?=!)/\n%priority right(set)\n%bypass p\n%%\n"
              "s : e '=' H ; e : e '=' e -> set | p ; p : N N ;",
              GLR_METHOD_LR1));
    return glr_tables_store(trial->tables, &trial->writer);
}

SCENARIO(splitting_states_and_reporting) {
    glr_tables_options options = {.size = sizeof options, .flags = GLR_NO_LEXER};
    TRY(read_grammar(trial, "%%\ns : 'a' x 'a' | 'a' y | x | y 'a' ; x : 'c' ; y : 'c' ;"));
    TRY(glr_automaton_build(trial->grammar, &options, trial->diagnostics, &trial->automaton));
    TRY(glr_automaton_write(trial->automaton, GLR_AUTOMATON_REPORT, &trial->writer));
    TRY(glr_automaton_write(trial->automaton, GLR_AUTOMATON_DOT, &trial->writer));
    return glr_automaton_tables(trial->automaton, &trial->tables);
}

SCENARIO(finding_free_positions) {
    TRY(read_grammar(trial, "%%\ns : n 'a' | n ; n : ;"));
    TRY(glr_positions_find(trial->grammar, NULL, trial->diagnostics, &trial->positions));
    return glr_positions_write(trial->positions, &trial->writer);
}

SCENARIO(writing_c) {
    TRY(build(trial, "%parse-param {int *p}\n%destructor { } s\n%%\ns : 'a'[x] { $$ = $x; @1; } ;",
              GLR_METHOD_CANONICAL));
    glr_c_options options = {.size = sizeof options, .flags = GLR_C_MAIN};
    return glr_c_write(trial->grammar, trial->tables, &options, trial->diagnostics, &trial->writer,
                       &trial->writer);
}

SCENARIO(loading_tables_and_matching_with_pcre2) {
    static StoredWords words;
    if (!words.items) {
        words = tables_store(test_heap(), test_tables("%token Q /(['\"]).*?\\1/\n%%\ns : Q+ ;"));
    }
    TRY(glr_tables_load(words.items, words.count, &trial->allocator, trial->diagnostics,
                        &trial->tables));
    TRY(glr_parser_new(trial->tables, &trial->parser_options, &trial->parser));
    TRY(parse(trial, "'a' \"b\""));
    return write_trees(trial);
}

SCENARIO(normal_forms_and_parsing_top_down) {
    glr_tables_options options = {.size = sizeof options, .method = GLR_METHOD_3NF};
    glr_source input = source_of("aa");
    TRY(read_grammar(trial, "%%\ns : s 'a' | 'a' ;"));
    TRY(glr_grammar_write_normal_form(trial->grammar, GLR_THIRD_NORMAL_FORM, NULL,
                                      trial->diagnostics, &trial->writer));
    TRY(glr_automaton_build(trial->grammar, &options, trial->diagnostics, &trial->automaton));
    TRY(glr_top_down_new(trial->automaton, &trial->parser_options, trial->diagnostics,
                         &trial->top_down));
    TRY(glr_top_down_parse(trial->top_down, &input, trial->diagnostics, &trial->forest));
    return write_trees(trial);
}

static glr_status keep_all(void *context, const glr_forest *forest, glr_node node, size_t count,
                           bool *keep) {
    ((Trial *)context)->digest += glr_node_span(forest, node).end + keep[count - 1];
    return GLR_OK;
}

static glr_status count_leaf(void *context, glr_node node, glr_value *value) {
    (void)node;
    value->number = ++((Trial *)context)->digest;
    return GLR_OK;
}

static glr_status count_derivation(void *context, const glr_derivation *derivation,
                                   glr_value *value) {
    return count_leaf(context, derivation->node, value);
}

SCENARIO(parsing_and_reading_a_forest) {
    TRY(new_parser(trial, sums));
    TRY(glr_parser_set_filter(trial->parser, keep_all, trial));
    WANT(GLR_REJECTED, parse(trial, "(n + n + n +"));
    TRY(parse(trial, "n + (n) + n + n"));
    TRY(glr_node_children(trial->forest, glr_forest_root(trial->forest), 1, &trial->nodes));
    TRY(glr_forest_residue(trial->forest, &trial->nodes));
    TRY(glr_forest_fold(trial->forest, glr_forest_root(trial->forest),
                        &(glr_fold){sizeof(glr_fold), trial, 0, count_leaf, count_derivation, NULL},
                        &(glr_value){0}));
    return write_trees(trial);
}

/* Values are counted, so that one that is lost or released twice shows. */
static glr_status make_value(const glr_call *call) {
    ((Trial *)call->context)->live_values += 1 - (long)call->count;
    return GLR_OK;
}

static void destroy_value(void *context, glr_symbol symbol, void *value) {
    (void)symbol;
    (void)value;
    ((Trial *)context)->live_values--;
}

static glr_status share_value(void *context, glr_symbol symbol, void *value) {
    (void)symbol;
    (void)value;
    ((Trial *)context)->live_values++;
    return GLR_OK;
}

static glr_status new_evaluator(Trial *trial) {
    glr_actions actions = {sizeof actions, trial, sizeof(int), NULL, destroy_value, share_value};
    TRY(new_parser(trial, sums));
    TRY(glr_parser_set_actions(trial->parser, &actions));
    for (glr_rule rule = 1; rule <= 4; rule++) {
        TRY(glr_parser_on_rule(trial->parser, rule, make_value));
    }
    for (glr_symbol token = 4; token <= 7; token++) {
        TRY(glr_parser_on_token(trial->parser, token, make_value));
    }
    return glr_parser_on_merge(trial->parser, 1, make_value);
}

SCENARIO(running_actions) {
    TRY(new_evaluator(trial));
    glr_source good = source_of("(n + n + (n) + n) + n");
    glr_source bad = source_of("(n + n + n + )");
    WANT(GLR_REJECTED, glr_evaluate(trial->parser, &bad, trial->diagnostics, NULL));
    return glr_evaluate(trial->parser, &good, trial->diagnostics, NULL);
}

SCENARIO(repairing_into_a_forest) {
    trial->parser_options.flags = GLR_RECOVER;
    TRY(new_parser(trial, sums));
    WANT(GLR_REPAIRED, parse(trial, "(n + n + n n + ? + n"));
    return write_trees(trial);
}

SCENARIO(repairing_with_actions) {
    glr_source broken = source_of("(n + n + n n + ? + n");
    trial->parser_options.flags = GLR_RECOVER;
    TRY(new_evaluator(trial));
    WANT(GLR_REPAIRED, glr_evaluate(trial->parser, &broken, trial->diagnostics, NULL));
    return GLR_OK;
}

SCENARIO(pushing_tokens) {
    const glr_symbol plus = 4;
    const glr_symbol number = 5;
    const glr_symbol *expected = NULL;
    size_t count = 0;
    TRY(new_evaluator(trial));
    TRY(glr_parser_start(trial->parser, GLR_GOAL_VALUE, NULL, trial->diagnostics));
    for (size_t i = 0; i < 7; i++) {
        TRY(glr_parser_push(trial->parser, &(glr_token){i % 2 ? plus : number, {i, i + 1}}, NULL));
        TRY(glr_parser_expected(trial->parser, &expected, &count));
        trial->digest += count;
    }
    return glr_parser_finish(trial->parser, NULL, NULL);
}

SCENARIO(explaining) {
    TRY(build(trial, "%%\ne : e e | 'n' ;", GLR_METHOD_SLR));
    TRY(glr_parser_new(trial->tables, &trial->parser_options, &trial->parser));
    TRY(parse(trial, "nnn"));
    TRY(glr_explain(trial->forest, trial->grammar, NULL, &trial->explanation));
    TRY(glr_explanation_write(trial->explanation, 0, &trial->writer));
    return glr_explanation_report(trial->explanation, GLR_WARNING, trial->diagnostics);
}

SCENARIO(searching_for_ambiguities) {
    glr_search_options search = {.size = sizeof search, .flags = GLR_NO_FIXES};
    TRY(read_grammar(trial, "%%\ne : e e | 'n' ;"));
    TRY(glr_survey_new(trial->grammar, NULL, &search, trial->diagnostics, &trial->survey));
    return glr_survey_write(trial->survey, &trial->writer);
}

SCENARIO(classifying) {
    glr_grammar_class found = GLR_CLASS_UNKNOWN;
    bool is_ll1 = false;
    TRY(read_grammar(trial, "%%\ns : x 'a' 'a' | 'a' ; x : ;"));
    TRY(glr_grammar_classify(trial->grammar, NULL, NULL, trial->diagnostics, &found, &is_ll1));
    trial->digest += found;
    return GLR_OK;
}

SCENARIO(growing_a_grammar) {
    glr_symbol right[3];
    glr_rule rule = 0;
    TRY(read_grammar(trial, "%%\ne : 'n' ;"));
    TRY(glr_growing_new(trial->grammar, NULL, trial->diagnostics, &trial->growing));
    TRY(glr_growing_open_scope(trial->growing));
    TRY(glr_growing_add_nonterminal(trial->growing, "e", &right[0]));
    TRY(glr_growing_add_token(trial->growing, "OP", &right[1]));
    TRY(glr_growing_add_pattern(trial->growing, right[1], "-", NULL, trial->diagnostics));
    TRY(glr_growing_add_literal(trial->growing, "m", &right[2]));
    right[2] = right[0];
    TRY(glr_growing_add_rule(trial->growing, right[0], right, 3, "sub", &rule));
    TRY(glr_growing_set_fixity(trial->growing, rule, GLR_LEFT, 1));
    TRY(glr_growing_add_priority(trial->growing, 1, rule));
    TRY(glr_growing_forbid(trial->growing, rule, 3, rule));
    TRY(glr_parser_new(glr_growing_tables(trial->growing), &trial->parser_options, &trial->parser));
    TRY(parse(trial, "n-n-n"));
    TRY(write_trees(trial));
    return glr_growing_close_scope(trial->growing);
}

SCENARIO(typing_with_a_signature) {
    glr_signature_options options = {.size = sizeof options, .parser = &trial->parser_options};
    glr_source declarations = source_of("type Int L[a]\nop nil : L[a]\nop _:_ : a, L[a] -> L[a]\n");
    glr_source good = source_of("1 : 1 : nil");
    glr_source bad = source_of("1 : 1");
    glr_source type = source_of("L[Int]");
    glr_type expected = GLR_ANY_TYPE;
    glr_rule rule = GLR_NO_RULE;
    glr_diagnostics *diagnostics = trial->diagnostics;
    TRY(glr_signature_new(&options, &trial->signature));
    TRY(glr_signature_read(trial->signature, &declarations, NULL, diagnostics));
    TRY(glr_signature_open_scope(trial->signature));
    TRY(glr_signature_add_literal(trial->signature, "1", NULL, "Int", diagnostics, NULL));
    TRY(glr_signature_set_fixity(trial->signature, "_:_", GLR_RIGHT, 5, diagnostics));
    TRY(glr_signature_add_type(trial->signature, "Bool", 0, diagnostics));
    TRY(glr_signature_hide(trial->signature, "nil"));
    TRY(glr_signature_add_operator(trial->signature, "nil", "L[Int]", diagnostics, NULL));
    TRY(glr_signature_add_operator(trial->signature, "-_", "Int -> Int", diagnostics, &rule));
    TRY(glr_signature_add_priority(trial->signature, "-_", "_:_", diagnostics));
    TRY(glr_signature_forbid(trial->signature, "-_", 1, "-_", diagnostics));
    TRY(glr_signature_write_rule(trial->signature, rule, &trial->writer));
    TRY(glr_signature_read_type(trial->signature, &type, diagnostics, &expected));
    WANT(GLR_REJECTED,
         glr_signature_parse(trial->signature, &bad, NULL, expected, diagnostics, NULL));
    TRY(glr_signature_parse(trial->signature, &good, NULL, expected, diagnostics, &trial->forest));
    TRY(glr_trees_new(trial->forest, glr_forest_root(trial->forest), &trial->trees));
    TRY(glr_signature_write_tree(trial->signature, trial->forest, trial->trees, expected,
                                 &trial->writer));
    TRY(glr_signature_write_type(trial->signature, expected, &trial->writer));
    return glr_signature_close_scope(trial->signature);
}

SCENARIO(explaining_a_term) {
    glr_signature_options options = {.size = sizeof options, .parser = &trial->parser_options};
    glr_source declarations = source_of("type T\nop t : T\nop _-_ : T, T -> T\n");
    glr_source term = source_of("t - t - t");
    TRY(glr_signature_new(&options, &trial->signature));
    TRY(glr_signature_read(trial->signature, &declarations, NULL, trial->diagnostics));
    TRY(glr_signature_parse(trial->signature, &term, NULL, GLR_ANY_TYPE, trial->diagnostics,
                            &trial->forest));
    TRY(glr_signature_explain(trial->signature, trial->forest, GLR_ANY_TYPE, NULL,
                              &trial->explanation));
    return glr_explanation_write(trial->explanation, 0, &trial->writer);
}
