/* The public face of a survey. */
#include "disambig/search/causes.h"
#include "disambig/search/ties.h"

struct glr_survey {
    Survey survey; /* its heap owns this struct */
    Causes causes;
    Survey *ties; /* or NULL */
    Causes tie_causes;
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
    const Automaton *automaton = pipeline_automaton(heap, analysis, survey_recipe(survey));
    result->ties = ties_survey(survey);
    if (result->ties) {
        result->tie_causes = causes_find(result->ties);
        causes_explain(&result->tie_causes, result->ties);
    }
    survey_run(survey, automaton);
    result->causes = causes_find(survey);
    causes_explain(&result->causes, survey);
    for (uint32_t i = 0; result->ties && i < result->ties->cases.count; i++) {
        array_push(heap, &survey->cases, result->ties->cases.items[i]);
        array_last(&survey->cases).result.cause += result->causes.count;
        survey->counts[GLR_AMBIGUOUS]++;
    }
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
    bool is_brief;
} Writing;

static void write_survey(Heap *heap, void *context) {
    const Writing *writing = context;
    Text text = {.heap = heap, .writer = writing->writer};
    const glr_survey *survey = writing->survey;
    causes_write(&survey->tie_causes, survey->ties, writing->is_brief, &text);
    causes_write(&survey->causes, &survey->survey, writing->is_brief, &text);
    survey_write_totals(&survey->survey, &text);
    text_flush(&text);
}

static glr_status write_with(Writing writing) {
    if (!writing.survey || !writing.writer) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(heap_allocator(writing.survey->survey.heap), write_survey, &writing);
}

glr_status glr_survey_write(const glr_survey *survey, const glr_writer *writer) {
    return write_with((Writing){survey, writer, false});
}

glr_status glr_survey_write_brief(const glr_survey *survey, const glr_writer *writer) {
    return write_with((Writing){survey, writer, true});
}
