#include "disambig/types/solver.h"

static Heap *heap_of(const Solver *solver) {
    return solver->unifier.terms->heap;
}

void solver_create(Solver *solver, Subtypes *subtypes, size_t most_solutions) {
    *solver = (Solver){.unifier.terms = subtypes->terms,
                       .subtypes = subtypes,
                       .most_solutions = most_solutions,
                       .choice.subtypes = subtypes};
}

void solver_start(Solver *solver) {
    unifier_start(&solver->unifier);
    choice_start(&solver->choice);
    solver->pending.count = solver->on_variables.count = solver->unknown_of.count = 0;
}

void solver_require(Solver *solver, Instance lower, Instance upper) {
    array_push(heap_of(solver), &solver->pending, (Inequality){lower, upper});
}

bool solver_unify_erased(Solver *solver) {
    bool agree = true;
    for (uint32_t i = 0; agree && i < solver->pending.count; i++) {
        Inequality next = solver->pending.items[i];
        next.lower.term = subtypes_erase(solver->subtypes, next.lower.term);
        next.upper.term = subtypes_erase(solver->subtypes, next.upper.term);
        agree = unifier_unify(&solver->unifier, next.upper, next.lower);
    }
    return agree;
}

/* This has the occurs check, without which `List[a] <= a` would be expanded for ever. */
static bool shapes_agree(Solver *solver) {
    Unifier *unifier = &solver->unifier;
    solver->saved_slots.count = 0;
    array_append(heap_of(solver), &solver->saved_slots, unifier->slots.items, unifier->slots.count);
    bool agree = solver_unify_erased(solver);
    for (SlotId slot = 0; slot < unifier->slots.count; slot++) {
        unifier->slots.items[slot] = solver->saved_slots.items[slot];
    }
    return agree;
}

static bool is_first_sight(Solver *solver, const void *key, size_t size) {
    bool is_new;
    intern(heap_of(solver), &solver->seen, key, size, &is_new);
    return is_new;
}

/* The rest take instances whose bindings have been followed. */

static bool is_variable(const Solver *solver, Instance instance) {
    return instance_slot(&solver->unifier, instance) != NO_SLOT;
}

/* 0, or 1 more than the unknown that stands for its constructor. */
static uint32_t unknown_at(const Solver *solver, Instance instance) {
    return instance.frame < solver->unknown_of.count && !is_variable(solver, instance)
               ? solver->unknown_of.items[instance.frame]
               : 0;
}

static bool is_known(const Solver *solver, Instance instance) {
    return instance_term(&solver->unifier, instance).variable_end == 0 &&
           !unknown_at(solver, instance);
}

static bool are_same(const Solver *solver, Instance one, Instance other) {
    return one.term == other.term &&
           (one.frame == other.frame || (is_known(solver, one) && is_known(solver, other)));
}

static bool order_constructors(Solver *solver, Inequality pair) {
    uint32_t low = unknown_at(solver, pair.lower);
    uint32_t high = unknown_at(solver, pair.upper);
    ConstructorId lower = instance_term(&solver->unifier, pair.lower).constructor;
    ConstructorId upper = instance_term(&solver->unifier, pair.upper).constructor;
    if (low && high) {
        array_push(heap_of(solver), &solver->choice.arcs, (Arc){low - 1, high - 1});
    } else if (low) {
        choice_bound(&solver->choice, low - 1, upper, DOWNWARD);
    } else if (high) {
        choice_bound(&solver->choice, high - 1, lower, UPWARD);
    }
    return low || high || subtypes_constructor_is_below(solver->subtypes, lower, upper);
}

