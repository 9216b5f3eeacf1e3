#include "disambig/fixes/fixes.h"

#include "disambig/fixes/losses.h"
#include "disambig/fixes/remedies.h"
#include "disambig/fixes/survival.h"

enum {
    MOST_CYCLE_ROUNDS = 6
};

/* The input, parsed again with a proposal. */
typedef struct Trial {
    Heap *heap;
    const char *declarations;
    const glr_forest *forest; /* NULL if there was none */
    AmbiguitySites sites;
} Trial;

/* With other repairs it would be another input. */
static bool have_same_repairs(const glr_forest *a, const glr_forest *b) {
    for (size_t i = 0;; i++) {
        const glr_repair *left = glr_forest_repair(a, i);
        const glr_repair *right = glr_forest_repair(b, i);
        if (!left || !right) {
            return left == right;
        }
        if (left->symbol != right->symbol || !spans_are_equal(left->span, right->span)) {
            return false;
        }
    }
}

/* NULL if the declarations or the input are refused. */
static const glr_forest *reparse(const Explainer *explainer, const Trial *trial) {
    const Dialect *dialect = explainer->dialect;
    const glr_forest *forest = NULL;
    glr_status status =
        dialect->reparse(dialect->context, trial->heap, trial->declarations, &forest);
    if (status == GLR_REJECTED || status == GLR_BAD_GRAMMAR || status == GLR_LIMIT) {
        return NULL;
    }
    heap_check(trial->heap, status == GLR_REPAIRED ? GLR_OK : status);
    return have_same_repairs(explainer->forest, forest) ? forest : NULL;
}

/* `tried` has the declarations not to try again, and may be NULL. The caller frees the heap. */
static Trial run_trial(Fixer *fixer, const Proposal *proposal, Interner *tried) {
    Explainer *explainer = fixer->explainer;
    const Dialect *dialect = explainer->dialect;
    Trial trial = {.heap = heap_child(explainer->heap)};
    Text text = {.heap = trial.heap};
    bool is_new =
        dialect->spell(dialect->context, proposal->remedies.items, proposal->remedies.count, &text);
    trial.declarations = text_string(&text);
    if (is_new && tried) {
        intern(explainer->heap, tried, trial.declarations, text.bytes.count, &is_new);
    }
    explainer->result->is_out_of_time |= is_new && deadline_seconds_left(fixer->deadline) <= 0;
    if (is_new && !explainer->result->is_out_of_time) {
        trial.forest = reparse(explainer, &trial);
    }
    if (trial.forest) {
        trial.sites = sites_find(trial.heap, trial.forest);
    }
    return trial;
}

static bool has_fewer_trees(const Fixer *fixer, const Trial *trial) {
    return trial->forest && sites_has_fewer_trees(&trial->sites, &fixer->explainer->sites);
}

typedef struct PlaceKey {
    SymbolId symbol;
    Offset start;
    Offset end;
} PlaceKey;

static PlaceKey place_key(const glr_forest *forest, glr_node node) {
    const Node *stored = forest_stored(forest, node);
    return (PlaceKey){node_id_symbol(node), stored->start, node_end(stored)};
}

/* For each group, how many of its places the trial left unambiguous. */
static uint32_t *count_effects(Heap *heap, const Explainer *explainer, const Trial *trial) {
    Interner left = {0};
    for (uint32_t i = 0; i < trial->sites.all.count; i++) {
        PlaceKey key = place_key(trial->forest, trial->sites.all.items[i].node);
        intern(trial->heap, &left, &key, sizeof key, NULL);
    }
    uint32_t *effects = NEW_ARRAY(heap, uint32_t, explainer->groups.count);
    for (uint32_t id = 0; id < explainer->groups.count; id++) {
        const Group *group = &explainer->groups.items[id];
        for (uint32_t i = 0; i < group->places.count; i++) {
            PlaceKey key = place_key(explainer->forest, group->places.items[i].site.node);
            /* A cycle's place may keep other ambiguities, but the trial's forest has no cycle. */
            effects[id] +=
                group->is_cycle || interner_find(&left, &key, sizeof key) == NOT_INTERNED;
        }
    }
    return effects;
}

static const char *keep_declarations(const Fixer *fixer, const char *before, const Trial *trial) {
    Text text = {.heap = trial->heap};
    text_format(&text, "%s%s", before, trial->declarations);
    return explainer_keep(fixer->explainer, &text);
}

