/* --trace: a line for each step, in the three columns of the textbooks. */
#include "tools/common/escape.h"
#include "tools/glrparse/excerpt.h"
#include "tools/glrparse/print/print.h"

#include <string.h>

enum {
    STACK_WIDTH = 44,
    INPUT_WIDTH = 18
};

static void pad(FILE *out, size_t width, size_t wanted) {
    fprintf(out, "%*s", (int)(width < wanted ? wanted - width : 0) + 2, "");
}

void print_trace_heading(Job *job) {
    fprintf(job->console->out, "  %-*s  %-*s  action\n", STACK_WIDTH, "stack", INPUT_WIDTH,
            "input");
}

static void print_symbol(FILE *out, const glr_tables *tables, glr_symbol symbol) {
    fputc(' ', out);
    print_safely(out, glr_symbol_name(tables, symbol));
}

/* Of the symbol at `index` and the state after it. */
static size_t entry_width(const glr_tables *tables, const glr_step *step, size_t index) {
    const char *name = glr_symbol_name(tables, step->symbols[index]);
    return text_width(name, strlen(name)) +
           (size_t)snprintf(NULL, 0, "  %u", step->states[index + 1]);
}

/* Shows the top of a stack that is too deep, so that a trace stays linear in size. */
static void print_stack(FILE *out, const glr_tables *tables, const glr_step *step) {
    size_t first = step->depth;
    size_t width = 1;
    while (first > 0) {
        size_t wider = width + entry_width(tables, step, first - 1);
        if (wider > STACK_WIDTH && first < step->depth) {
            break;
        }
        width = wider;
        first--;
    }
    if (first > 0) {
        fputs("…", out);
    } else {
        fprintf(out, "%u", step->states[0]);
    }
    for (size_t i = first; i < step->depth; i++) {
        print_symbol(out, tables, step->symbols[i]);
        fprintf(out, " %u", step->states[i + 1]);
    }
    pad(out, width, STACK_WIDTH);
}

static void print_input(FILE *out, const glr_source *source, const glr_step *step) {
    glr_span rest = {step->lookahead_span.start, source->length};
    Excerpt excerpt = excerpt_of(source, rest, INPUT_WIDTH - 1, SPACING_SQUEEZED);
    bool at_end = step->lookahead == GLR_END_OF_INPUT;
    fputs(at_end ? "$" : excerpt.text, out);
    pad(out, at_end ? 1 : excerpt.width, INPUT_WIDTH);
}

static void print_reduction(FILE *out, const glr_tables *tables, glr_rule rule) {
    fputs("reduce", out);
    if (glr_rule_number(tables, rule) != 0) {
        fprintf(out, " %zu", glr_rule_number(tables, rule));
    }
    print_symbol(out, tables, glr_rule_left(tables, rule));
    fputs(" :", out);
    size_t length = glr_rule_length(tables, rule);
    for (size_t i = 0; i < length; i++) {
        print_symbol(out, tables, glr_rule_symbol(tables, rule, i));
    }
    fputs(length ? "\n" : " %empty\n", out);
}

glr_status print_step(void *context, const glr_step *step) {
    const Job *job = context;
    const glr_tables *tables = job->language->tables;
    FILE *out = job->console->out;
    fputs(step->split ? "| " : "  ", out);
    print_stack(out, tables, step);
    print_input(out, &job->source, step);
    if (step->kind == GLR_STEP_SHIFT) {
        fprintf(out, "shift %u\n", step->target);
    } else if (step->kind == GLR_STEP_REDUCE) {
        print_reduction(out, tables, step->rule);
    } else {
        fputs(step->kind == GLR_STEP_ACCEPT ? "accept\n" : "fail\n", out);
    }
    return stream_status(out);
}