/* Takes the inequalities apart, until each has a variable on one side. */
static bool decompose(Solver *solver) {
    Unifier *unifier = &solver->unifier;
    interner_clear(&solver->seen);
    while (solver->pending.count) {
        Inequality pair = array_pop(&solver->pending);
        pair =
            (Inequality){unifier_follow(unifier, pair.lower), unifier_follow(unifier, pair.upper)};
        if (are_same(solver, pair.lower, pair.upper) ||
            !is_first_sight(solver, &pair, sizeof pair)) {
            continue;
        }
        if (is_variable(solver, pair.lower) || is_variable(solver, pair.upper)) {
            array_push(heap_of(solver), &solver->on_variables, pair);
            continue;
        }
        if (!order_constructors(solver, pair)) {
            return false;
        }
        Term term = instance_term(unifier, pair.lower);
        for (uint32_t i = 0; i < term.argument_count; i++) {
            Instance sides[] = {instance_argument(unifier, pair.lower, i),
                                instance_argument(unifier, pair.upper, i)};
            bool flips = is_contravariant(term.constructor, i);
            solver_require(solver, sides[flips], sides[!flips]);
        }
    }
    return true;
}

static void start_marking(Solver *solver) {
    interner_clear(&solver->seen);
    solver->bounds.count = 0;
    array_fill_to(heap_of(solver), &solver->bounds, solver->unifier.slots.count);
}

/* Gives polarities to the variables within an instance, and to its unknowns if asked. */
static void mark(Solver *solver, Occurrence whole, bool marks_unknowns) {
    Unifier *unifier = &solver->unifier;
    solver->occurrences.count = 0;
    array_push(heap_of(solver), &solver->occurrences, whole);
    while (solver->occurrences.count) {
        Occurrence next = array_pop(&solver->occurrences);
        Instance part = next.instance = unifier_follow(unifier, next.instance);
        if (is_known(solver, part) || !is_first_sight(solver, &next, sizeof next)) {
            continue;
        }
        if (is_variable(solver, part)) {
            solver->bounds.items[instance_slot(unifier, part)].polarities |= next.polarity;
        } else if (marks_unknowns && unknown_at(solver, part)) {
            solver->choice.unknowns.items[unknown_at(solver, part) - 1].polarities |= next.polarity;
        }
        Term term = instance_term(unifier, part);
        for (uint32_t i = 0; i < term.argument_count; i++) {
            bool is_positive = (next.polarity == POSITIVE) != is_contravariant(term.constructor, i);
            array_push(heap_of(solver), &solver->occurrences,
                       (Occurrence){instance_argument(unifier, part, i),
                                    is_positive ? POSITIVE : NEGATIVE});
        }
    }
}

/* `bound` lies that way from `side`. */
static void note_bound(Solver *solver, Instance side, Instance bound, Direction direction) {
    if (!is_variable(solver, side)) {
        mark(solver, (Occurrence){side, direction == UPWARD ? POSITIVE : NEGATIVE}, false);
        return;
    }
    Bounds *bounds = &solver->bounds.items[instance_slot(&solver->unifier, side)];
    if (bounds->first[direction].term == NO_TERM) {
        bounds->first[direction] = bound;
    }
    bounds->has_several[direction] |= !are_same(solver, bounds->first[direction], bound);
}

static bool is_unbound(const Solver *solver, Instance instance) {
    return is_variable(solver, instance) &&
           solver->unifier.slots.items[instance_slot(&solver->unifier, instance)].value.term ==
               NO_TERM;
}

/* Binds a variable to its only bound that way, unless something would rather have it elsewhere. */
static bool move_to_bound(Solver *solver, Instance side, Direction direction) {
    if (!is_unbound(solver, side)) {
        return false;
    }
    const Bounds *bounds = &solver->bounds.items[instance_slot(&solver->unifier, side)];
    Instance bound = unifier_follow(&solver->unifier, bounds->first[direction]);
    if (bounds->has_several[direction] || are_same(solver, bound, side) ||
        (bounds->polarities & (direction == UPWARD ? POSITIVE : NEGATIVE))) {
        return false;
    }
    unifier_bind(&solver->unifier, side, bound);
    return true;
}

