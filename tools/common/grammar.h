/* From a grammar file to tables: the options and the steps that the commands share. */
#ifndef GLR_TOOLS_GRAMMAR_H
#define GLR_TOOLS_GRAMMAR_H

#include "tools/common/input.h"
#include "tools/common/options.h"

#include <glr/generator.h>

typedef struct GrammarSettings {
    const char *start;
    glr_method method;
    bool yacc;
    bool ordered;
    glr_format format;
    const char *encoding;
    size_t max_states;
    size_t max_memory;
} GrammarSettings;

/* The options that fill `settings`, which start zeroed. */
OptionGroup grammar_option_group(GrammarSettings *settings);

/* The context of importer_read. Release `last` after the reading. */
typedef struct Importer {
    Console *console;
    const char *encoding;
    Input last;
} Importer;

glr_status importer_read(void *context, glr_import *request);

/* The caller sets the memory limit first, and frees the grammar. */
glr_status load_grammar(Console *console, const GrammarSettings *settings, const char *path,
                        glr_grammar **grammar);
/* Options for glr_tables_build that follow the settings and show progress on the console. */
glr_tables_options tables_options(Console *console, const GrammarSettings *settings);

#endif
