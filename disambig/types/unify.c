#include "disambig/types/unify.h"

#include "engine/base/assertion.h"

static Term facts_of(const Unifier *unifier, Instance instance) {
    return terms_get(unifier->terms, instance.term);
}

static Instance argument_of(const Unifier *unifier, Instance instance, uint32_t index) {
    return (Instance){terms_argument(unifier->terms, instance.term, index), instance.frame};
}

static Slot *slot_of(const Unifier *unifier, FrameId frame, uint32_t variable) {
    return &unifier->slots.items[unifier->frames.items[frame].first_slot + variable];
}

/* NULL unless the instance is a variable. */
static Slot *variable_slot(const Unifier *unifier, Instance instance) {
    Term term = facts_of(unifier, instance);
    return term.constructor == VARIABLE_CONSTRUCTOR
               ? slot_of(unifier, instance.frame, term.variable_end - 1)
               : NULL;
}

static Instance follow_bindings(const Unifier *unifier, Instance instance) {
    for (const Slot *slot = variable_slot(unifier, instance); slot && slot->value.term != NO_TERM;
         slot = variable_slot(unifier, instance)) {
        instance = slot->value;
    }
    return instance;
}

static Instance instantiate(Unifier *unifier, TermId term) {
    Heap *heap = unifier->terms->heap;
    array_push(heap, &unifier->frames, (Frame){unifier->slots.count, false});
    array_append(heap, &unifier->slots, NULL, terms_get(unifier->terms, term).variable_end);
    return (Instance){term, unifier->frames.count - 1};
}

static bool is_first_sight(Unifier *unifier, Interner *seen, const void *key, size_t size) {
    bool is_new;
    intern(unifier->terms->heap, seen, key, size, &is_new);
    return is_new;
}

static bool occurs(Unifier *unifier, Instance variable, Instance value) {
    Heap *heap = unifier->terms->heap;
    interner_clear(&unifier->seen_instances);
    unifier->pending.count = 0;
    array_push(heap, &unifier->pending, value);
    while (unifier->pending.count) {
        Instance part = follow_bindings(unifier, array_pop(&unifier->pending));
        Term term = facts_of(unifier, part);
        if (part.term == variable.term && part.frame == variable.frame) {
            return true;
        }
        bool may_reach =
            part.frame == variable.frame || unifier->frames.items[part.frame].has_bindings;
        if (term.variable_end && may_reach &&
            is_first_sight(unifier, &unifier->seen_instances, &part, sizeof part)) {
            for (uint32_t i = 0; i < term.argument_count; i++) {
                array_push(heap, &unifier->pending, argument_of(unifier, part, i));
            }
        }
    }
    return false;
}

static bool bind(Unifier *unifier, Instance variable, Instance value) {
    if (occurs(unifier, variable, value)) {
        return false;
    }
    ASSERT(variable_slot(unifier, variable)->value.term == NO_TERM); /* bindings were followed */
    variable_slot(unifier, variable)->value = value;
    unifier->frames.items[variable.frame].has_bindings = true;
    return true;
}

static bool solve_one(Unifier *unifier, Equation equation) {
    Term left = facts_of(unifier, equation.left);
    Term right = facts_of(unifier, equation.right);
    if (left.variable_end == 0 && right.variable_end == 0) {
        return equation.left.term == equation.right.term;
    }
    if (equation.left.term == equation.right.term && equation.left.frame == equation.right.frame) {
        return true;
    }
    if (left.constructor == VARIABLE_CONSTRUCTOR) {
        return bind(unifier, equation.left, equation.right);
    }
    if (right.constructor == VARIABLE_CONSTRUCTOR) {
        return bind(unifier, equation.right, equation.left);
    }
    if (left.constructor != right.constructor || left.argument_count != right.argument_count) {
        return false;
    }
    if (is_first_sight(unifier, &unifier->seen_equations, &equation, sizeof equation)) {
        for (uint32_t i = 0; i < left.argument_count; i++) {
            array_push(unifier->terms->heap, &unifier->equations,
                       (Equation){argument_of(unifier, equation.left, i),
                                  argument_of(unifier, equation.right, i)});
        }
    }
    return true;
}