/* Returns whether it bound any. */
static bool bind_settled_variables(Solver *solver, Occurrence goal) {
    const Inequality *pairs = solver->on_variables.items;
    start_marking(solver);
    mark(solver, goal, false);
    for (uint32_t i = 0; i < solver->on_variables.count; i++) {
        note_bound(solver, pairs[i].lower, pairs[i].upper, UPWARD);
        note_bound(solver, pairs[i].upper, pairs[i].lower, DOWNWARD);
    }
    bool has_bound = false;
    for (uint32_t i = 0; i < solver->on_variables.count; i++) {
        has_bound |= move_to_bound(solver, pairs[i].upper, DOWNWARD) ||
                     move_to_bound(solver, pairs[i].lower, UPWARD);
    }
    return has_bound;
}

/* Gives a variable the shape of its bound, with new variables for arguments. */
static bool expand(Solver *solver, Instance side, Instance bound) {
    if (!is_unbound(solver, side) || is_variable(solver, bound)) {
        return false;
    }
    Term term = instance_term(&solver->unifier, bound);
    Instance shape =
        unifier_construct(&solver->unifier, term.constructor, NULL, term.argument_count);
    unifier_bind(&solver->unifier, side, shape);
    if (subtypes_has_relatives(solver->subtypes, term.constructor)) {
        array_fill_to(heap_of(solver), &solver->unknown_of, shape.frame + 1);
        solver->unknown_of.items[shape.frame] =
            1 + choice_add_unknown(&solver->choice, term.constructor);
    }
    return true;
}

static void expand_or_equate(Solver *solver) {
    const Inequality *pairs = solver->on_variables.items;
    bool has_expanded = false;
    for (uint32_t i = 0; i < solver->on_variables.count; i++) {
        has_expanded |= expand(solver, pairs[i].lower, pairs[i].upper) ||
                        expand(solver, pairs[i].upper, pairs[i].lower);
    }
    for (uint32_t i = 0; !has_expanded && i < solver->on_variables.count; i++) {
        unifier_unify(&solver->unifier, pairs[i].upper, pairs[i].lower);
    }
}

/* Leaves only the unknown constructors to be chosen. */
static bool simplify(Solver *solver, Occurrence goal) {
    if (!subtypes_are_used(solver->subtypes)) {
        return solver_unify_erased(solver);
    }
    bool holds = shapes_agree(solver) && decompose(solver);
    while (holds && solver->on_variables.count) {
        if (!bind_settled_variables(solver, goal)) {
            expand_or_equate(solver);
        }
        array_append(heap_of(solver), &solver->pending, solver->on_variables.items,
                     solver->on_variables.count);
        solver->on_variables.count = 0;
        holds = decompose(solver);
    }
    return holds;
}

void solver_solve(Solver *solver, Instance goal, Polarity polarity, TermList *solutions) {
    if (!simplify(solver, (Occurrence){goal, polarity})) {
        return;
    }
    if (solver->choice.unknowns.count) {
        start_marking(solver);
        mark(solver, (Occurrence){goal, polarity}, true);
    }
    for (size_t count = 0; choice_next(&solver->choice); count++) {
        heap_check(heap_of(solver), count < solver->most_solutions ? GLR_OK : GLR_LIMIT);
        for (FrameId frame = 0; frame < solver->unknown_of.count; frame++) {
            uint32_t unknown = solver->unknown_of.items[frame];
            if (unknown) {
                unifier_replace_constructor(&solver->unifier, frame,
                                            choice_value(&solver->choice, unknown - 1));
            }
        }
        TermId solution = unifier_rebuild(&solver->unifier, goal);
        array_push(heap_of(solver), solutions, solution);
    }
}

bool solver_has_solution(Solver *solver) {
    Occurrence nothing = {unifier_instantiate(&solver->unifier, EMPTY_TERM), POSITIVE};
    return simplify(solver, nothing) && choice_next(&solver->choice);
}
