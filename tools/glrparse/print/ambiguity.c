/* What is left ambiguous: --residue, --explain, and the warning that is a short form of that. */
#include "tools/common/escape.h"
#include "tools/glrparse/print/print.h"
#include "tools/glrparse/signature.h"

enum {
    DEFAULT_SECONDS = 5,
    MOST_PLACES_FOR_WARNING = 10000
};

static double time_limit(const Job *job) {
    return job->settings->time_limit > 0 ? job->settings->time_limit : DEFAULT_SECONDS;
}

static glr_status explain_within(Job *job, uint64_t flags, size_t max_places,
                                 glr_explanation **result) {
    glr_parser_options parser = settings_parser_options(job->settings);
    glr_explain_options options = {.size = sizeof options,
                                   .flags = flags,
                                   .tables = &job->language->options,
                                   .parser = &parser,
                                   .max_places = max_places,
                                   .max_seconds = time_limit(job),
                                   .first_line = job->first_line,
                                   .cause = job->cause};
    const Signature *signature = job->language->signature;
    if (signature) {
        return glr_signature_explain(signature->handle, job->forest, signature->expected, &options,
                                     result);
    }
    return glr_explain(job->forest, job->language->grammar, &options, result);
}

glr_status job_explain(Job *job, uint64_t flags, glr_explanation **result) {
    return explain_within(job, flags, 0, result);
}

static bool ran_out_of_time(const glr_explanation *explanation) {
    const glr_finding *finding = NULL;
    bool is_complete = true;
    for (size_t i = 0; (finding = glr_explanation_finding(explanation, i)); i++) {
        is_complete &= finding->fixes_were_sought;
    }
    return !is_complete;
}

glr_status print_explanation(Job *job) {
    Console *console = job->console;
    glr_explanation *explanation = NULL;
    console_flush(console);
    glr_status status = job_explain(job, 0, &explanation);
    if (status == GLR_OK) {
        glr_writer writer = stream_writer(console->out);
        uint64_t style = (console->color_out ? GLR_EXPLAIN_COLOR : 0U) |
                         (job->settings->full ? GLR_EXPLAIN_ALL_PLACES : GLR_EXPLAIN_BRIEF);
        status = glr_explanation_write(explanation, style, &writer);
    }
    if (status == GLR_OK && ran_out_of_time(explanation)) {
        console_note(console, "some fixes were not tried within %g seconds; raise --time-limit",
                     time_limit(job));
    }
    glr_explanation_free(explanation);
    return status;
}

glr_status report_ambiguity(Job *job) {
    glr_diagnostics *diagnostics = job->console->diagnostics;
    glr_explanation *explanation = NULL;
    glr_status status = explain_within(job, GLR_NO_FIXES, MOST_PLACES_FOR_WARNING, &explanation);
    if (status == GLR_OK) {
        status = glr_explanation_report(
            explanation, job->settings->unique ? GLR_ERROR : GLR_WARNING, diagnostics);
    }
    if (status == GLR_OK && !job->settings->explain) {
        status = glr_diagnostics_add(diagnostics, GLR_NOTE, "explain", NULL, NULL,
                                     "--explain shows the rules at odds, and fixes");
    }
    glr_explanation_free(explanation);
    return status;
}

glr_status print_residue(Job *job) {
    FILE *out = job->console->out;
    glr_nodes residue = {0};
    glr_status status = glr_forest_residue(job->forest, &residue);
    size_t end = 0;
    for (size_t i = 0; i < residue.count; i++) {
        glr_span span = glr_node_span(job->forest, residue.items[i]);
        if (i > 0) {
            /* The tokens that one word can be are joined, so that each word stays one symbol. */
            fputc(span.start < end ? '|' : ' ', out);
        }
        glr_symbol symbol = glr_node_symbol(job->forest, residue.items[i]);
        print_safely(out, glr_symbol_name(job->language->tables, symbol));
        end = span.end;
    }
    glr_nodes_free(job->forest, &residue);
    if (status == GLR_OK) {
        fputc('\n', out);
    }
    return status == GLR_OK ? stream_status(out) : status;
}