static bool solve(Unifier *unifier, Instance left, Instance right) {
    unifier->equations.count = 0;
    array_push(unifier->terms->heap, &unifier->equations, (Equation){left, right});
    while (unifier->equations.count) {
        Equation next = array_pop(&unifier->equations);
        if (!solve_one(unifier, (Equation){follow_bindings(unifier, next.left),
                                           follow_bindings(unifier, next.right)})) {
            return false;
        }
    }
    return true;
}

static TermId rename_variable(Unifier *unifier, Slot *slot) {
    if (slot->renamed == NO_TERM) {
        slot->renamed = terms_variable(unifier->terms, unifier->variable_count++);
    }
    return slot->renamed;
}

/* What the instance is in the result, if that is known without looking at its arguments. */
static TermId known_result(Unifier *unifier, Instance instance) {
    Term term = facts_of(unifier, instance);
    if (term.constructor == VARIABLE_CONSTRUCTOR) {
        return rename_variable(unifier, variable_slot(unifier, instance));
    }
    bool keeps_its_numbers = unifier->variable_count == 0 && term.variables_before == 0 &&
                             !unifier->frames.items[instance.frame].has_bindings;
    if (term.variable_end == 0 || keeps_its_numbers) {
        for (uint32_t variable = 0; variable < term.variable_end; variable++) {
            rename_variable(unifier, slot_of(unifier, instance.frame, variable));
        }
        return instance.term;
    }
    InternId seen = interner_find(&unifier->seen_instances, &instance, sizeof instance);
    return seen == NOT_INTERNED ? NO_TERM : unifier->rebuilt.items[seen];
}

static void start_rebuilding(Unifier *unifier, Instance instance) {
    instance = follow_bindings(unifier, instance);
    TermId known = known_result(unifier, instance);
    if (known == NO_TERM) {
        array_push(unifier->terms->heap, &unifier->rebuilding, (Rebuilding){instance, 0});
    } else {
        array_push(unifier->terms->heap, &unifier->values, known);
    }
}

static void finish_rebuilding(Unifier *unifier, Instance instance) {
    Heap *heap = unifier->terms->heap;
    Term term = facts_of(unifier, instance);
    unifier->values.count -= term.argument_count;
    TermId result = terms_apply(unifier->terms, term.constructor,
                                unifier->values.items + unifier->values.count, term.argument_count);
    intern(heap, &unifier->seen_instances, &instance, sizeof instance, NULL);
    array_push(heap, &unifier->rebuilt, result);
    array_push(heap, &unifier->values, result);
}

/* The instance with its bindings put in, and its variables numbered afresh. */
static TermId rebuild(Unifier *unifier, Instance root) {
    interner_clear(&unifier->seen_instances);
    unifier->rebuilding.count = unifier->rebuilt.count = unifier->values.count = 0;
    unifier->variable_count = 0;
    start_rebuilding(unifier, root);
    while (unifier->rebuilding.count) {
        Rebuilding *top = &array_last(&unifier->rebuilding);
        if (top->next_argument < facts_of(unifier, top->instance).argument_count) {
            start_rebuilding(unifier, argument_of(unifier, top->instance, top->next_argument++));
        } else {
            finish_rebuilding(unifier, array_pop(&unifier->rebuilding).instance);
        }
    }
    return unifier->values.items[0];
}

/* Forgets the last problem, and gives `term` the first frame. */
static Instance start(Unifier *unifier, TermId term) {
    unifier->frames.count = unifier->slots.count = 0;
    interner_clear(&unifier->seen_equations);
    return instantiate(unifier, term);
}

TermId unify_application(Unifier *unifier, TermId declaration, const TermId *operands) {
    Instance scheme = start(unifier, declaration);
    uint32_t operand_count = facts_of(unifier, scheme).argument_count - 1;
    for (uint32_t i = 0; i < operand_count; i++) {
        if (!solve(unifier, argument_of(unifier, scheme, i), instantiate(unifier, operands[i]))) {
            return NO_TERM;
        }
    }
    return rebuild(unifier, argument_of(unifier, scheme, operand_count));
}

TermId unify_types(Unifier *unifier, TermId left, TermId right) {
    Instance first = start(unifier, left);
    return solve(unifier, first, instantiate(unifier, right)) ? rebuild(unifier, first) : NO_TERM;
}
