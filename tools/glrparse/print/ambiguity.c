#include "tools/glrparse/print/print.h"

enum {
    MESSAGE_SIZE = 256
};

/* Stops the fold at the first node with a second alternative, which is an innermost one. */
static glr_status stop_at_choice(void *context, const glr_derivation *derivation,
                                 glr_value *value) {
    (void)value;
    *(glr_node *)context = derivation->node;
    return derivation->alternative > 0 ? GLR_ABORTED : GLR_OK;
}

static glr_status skip_leaf(void *context, glr_node node, glr_value *value) {
    (void)context;
    (void)node;
    (void)value;
    return GLR_OK;
}

glr_status report_ambiguity(Job *job) {
    glr_node node = glr_forest_root(job->forest);
    glr_fold fold = {sizeof fold, &node, GLR_FOLD_COLLAPSED, skip_leaf, stop_at_choice, NULL};
    glr_value ignored;
    glr_status status = glr_forest_fold(job->forest, node, &fold, &ignored);
    if (status != GLR_ABORTED) {
        return status;
    }
    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message, "ambiguous input: this %s has %zu readings",
             glr_symbol_name(job->language->tables, glr_node_symbol(job->forest, node)),
             glr_node_alternative_count(job->forest, node));
    glr_span span = glr_node_span(job->forest, node);
    return glr_diagnostics_add(job->console->diagnostics,
                               job->settings->unique ? GLR_ERROR : GLR_WARNING, "ambiguity",
                               &job->source, &span, message);
}
