#include "disambig/search/survey.h"

#include "disambig/search/approximation.h"
#include "disambig/search/counterexample.h"
#include "disambig/search/lookahead.h"
#include "engine/base/options.h"
#include "engine/parser/owned.h"

#include <string.h>

enum {
    FIRST_ROUND_STEPS = 1 << 10,
    STEPS_FOR_A_SYMBOL = 8, /* more in that round, as a step may branch on every symbol */
    GROWTH = 4,
    LAST_ROUND_STEPS = 1 << 22, /* which bounds the memory of one search */
    STEPS_FOR_SHORTER = 200,    /* after the first example, and a share of what that took */
    STEPS_FOR_A_PARSE = 50,
    /* So many examples with one tree mean that declarations settle the conflict as it is parsed. */
    MOST_REFUTED = 200
};

bool survey_read_options(Survey *survey, const glr_grammar *grammar,
                         const glr_tables_options *tables, const glr_search_options *search) {
    *survey = (Survey){.grammar = grammar, .most_lookahead = MOST_LOOKAHEAD};
    if (!build_read_options(&survey->options, tables, grammar) ||
        !options_read(&survey->search, sizeof survey->search, search)) {
        return false;
    }
    survey->options.size = sizeof survey->options;
    survey->options.flags &= ~(uint64_t)GLR_SENTENTIAL_FORMS;
    survey->deadline = deadline_in(survey->search.max_seconds);
    return survey->search.max_seconds >= 0 && (survey->search.flags & ~(uint64_t)GLR_NO_FIXES) == 0;
}

static bool meets_tie(const Survey *survey, const Automaton *automaton, const Conflict *conflict) {
    bool found = survey->is_tied[conflict->token];
    for (uint32_t i = 0; i < conflict->reductions.count; i++) {
        RuleId rule = automaton->table->items.items[conflict->reductions.items[i]].rule;
        const SymbolList *right = &survey->grammar->rules.items[rule].right;
        found |= right->count == 1 && survey->is_tied[right->items[0]];
    }
    return found;
}

static void list_cases(Survey *survey, const Automaton *automaton) {
    survey->automaton = automaton;
    ConflictWalk walk = {.heap = survey->heap, .automaton = automaton};
    while (conflicts_next(&walk)) {
        if (survey->is_tied && !meets_tie(survey, automaton, &walk.conflict)) {
            continue;
        }
        Case added = {.result = {.state = walk.conflict.state, .token = walk.conflict.token},
                      .conflict = walk.conflict};
        added.conflict.reductions = (ItemList){0};
        array_append(survey->heap, &added.conflict.reductions, walk.conflict.reductions.items,
                     walk.conflict.reductions.count);
        added.actions =
            (ActionPair){{conflict_action(&walk.conflict, 0), conflict_action(&walk.conflict, 1)}};
        array_push(survey->heap, &survey->cases, added);
    }
    survey->round_steps =
        FIRST_ROUND_STEPS + STEPS_FOR_A_SYMBOL * (uint64_t)survey->grammar->symbols.count;
    survey->counts[GLR_UNDECIDED] = survey->cases.count;
    survey->index = survey->cases.count > 0 ? automaton_index_new(survey->heap, automaton) : NULL;
}

/* ---- Bounds ---- */

static glr_status watch_building(void *context, size_t states) {
    Survey *survey = context;
    if (deadline_seconds_left(survey->deadline) <= 0) {
        survey->is_over = survey->lacked_time = true;
        return GLR_LIMIT;
    }
    const glr_tables_options *options = &survey->options;
    return options->progress ? options->progress(options->progress_context, states) : GLR_OK;
}

static glr_status watch_first_building(void *context, size_t states) {
    Survey *survey = context;
    glr_status status = watch_building(survey, states);
    if (survey->lacked_time) {
        report(&survey->reporter, GLR_ERROR, "time-limit", NO_SPAN,
               "the time ran out while the tables were being built");
    }
    return status;
}

