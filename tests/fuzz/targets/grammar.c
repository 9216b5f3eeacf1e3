/* The grammar reader, and all that is made from a grammar that it accepts.
 * The input is a grammar, a text to parse with it, and two bytes of choices. */
#include <stdlib.h>

#include "tests/fuzz/harness.h"

enum {
    MOST_STATES = 400,
    METHOD_COUNT = GLR_METHOD_3NF + 1,
    LONGEST_TEXT = 40
};

static glr_status check_step(void *tables, const glr_step *step) {
    for (size_t i = 0; i < step->depth; i++) {
        if (step->symbols[i] >= glr_symbol_count(tables)) {
            abort();
        }
    }
    return GLR_OK;
}

static void parse_with(Trial *trial, const glr_tables *tables, bool reads_names) {
    glr_source text = take_source(trial, "input");
    text.length = text.length < LONGEST_TEXT ? text.length : LONGEST_TEXT;
    glr_parser_options options = {.size = sizeof options,
                                  .flags = reads_names ? GLR_TOKEN_NAMES : 0,
                                  .trace = text.length % 4 == 0 ? check_step : NULL,
                                  .trace_context = (void *)tables};
    glr_parser *parser = NULL;
    glr_forest *forest = NULL;
    if (check_outcome(trial, glr_parser_new(tables, &options, &parser), GLR_OK)) {
        check_outcome(trial, glr_parse(parser, &text, trial->diagnostics, &forest), GLR_REJECTED);
    }
    glr_forest_free(forest);
    glr_parser_free(parser);
}

static void build_tables(Trial *trial, const glr_grammar *grammar,
                         const glr_tables_options *options) {
    glr_tables *tables = NULL;
    if (check_outcome(trial, glr_tables_build(grammar, options, trial->diagnostics, &tables),
                      GLR_BAD_GRAMMAR)) {
        parse_with(trial, tables, (options->flags & GLR_NO_LEXER) != 0);
    }
    glr_tables_free(tables);
}

static void write_automaton(Trial *trial, const glr_grammar *grammar,
                            const glr_tables_options *options) {
    glr_automaton *automaton = NULL;
    if (check_outcome(trial, glr_automaton_build(grammar, options, trial->diagnostics, &automaton),
                      GLR_BAD_GRAMMAR)) {
        Text text = {.heap = trial->heap};
        glr_writer writer = writer_into(&text);
        check_outcome(trial, glr_automaton_write(automaton, GLR_AUTOMATON_REPORT, &writer), GLR_OK);
        check_outcome(trial, glr_automaton_write(automaton, GLR_AUTOMATON_DOT, &writer), GLR_OK);
    }
    glr_automaton_free(automaton);
}

static void write_positions(Trial *trial, const glr_grammar *grammar,
                            const glr_tables_options *options) {
    glr_positions *positions = NULL;
    if (check_outcome(trial, glr_positions_find(grammar, options, trial->diagnostics, &positions),
                      GLR_BAD_GRAMMAR)) {
        Text text = {.heap = trial->heap};
        glr_writer writer = writer_into(&text);
        check_outcome(trial, glr_positions_write(positions, &writer), GLR_OK);
    }
    glr_positions_free(positions);
}

/* A normal form is a grammar file, so the reader must take it. */
static void write_normal_form(Trial *trial, const glr_grammar *grammar,
                              const glr_tables_options *options) {
    Text text = {.heap = trial->heap};
    glr_writer writer = writer_into(&text);
    glr_normal_form form = (glr_normal_form)(GLR_FIRST_NORMAL_FORM + options->method % 3);
    glr_status status =
        glr_grammar_write_normal_form(grammar, form, options, trial->diagnostics, &writer);
    if (check_outcome(trial, status, GLR_BAD_GRAMMAR)) {
        glr_source written = {"form.glr", text.bytes.items, text.bytes.count};
        glr_grammar *copy = NULL;
        check_outcome(trial, glr_grammar_read(&written, NULL, trial->diagnostics, &copy), GLR_OK);
        glr_grammar_free(copy);
    }
}

static glr_status take_file(void *context, const char *path, const char *bytes, size_t length) {
    (void)context;
    return *path && bytes[length] == '\0' ? GLR_OK : GLR_ABORTED;
}

static void write_yacc(Trial *trial, const glr_grammar *grammar,
                       const glr_tables_options *options) {
    const glr_yacc_setting settings[] = {
        {"%header", NULL}, {"%verbose", NULL}, {"%glr-parser", NULL}};
    glr_yacc_options writing = {
        sizeof writing, settings, options->method % (COUNT_OF(settings) + 1),
        take_file,      NULL,     options->max_states};
    check_outcome(trial, glr_yacc_write(grammar, &writing, trial->diagnostics), GLR_BAD_GRAMMAR);
}

static glr_status refuse_import(void *context, glr_import *request) {
    (void)context;
    request->refusal = "the fuzzer reads no files";
    return GLR_OK;
}

void fuzz(Trial *trial) {
    static void (*const uses[])(Trial *, const glr_grammar *, const glr_tables_options *) = {
        build_tables,    build_tables,      build_tables, write_automaton,
        write_positions, write_normal_form, write_yacc};
    uint8_t use = take_byte(&trial->input);
    uint8_t choices = take_byte(&trial->input);
    glr_tables_options options = {.size = sizeof options,
                                  .flags =
                                      choices & (GLR_YACC | GLR_SENTENTIAL_FORMS | GLR_NO_LEXER),
                                  .method = (glr_method)((choices >> 3) % METHOD_COUNT),
                                  .max_states = MOST_STATES};
    static const char *const names[] = {"fuzz.glr", "fuzz.y", "fuzz.g4", "fuzz.g4"};
    glr_source source = take_source(trial, names[(use & 1) + (choices >> 7) * 2]);
    glr_read_options reading = {sizeof reading, &trial->allocator, GLR_FORMAT_BY_NAME,
                                refuse_import, NULL};
    glr_grammar *grammar = NULL;
    if (check_outcome(trial, glr_grammar_read_with(&source, &reading, trial->diagnostics, &grammar),
                      GLR_BAD_GRAMMAR)) {
        uses[(use >> 1) % COUNT_OF(uses)](trial, grammar, &options);
    }
    glr_grammar_free(grammar);
}
