/* What yyparse does at a conflict under %glr-parser. It lends its stack to a parser of the engine,
 * and feeds that until one stack is left. It gets back a plan: the actions to run, in order.
 *
 * The engine's values are only ids, so the grammar's code never runs inside the engine. An id
 * below `height` is that slot of yyparse's stack. The others follow in `values`. */
#ifndef GLR_YACC_SPLIT_H
#define GLR_YACC_SPLIT_H

#include "engine/parser/parser.h"

typedef uint32_t SplitValueId;

#define NO_SPLIT_VALUE UINT32_MAX

typedef struct SplitValue {
    SymbolId symbol;
    RuleId rule;    /* that made it, or its last reading; GLR_NO_RULE for a token */
    Range operands; /* in the split's */
    SplitValueId
        lookahead;  /* the token after it, or NO_SPLIT_VALUE if Yacc would not have read that */
    bool is_merged; /* then the operands are two readings */
} SplitValue;

/* Puts a value's operands on the stack from `slot` on, and the value in their place. An action in
 * mid-rule leaves them, and its value goes after them. */
typedef struct SplitStep {
    SplitValueId value;
    uint32_t slot;
    /* An empty rule's location comes from the slot beneath. Among merged readings that may hold
     * something else, and then this is the token or slot before it. */
    SplitValueId before;
} SplitStep;

typedef enum SplitOutcome {
    SPLIT_OPEN,    /* the token was shifted, and there are still several stacks */
    SPLIT_ASKS,    /* split_answer must follow, and then the same token again */
    SPLIT_SHIFTED, /* this and the next two have a plan */
    SPLIT_ACCEPTED,
    SPLIT_REFUSED,   /* one of the stacks before the token was kept */
    SPLIT_AMBIGUOUS, /* `explanation` says how, unless the readings are endless */
    SPLIT_NO_MEMORY
} SplitOutcome;

typedef struct Split {
    glr_parser *parser;
    const uint32_t *mergers; /* by rule: which %merge it has, or 0 */
    const char *(*name_of)(SymbolId symbol);
    bool has_predicates;
    bool *needs_no_lookahead; /* by rule: some state reduces it at once */
    uint32_t height;
    uint32_t lowest; /* the first slot that the plan changes */
    Array(SplitValue) values;
    Array(SplitValueId) operands;
    Array(SplitStep) plan;
    Array(SplitValueId) question; /* a predicate's rule, and the values that it may read */
    Interner answered;
    Array(bool) answers;
    Text explanation;
    glr_span ambiguous; /* the ids of that phrase's slots and tokens */
} Split;

/* NULL if there is no memory. */
Split *split_new(const glr_tables *tables, const uint32_t *mergers,
                 const char *(*name_of)(SymbolId symbol));
void split_free(Split *split);

/* The states below `unchanged` are as the last split left them.
 * These two return false if there is no memory. */
bool split_begin(Split *split, const StateId *states, uint32_t height, uint32_t unchanged);
bool split_answer(Split *split, bool holds);
/* The token's value has the id `height + values.count`, as that is before the call. */
SplitOutcome split_feed(Split *split, SymbolId token);

/* The stack after the plan. */
static inline uint32_t split_final_height(const Split *split) {
    return split->parser->values.count;
}

static inline StateId split_final_state(const Split *split, uint32_t slot) {
    return split->parser->stack.vertices.items[slot].state;
}

static inline const SplitValue *split_value(const Split *split, SplitValueId id) {
    return &split->values.items[id - split->height];
}

/* Describes two readings that no %merge joins. */
void split_explain(Split *split, SplitValueId first, SplitValueId second);

#endif
