/* glryacc: takes the place of yacc and bison in a build. */
#include "tools/common/memory.h"
#include "tools/common/output.h"
#include "tools/glryacc/glryacc.h"

#include <string.h>

enum {
    MOST_DEFINITIONS = 64,
    LONGEST_VARIABLE = 64
};

/* The options that stand for a directive. */
typedef enum Directive {
    OUTPUT,
    FILE_PREFIX,
    HEADER,
    VERBOSE,
    GRAPH,
    POSIX,
    NAME_PREFIX,
    DEBUG,
    LOCATIONS,
    NO_LINES,
    TOKEN_TABLE,
    LANGUAGE,
    SKELETON,
    DIRECTIVE_COUNT
} Directive;

static const char *const directive_names[] = {
    "%output", "%file-prefix", "%header",   "%verbose",     "%graph",    "%yacc",    "%name-prefix",
    "%debug",  "%locations",   "%no-lines", "%token-table", "%language", "%skeleton"};

typedef struct Definitions {
    glr_yacc_setting items[MOST_DEFINITIONS + DIRECTIVE_COUNT];
    char names[MOST_DEFINITIONS][LONGEST_VARIABLE];
    size_t count;
} Definitions;

typedef struct Job {
    Console *console;
    const char *directives[DIRECTIVE_COUNT]; /* NULL if absent, and "" if it has no argument */
    Definitions definitions;
    Warnings warnings;
    const char *report;
    const char *report_file;
    const char *features;
    const char *html;
    const char *xml;
    const char *update;
    const char *locale_folder;
    const char *data_folder;
    const char *unused;
    size_t max_states;
} Job;

/* A second mention with no value keeps the first one's. */
static const char *read_directive(const char *value, void *field) {
    const char **stored = field;
    *stored = value ? value : *stored ? *stored : "";
    return NULL;
}

static const char *read_definition(const char *value, void *field) {
    Definitions *definitions = field;
    size_t length = strcspn(value, "=");
    if (length == 0 || length >= LONGEST_VARIABLE || value[0] == '%' ||
        definitions->count == MOST_DEFINITIONS) {
        return "the name of a %define variable, up to 64 times";
    }
    char *name = memcpy(definitions->names[definitions->count], value, length);
    definitions->items[definitions->count++] =
        (glr_yacc_setting){name, value[length] ? value + length + 1 : NULL};
    return NULL;
}

#define FIELD(name) offsetof(Job, name)
#define DIRECTIVE(index) read_directive, FIELD(directives) + (index) * sizeof(const char *)

static const Option file_options[] = {
    {"output", 'o', "FILE", DIRECTIVE(OUTPUT), "write the parser to FILE, not to NAME.tab.c"},
    {"file-prefix", 'b', "PREFIX", DIRECTIVE(FILE_PREFIX), "write it to PREFIX.tab.c"},
    {"header", 'H', "[=FILE]", DIRECTIVE(HEADER), "also write a header"},
    {"defines", 0, "[=FILE]", DIRECTIVE(HEADER), "the same"},
    {"with-header", 'd', NULL, DIRECTIVE(HEADER), "the same, under its usual name"},
    {"verbose", 'v', NULL, DIRECTIVE(VERBOSE), "also write the states to NAME.output"},
    {"report", 'r', "THINGS", read_text, FIELD(report), "the same, unless THINGS is none"},
    {"report-file", 0, "FILE", read_text, FIELD(report_file), "write that report to FILE"},
    {"graph", 'g', "[=FILE]", DIRECTIVE(GRAPH), "also draw the automaton, for Graphviz"},
    {"yacc", 'y', NULL, DIRECTIVE(POSIX), "write y.tab.c, and make tokens macros, as POSIX says"},
    {"fixed-output-files", 0, NULL, DIRECTIVE(POSIX), "the same"},
    {0}};

static const Option parser_options[] = {
    {"define", 'D', "NAME[=VALUE]", read_definition, FIELD(definitions), "as %define NAME VALUE"},
    {"force-define", 'F', "NAME[=VALUE]", read_definition, FIELD(definitions), "the same"},
    {"name-prefix", 'p', "PREFIX", DIRECTIVE(NAME_PREFIX),
     "begin external names with PREFIX, not yy"},
    {"debug", 't', NULL, DIRECTIVE(DEBUG), "add traces, which yydebug turns on"},
    {"locations", 0, NULL, DIRECTIVE(LOCATIONS), "keep locations"},
    {"no-lines", 'l', NULL, DIRECTIVE(NO_LINES), "write no #line"},
    {"token-table", 'k', NULL, DIRECTIVE(TOKEN_TABLE), "write yytname, as is always done"},
    {"language", 'L', "LANGUAGE", DIRECTIVE(LANGUAGE), "it must be C"},
    {"skeleton", 'S', "FILE", DIRECTIVE(SKELETON), "it must be yacc.c or glr.c"},
    {"warnings", 'W', "[=CATEGORIES]", read_warnings, FIELD(warnings),
     "choose the warnings, or make them errors"},
    {"feature", 'f', "[=FEATURES]", read_directive, FIELD(features),
     "with syntax-only, write no file"},
    {"max-states", 0, "N", read_count, FIELD(max_states), "allow N states in the tables"},
    {0}};

