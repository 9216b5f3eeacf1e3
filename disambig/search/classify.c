/* The smallest class of a grammar. Up to LR(1) the methods themselves tell; past that only the
 * conflicts of the LR(1) automaton are looked into. */
#include "disambig/search/ll1.h"
#include "disambig/search/survey.h"

enum {
    LOOKAHEAD_OF_LARGEST_CLASS = 3
};

typedef struct Classification {
    Survey survey;
    glr_diagnostics *diagnostics;
    glr_grammar_class grammar_class;
    bool is_ll1;
} Classification;

const char *glr_grammar_class_name(glr_grammar_class grammar_class) {
    static const char *const NAMES[] = {
        [GLR_CLASS_UNKNOWN] = "unknown", [GLR_CLASS_LR0] = "LR(0)",
        [GLR_CLASS_SLR1] = "SLR(1)",     [GLR_CLASS_LALR1] = "LALR(1)",
        [GLR_CLASS_LR1] = "LR(1)",       [GLR_CLASS_LR2] = "LR(2)",
        [GLR_CLASS_LR3] = "LR(3)",       [GLR_CLASS_AMBIGUOUS] = "ambiguous"};
    return NAMES[(size_t)grammar_class < COUNT_OF(NAMES) ? grammar_class : GLR_CLASS_UNKNOWN];
}

/* The engine that checks examples must see the bare rules too, so the grammar itself is stripped.
 */
static const glr_grammar *bare_rules(Heap *heap, const glr_grammar *grammar) {
    glr_grammar *bare = grammar_copy(heap, grammar);
    bare->priorities.count = bare->prohibitions.count = 0;
    bare->symbols.items[ACCEPT_SYMBOL].flags &= ~(uint32_t)SYMBOL_ORDERED;
    for (RuleId id = 0; id < bare->rules.count; id++) {
        Rule *rule = &bare->rules.items[id];
        rule->precedence_token = GLR_NO_SYMBOL;
        rule->flags &= ~(uint32_t)(RULE_PREFERRED | RULE_AVOIDED | RULE_LONGEST);
        rule->dprec = 0;
        rule->is_bypassed = rule->is_written_out = false;
    }
    return bare;
}

static glr_grammar_class class_beyond_lr1(Survey *survey, const Automaton *automaton) {
    survey->most_lookahead = LOOKAHEAD_OF_LARGEST_CLASS;
    survey->stops_at_ambiguity = true;
    survey_run(survey, automaton);
    if (survey->lacked_time && survey->counts[GLR_AMBIGUOUS] == 0) {
        report(&survey->reporter, GLR_WARNING, "time-limit", NO_SPAN,
               "the time ran out before every conflict had a verdict");
    }
    if (survey->counts[GLR_HARMLESS] < survey->cases.count) {
        return survey->counts[GLR_AMBIGUOUS] > 0 ? GLR_CLASS_AMBIGUOUS : GLR_CLASS_UNKNOWN;
    }
    glr_grammar_class found = GLR_CLASS_LR2;
    for (uint32_t i = 0; i < survey->cases.count; i++) {
        size_t lookahead = survey->cases.items[i].result.lookahead;
        if (lookahead == 0) {
            return GLR_CLASS_UNKNOWN;
        }
        found = lookahead == LOOKAHEAD_OF_LARGEST_CLASS ? GLR_CLASS_LR3 : found;
    }
    return found;
}

static glr_grammar_class smallest_class(Survey *survey, const Analysis *analysis) {
    static const struct {
        glr_method method;
        glr_grammar_class grammar_class;
    } METHODS[] = {{GLR_METHOD_LR0, GLR_CLASS_LR0},
                   {GLR_METHOD_SLR, GLR_CLASS_SLR1},
                   {GLR_METHOD_LALR, GLR_CLASS_LALR1},
                   {GLR_METHOD_LR1, GLR_CLASS_LR1}};
    Heap *attempt = NULL;
    const Automaton *automaton = NULL;
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        heap_free(attempt);
        attempt = heap_child(survey->heap);
        survey->options.method = METHODS[i].method;
        /* Only splitting can take long, so the other answers do not depend on the clock. */
        Recipe recipe = METHODS[i].method == GLR_METHOD_LR1
                            ? survey_recipe(survey)
                            : build_recipe(&survey->options, &survey->reporter);
        automaton = pipeline_automaton(attempt, analysis, recipe);
        if (!conflicts_next(&(ConflictWalk){.heap = attempt, .automaton = automaton})) {
            return METHODS[i].grammar_class;
        }
    }
    return class_beyond_lr1(survey, automaton);
}

static void classify(Heap *heap, void *context) {
    Classification *classification = context;
    Survey *survey = &classification->survey;
    survey->heap = heap;
    survey->grammar = bare_rules(heap, survey->grammar);
    survey->options.flags = 0;
    survey->reporter = grammar_reporter(survey->grammar, heap, classification->diagnostics);
    const Analysis *analysis =
        build_analysis(heap, survey->grammar, &survey->options, &survey->reporter);
    classification->is_ll1 = is_ll1_grammar(heap, items_of_rules(heap, analysis));
    classification->grammar_class = smallest_class(survey, analysis);
}

glr_status glr_grammar_classify(const glr_grammar *grammar, const glr_tables_options *tables,
                                const glr_search_options *search, glr_diagnostics *diagnostics,
                                glr_grammar_class *result, bool *is_ll1) {
    Classification classification = {.diagnostics = diagnostics};
    if (!result || !is_ll1 ||
        !survey_read_options(&classification.survey, grammar, tables, search)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status =
        heap_run_scratch(classification.survey.options.allocator, classify, &classification);
    if (status == GLR_OK) {
        *result = classification.grammar_class;
        *is_ll1 = classification.is_ll1;
    }
    return status;
}
