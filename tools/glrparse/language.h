/* What the GRAMMAR operand becomes: all that the threads share, and never change, as they parse. */
#ifndef GLR_GLRPARSE_LANGUAGE_H
#define GLR_GLRPARSE_LANGUAGE_H

#include "tools/glrparse/settings.h"

typedef struct Signature Signature;

typedef struct Language {
    glr_grammar *grammar;
    glr_tables_options options; /* those that the tables were built with */
    const glr_tables *tables;
    glr_tables *built_tables;
    glr_automaton *automaton; /* only with --top-down */
    Signature *signature;     /* instead of a grammar; each thread needs its own */
} Language;

/* Call language_release whatever the status. */
glr_status language_load(Console *console, const Settings *settings, Language *language);
void language_release(Language *language);

#endif
