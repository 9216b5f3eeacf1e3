#include "tools/glrparse/job.h"

#include "tools/common/escape.h"
#include "tools/common/input.h"
#include "tools/glrparse/forest/formats.h"
#include "tools/glrparse/lines.h"
#include "tools/glrparse/print/print.h"
#include "tools/glrparse/signature.h"

#include <string.h>

static glr_status make_parser(Job *job) {
    glr_parser_options options = settings_parser_options(job->settings);
    options.trace = job->settings->trace ? print_step : NULL;
    options.trace_context = job;
    glr_status status = GLR_OK;
    if (job->settings->top_down && !job->top_down) {
        status = glr_top_down_new(job->language->automaton, &options, job->console->diagnostics,
                                  &job->top_down);
    }
    return status == GLR_OK ? glr_parser_new(job->language->tables, &options, &job->parser)
                            : status;
}

glr_status job_read(Job *job, size_t index, Input *input) {
    const Settings *settings = job->settings;
    if (settings->text) {
        *input = (Input){.source = {"<text>", settings->text, strlen(settings->text)}};
        return GLR_OK;
    }
    return input_read(job->console, settings->paths[index], settings->grammar.encoding, INPUT_TEXT,
                      input);
}

glr_status job_parse(Job *job) {
    glr_status status = job->parser || job->language->signature ? GLR_OK : make_parser(job);
    if (status != GLR_OK) {
        return status;
    }
    if (job->settings->lex) {
        return print_tokens(job);
    }
    if (job->settings->trace) {
        print_trace_heading(job);
    }
    glr_diagnostics *diagnostics = job->console->diagnostics;
    glr_forest **forest = settings_need_forest(job->settings) ? &job->forest : NULL;
    if (job->language->signature) {
        return signature_parse(job, forest);
    }
    return job->top_down ? glr_top_down_parse(job->top_down, &job->source, diagnostics, forest)
                         : glr_parse(job->parser, &job->source, diagnostics, forest);
}

bool job_is_ambiguous(const Job *job) {
    return job->forest && glr_node_has_ambiguity(job->forest, glr_forest_root(job->forest));
}

static glr_status print_results(Job *job) {
    const Settings *settings = job->settings;
    bool ambiguous = job_is_ambiguous(job);
    bool refused = ambiguous && settings->unique;
    const struct {
        bool wanted;
        glr_status (*print)(Job *job);
    } results[] = {
        {(settings->tree || settings->trees) && !refused, print_trees},
        {settings->count, print_count},
        {settings->residue, print_residue},
        {settings->explain, print_explanation},
        {settings->stats, print_stats},
        {settings->forest_path != NULL, write_forest},
        {(settings->tree && ambiguous && !settings->explain) || refused, report_ambiguity},
    };
    for (size_t i = 0; i < sizeof results / sizeof *results; i++) {
        glr_status status = results[i].wanted ? results[i].print(job) : GLR_OK;
        if (status != GLR_OK) {
            return status;
        }
    }
    return refused ? GLR_REJECTED : stream_status(job->console->out);
}

ExitStatus job_run_source(Job *job) {
    glr_status status = job_parse(job);
    if (status == GLR_OK || status == GLR_REPAIRED) {
        glr_status verdict = status == GLR_OK ? GLR_OK : GLR_REJECTED;
        console_flush(job->console);
        status = print_results(job);
        status = status == GLR_OK ? verdict : status;
    }
    glr_forest_free(job->forest);
    job->forest = NULL;
    return console_conclude(job->console, status);
}

ExitStatus job_run(Job *job, size_t index) {
    const Settings *settings = job->settings;
    if (settings->lines && !settings->text && input_is_terminal(settings->paths[index])) {
        return lines_prompt(job);
    }
    Input input;
    glr_status status = job_read(job, index, &input);
    job->source = input.source;
    if (status == GLR_OK && settings->with_filename) {
        fputs("file: ", job->console->out);
        print_safely(job->console->out, job->source.name);
        fputc('\n', job->console->out);
    }
    ExitStatus exit_status = status != GLR_OK  ? console_conclude(job->console, status)
                             : settings->lines ? lines_run(job)
                                               : job_run_source(job);
    if (exit_status == EXIT_REJECTED) {
        input_explain_rejection(job->console, &input);
    }
    input_release(&input);
    return exit_status;
}

void job_release(Job *job) {
    glr_parser_free(job->parser);
    glr_top_down_free(job->top_down);
}
