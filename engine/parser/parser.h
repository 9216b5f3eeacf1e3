/* A parser: the parts that work on one input, and the state that they share.
 *
 * Tokens go to the LR loop for as long as there is one stack top and one thing to do. Any other
 * token goes through the stack graph's frontier, and when that leaves one top, the loop resumes. */
#ifndef GLR_PARSER_PARSER_H
#define GLR_PARSER_PARSER_H

#include "engine/actions/deferred.h"
#include "engine/choice/chooser.h"
#include "engine/forest/filters.h"
#include "engine/forest/sweep.h"
#include "engine/graph/frontier.h"
#include "engine/lexer/token_source.h"
#include "engine/parser/decision_tree.h"

typedef struct Overwritten {
    VertexId id;
    Vertex vertex;
} Overwritten;

/* How to take back the LR loop's reductions since the last shift. Any method but canonical LR may
 * reduce on a token that it then refuses, and what was expected must be asked before that. */
typedef struct Rewind {
    Array(Overwritten) log;
    VertexId top; /* NO_VERTEX if there is nothing to take back */
    StateId top_state;
    Array(Vertex) reduced; /* the stack from `lowest` on, as it was before the last rewind */
    VertexId lowest;
} Rewind;

typedef struct Counters {
    uint64_t tokens;
    uint64_t tokens_in_graph;
    uint64_t splits_settled_ahead;
    uint64_t probe_steps;
    Cause split; /* the last that a single stack met */
} Counters;

typedef struct NamedCount {
    const char *name;
    uint64_t value;
} NamedCount;

/* A token of the real parse that reading the text again would not give: one that depended on the
 * parser, or a repair. */
typedef struct Detour {
    Checkpoint before;
    Checkpoint after;
    Offset start;
    Offset end;
    bool is_shifted;
} Detour;

enum {
    MOST_PROBED_TOKENS = 24
};

/* In `s : run "a" "b" ; run : "a" run | %empty`, each "a" may end the run, and to see that it does
 * not, the probe must reduce all the way down. So it remembers a place on the way, and the tokens
 * that failed from there, much as Leo does for Earley's algorithm. */
typedef struct Failure {
    VertexId base;
    Level level;
    Row row;
    Tag tag;
    uint32_t token_count;
    TokenKind tokens[MOST_PROBED_TOKENS];
} Failure;

typedef Array(Failure) FailureList;

typedef struct Exits Exits;

struct glr_parser {
    Heap *heap;
    const glr_tables *tables;
    glr_parser_options options;
    glr_scanner scanner;

    /* What follows from the tables, and is made again when they grow. */
    Heap *derived;
    uint64_t generation;
    TokenSource tokens;
    Steps steps;
    DecisionTree decisions; /* by row of those */
    Chooser *chooser;       /* NULL without %longest and %ordered */
    const Exits *exits;     /* NULL until an error needs them */
    bool steps_are_stale;
    bool was_typed; /* the last parse */

    /* Working memory that is kept between parses. */
    Stack stack;
    Tagger tagger;
    Frontier frontier;
    Tapes tapes;
    Filters filters;
    Sweeper sweeper;
    Values values;
    Replay replay;
    Rewind rewind;
    Array(NodeRef) roots;
    Array(Detour) detours;
    FailureList failures;
    Array(SymbolId) expected;
    Array(StateId) traced_states;
    Array(SymbolId) traced_symbols;
    VertexId traced_floor; /* those two lists still hold the vertices below it */
    Array(VertexId) traced_path;
    glr_span traced_span;

    /* One parse. */
    bool is_active;
    bool is_busy; /* so a call can only be from a callback */
    glr_goal goal;
    glr_source source;
    Reporter reporter;     /* its heap lasts for this parse */
    bool builds_nodes;     /* at least while the stack is split */
    bool takes_steps;      /* see lr_step.h: there are no nodes, tags or traces */
    bool has_error_rules;  /* and they are in use */
    bool has_raised_error; /* an action has, so no token is taken until they deal with it */
    glr_recovery recovery;
    uint32_t step_height; /* a lower stack has room for a step */
    Row unfinished_row;
    Offset end;                 /* of the last token that was shifted */
    VertexId highest_ambiguous; /* the first run's highest vertex with an ambiguous node, or 0 */
    ValueId pushed;             /* the value of the token in hand, if the caller gave one */
    uint32_t filtered_words;    /* of the draft, which the declared filters have seen */
    NodeRef root;               /* NO_NODE until the input is accepted */
    Counters counters;
    Profile profile;                /* has no heap without GLR_PROFILE */
    Array(NamedCount) named_counts; /* of that, once the input is accepted */
};

/* Abandons any parse, and begins one. `source` may be NULL. */
void parser_begin(glr_parser *parser, glr_goal goal, const glr_source *source,
                  glr_diagnostics *diagnostics);
/* Ends an accepted parse, and hands over whichever result was the goal and is asked for. */
void parser_deliver(glr_parser *parser, glr_forest **forest, void *value);
/* Updates `highest_ambiguous` after the vertices from `first` on have got other nodes. */
void parser_find_ambiguous(glr_parser *parser, VertexId first);
/* Ends the parse unless `status` is GLR_OK, and returns that. */
glr_status parser_settle(glr_parser *parser, glr_status status);
/* Runs part of a parse. If that fails, the parse is over. */
glr_status parser_run(glr_parser *parser, void (*task)(void *context), void *context);

#endif
