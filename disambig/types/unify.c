#include "disambig/types/unify.h"

#include "engine/base/assertion.h"

static Slot *slot_of(const Unifier *unifier, FrameId frame, uint32_t variable) {
    return &unifier->slots.items[unifier->frames.items[frame].first_slot + variable];
}

/* NULL unless the instance is a variable. */
static Slot *variable_slot(const Unifier *unifier, Instance instance) {
    SlotId slot = instance_slot(unifier, instance);
    return slot == NO_SLOT ? NULL : &unifier->slots.items[slot];
}

Instance unifier_follow(const Unifier *unifier, Instance instance) {
    for (const Slot *slot = variable_slot(unifier, instance); slot && slot->value.term != NO_TERM;
         slot = variable_slot(unifier, instance)) {
        instance = slot->value;
    }
    TermId root = unifier->frames.items[instance.frame].root;
    if (root != NO_TERM && !variable_slot(unifier, instance)) {
        instance.term = root;
    }
    return instance;
}

void unifier_start(Unifier *unifier) {
    unifier->frames.count = unifier->slots.count = 0;
}

Instance unifier_instantiate(Unifier *unifier, TermId term) {
    Heap *heap = unifier->terms->heap;
    array_push(heap, &unifier->frames, (Frame){unifier->slots.count, false, NO_TERM});
    array_append(heap, &unifier->slots, NULL, terms_get(unifier->terms, term).variable_end);
    return (Instance){term, unifier->frames.count - 1};
}

Instance unifier_new_variable(Unifier *unifier) {
    return unifier_instantiate(unifier, terms_variable(unifier->terms, 0));
}

static TermId over_variables(Unifier *unifier, ConstructorId constructor, uint32_t count) {
    while (unifier->variables.count < count) {
        TermId variable = terms_variable(unifier->terms, unifier->variables.count);
        array_push(unifier->terms->heap, &unifier->variables, variable);
    }
    return terms_apply(unifier->terms, constructor, unifier->variables.items, count);
}

Instance unifier_construct(Unifier *unifier, ConstructorId constructor, const Instance *arguments,
                           uint32_t count) {
    Instance whole = unifier_instantiate(unifier, over_variables(unifier, constructor, count));
    unifier->frames.items[whole.frame].root = whole.term;
    for (uint32_t i = 0; arguments && i < count; i++) {
        unifier_bind(unifier, instance_argument(unifier, whole, i), arguments[i]);
    }
    return whole;
}

void unifier_replace_constructor(Unifier *unifier, FrameId frame, ConstructorId constructor) {
    TermId *root = &unifier->frames.items[frame].root;
    *root = over_variables(unifier, constructor, terms_get(unifier->terms, *root).argument_count);
}

void unifier_bind(Unifier *unifier, Instance variable, Instance value) {
    ASSERT(variable_slot(unifier, variable)->value.term == NO_TERM);
    variable_slot(unifier, variable)->value = value;
    unifier->frames.items[variable.frame].has_bindings = true;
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
        Instance part = unifier_follow(unifier, array_pop(&unifier->pending));
        Term term = instance_term(unifier, part);
        if (part.term == variable.term && part.frame == variable.frame) {
            return true;
        }
        bool may_reach =
            part.frame == variable.frame || unifier->frames.items[part.frame].has_bindings;
        if (term.variable_end && may_reach &&
            is_first_sight(unifier, &unifier->seen_instances, &part, sizeof part)) {
            for (uint32_t i = 0; i < term.argument_count; i++) {
                array_push(heap, &unifier->pending, instance_argument(unifier, part, i));
            }
        }
    }
    return false;
}

static bool bind(Unifier *unifier, Instance variable, Instance value) {
    if (occurs(unifier, variable, value)) {
        return false;
    }
    unifier_bind(unifier, variable, value);
    return true;
}

static bool solve_one(Unifier *unifier, Equation equation) {
    Term left = instance_term(unifier, equation.left);
    Term right = instance_term(unifier, equation.right);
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
                       (Equation){instance_argument(unifier, equation.left, i),
                                  instance_argument(unifier, equation.right, i)});
        }
    }
    return true;
}

bool unifier_unify(Unifier *unifier, Instance left, Instance right) {
    interner_clear(&unifier->seen_equations);
    unifier->equations.count = 0;
    array_push(unifier->terms->heap, &unifier->equations, (Equation){left, right});
    while (unifier->equations.count) {
        Equation next = array_pop(&unifier->equations);
        if (!solve_one(unifier, (Equation){unifier_follow(unifier, next.left),
                                           unifier_follow(unifier, next.right)})) {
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
    Term term = instance_term(unifier, instance);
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
    instance = unifier_follow(unifier, instance);
    TermId known = known_result(unifier, instance);
    if (known == NO_TERM) {
        array_push(unifier->terms->heap, &unifier->rebuilding, (Rebuilding){instance, 0});
    } else {
        array_push(unifier->terms->heap, &unifier->values, known);
    }
}

static void finish_rebuilding(Unifier *unifier, Instance instance) {
    Heap *heap = unifier->terms->heap;
    Term term = instance_term(unifier, instance);
    unifier->values.count -= term.argument_count;
    TermId result = terms_apply(unifier->terms, term.constructor,
                                unifier->values.items + unifier->values.count, term.argument_count);
    intern(heap, &unifier->seen_instances, &instance, sizeof instance, NULL);
    array_push(heap, &unifier->rebuilt, result);
    array_push(heap, &unifier->values, result);
}

TermId unifier_rebuild(Unifier *unifier, Instance root) {
    for (SlotId slot = 0; slot < unifier->slots.count; slot++) {
        unifier->slots.items[slot].renamed = NO_TERM;
    }
    interner_clear(&unifier->seen_instances);
    unifier->rebuilding.count = unifier->rebuilt.count = unifier->values.count = 0;
    unifier->variable_count = 0;
    start_rebuilding(unifier, root);
    while (unifier->rebuilding.count) {
        Rebuilding *top = &array_last(&unifier->rebuilding);
        if (top->next_argument < instance_term(unifier, top->instance).argument_count) {
            start_rebuilding(unifier,
                             instance_argument(unifier, top->instance, top->next_argument++));
        } else {
            finish_rebuilding(unifier, array_pop(&unifier->rebuilding).instance);
        }
    }
    return unifier->values.items[0];
}
