/* What stands behind glr_tables_build and glr_automaton, for all functions that take a grammar
 * with glr_tables_options. */
#ifndef GLR_TABLES_BUILD_H
#define GLR_TABLES_BUILD_H

#include "generator/automata/pipeline.h"
#include "generator/lexer/lexer.h"

struct glr_automaton {
    Heap *heap; /* owns this struct and all that it points to, but for the grammar */
    const Analysis *analysis;
    const Automaton *automaton;
    ConflictCounts conflicts;
    glr_method method;
    uint64_t flags;
    LexerNotes lexer_notes;
};

/* Copies the caller's options and fills in the allocator. False if they are not valid. */
bool build_read_options(glr_tables_options *options, const glr_tables_options *given,
                        const glr_grammar *grammar);
/* Analyses the grammar from the options' start symbol, with warnings. An error fails the heap. */
Analysis *build_analysis(Heap *heap, const glr_grammar *grammar, const glr_tables_options *options,
                         Reporter *reporter);
/* The same, with all the checks that a grammar must pass to get tables, finished or growing. */
Analysis *build_validate(Heap *heap, const glr_grammar *grammar, const glr_tables_options *options,
                         Reporter *reporter);
Recipe build_recipe(const glr_tables_options *options, Reporter *reporter);

/* Each adds the next entry to finished or growing tables. */
void fill_symbol(glr_tables *tables, const Symbol *symbol, SymbolId partner);
void fill_rule(glr_tables *tables, const Rule *rule, StringId label);

/* Once the tables have all the grammar's rules. */
void fill_fields(glr_tables *tables, const glr_grammar *grammar);

/* The states that get a default reduction. */
typedef enum Defaults {
    DEFAULTS_FOR_ERROR_RULES, /* most, if the grammar has such rules; else there is no table */
    DEFAULTS_IN_MOST,
    DEFAULTS_WHERE_CONSISTENT,
    DEFAULTS_NOWHERE
} Defaults;

/* Once the tables have their states. It also finds their `error_token`. */
void fill_defaults(Heap *heap, glr_tables *tables, const Automaton *automaton, Defaults where);

/* Of an automaton whose conflicts only precedence has settled. `reporter` may be NULL. */
bool expectations_are_met(Heap *heap, const Automaton *automaton, Reporter *reporter,
                          glr_severity severity);
/* Warns where %expect or %expect-rr is not met by the automaton that the recipe made. */
void expectations_check(Heap *heap, const Analysis *analysis, Recipe recipe,
                        const Automaton *automaton);

#endif
