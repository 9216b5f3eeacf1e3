/* What the command line asks of glrparse. */
#ifndef GLR_GLRPARSE_SETTINGS_H
#define GLR_GLRPARSE_SETTINGS_H

#include "tools/common/grammar.h"

#define ALL_TREES SIZE_MAX

typedef struct Settings {
    const char *grammar_path;
    GrammarSettings grammar;
    bool is_signature;
    const char *expect;
    size_t max_types;

    /* The inputs: `text`, or else at least one file, where "-" is standard input. */
    const char *text;
    char *const *paths;
    size_t input_count;

    /* What to print. */
    bool tree;
    size_t trees; /* how many, or 0 */
    bool postfix;
    bool count;
    bool residue;
    bool explain;
    bool summary;
    bool fix;
    const char *readings; /* numbers between commas, or NULL */
    double time_limit;    /* 0 if it was not given */
    bool check;
    bool lex;
    bool stats;
    bool trace;
    const char *forest_path;
    bool full;
    bool with_filename;

    /* How to parse. */
    bool lines;
    bool tokens;
    bool top_down;
    bool unique;
    bool recover;
    bool no_chain_skipping;
    size_t jobs;
    size_t max_backtracking;
} Settings;

/* Exits after --help, --version or bad usage. */
void settings_read(Console *console, int argc, char **argv, Settings *settings);
/* All but the trace. */
glr_parser_options settings_parser_options(const Settings *settings);
bool settings_need_forest(const Settings *settings);

#endif
