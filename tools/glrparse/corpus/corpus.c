#include "tools/glrparse/corpus/corpus.h"

#include "tools/glrparse/print/print.h"
#include "tools/glrparse/signature.h"

#include <stdlib.h>
#include <string.h>

static glr_status parse_input(Job *job, const Input *input) {
    glr_forest_free(job->forest);
    job->forest = NULL;
    job->source = input->source;
    glr_status status = job_parse(job);
    return status == GLR_REPAIRED ? GLR_OK : status;
}

Corpus corpus_read(Console *console, const Settings *settings, const Language *language) {
    Corpus corpus = {console, settings, language, {0}, EXIT_DONE};
    Job job = {.console = console, .settings = settings, .language = language};
    for (size_t i = 0; i < settings->input_count; i++) {
        Input input;
        glr_status status = job_read(&job, i, &input);
        status = status == GLR_OK ? parse_input(&job, &input) : status;
        status = status == GLR_OK ? list_push(&corpus.inputs, input) : status;
        bool was_repaired = status == GLR_OK && glr_forest_repair(job.forest, 0);
        corpus.status = worse_exit(corpus.status,
                                   console_conclude(console, was_repaired ? GLR_REJECTED : status));
        if (status != GLR_OK) {
            input_release(&input);
        }
    }
    glr_forest_free(job.forest);
    job_release(&job);
    return corpus;
}

void corpus_release(Corpus *corpus) {
    for (size_t i = 0; i < corpus->inputs.count; i++) {
        input_release(&corpus->inputs.items[i]);
    }
    list_release(&corpus->inputs);
}

static glr_status amend(Tally *tally, const char *declarations) {
    const Language *original = tally->corpus->language;
    Language *own = &tally->language;
    glr_source source = {"<fix>", declarations, strlen(declarations)};
    if (original->signature) {
        glr_status status = glr_signature_open_scope(original->signature->handle);
        return status == GLR_OK
                   ? glr_signature_read(original->signature->handle, &source, NULL, NULL)
                   : status;
    }
    if (source.length == 0) {
        return GLR_OK;
    }
    tally->job.language = own;
    own->options = original->options;
    glr_status status = glr_grammar_amend(original->grammar, &source, NULL, &own->grammar);
    status = status == GLR_OK
                 ? glr_tables_build(own->grammar, &own->options, NULL, &own->built_tables)
                 : status;
    own->tables = own->built_tables;
    return status;
}

const CauseCount *tally_find(const Tally *tally, const char *cause) {
    for (size_t i = 0; i < tally->causes.count; i++) {
        if (strcmp(tally->causes.items[i].cause, cause) == 0) {
            return &tally->causes.items[i];
        }
    }
    return NULL;
}

static glr_status count_finding(Tally *tally, size_t input, const glr_finding *finding) {
    const CauseCount *known = tally_find(tally, finding->cause);
    size_t index = known ? (size_t)(known - tally->causes.items) : tally->causes.count;
    if (!known && list_push(&tally->causes, ((CauseCount){.shown = input})) != GLR_OK) {
        return GLR_NO_MEMORY;
    }
    CauseCount *count = &tally->causes.items[index];
    if (!known) {
        count->cause = strdup(finding->cause);
        count->summary = strdup(finding->summary);
    }
    const Input *inputs = tally->corpus->inputs.items;
    count->shown =
        inputs[input].source.length < inputs[count->shown].source.length ? input : count->shown;
    count->places += finding->place_count;
    count->files++;
    tally->places += finding->place_count;
    return count->cause && count->summary ? GLR_OK : GLR_NO_MEMORY;
}

static glr_status count_input(Tally *tally, size_t input) {
    glr_status status = parse_input(&tally->job, &tally->corpus->inputs.items[input]);
    glr_diagnostics_clear(tally->corpus->console->diagnostics);
    if (status == GLR_REJECTED) {
        tally->first_rejected = tally->rejected++ ? tally->first_rejected : input;
        return GLR_OK;
    }
    if (status != GLR_OK || !job_is_ambiguous(&tally->job)) {
        return status;
    }
    tally->ambiguous++;
    glr_explanation *explanation = NULL;
    status = job_explain(&tally->job, GLR_NO_FIXES, &explanation);
    const glr_finding *finding = NULL;
    for (size_t i = 0; status == GLR_OK && (finding = glr_explanation_finding(explanation, i));
         i++) {
        status = count_finding(tally, input, finding);
    }
    glr_explanation_free(explanation);
    return status;
}

static int compare_causes(const void *a, const void *b) {
    const CauseCount *left = a;
    const CauseCount *right = b;
    int order = (left->places < right->places) - (left->places > right->places);
    return order ? order : strcmp(left->cause, right->cause);
}

glr_status tally_make(const Corpus *corpus, const char *declarations, Tally *tally) {
    *tally = (Tally){.corpus = corpus,
                     .job = {.console = corpus->console,
                             .settings = corpus->settings,
                             .language = corpus->language}};
    glr_status status = amend(tally, declarations);
    for (size_t i = 0; status == GLR_OK && i < corpus->inputs.count; i++) {
        console_progress(corpus->console, "parsing file %zu of %zu", i + 1, corpus->inputs.count);
        status = count_input(tally, i);
    }
    console_end_progress(corpus->console);
    if (status == GLR_OK && tally->causes.count > 1) {
        qsort(tally->causes.items, tally->causes.count, sizeof(CauseCount), compare_causes);
    }
    return status;
}

void tally_release(Tally *tally) {
    for (size_t i = 0; i < tally->causes.count; i++) {
        free(tally->causes.items[i].cause);
        free(tally->causes.items[i].summary);
    }
    list_release(&tally->causes);
    glr_forest_free(tally->job.forest);
    job_release(&tally->job);
    language_release(&tally->language);
    if (tally->corpus->language->signature) {
        glr_signature_close_scope(tally->corpus->language->signature->handle);
    }
}

glr_status tally_explain(Tally *tally, const CauseCount *cause, glr_explanation **result) {
    glr_status status = parse_input(&tally->job, &tally->corpus->inputs.items[cause->shown]);
    glr_diagnostics_clear(tally->corpus->console->diagnostics);
    tally->job.cause = cause->cause;
    return status == GLR_OK ? job_explain(&tally->job, 0, result) : status;
}

glr_status print_cause(FILE *stream, bool color, const CauseCount *cause,
                       const glr_explanation *explanation) {
    glr_writer writer = stream_writer(stream);
    fprintf(stream, "%zu place%s in %zu file%s, such as\n", cause->places, plural(cause->places),
            cause->files, plural(cause->files));
    return glr_explanation_write(explanation,
                                 GLR_EXPLAIN_NO_TOTALS | (color ? GLR_EXPLAIN_COLOR : 0U), &writer);
}
