/* The values of actions, and who owns them.
 *
 * While there is one stack, each vertex has a slot with its value, and actions run at once. While
 * there are several, the slots wait, nodes are built as for a forest, and the actions run when the
 * surviving nodes have been swept. Values that belong to no slot yet are loose. The parser owns
 * whatever is in a slot or loose, and destroys it if the parse ends early. */
#ifndef GLR_ACTIONS_VALUES_H
#define GLR_ACTIONS_VALUES_H

#include "engine/base/hints.h"
#include "engine/graph/stack.h"

#include <string.h>

/* A slot, or LOOSE_BIT and the index of a loose value. */
typedef uint32_t ValueId;

#define LOOSE_BIT UINT32_C(0x80000000)
#define NO_VALUE UINT32_MAX

typedef Array(glr_action) ActionList;

typedef struct LooseValue {
    SymbolId symbol;
    bool is_owned;
    glr_span span;
} LooseValue;

typedef struct Values {
    Heap *heap;
    const glr_tables *tables;
    glr_actions actions;
    ActionList rule_actions;
    ActionList token_actions;
    ActionList merge_actions;
    bool has_merges; /* some rule ever had one */
    glr_call call;   /* its context, text and result stay the same throughout a parse */
    uint32_t count;  /* of slots; slot 0, the bottom, has no value */
    uint32_t capacity;
    char *bytes;
    glr_span *spans;
    SymbolId *symbols;   /* GLR_NO_SYMBOL for a value that the parser does not own */
    VertexId first_lent; /* the slots from here on have nodes; 0 if no actions are run */
    Offset split_start;  /* of the token at which the stack split */
    bool keeps_nodes;    /* each vertex has a node beside its value, for the chooser to compare */
    Array(LooseValue) loose;
    Array(char) loose_bytes;
} Values;

/* Forgets all actions, and takes these. */
void values_configure(Values *values, glr_actions actions);
void values_start(Values *values, const char *text);
void values_drop_top(Values *values);
/* Destroys every value that the parser owns. */
void values_drop_all(Values *values);
/* Makes room for `count` slots in all. */
void values_reserve(Values *values, size_t count);
/* Gives the vertices from `lowest` on nodes that stand for their values. */
void values_lend(Values *values, Stack *stack, Tapes *tapes, VertexId lowest);

/* Makes room for one more loose value, so that adding it cannot fail. */
void values_reserve_loose(Values *values);
ValueId values_add_loose(Values *values, SymbolId symbol, glr_span span, const void *value);
/* Pushes the same bytes as a loose value has. Who owns them is for the caller to settle. */
void values_push_loose(Values *values, ValueId loose);
void values_destroy(const Values *values, SymbolId symbol, void *value);
/* Destroys a copy of a value that has no slot, unless it is NULL. */
void values_discard(Values *values, SymbolId symbol, const void *value);
/* The span of the top `length` slots, which end at `end`. */
glr_span values_span(const Values *values, uint32_t length, Offset end);
/* Replaces the top slots, which end at `end`, by the value of their rule. Like the others that run
 * an action, it allocates nothing and returns the action's status. After a failure the slots that
 * the action owns are gone, and none is pushed. */
glr_status values_reduce(Values *values, ReductionId id, Offset end);

static inline bool values_are_configured(const Values *values) {
    return values->actions.size != 0;
}

static inline void *values_slot(const Values *values, uint32_t slot) {
    return values->bytes + slot * values->actions.value_size;
}

static inline LooseValue *values_loose(const Values *values, ValueId id) {
    return &values->loose.items[id & ~LOOSE_BIT];
}

static inline void *values_loose_bytes(const Values *values, ValueId id) {
    return values->loose_bytes.items + (id & ~LOOSE_BIT) * values->actions.value_size;
}

/* Copies a value of `size` bytes, or zero bytes for NULL. The usual sizes need no call. */
ALWAYS_INLINE void copy_value(size_t size, void *to, const void *from) {
    static const uint64_t zeros[2] = {0};
    if (size == sizeof(uint64_t)) {
        memcpy(to, from ? from : zeros, sizeof(uint64_t));
    } else if (size == sizeof(uint32_t)) {
        memcpy(to, from ? from : zeros, sizeof(uint32_t));
    } else if (size == sizeof zeros) {
        memcpy(to, from ? from : zeros, sizeof zeros);
    } else if (from) {
        memcpy(to, from, size);
    } else {
        memset(to, 0, size);
    }
}

/* There must be room for the slot, here and below. */
ALWAYS_INLINE void values_push(Values *values, SymbolId symbol, glr_span span, const void *value) {
    size_t slot = values->count++;
    size_t size = values->actions.value_size;
    char *bytes = values->bytes + slot * size;
    values->symbols[slot] = symbol;
    values->spans[slot] = span;
    copy_value(size, bytes, value);
}

/* Runs an action on the slots from `first` on, which may be popped already, and pushes its result.
 * That starts as a copy of `initial`. */
ALWAYS_INLINE glr_status values_call(Values *values, glr_action action, RuleId rule,
                                     SymbolId symbol, glr_span span, size_t first, size_t count,
                                     const void *initial) {
    glr_call *call = &values->call;
    size_t size = values->actions.value_size;
    call->values = values->bytes + first * size;
    call->spans = values->spans + first;
    call->rule = rule;
    call->symbol = symbol;
    call->span = span;
    call->count = count;
    copy_value(size, call->result, initial);
    glr_status status = action(call);
    if (LIKELY(status == GLR_OK)) {
        values_push(values, symbol, call->span, call->result);
    }
    return status;
}

/* Gives the top `count` slots, at least one, to an action, and pushes its result. */
ALWAYS_INLINE glr_status values_apply(Values *values, glr_action action, RuleId rule,
                                      SymbolId symbol, glr_span span, uint32_t count) {
    uint32_t first = values->count -= count;
    return values_call(values, action, rule, symbol, span, first, count,
                       values_slot(values, first));
}

ALWAYS_INLINE glr_status values_shift(Values *values, SymbolId token, glr_span span) {
    glr_action action = values->token_actions.items[token];
    if (action) {
        return values_call(values, action, GLR_NO_RULE, token, span, values->count, 0, NULL);
    }
    values_push(values, token, span, NULL);
    return GLR_OK;
}

/* values_reduce, quick for a rule as written that has an action and whose first symbol is not
 * empty. */
ALWAYS_INLINE glr_status values_reduce_rule(Values *values, ReductionId id, SymbolId left,
                                            uint32_t length, Offset end) {
    glr_action action = id < values->rule_actions.count ? values->rule_actions.items[id] : NULL;
    const glr_span *first = values->spans + values->count - length;
    if (LIKELY(action && length > 0 && first->start < first->end)) {
        return values_apply(values, action, id, left, (glr_span){first->start, end}, length);
    }
    return values_reduce(values, id, end);
}

#endif
