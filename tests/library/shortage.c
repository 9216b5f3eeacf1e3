#include "tests/library/shortage.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static void *resize_or_fail(void *context, void *block, size_t old_size, size_t new_size) {
    Trial *trial = context;
    if (new_size == 0) {
        trial->live_bytes -= old_size;
        free(block);
        return NULL;
    }
    void *resized = trial->allocations++ == trial->doomed ? NULL : realloc(block, new_size);
    trial->live_bytes += resized ? new_size - old_size : 0;
    return resized;
}

static glr_status add_to_digest(void *context, const char *bytes, size_t length) {
    Trial *trial = context;
    for (size_t i = 0; i < length; i++) {
        trial->digest = trial->digest * 131 + (unsigned char)bytes[i];
    }
    return GLR_OK;
}

static void free_results(Trial *trial) {
    glr_survey_free(trial->survey);
    glr_explanation_free(trial->explanation);
    if (trial->forest) {
        glr_nodes_free(trial->forest, &trial->nodes);
    }
    glr_trees_free(trial->trees);
    glr_forest_free(trial->forest);
    glr_top_down_free(trial->top_down);
    glr_parser_free(trial->parser);
    glr_signature_free(trial->signature);
    glr_growing_free(trial->growing);
    glr_tables_free(trial->tables);
    glr_automaton_free(trial->automaton);
    glr_positions_free(trial->positions);
    glr_grammar_free(trial->amended);
    glr_grammar_free(trial->grammar);
    glr_places_free(trial->places);
    glr_decoded_free(trial->decoded);
    glr_diagnostics_free(trial->diagnostics);
}

static glr_status run_with_messages(Scenario *scenario, Trial *trial) {
    TRY(glr_diagnostics_new(&trial->allocator, &trial->diagnostics));
    TRY(scenario(trial));
    return glr_diagnostics_write(trial->diagnostics, false, &trial->writer);
}

static glr_status run_trial(Scenario *scenario, size_t doomed, Trial *trial) {
    *trial = (Trial){
        .allocator = {resize_or_fail, trial},
        .doomed = doomed,
        .writer = {add_to_digest, trial},
        .parser_options = {.size = sizeof trial->parser_options, .allocator = &trial->allocator}};
    glr_status status = run_with_messages(scenario, trial);
    free_results(trial);
    if (trial->live_bytes != 0 || trial->live_values != 0) {
        cr_assert_fail("allocation %zu leaves %zu bytes and %ld values", doomed, trial->live_bytes,
                       trial->live_values);
    }
    return status;
}

void fail_each_allocation(Scenario *scenario) {
    Trial whole;
    glr_status status = run_trial(scenario, SIZE_MAX, &whole);
    cr_assert_eq(status, GLR_OK, "with all its memory: %s", glr_status_text(status));
    size_t shortages = 0;
    for (size_t doomed = 0; doomed < whole.allocations; doomed++) {
        Trial trial;
        status = run_trial(scenario, doomed, &trial);
        shortages += status == GLR_NO_MEMORY;
        if (status != GLR_NO_MEMORY && (status != GLR_OK || trial.digest != whole.digest)) {
            cr_assert_fail("allocation %zu of %zu: %s", doomed, whole.allocations,
                           status == GLR_OK ? "another result" : glr_status_text(status));
        }
    }
    cr_expect_gt(shortages, whole.allocations / 2);
}
