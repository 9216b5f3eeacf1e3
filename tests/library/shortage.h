/* Failing each allocation of a scenario in turn.
 *
 * A scenario calls the public API with the trial's allocator, keeps all that it makes in the trial,
 * and returns at the first failure. Each run must end in GLR_NO_MEMORY, or else give exactly what
 * the run with no failure gave, and must leave no memory behind. */
#ifndef GLR_TESTS_LIBRARY_SHORTAGE_H
#define GLR_TESTS_LIBRARY_SHORTAGE_H

#include "tests/support/parsing.h"

#include <glr/disambig.h>

typedef struct Trial {
    glr_allocator allocator;
    size_t allocations;
    size_t doomed; /* the number of the allocation that fails */
    size_t live_bytes;
    long live_values; /* for scenarios with actions */
    glr_writer writer;
    uint64_t digest; /* of all that was written */
    glr_parser_options parser_options;

    glr_diagnostics *diagnostics;
    glr_decoded *decoded;
    glr_places *places;
    glr_grammar *grammar;
    glr_grammar *amended;
    glr_positions *positions;
    glr_automaton *automaton;
    glr_tables *tables;
    glr_growing *growing;
    glr_signature *signature;
    glr_parser *parser;
    glr_top_down *top_down;
    glr_forest *forest;
    glr_trees *trees;
    glr_nodes nodes;
    glr_explanation *explanation;
    glr_survey *survey;
} Trial;

typedef glr_status Scenario(Trial *trial);

/* Returns unless the call gives the wanted status. An unwanted GLR_OK must not pass for success. */
#define WANT(wanted, call)                                                                         \
    do {                                                                                           \
        glr_status given = (call);                                                                 \
        if (given != (wanted)) {                                                                   \
            return given == GLR_OK ? GLR_ABORTED : given;                                          \
        }                                                                                          \
    } while (0)
#define TRY(call) WANT(GLR_OK, call)

void fail_each_allocation(Scenario *scenario);

#endif