Recipe survey_recipe(Survey *survey) {
    Recipe recipe = build_recipe(&survey->options, &survey->reporter);
    recipe.limit.progress = watch_first_building;
    recipe.limit.progress_context = survey;
    return recipe;
}

void survey_show_progress(const Survey *survey) {
    const glr_search_options *search = &survey->search;
    size_t decided = survey->cases.count - survey->counts[GLR_UNDECIDED];
    if (search->progress) {
        heap_check(survey->heap,
                   search->progress(search->progress_context, decided, survey->cases.count));
    }
}

/* Once there is an ambiguity, half of the time is kept for its fixes. */
static void check(Budget *budget) {
    Survey *survey = budget->context;
    const glr_search_options *search = &survey->search;
    survey->steps += budget->unreported;
    budget->unreported = 0;
    double for_fixes = survey->counts[GLR_AMBIGUOUS] > 0 ? search->max_seconds / 2 : 0;
    survey->lacked_time = deadline_seconds_left(survey->deadline) <= for_fixes;
    if (survey->lacked_time || (search->max_steps > 0 && survey->steps >= search->max_steps)) {
        survey->is_over = true;
        budget->steps = 0;
    }
    survey_show_progress(survey);
}

static Budget round_budget(Survey *survey) {
    return (Budget){survey->round_steps, check, survey, 0};
}

static void decide(Survey *survey, Case *subject, glr_verdict verdict) {
    survey->counts[subject->result.verdict]--;
    survey->counts[verdict]++;
    subject->result.verdict = verdict;
    survey->is_over |= verdict == GLR_AMBIGUOUS && survey->stops_at_ambiguity;
}

/* ---- Examples ---- */

/* These are the tables of `glrparse --tokens`. The grammar's warnings have been given already. */
static void make_parser(Survey *survey) {
    survey->example_options = survey->options;
    survey->example_options.flags |= GLR_SENTENTIAL_FORMS | GLR_NO_LEXER;
    glr_tables *tables = NULL;
    glr_tables_options watched = survey->example_options;
    watched.progress = watch_building;
    watched.progress_context = survey;
    glr_status status = glr_tables_build(survey->grammar, &watched, NULL, &tables);
    if (status != GLR_OK && survey->lacked_time) {
        return;
    }
    if (status == GLR_LIMIT) {
        report(&survey->reporter, GLR_ERROR, "max-states", NO_SPAN,
               "the tables that check examples need too many states");
    }
    heap_check(survey->heap, status);
    own_tables(survey->heap, tables);
    survey->parser_options = (glr_parser_options){.size = sizeof(glr_parser_options),
                                                  .allocator = survey->options.allocator,
                                                  .flags = GLR_TOKEN_NAMES};
    heap_check(survey->heap, glr_parser_new(tables, &survey->parser_options, &survey->parser));
    own_parser(survey->heap, survey->parser);
}

glr_forest *survey_parse(Survey *survey, Heap *heap, const char *example) {
    if (!survey->parser && !survey->is_over) {
        make_parser(survey);
    }
    if (!survey->parser) {
        return NULL;
    }
    glr_source source = {"example", example, strlen(example)};
    glr_forest *forest = NULL;
    glr_status status = glr_parse(survey->parser, &source, NULL, &forest);
    if (status == GLR_REJECTED) {
        return NULL;
    }
    heap_check(heap, status);
    own_forest(heap, forest);
    return forest;
}

/* The search knows nothing of what the engine applies as it parses, so the engine has the last
 * word. */
static bool confirm(Survey *survey, Case *subject, const Counterexample *example) {
    Heap *scratch = heap_child(survey->heap);
    Text text = {.heap = scratch};
    for (uint32_t i = 0; i < example->symbols.count; i++) {
        index_spell(survey->index, example->symbols.items[i], &text);
    }
    const char *spelling = text_string(&text) + (text.bytes.count > 0);
    const glr_forest *forest = survey_parse(survey, scratch, spelling);
    bool is_ambiguous = forest && glr_node_has_ambiguity(forest, glr_forest_root(forest));
    if (is_ambiguous) {
        subject->result.example = heap_string(survey->heap, spelling, strlen(spelling));
        subject->example_length = example->length;
        subject->actions = example->actions;
    }
    heap_free(scratch);
    return is_ambiguous;
}

