/* A survey: the searches for all the conflicts of one automaton, and their verdicts.
 *
 * It goes in rounds. Each gives every open conflict the same number of steps, first to look for an
 * example and then to look further ahead, and the next round gives more. So the easy verdicts come
 * first, and no hard conflict keeps the others waiting. */
#ifndef GLR_SEARCH_SURVEY_H
#define GLR_SEARCH_SURVEY_H

#include "disambig/clock.h"
#include "disambig/search/parser_pair.h"
#include "generator/tables/build.h"

#include <glr/disambig.h>

/* One conflict, and what is known of it so far. */
typedef struct Case {
    glr_conflict result;
    Conflict conflict;
    ActionPair actions; /* those of its example, else its first two actions */
    Cost example_length;
    uint32_t failed_lookahead; /* the tokens of lookahead that are known not to settle it */
    uint32_t refuted;          /* the most examples of one round that had only one tree, or none */
    bool defies_approximation;
    bool is_proved;       /* harmless, though the tokens that settle it may still be counted */
    bool is_searched_out; /* more steps would find no example */
} Case;

typedef struct Survey {
    Heap *heap;
    const glr_grammar *grammar;
    glr_tables_options options;
    glr_search_options search;
    Reporter reporter;
    uint32_t most_lookahead;
    bool stops_at_ambiguity;
    const bool *is_tied; /* by symbol; if not NULL, only conflicts on or just after these count */
    Deadline deadline;
    uint64_t steps; /* taken so far */
    bool is_over;
    bool lacked_time; /* so a longer limit might tell more */
    const Automaton *automaton;
    const AutomatonIndex *index;
    Array(Case) cases;
    size_t counts[GLR_SETTLED + 1]; /* by verdict */
    uint64_t round_steps;
    glr_tables_options example_options; /* of the tables that parse examples */
    glr_parser_options parser_options;
    glr_parser *parser; /* made for the first example */
} Survey;

/* Copies and checks the caller's options, and starts the clock. False if they are not valid. */
bool survey_read_options(Survey *survey, const glr_grammar *grammar,
                         const glr_tables_options *tables, const glr_search_options *search);
/* The recipe of the options. If time runs out under it, that is reported and fails the heap. */
Recipe survey_recipe(Survey *survey);
/* Makes a case of each conflict, and runs rounds until all are decided or a bound is reached. */
void survey_run(Survey *survey, const Automaton *automaton);
void survey_show_progress(const Survey *survey);
/* The forest of an example, which `heap` frees. NULL if it has no tree, or if time ran out
 * before there was a parser. */
glr_forest *survey_parse(Survey *survey, Heap *heap, const char *example);

#endif
