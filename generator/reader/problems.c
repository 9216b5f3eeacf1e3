#include "generator/reader/problems.h"

enum {
    MOST_PROBLEMS = 100
};

bool problems_are_full(const Problems *problems, glr_severity severity) {
    if (severity == GLR_NOTE) {
        return problems->dropped_last;
    }
    return (severity == GLR_ERROR ? problems->error_count : problems->warning_count) >=
           MOST_PROBLEMS;
}

void problems_add(Problems *problems, glr_severity severity, const char *code, glr_span span,
                  const char *format, ...) {
    problems->dropped_last = problems_are_full(problems, severity);
    problems->error_count += severity == GLR_ERROR;
    problems->warning_count += severity == GLR_WARNING;
    if (problems->dropped_last) {
        return;
    }
    Text message = {.heap = problems->heap};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    size_t position = severity == GLR_NOTE ? array_last(&problems->list).position : span.start;
    Problem problem = {severity, code, text_string(&message), span, position};
    array_push(problems->heap, &problems->list, problem);
}

/* By insertion, which keeps a note after its error; the list is short. */
static void sort_problems(Problem *list, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        Problem moved = list[i];
        uint32_t at = i;
        for (; at > 0 && list[at - 1].position > moved.position; at--) {
            list[at] = list[at - 1];
        }
        list[at] = moved;
    }
}

void problems_report(Problems *problems, Reporter *reporter) {
    sort_problems(problems->list.items, problems->list.count);
    for (uint32_t i = 0; i < problems->list.count; i++) {
        const Problem *problem = &problems->list.items[i];
        report(reporter, problem->severity, problem->code, problem->span, "%s", problem->message);
    }
    if (problems->error_count > MOST_PROBLEMS) {
        report(reporter, GLR_NOTE, "more-errors", NO_SPAN, "errors not shown: %zu",
               problems->error_count - MOST_PROBLEMS);
    }
}