static const Option other_options[] = {
    {"html", 0, "[=FILE]", read_directive, FIELD(html), "warn that this report is not made"},
    {"xml", 'x', "[=FILE]", read_directive, FIELD(xml), "the same"},
    {"update", 'u', NULL, read_directive, FIELD(update), "warn that the grammar is not rewritten"},
    {"color", 0, "[=WHEN]", read_directive, FIELD(unused), "no effect"},
    {"style", 0, "FILE", read_directive, FIELD(unused), "no effect"},
    {"file-prefix-map", 'M', "OLD=NEW", read_directive, FIELD(unused), "no effect"},
    {"print-localedir", 0, NULL, read_directive, FIELD(locale_folder),
     "print where Bison's translations would be"},
    {"print-datadir", 0, NULL, read_directive, FIELD(data_folder),
     "print where Bison's skeletons would be"},
    {0}};

static glr_status write_file(void *context, const char *path, const char *bytes, size_t length) {
    Job *job = context;
    warnings_sift(&job->warnings, job->console);
    if (job->warnings.has_fatal || job->update ||
        (job->features && strstr(job->features, "syntax-only"))) {
        return GLR_OK;
    }
    Output output;
    glr_status status = output_open(job->console, path, &output);
    if (status != GLR_OK) {
        return status;
    }
    glr_writer writer = stream_writer(output.stream);
    return output_close(job->console, &output, writer.write(writer.context, bytes, length));
}

static glr_status write_files(Job *job, const glr_grammar *grammar) {
    Definitions *settings = &job->definitions;
    if (job->report) {
        job->directives[VERBOSE] = strcmp(job->report, "none") == 0 ? NULL : "";
    }
    if (job->directives[VERBOSE] && job->report_file) {
        job->directives[VERBOSE] = job->report_file;
    }
    for (Directive directive = 0; directive < DIRECTIVE_COUNT; directive++) {
        if (job->directives[directive]) {
            settings->items[settings->count++] =
                (glr_yacc_setting){directive_names[directive], job->directives[directive]};
        }
    }
    glr_yacc_options options = {sizeof options, settings->items, settings->count, write_file, job,
                                job->max_states};
    return glr_yacc_write(grammar, &options, job->console->diagnostics);
}

static void warn_of_unmade(const Job *job) {
    const char *const unmade[] = {job->html ? "--html: that report is not made" : NULL,
                                  job->xml ? "--xml: that report is not made" : NULL,
                                  job->update ? "--update: the grammar is left as it is" : NULL};
    for (size_t i = 0; i < sizeof unmade / sizeof *unmade; i++) {
        if (unmade[i] && !(job->warnings.silenced & CATEGORY_OTHER)) {
            fprintf(job->console->err, "%s: warning: %s\n", command_name(), unmade[i]);
        }
    }
}

int main(int argc, char **argv) {
    Console console = console_open("glryacc");
    static Job job;
    job.console = &console;
    const OptionGroup groups[] = {{"Files", file_options, &job},
                                  {"The parser", parser_options, &job},
                                  {"For makefiles that call Bison", other_options, &job},
                                  {0}};
    const Usage usage = {"GRAMMAR", "Writes a parser with the interface of Yacc and Bison.",
                         groups};
    Operands operands = read_command_line(&console, &usage, argc, argv);
    if (job.locale_folder || job.data_folder) {
        fprintf(console.out, "/usr/share/%s\n", job.locale_folder ? "locale" : "bison");
        return (int)console_close(&console, EXIT_DONE);
    }
    if (operands.count != 1) {
        usage_error(&console,
                    operands.count == 0 ? "no grammar file is named" : "one grammar at a time");
    }
    warn_of_unmade(&job);
    memory_set_limit(0);
    glr_grammar *grammar = NULL;
    glr_status status = load_grammar(&console, &(GrammarSettings){.format = GLR_FORMAT_BISON},
                                     operands.items[0], &grammar);
    if (status == GLR_OK) {
        status = write_files(&job, grammar);
    }
    warnings_sift(&job.warnings, &console);
    if (status == GLR_OK && job.warnings.has_fatal) {
        status = console_error(&console, "-Werror makes that an error");
    }
    glr_grammar_free(grammar);
    return (int)console_close(&console, console_conclude(&console, status));
}
