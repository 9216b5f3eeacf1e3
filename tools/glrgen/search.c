/* The modes that search for ambiguities: --classify and --ambiguities. */
#include "tools/common/input.h"
#include "tools/common/memory.h"
#include "tools/glrgen/glrgen.h"

#include <glr/disambig.h>
#include <string.h>

enum {
    DEFAULT_SECONDS = 5
};

static glr_status show_verdicts(void *console, size_t decided, size_t conflicts) {
    console_progress(console, "searching for ambiguities: %zu of %zu conflicts decided", decided,
                     conflicts);
    return GLR_OK;
}

static glr_search_options search_options(const Job *job) {
    double seconds = job->settings.time_limit;
    return (glr_search_options){.size = sizeof(glr_search_options),
                                .max_seconds = seconds > 0 ? seconds : DEFAULT_SECONDS,
                                .progress = show_verdicts,
                                .progress_context = job->console};
}

/* As begin_results. A warning that the time ran out is the search's last message. */
static void begin_search_results(Job *job) {
    const glr_diagnostics *diagnostics = job->console->diagnostics;
    const glr_diagnostic *last =
        glr_diagnostics_at(diagnostics, glr_diagnostics_count(diagnostics) - 1);
    bool lacked_time = last && strcmp(last->code, "time-limit") == 0;
    begin_results(job);
    if (lacked_time) {
        console_note(job->console, "--time-limit raises this limit");
    }
}

glr_status print_class(Job *job) {
    glr_search_options search = search_options(job);
    glr_grammar_class grammar_class = GLR_CLASS_UNKNOWN;
    bool is_ll1 = false;
    glr_status status = glr_grammar_classify(job->grammar, &job->options, &search,
                                             job->console->diagnostics, &grammar_class, &is_ll1);
    if (status != GLR_OK) {
        return status;
    }
    begin_search_results(job);
    fprintf(job->console->out, "%s\nLL(1): %s\n", glr_grammar_class_name(grammar_class),
            is_ll1 ? "yes" : "no");
    return stream_status(job->console->out);
}

static bool has_ambiguity(const glr_survey *survey) {
    const glr_conflict *conflict = NULL;
    for (size_t i = 0; (conflict = glr_survey_conflict(survey, i)); i++) {
        if (conflict->verdict == GLR_AMBIGUOUS) {
            return true;
        }
    }
    return false;
}

glr_status print_ambiguities(Job *job) {
    glr_search_options search = search_options(job);
    glr_survey *survey = NULL;
    glr_status status =
        glr_survey_new(job->grammar, &job->options, &search, job->console->diagnostics, &survey);
    if (status != GLR_OK) {
        return status;
    }
    begin_search_results(job);
    glr_writer writer = stream_writer(job->console->out);
    status =
        (job->settings.all_causes ? glr_survey_write : glr_survey_write_brief)(survey, &writer);
    if (status == GLR_OK && has_ambiguity(survey)) {
        status = GLR_REJECTED;
    }
    glr_survey_free(survey);
    return status;
}

glr_status search_signature(Job *job) {
    const char *encoding = job->grammar_settings.encoding;
    glr_parser_options parser = {.size = sizeof parser, .allocator = memory_allocator()};
    glr_signature *signature = NULL;
    Input input;
    size_t causes = 0;
    glr_status status = input_read(job->console, job->path, encoding, INPUT_GRAMMAR, &input);
    if (status == GLR_OK) {
        status = glr_signature_new(
            &(glr_signature_options){sizeof(glr_signature_options), &parser, 0, encoding},
            &signature);
    }
    if (status == GLR_OK) {
        status = glr_signature_read(signature, &input.source, NULL, job->console->diagnostics);
    }
    if (status == GLR_OK) {
        glr_search_options search = search_options(job);
        glr_writer writer = stream_writer(job->console->out);
        begin_results(job);
        status = glr_signature_search(
            signature, &search, job->settings.all_causes ? 0 : GLR_EXPLAIN_BRIEF, &writer, &causes);
    }
    glr_signature_free(signature);
    input_release(&input);
    return status == GLR_OK && causes > 0 ? GLR_REJECTED : status;
}
