/* glrgen: builds a grammar's tables, and says what there is to know about them. */
#include "tools/common/input.h"
#include "tools/common/memory.h"
#include "tools/glrgen/glrgen.h"

#define FIELD(name) offsetof(Settings, name)

static const Option options[] = {
    {"stats", 0, NULL, read_flag, FIELD(stats),
     "count the rules, states and conflicts; this is the default"},
    {"report", 0, NULL, read_flag, FIELD(report),
     "print each state's items, lookaheads and actions"},
    {"output", 'o', "FILE.c", read_text, FIELD(output),
     "write the tables and actions as FILE.c and FILE.h"},
    {"main", 0, NULL, read_flag, FIELD(with_main), "with -o, add a main that parses a file"},
    {"standalone", 0, NULL, read_flag, FIELD(standalone),
     "with -o, put the engine in those files, so that they need no libglr"},
    {"free-positions", 0, NULL, read_flag, FIELD(free_positions),
     "show where in each rule an action may stand"},
    {"automaton", 0, "FILE.dot", read_text, FIELD(automaton),
     "draw the automaton for Graphviz; - is standard output"},
    {"classify", 0, NULL, read_flag, FIELD(classify),
     "name the grammar's smallest class up to LR(3), and say if it is LL(1)"},
    {"ambiguities", 0, NULL, read_flag, FIELD(ambiguities),
     "give each conflict a verdict, with examples and fixes; exit 1 if one is ambiguous"},
    {"full", 0, NULL, read_flag, FIELD(all_causes), "with --ambiguities, explain every cause"},
    {"time-limit", 0, "SECONDS", read_seconds, FIELD(time_limit),
     "when --ambiguities and --classify stop searching; the default is 5"},
    {"normal-form", 0, "1|2|3", read_normal_form, FIELD(normal_form),
     "print the grammar in that normal form"},
    {"sentential-forms", 0, NULL, read_flag, FIELD(sentential_forms),
     "keep the nonterminals in a normal form, as tokens"},
    {0}};

typedef struct Mode {
    bool is_wanted;
    glr_status (*run)(Job *job);
} Mode;

static glr_status run_modes(Job *job) {
    const Settings *settings = &job->settings;
    const Mode modes[] = {
        {settings->stats, print_stats},
        {settings->report, print_report},
        {settings->free_positions, print_free_positions},
        {settings->automaton != NULL, draw_automaton},
        {settings->normal_form != 0, print_normal_form},
        {settings->classify, print_class},
        {settings->ambiguities, print_ambiguities},
        {settings->output != NULL || settings->with_main || settings->standalone, write_c_files},
    };
    glr_status status = GLR_OK;
    bool has_run = false;
    for (size_t i = 0; status == GLR_OK && i < sizeof modes / sizeof *modes; i++) {
        if (modes[i].is_wanted) {
            has_run = true;
            status = modes[i].run(job);
        }
    }
    return has_run ? status : print_stats(job);
}

static void read_arguments(Job *job, int argc, char **argv) {
    const OptionGroup groups[] = {
        {"What to do", options, &job->settings}, grammar_option_group(&job->grammar_settings), {0}};
    const Usage usage = {"GRAMMAR", "Builds the LR tables of a grammar, and reports on them.",
                         groups};
    Operands operands = read_command_line(job->console, &usage, argc, argv);
    if (operands.count == 0) {
        usage_error(job->console, "no grammar file is named");
    }
    if (operands.count > 1) {
        usage_error(job->console, "one grammar at a time, but '%s' follows '%s'", operands.items[1],
                    operands.items[0]);
    }
    job->path = operands.items[0];
    Settings *settings = &job->settings;
    if (has_extension(job->path, ".sig") &&
        (!settings->ambiguities || settings->stats || settings->report ||
         settings->free_positions || settings->automaton || settings->normal_form ||
         settings->classify || settings->output || settings->with_main || settings->standalone ||
         job->grammar_settings.start || job->grammar_settings.yacc ||
         job->grammar_settings.ordered)) {
        usage_error(job->console,
                    "'%s' is a signature, which only glrparse reads, or --ambiguities by itself",
                    job->path);
    }
}

int main(int argc, char **argv) {
    Console console = console_open("glrgen");
    Job job = {.console = &console};
    read_arguments(&job, argc, argv);
    memory_set_limit(job.grammar_settings.max_memory);
    job.options = tables_options(&console, &job.grammar_settings);
    bool is_signature = has_extension(job.path, ".sig");
    glr_status status = is_signature
                            ? search_signature(&job)
                            : load_grammar(&console, &job.grammar_settings, job.path, &job.grammar);
    if (status == GLR_OK && !is_signature) {
        status = run_modes(&job);
    }
    glr_automaton_free(job.automaton);
    glr_grammar_free(job.grammar);
    return (int)console_close(&console, console_conclude(&console, status));
}
