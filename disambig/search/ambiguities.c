/* The public face of a survey. */
#include "disambig/search/causes.h"

struct glr_survey {
    Survey survey; /* its heap owns this struct */
    Causes causes;
};

typedef struct Request {
    Survey survey;
    glr_diagnostics *diagnostics;
    glr_survey *result;
} Request;

static void run_survey(Heap *scratch, void *context) {
    Request *request = context;
    Heap *heap = heap_child(scratch);
    glr_survey *result = NEW(heap, glr_survey);
    Survey *survey = &result->survey;
    *survey = request->survey;
    survey->heap = heap;
    survey->reporter = grammar_reporter(survey->grammar, heap, request->diagnostics);
    const Analysis *analysis =
        build_analysis(heap, survey->grammar, &survey->options, &survey->reporter);
    survey_run(survey, pipeline_automaton(heap, analysis, survey_recipe(survey)));
    result->causes = causes_find(survey);
    causes_explain(&result->causes, survey);
    if (survey->lacked_time) {
        report(&survey->reporter, GLR_WARNING, "time-limit", NO_SPAN,
               "the time ran out, so some verdicts or fixes may be missing");
    }
    heap_detach(heap);
    request->result = result;
}

glr_status glr_survey_new(const glr_grammar *grammar, const glr_tables_options *tables,
                          const glr_search_options *search, glr_diagnostics *diagnostics,
                          glr_survey **result) {
    Request request = {.diagnostics = diagnostics};
    if (!result || !survey_read_options(&request.survey, grammar, tables, search)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = heap_run_scratch(request.survey.options.allocator, run_survey, &request);
    if (status == GLR_OK) {
        *result = request.result;
    }
    return status;
}

void glr_survey_free(glr_survey *survey) {
    if (survey) {
        heap_free(survey->survey.heap);
    }
}

const glr_conflict *glr_survey_conflict(const glr_survey *survey, size_t index) {
    return index < survey->survey.cases.count ? &survey->survey.cases.items[index].result : NULL;
}

typedef struct Writing {
    const glr_survey *survey;
    const glr_writer *writer;
} Writing;

static void write_survey(Heap *heap, void *context) {
    const Writing *writing = context;
    Text text = {.heap = heap, .writer = writing->writer};
    causes_write(&writing->survey->causes, &writing->survey->survey, &text);
    text_flush(&text);
}

glr_status glr_survey_write(const glr_survey *survey, const glr_writer *writer) {
    if (!survey || !writer) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(heap_allocator(survey->survey.heap), write_survey,
                            &(Writing){survey, writer});
}
