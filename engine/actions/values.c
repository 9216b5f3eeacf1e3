#include "engine/actions/values.h"

void values_configure(Values *values, glr_actions actions) {
    values->actions.size = 0;
    values->rule_actions.count = values->token_actions.count = values->merge_actions.count = 0;
    values->capacity = 0;
    values->call.result = heap_resize(values->heap, values->call.result, 1, actions.value_size);
    values->actions = actions;
}

void values_start(Values *values, const char *text) {
    array_fill_to(values->heap, &values->rule_actions, values->tables->rules.count);
    array_fill_to(values->heap, &values->merge_actions, values->tables->rules.count);
    array_fill_to(values->heap, &values->token_actions, values->tables->symbols.count);
    values->call.context = values->actions.context;
    values->call.text = text;
    values_reserve(values, 2);
    values_push(values, GLR_NO_SYMBOL, (glr_span){0, 0}, NULL);
    values->first_lent = 1;
}

void values_destroy(const Values *values, SymbolId symbol, void *value) {
    if (values->actions.destroy) {
        values->actions.destroy(values->actions.context, symbol, value);
    }
}

void values_discard(Values *values, SymbolId symbol, const void *value) {
    if (value) {
        copy_value(values->actions.value_size, values->call.result, value);
        values_destroy(values, symbol, values->call.result);
    }
}

void values_drop_top(Values *values) {
    uint32_t slot = --values->count;
    if (values->symbols[slot] != GLR_NO_SYMBOL) {
        values_destroy(values, values->symbols[slot], values_slot(values, slot));
    }
}

void values_drop_all(Values *values) {
    for (uint32_t i = values->loose.count; i > 0; i--) {
        if (values->loose.items[i - 1].is_owned) {
            values_destroy(values, values->loose.items[i - 1].symbol,
                           values_loose_bytes(values, i - 1));
        }
    }
    while (values->count > 1) {
        values_drop_top(values);
    }
    values->loose.count = values->count = values->first_lent = 0;
}

void values_reserve(Values *values, size_t count) {
    if (count > values->capacity) {
        Heap *heap = values->heap;
        uint32_t capacity = values->capacity;
        values->spans =
            (glr_span *)array_grown(heap, values->spans, &capacity, count, sizeof(glr_span));
        values->symbols =
            (SymbolId *)heap_resize(heap, values->symbols, capacity, sizeof(SymbolId));
        values->bytes =
            (char *)heap_resize(heap, values->bytes, capacity, values->actions.value_size);
        values->capacity = capacity;
    }
}

void values_lend(Values *values, Stack *stack, Tapes *tapes, VertexId lowest) {
    for (; values->first_lent > lowest; values->first_lent--) {
        VertexId slot = values->first_lent - 1;
        glr_span span = values->spans[slot];
        Offset start = (Offset)span.start;
        if (span.start == span.end) {
            /* A stored empty node starts where the next one does. */
            start = slot + 1 < values->count
                        ? tapes_node(tapes, stack->vertices.items[slot + 1].node)->start
                        : values->split_start;
        }
        NodeRef node = tape_add(&tapes->draft, node_header(SHAPE_VALUE, values->symbols[slot]),
                                start, (Offset)span.end, 0, VALUE_WORDS);
        tapes_node(tapes, node)->body[0] = slot;
        tapes_node(tapes, node)->body[1] =
            values->keeps_nodes ? node_behind(tapes, stack->vertices.items[slot].node) : NO_NODE;
        stack->vertices.items[slot].node = node;
    }
}

void values_reserve_loose(Values *values) {
    size_t count = (size_t)values->loose.count + 1;
    array_reserve(values->heap, &values->loose, count);
    array_reserve(values->heap, &values->loose_bytes, count * values->actions.value_size + 1);
}

ValueId values_add_loose(Values *values, SymbolId symbol, glr_span span, const void *value) {
    ValueId id = LOOSE_BIT | values->loose.count++;
    *values_loose(values, id) = (LooseValue){symbol, true, span};
    copy_value(values->actions.value_size, values_loose_bytes(values, id), value);
    return id;
}

void values_push_loose(Values *values, ValueId loose) {
    const LooseValue *value = values_loose(values, loose);
    values_push(values, value->symbol, value->span, values_loose_bytes(values, loose));
}

glr_span values_span(const Values *values, uint32_t length, Offset end) {
    for (uint32_t slot = values->count - length; slot < values->count; slot++) {
        if (values->spans[slot].start < values->spans[slot].end) {
            return (glr_span){values->spans[slot].start, end};
        }
    }
    return (glr_span){end, end};
}

static void pass_first_on(Values *values, SymbolId left, uint32_t length, glr_span span) {
    for (; length > 1; length--) {
        values_drop_top(values);
    }
    uint32_t slot = values->count - 1;
    values->spans[slot] = span;
    values->symbols[slot] = values->symbols[slot] == GLR_NO_SYMBOL ? GLR_NO_SYMBOL : left;
}

glr_status values_reduce(Values *values, ReductionId id, Offset end) {
    Reduction reduction = values->tables->reductions.items[id];
    const RuleEntry *rule = &values->tables->rules.items[reduction.rule];
    glr_action action = values->rule_actions.items[reduction.rule];
    glr_span span = values_span(values, reduction.length, end);
    if (reduction.length > 0 && action) {
        return values_apply(values, action, reduction.rule, rule->left, span, reduction.length);
    }
    if (reduction.length > 0) {
        pass_first_on(values, rule->left, reduction.length, span);
    } else if (action) {
        bool borrows = (rule->flags & RULE_MARKER) && rule->host_position < values->count;
        uint32_t lent = borrows ? rule->host_position : 0;
        return values_call(values, action, reduction.rule, rule->left, span, values->count - lent,
                           lent, NULL);
    } else {
        values_push(values, rule->left, span, NULL);
    }
    return GLR_OK;
}
