#include "tools/common/grammar.h"

#include "tools/common/input.h"
#include "tools/common/memory.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *read_method(const char *value, void *field) {
    static const char *const names[] = {[GLR_METHOD_LR0] = "lr0",
                                        [GLR_METHOD_SLR] = "slr",
                                        [GLR_METHOD_LALR] = "lalr",
                                        [GLR_METHOD_LR1] = "lr1",
                                        [GLR_METHOD_CANONICAL] = "canonical",
                                        [GLR_METHOD_3NF] = "3nf"};
    for (size_t method = 0; method < sizeof names / sizeof *names; method++) {
        if (strcmp(value, names[method]) == 0) {
            *(glr_method *)field = (glr_method)method;
            return NULL;
        }
    }
    return "lr0, slr, lalr, lr1, canonical or 3nf";
}

/* Decoding nothing finds a misspelt name before any file is read. */
static const char *read_encoding(const char *value, void *field) {
    glr_decode_options options = {.size = sizeof options, .encoding = value};
    glr_decoded *decoded = NULL;
    glr_status status = glr_decode(&(glr_source){"", "", 0}, &options, NULL, &decoded);
    glr_decoded_free(decoded);
    return status == GLR_BAD_ARGUMENT ? "a name that 'iconv --list' shows"
                                      : read_text(value, field);
}

#define FIELD(name) offsetof(GrammarSettings, name)

static const Option options[] = {
    {"start", 0, "SYMBOL", read_text, FIELD(start), "use SYMBOL as the start symbol"},
    {"method", 0, "M", read_method, FIELD(method),
     "build the tables by lr0, slr, lalr, lr1 (the default), canonical or 3nf"},
    {"yacc", 0, NULL, read_flag, FIELD(yacc),
     "settle conflicts as Yacc does: shift, else the earlier rule"},
    {"ordered", 0, NULL, read_flag, FIELD(ordered),
     "settle all ambiguities as ANTLR does: the earlier alternative wins, and loops go on"},
    {"encoding", 0, "NAME", read_encoding, FIELD(encoding),
     "the encoding of the files, if it is not UTF-8"},
    {"max-states", 0, "N", read_count, FIELD(max_states), "allow N states in the tables"},
    {"max-memory", 0, "SIZE", read_size, FIELD(max_memory),
     "allow SIZE bytes of memory, or K, M or G of them; the default is half of the machine's"},
    {0}};

OptionGroup grammar_option_group(GrammarSettings *settings) {
    return (OptionGroup){"Tables, files and limits", options, settings};
}

/* Imports are read as other files are, so they are decoded and never written over. */
glr_status importer_read(void *context, glr_import *request) {
    Importer *importer = context;
    struct stat file;
    input_release(&importer->last);
    if (access(request->path, R_OK) != 0 || stat(request->path, &file) != 0) {
        request->refusal = strerror(errno);
        return GLR_OK;
    }
    if (!S_ISREG(file.st_mode)) {
        request->refusal = "it is not a regular file";
        return GLR_OK;
    }
    const char *path = strcmp(request->path, "-") == 0 ? "./-" : request->path;
    glr_status status =
        input_read(importer->console, path, importer->encoding, INPUT_GRAMMAR, &importer->last);
    request->text = importer->last.source.text;
    request->length = importer->last.source.length;
    return status;
}

glr_status load_grammar(Console *console, const GrammarSettings *settings, const char *path,
                        glr_grammar **grammar) {
    Input input;
    glr_status status = input_read(console, path, settings->encoding, INPUT_GRAMMAR, &input);
    if (status == GLR_OK) {
        Importer importer = {console, settings->encoding, {.size = 0}};
        glr_read_options reading = {sizeof reading, memory_allocator(), settings->format,
                                    importer_read, &importer};
        status = glr_grammar_read_with(&input.source, &reading, console->diagnostics, grammar);
        input_release(&importer.last);
    }
    if (status == GLR_BAD_GRAMMAR) {
        input_explain_rejection(console, &input);
    }
    input_release(&input);
    return status;
}

static glr_status show_states(void *console, size_t states) {
    console_progress(console, "building the tables: %zu states", states);
    return GLR_OK;
}

glr_tables_options tables_options(Console *console, const GrammarSettings *settings) {
    return (glr_tables_options){.size = sizeof(glr_tables_options),
                                .allocator = memory_allocator(),
                                .flags = (settings->yacc ? GLR_YACC : 0) |
                                         (settings->ordered ? GLR_ORDERED : 0),
                                .method = settings->method,
                                .start = settings->start,
                                .max_states = settings->max_states,
                                .progress = show_states,
                                .progress_context = console};
}
