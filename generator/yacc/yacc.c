/* glr_yacc_write, phase by phase. */
#include "generator/yacc/yacc.h"

#include "engine/base/options.h"
#include "engine/tables/chains.h"

#include <string.h>

typedef struct Request {
    const glr_grammar *grammar;
    glr_yacc_options options;
    glr_diagnostics *diagnostics;
} Request;

/* A setting becomes a line of one more source, so that a message can show it. */
static void add_setting(glr_grammar *grammar, Heap *heap, glr_yacc_setting setting) {
    const char *value = setting.value ? setting.value : "";
    size_t length = strlen(value);
    size_t wrapped = setting.name[0] != '%' && length >= 2 &&
                     ((value[0] == '{' && value[length - 1] == '}') ||
                      (value[0] == '"' && value[length - 1] == '"'));
    Text line = {.heap = heap};
    text_format(&line, "%s %s", setting.name, value);
    glr_source source = {"<command line>", text_string(&line), line.bytes.count};
    glr_span span = grammar_add_source(grammar, &source);
    Code code = {CODE_DEFINITION,
                 {span.start, span.start + strlen(setting.name)},
                 {span.end - length + wrapped, span.end - wrapped}};
    array_push(grammar->heap, &grammar->code, code);
}

/* A trial finds the faults of the grammar's code, and whether it needs locations. */
static void survey_code(Yacc *yacc) {
    static const char *const parts[] = {"ACTIONS", "INITIAL_ACTION", "DESTRUCTORS", "PRINTERS"};
    CFile unused = {.text = {.heap = yacc->c.heap}, .name = ""};
    yacc->c.file = &unused;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        yacc_emit_insertion(yacc, parts[i]);
    }
    yacc->has_locations |= yacc->c.uses_locations;
    yacc->c.file = NULL;
}

static void report_conflicts(Yacc *yacc, const glr_automaton *made) {
    const glr_grammar *grammar = yacc->c.grammar;
    Reporter *reporter = &yacc->c.reporter;
    const struct {
        const char *code;
        const char *kind;
        size_t count;
    } kinds[] = {{"conflicts-sr", "shift/reduce", made->conflicts.shift_reduce},
                 {"conflicts-rr", "reduce/reduce", made->conflicts.reduce_reduce}};
    expectations_are_met(yacc->c.heap, made->automaton, reporter, GLR_ERROR);
    bool are_expected =
        grammar->expected_shift_reduce.is_given || grammar->expected_reduce_reduce.is_given;
    for (size_t i = 0; i < COUNT_OF(kinds) && !are_expected; i++) {
        if (kinds[i].count > 0) {
            report(reporter, GLR_WARNING, kinds[i].code, NO_SPAN,
                   "%zu %s conflict%s; glrgen --ambiguities gives examples", kinds[i].count,
                   kinds[i].kind, text_plural(kinds[i].count));
        }
    }
}

/* yyparse skips only the rules that have no action. */
static glr_tables *make_tables(Yacc *yacc, const glr_automaton *made, Recipe recipe) {
    Heap *heap = yacc->c.heap;
    const Automaton *automaton = made->automaton;
    if (!yacc->is_glr && made->conflicts.shift_reduce + made->conflicts.reduce_reduce > 0) {
        recipe.settling = SETTLE_AS_YACC;
        automaton = pipeline_automaton(heap, made->analysis, recipe);
    }
    glr_tables *tables = pipeline_tables(heap, made->analysis, automaton);
    fill_defaults(heap, tables, automaton, yacc->defaults);
    chains_choose(tables);
    for (RuleId id = 0; id < yacc->c.grammar->rules.count; id++) {
        glr_span action = yacc->c.grammar->rules.items[id].action;
        if (!span_is_empty(action)) {
            bool is_predicate = grammar_text(yacc->c.grammar)[action.start] == '%';
            tables->rules.items[id].flags &= ~(uint32_t)RULE_SKIPPABLE;
            tables->rules.items[id].flags |= yacc->is_glr && is_predicate ? RULE_CONDITION : 0;
        }
    }
    return tables;
}

static void deliver(const Request *request, const char *path, Text *text) {
    if (path) {
        heap_check(text->heap, request->options.write(request->options.write_context, path,
                                                      text_string(text), text->bytes.count));
    }
}

static void write_automaton(const Request *request, const glr_automaton *automaton,
                            glr_automaton_style style, const char *path) {
    Text text = {.heap = automaton->heap};
    if (path) {
        heap_check(text.heap,
                   glr_automaton_write(automaton, style, &(glr_writer){text_write, &text}));
    }
    deliver(request, path, &text);
}

static void write_parser(Heap *scratch, void *context) {
    const Request *request = context;
    glr_grammar *grammar = grammar_copy(scratch, request->grammar);
    for (size_t i = 0; i < request->options.setting_count; i++) {
        add_setting(grammar, scratch, request->options.settings[i]);
    }
    Yacc yacc = {.c = output_start(scratch, grammar, request->diagnostics)};
    Reporter *reporter = &yacc.c.reporter;
    yacc_read_settings(&yacc);
    yacc_name_files(&yacc);
    yacc_number_symbols(&yacc);
    output_read_settings(&yacc.c, "yy");
    yacc.c.prefix = yacc.name_prefix;
    yacc.c.capital_prefix = yacc.type_prefix;
    output_find_value_kinds(&yacc.c);
    survey_code(&yacc);
    heap_check(scratch, reporter->error_count > 0 ? GLR_BAD_GRAMMAR : GLR_OK);

    glr_tables_options options = {.method = yacc.method, .max_states = request->options.max_states};
    Recipe recipe = build_recipe(&options, reporter);
    glr_automaton made = {.heap = scratch, .method = yacc.method, .flags = GLR_NO_LEXER};
    made.analysis = build_analysis(scratch, grammar, &options, reporter);
    made.automaton = pipeline_automaton(scratch, made.analysis, recipe);
    made.conflicts = conflicts_count(made.automaton);
    report_conflicts(&yacc, &made);
    write_automaton(request, &made, GLR_AUTOMATON_REPORT, yacc.files.report);
    write_automaton(request, &made, GLR_AUTOMATON_DOT, yacc.files.graph);
    heap_check(scratch, reporter->error_count > 0 ? GLR_BAD_GRAMMAR : GLR_OK);

    yacc.tables = make_tables(&yacc, &made, recipe);
    CFile header = {.text = {.heap = scratch}, .name = yacc.files.header};
    CFile source = {.text = {.heap = scratch}, .name = yacc.files.source};
    reporter->list = NULL; /* the survey has given the code's warnings */
    yacc.c.file = &source;
    yacc_emit_source(&yacc);
    yacc.c.file = &header;
    if (header.name) {
        yacc_emit_header(&yacc);
    }
    deliver(request, source.name, &source.text);
    deliver(request, header.name, &header.text);
}

glr_status glr_yacc_write(const glr_grammar *grammar, const glr_yacc_options *options,
                          glr_diagnostics *diagnostics) {
    Request request = {grammar, {0}, diagnostics};
    if (!grammar || grammar->is_spoilt ||
        !options_read(&request.options, sizeof request.options, options) ||
        !request.options.write ||
        (request.options.setting_count > 0 && !request.options.settings)) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(heap_allocator(grammar->heap), write_parser, &request);
}
