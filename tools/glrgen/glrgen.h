/* One run of glrgen. Each thing that it can be asked for is a mode: a function from the job to a
 * status. main.c lists the modes and their options. */
#ifndef GLR_TOOLS_GLRGEN_H
#define GLR_TOOLS_GLRGEN_H

#include "tools/common/grammar.h"

typedef struct Settings {
    bool stats;
    bool report;
    bool free_positions;
    const char *output;
    bool with_main;
    bool standalone;
    const char *automaton;
    glr_normal_form normal_form; /* 0 if none is asked for */
    bool sentential_forms;
    bool classify;
    bool ambiguities;
    bool all_causes;
    double time_limit; /* 0 for the default */
} Settings;

typedef struct Job {
    Console *console;
    Settings settings;
    GrammarSettings grammar_settings;
    const char *path;
    glr_grammar *grammar;
    glr_tables_options options; /* as the command line has them */
    glr_automaton *automaton;   /* NULL until a mode has asked for it */
} Job;

/* Builds the job's automaton, unless an earlier mode has. */
glr_status need_automaton(Job *job);
/* Prints the pending messages and clears the progress line, so that results can follow. */
void begin_results(Job *job);

glr_status print_stats(Job *job);
glr_status print_report(Job *job);
glr_status print_free_positions(Job *job);
glr_status write_c_files(Job *job);
glr_status draw_automaton(Job *job);
OptionReader read_normal_form;
glr_status print_normal_form(Job *job);
glr_status print_class(Job *job);
glr_status print_ambiguities(Job *job);

/* --ambiguities, where the job has a signature and no grammar. */
glr_status search_signature(Job *job);

#endif