static void search_example(Survey *survey, Case *subject) {
    Heap *scratch = heap_child(survey->heap);
    Budget budget = round_budget(survey);
    CounterexampleSearch *search =
        counterexample_search_new(scratch, survey->index, &subject->conflict, &budget);
    uint32_t refuted = 0;
    for (const Counterexample *example;
         refuted < MOST_REFUTED && (example = counterexample_next(search));) {
        bool is_first = !subject->result.example;
        if (!is_first && example->length >= subject->example_length) {
            continue;
        }
        if (!confirm(survey, subject, example)) {
            refuted += survey->parser != NULL;
        } else if (is_first) {
            budget.steps = STEPS_FOR_SHORTER + (survey->round_steps - budget.steps) / GROWTH;
        }
        budget_spend(&budget, STEPS_FOR_A_PARSE);
    }
    subject->is_searched_out = budget.steps > 0;
    subject->refuted = refuted > subject->refuted ? refuted : subject->refuted;
    if (subject->result.example) {
        decide(survey, subject, GLR_AMBIGUOUS);
    }
    check(&budget);
    heap_free(scratch);
}

/* ---- Rounds ---- */

static void look_further_ahead(Survey *survey, Case *subject) {
    Budget budget = round_budget(survey);
    LookaheadResult result = LOOKAHEAD_FAILS;
    while (result == LOOKAHEAD_FAILS && subject->failed_lookahead < survey->most_lookahead) {
        result = lookahead_try(survey->heap, survey->index, &subject->conflict,
                               subject->failed_lookahead + 1, &budget);
        subject->failed_lookahead += result == LOOKAHEAD_FAILS;
    }
    if (result == LOOKAHEAD_SETTLES) {
        subject->result.lookahead = subject->failed_lookahead + 1;
        decide(survey, subject, GLR_HARMLESS);
    }
    check(&budget);
}

static void approximate(Survey *survey, Case *subject) {
    Budget budget = round_budget(survey);
    LookaheadResult result =
        approximation_try(survey->heap, survey->index, &subject->conflict, &budget);
    subject->defies_approximation = result == LOOKAHEAD_FAILS;
    subject->is_proved = result == LOOKAHEAD_SETTLES;
    subject->is_searched_out |= subject->is_proved;
    check(&budget);
}

static bool is_open(const Survey *survey, const Case *subject) {
    return !survey->is_over && subject->result.verdict == GLR_UNDECIDED;
}

/* False if there was nothing left to try. */
static bool run_round(Survey *survey) {
    bool has_worked = false;
    for (uint32_t i = 0; survey->round_steps <= LAST_ROUND_STEPS && i < survey->cases.count; i++) {
        Case *subject = &survey->cases.items[i];
        if (is_open(survey, subject) && !subject->is_searched_out) {
            search_example(survey, subject);
            has_worked = true;
        }
        if (is_open(survey, subject) && subject->failed_lookahead < survey->most_lookahead) {
            look_further_ahead(survey, subject);
            has_worked = true;
        }
        if (is_open(survey, subject) && !subject->defies_approximation && !subject->is_proved) {
            approximate(survey, subject);
            has_worked = true;
        }
    }
    survey->round_steps *= GROWTH;
    return has_worked;
}

void survey_run(Survey *survey, const Automaton *automaton) {
    list_cases(survey, automaton);
    while (run_round(survey)) {
    }
    for (uint32_t i = 0; i < survey->cases.count; i++) {
        Case *subject = &survey->cases.items[i];
        if (subject->result.verdict == GLR_UNDECIDED &&
            (subject->is_proved || subject->refuted > 0)) {
            decide(survey, subject, subject->is_proved ? GLR_HARMLESS : GLR_SETTLED);
        }
    }
    survey->lacked_time &= survey->counts[GLR_UNDECIDED] > 0;
}