static void record(const Explainer *explainer, uint32_t finding, glr_reading *reading,
                   const char *fix, const uint32_t *effects) {
    reading->fix = fix;
    reading->narrowing = reading->loses = NULL;
    reading->places_fixed = effects[finding];
    reading->others_fixed = 0;
    for (uint32_t id = 0; id < explainer->groups.count; id++) {
        reading->others_fixed += id == finding ? 0 : effects[id];
    }
}

static bool selects(const Fixer *fixer, const Trial *trial, ReadingId reading, bool is_sure) {
    if (!has_fewer_trees(fixer, trial)) {
        return false;
    }
    Survival survival =
        survival_in(trial->heap, &fixer->explainer->contrast, reading, trial->forest);
    return !survival.rival && (survival.reading || is_sure);
}

/* A sentence that the trial's declarations lose, kept for the result; or NULL. */
static const char *find_loss(Fixer *fixer, const Proposal *proposal, const Trial *trial) {
    if (!proposal_may_reject(proposal)) {
        return NULL;
    }
    Explainer *explainer = fixer->explainer;
    if (!fixer->maker) {
        fixer->maker = sentence_maker_new(explainer->heap, explainer->forest->tapes.tables);
    }
    const Sample *lost = loss_find(trial->heap, explainer, fixer->maker, proposal,
                                   trial->declarations, trial->forest);
    if (!lost) {
        return NULL;
    }
    Text text = {.heap = trial->heap};
    explainer->dialect->spell_sample(explainer->dialect->context, lost, &text);
    return explainer_keep(explainer, &text);
}

static bool is_open(const glr_tables *tables, RuleId rule) {
    return rule_is_left_open(tables, rule) || rule_is_right_open(tables, rule);
}

/* `%prefer sub` settles `f - f`, but not `g * f - f`, where `sub` and `app` meet at different
 * nodes. To forbid one operator as the operand of another settles both. */
static bool ends_family(const Explainer *explainer, const Proposal *proposal) {
    const glr_tables *tables = explainer->forest->tapes.tables;
    bool holds = true;
    for (uint32_t i = 0; i < proposal->remedies.count; i++) {
        Remedy remedy = proposal->remedies.items[i];
        holds = holds && remedy.kind == REMEDY_FORBID && is_open(tables, remedy.rule) &&
                is_open(tables, remedy.other) &&
                contrast_starts_with(&explainer->contrast, remedy.rule);
    }
    return holds;
}

/* Takes the first approach that works and loses no sentence. But it takes the better of %prefer and
 * %avoid for many places, and %forbid over either if that ends a whole family. */
static void fix_reading(Fixer *fixer, uint32_t finding, ReadingId id) {
    Explainer *explainer = fixer->explainer;
    const Group *group = &explainer->groups.items[finding];
    glr_reading *reading = &group->readings[id];
    Proposal proposal = {0};
    Interner tried = {0};
    bool is_preference = false;
    for (Approach approach = 0; approach < APPROACH_COUNT; approach++) {
        bool may_fix_more = approach == APPROACH_AVOID_EVERYWHERE && group->root_rules.count > 2 &&
                            reading->places_fixed < group->places.count;
        bool may_end_family = approach >= APPROACH_FORBID && is_preference;
        if ((reading->fix && !may_fix_more && !may_end_family) ||
            !propose_for_reading(explainer, group, id, approach, &proposal) ||
            (may_end_family && !ends_family(explainer, &proposal))) {
            continue;
        }
        Trial trial = run_trial(fixer, &proposal, &tried);
        const uint32_t *effects = selects(fixer, &trial, id, proposal.is_sure)
                                      ? count_effects(trial.heap, explainer, &trial)
                                      : NULL;
        bool is_better =
            effects && (!reading->fix || effects[finding] + may_end_family > reading->places_fixed);
        const char *loss = is_better ? find_loss(fixer, &proposal, &trial) : NULL;
        if (loss && !reading->fix && !reading->narrowing) {
            reading->narrowing = keep_declarations(fixer, "", &trial);
            reading->loses = loss;
        }
        if (is_better && !loss) {
            record(explainer, finding, reading, keep_declarations(fixer, "", &trial), effects);
            is_preference = approach >= APPROACH_PREFER_EVERYWHERE && approach <= APPROACH_AVOID;
        }
        heap_free(trial.heap);
    }

    array_release(explainer->heap, &proposal.remedies);
    interner_release(explainer->heap, &tried);
}

/* It settles everything, so it is offered only where nothing more particular will do. */
static void fix_by_order(Fixer *fixer, uint32_t id) {
    const Explainer *explainer = fixer->explainer;
    glr_finding *finding = &explainer->result->findings.items[id];
    for (ReadingId reading = 0; reading < finding->reading_count; reading++) {
        if (finding->readings[reading]->fix) {
            return;
        }
    }
    Remedy remedy = {.kind = REMEDY_ORDERED};
    Trial trial = run_trial(fixer, &(Proposal){{&remedy, 1, 1}, false}, NULL);
    ReadingId reading = 0;
    while (reading < finding->reading_count && !selects(fixer, &trial, reading, false)) {
        reading++;
    }
    if (reading < finding->reading_count) {
        record(explainer, id, &explainer->groups.items[id].readings[reading],
               keep_declarations(fixer, "", &trial), count_effects(trial.heap, explainer, &trial));
    } else if (has_fewer_trees(fixer, &trial)) {
        finding->advice = "%ordered leaves one tree, with none of the readings shown";
    }
    heap_free(trial.heap);
}

static bool is_infix(const glr_tables *tables, RuleId rule) {
    return rule_is_left_open(tables, rule) && rule_is_right_open(tables, rule);
}

/* Often neither operator should be above the other, as with plus and minus. */
static void suggest_one_level(Fixer *fixer, glr_finding *finding) {
    const Explainer *explainer = fixer->explainer;
    const glr_tables *tables = explainer->forest->tapes.tables;
    OperatorConflict conflict = explainer->cause.conflict;
    if (!is_infix(tables, conflict.first) || !is_infix(tables, conflict.second)) {
        return;
    }
    Remedy remedy = {REMEDY_LEFT, conflict.first, conflict.second, 0};
    Proposal proposal = {{&remedy, 1, 1}, true};
    Trial trial = run_trial(fixer, &proposal, NULL);
    if (selects(fixer, &trial, conflict.first_wins ? 0 : 1, true) &&
        !find_loss(fixer, &proposal, &trial)) {
        finding->advice = keep_declarations(fixer, "or, to put both on one level: ", &trial);
    }
    heap_free(trial.heap);
}

/* A node may lie on many loops, so each trial shows those that the last one left. */
static void break_cycles(Fixer *fixer, RemedyKind kind) {
    Explainer *explainer = fixer->explainer;
    Proposal proposal = {0};
    propose_for_cycles(explainer->heap, explainer->forest, &explainer->sites, kind, &proposal);
    uint32_t tried = 0;
    for (uint32_t round = 0; round < MOST_CYCLE_ROUNDS && proposal.remedies.count > tried;
         round++) {
        tried = proposal.remedies.count;
        Trial trial = run_trial(fixer, &proposal, NULL);
        if (has_fewer_trees(fixer, &trial)) {
            fixer->cycle_fix = keep_declarations(fixer, "", &trial);
            fixer->cycle_fix_loses = find_loss(fixer, &proposal, &trial);
            fixer->cycle_fix_effects = count_effects(explainer->heap, explainer, &trial);
        } else if (trial.forest) {
            propose_for_cycles(explainer->heap, trial.forest, &trial.sites, kind, &proposal);
        }
        heap_free(trial.heap);
    }
}

static void fix_cycle(Fixer *fixer, uint32_t finding) {
    if (!fixer->has_tried_cycles) {
        fixer->has_tried_cycles = true;
        break_cycles(fixer, REMEDY_AVOID);
        if (!fixer->cycle_fix) {
            break_cycles(fixer, REMEDY_FORBID);
        }
    }
    glr_reading *plain = &fixer->explainer->groups.items[finding].readings[0];
    if (fixer->cycle_fix_loses) {
        plain->narrowing = fixer->cycle_fix;
        plain->loses = fixer->cycle_fix_loses;
    } else if (fixer->cycle_fix) {
        record(fixer->explainer, finding, plain, fixer->cycle_fix, fixer->cycle_fix_effects);
    }
}

void fixes_find(Fixer *fixer, uint32_t id) {
    glr_explanation *result = fixer->explainer->result;
    glr_finding *finding = &result->findings.items[id];
    bool awaits_cycle = finding->kind != GLR_AMBIGUITY_CYCLE && fixer->explainer->sites.is_infinite;
    if (awaits_cycle) {
        finding->advice = "no fix can leave fewer trees until the cycle is broken";
    } else if (finding->kind == GLR_AMBIGUITY_CYCLE) {
        fix_cycle(fixer, id);
    } else {
        for (ReadingId reading = 0; reading < finding->reading_count; reading++) {
            fix_reading(fixer, id, reading);
        }
        fix_by_order(fixer, id);
    }
    finding->fixes_were_sought = !result->is_out_of_time;
    if (finding->kind == GLR_AMBIGUITY_PRIORITY && !awaits_cycle) {
        suggest_one_level(fixer, finding);
    }
}
