/* Finds the innermost ambiguities, groups them by cause, and runs the other phases on each. */
#include "disambig/fixes/fixes.h"
#include "engine/base/options.h"

#include <stdlib.h>
#include <string.h>

typedef struct Grouping {
    Explainer *explainer;
    Interner causes;
    Interner root_rules; /* with their groups */
    Interner forms;
    Overloads overloads;
    NumberList key;
} Grouping;

static void take_in_hand(Explainer *explainer) {
    explainer->cause = cause_find(&explainer->contrast, explainer->dialect->name_type != NULL);
}

static InternId add_place(Grouping *grouping, Site site, bool is_cycle) {
    Explainer *explainer = grouping->explainer;
    InternId id = intern(explainer->heap, &grouping->causes, grouping->key.items,
                         grouping->key.count * sizeof(uint32_t), NULL);
    array_fill_to(explainer->heap, &explainer->groups, id + 1);
    Group *group = &explainer->groups.items[id];
    group->is_cycle = is_cycle;
    if (!group->cause) {
        Text text = {.heap = explainer->heap};
        for (uint32_t i = 0; i < grouping->key.count; i++) {
            text_format(&text, "%s%u", i > 0 ? "." : "", grouping->key.items[i]);
        }
        group->cause = explainer_keep(explainer, &text);
    }
    array_push(explainer->heap, &group->places,
               (Place){site, glr_node_span(explainer->forest, site.node), 0});
    return id;
}

static void add_cycle(Grouping *grouping, Site site) {
    const Explainer *explainer = grouping->explainer;
    /* The lowest rule names a loop wherever it is entered, and at a cost that follows its length.
     */
    ReductionId lowest = UINT32_MAX;
    for (uint32_t i = 0; i < explainer->loop.steps.count; i++) {
        LoopStep step = explainer->loop.steps.items[i];
        ReductionId reduction = forest_reduction(explainer->forest, step.node, step.alternative);
        lowest = reduction < lowest ? reduction : lowest;
    }
    const uint32_t key[] = {lowest, GLR_AMBIGUITY_CYCLE};
    grouping->key.count = 0;
    array_append(explainer->heap, &grouping->key, key, COUNT_OF(key));
    add_place(grouping, site, true);
}

static void add_contrast(Grouping *grouping, Site site) {
    Explainer *explainer = grouping->explainer;
    const Contrast *contrast = &explainer->contrast;
    take_in_hand(explainer);
    cause_key(contrast, &explainer->cause, &grouping->overloads, &grouping->key);
    InternId id = add_place(grouping, site, false);
    glr_ambiguity_kind kind = explainer->cause.kind;
    if (kind != GLR_AMBIGUITY_OTHER && kind != GLR_AMBIGUITY_WORD) {
        return;
    }
    grouping->key.count = 0;
    for (ReadingId reading = 0; reading < contrast->readings.count; reading++) {
        const Piece *root = contrast_root(contrast, reading);
        number_list_include(explainer->heap, &grouping->key, root->rule);
        RootRule root_rule = {cause_side(contrast, &explainer->cause, reading), root->rule};
        const uint32_t key[] = {id, root_rule.side, root_rule.rule};
        bool added = false;
        intern(explainer->heap, &grouping->root_rules, key, sizeof key, &added);
        if (added && root->is_written) {
            array_push(explainer->heap, &explainer->groups.items[id].root_rules, root_rule);
        }
    }
    array_last(&explainer->groups.items[id].places).form =
        intern(explainer->heap, &grouping->forms, grouping->key.items,
               grouping->key.count * sizeof(uint32_t), NULL);
}

static void group_places(Explainer *explainer) {
    Grouping grouping = {.explainer = explainer};
    size_t most = explainer->options.max_places ? explainer->options.max_places : SIZE_MAX;
    size_t found = 0;
    for (uint32_t i = 0; i < explainer->sites.all.count; i++) {
        Site site = explainer->sites.all.items[i];
        if (loop_has_passed(&explainer->loop, site.node)) {
            continue;
        }
        bool is_cycle = explainer->sites.is_infinite && loop_find(&explainer->loop, site.node);
        if (!is_cycle && !contrast_make(&explainer->contrast, site)) {
            continue;
        }
        if (found++ == most) {
            explainer->result->is_cut_short = true;
            return;
        }
        (is_cycle ? add_cycle : add_contrast)(&grouping, site);
    }
}

static int compare_places(const void *a, const void *b) {
    const Place *left = a;
    const Place *right = b;
    int order = spans_compare(left->span, right->span);
    return order ? order
                 : (left->site.node > right->site.node) - (left->site.node < right->site.node);
}

/* Of two nested places the inner one comes first. */
static bool is_met_before(glr_span a, glr_span b) {
    return a.end != b.end ? a.end < b.end : a.start > b.start;
}

static int compare_groups(const void *a, const void *b) {
    const Place *left = ((const Group *)a)->places.items;
    const Place *right = ((const Group *)b)->places.items;
    int order = is_met_before(right->span, left->span) - is_met_before(left->span, right->span);
    return order != 0 ? order : compare_places(left, right);
}

/* Keeps the shortest place at each start, and an empty one only if there is no other kind. Then it
 * moves the one to be shown to the front. */
static void arrange_places(Group *group) {
    Place *places = group->places.items;
    qsort(places, group->places.count, sizeof *places, compare_places);
    bool has_text = false;
    for (uint32_t i = 0; i < group->places.count; i++) {
        has_text |= places[i].span.start < places[i].span.end;
    }
    uint32_t kept = 0;
    uint32_t shown = 0;
    for (uint32_t i = 0; i < group->places.count; i++) {
        glr_span span = places[i].span;
        if ((!has_text || span.start < span.end) &&
            (kept == 0 || span.start != places[kept - 1].span.start)) {
            places[kept] = places[i];
            shown = is_met_before(span, places[shown].span) ? kept : shown;
            kept++;
        }
    }
    group->places.count = kept;
    Place first = places[shown];
    memmove(places + 1, places, shown * sizeof *places);
    places[0] = first;
}

static void list_places(Explainer *explainer, const Group *group, glr_finding *finding) {
    Heap *heap = explainer->result->heap;
    glr_node *nodes = NEW_ARRAY(heap, glr_node, group->places.count);
    glr_span *spans = NEW_ARRAY(heap, glr_span, group->places.count);
    Array(size_t) variants = {0};
    Interner forms = {0};
    for (uint32_t i = 0; i < group->places.count; i++) {
        const Place *place = &group->places.items[i];
        nodes[i] = place->site.node;
        spans[i] = place->span;
        bool is_new = false;
        intern(explainer->heap, &forms, &place->form, sizeof place->form, &is_new);
        if (is_new && i > 0) {
            array_push(heap, &variants, i);
        }
    }
    interner_release(explainer->heap, &forms);
    finding->place_count = group->places.count;
    finding->nodes = nodes;
    finding->spans = spans;
    finding->variant_count = variants.count;
    finding->variants = variants.items;
}

static int compare_keys(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

static void order_by_weight(Explainer *explainer) {
    uint32_t count = explainer->groups.count;
    uint64_t *keys = NEW_ARRAY(explainer->heap, uint64_t, count + 1);
    for (uint32_t id = 0; id < count; id++) {
        keys[id] = (uint64_t)~explainer->groups.items[id].places.count << 32 | id;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (uint32_t i = 0; i < count; i++) {
        array_push(explainer->result->heap, &explainer->result->by_weight, (uint32_t)keys[i]);
    }
}

static void keep_one_cause(Explainer *explainer, const char *cause) {
    uint32_t kept = 0;
    for (uint32_t id = 0; id < explainer->groups.count; id++) {
        if (strcmp(explainer->groups.items[id].cause, cause) == 0) {
            explainer->groups.items[kept++] = explainer->groups.items[id];
        }
    }
    explainer->groups.count = kept;
}

static void make_findings(Explainer *explainer) {
    glr_explanation *result = explainer->result;
    Fixer fixer = {.explainer = explainer, .deadline = deadline_in(explainer->options.max_seconds)};
    array_fill_to(result->heap, &result->findings, explainer->groups.count);
    order_by_weight(explainer);
    for (uint32_t i = 0; i < explainer->groups.count; i++) {
        uint32_t id = result->by_weight.items[i];
        Group *group = &explainer->groups.items[id];
        glr_finding *finding = &result->findings.items[id];
        Site first = group->places.items[0].site;
        finding->cause = group->cause;
        list_places(explainer, group, finding);
        if (group->is_cycle) {
            loop_find(&explainer->loop, first.node);
            describe_cycle(explainer, group, finding);
        } else {
            contrast_make(&explainer->contrast, first);
            take_in_hand(explainer);
            describe_place(explainer, group, finding);
        }
        if (!(explainer->options.flags & GLR_NO_FIXES) && !result->is_out_of_time) {
            fixes_find(&fixer, id);
        }
    }
}

static void explain(Heap *scratch, void *context) {
    Explainer *explainer = context;
    const glr_forest *forest = explainer->forest;
    Heap *heap = heap_child(scratch);
    explainer->heap = scratch;
    explainer->loop = (Loop){.heap = scratch, .forest = forest};
    explainer->contrast = (Contrast){.heap = scratch, .forest = forest};
    explainer->result = NEW(heap, glr_explanation);
    *explainer->result = (glr_explanation){.heap = heap, .forest = forest};
    size_t first_line = explainer->options.first_line;
    explainer->result->lines_before = first_line ? first_line - 1 : 0;

    explainer->sites = sites_find(scratch, forest);
    Text trees = {.heap = scratch};
    sites_write_trees(&explainer->sites, &trees);
    explainer->result->trees = explainer_keep(explainer, &trees);
    group_places(explainer);
    if (explainer->options.cause) {
        keep_one_cause(explainer, explainer->options.cause);
    }
    for (uint32_t id = 0; id < explainer->groups.count; id++) {
        arrange_places(&explainer->groups.items[id]);
    }
    if (explainer->groups.count > 1) {
        qsort(explainer->groups.items, explainer->groups.count, sizeof(Group), compare_groups);
    }
    make_findings(explainer);
    heap_detach(heap);
}

glr_status explain_in_dialect(const glr_forest *forest, const Dialect *dialect,
                              const glr_explain_options *options, glr_explanation **result) {
    Explainer explainer = {.forest = forest, .dialect = dialect};
    if (!forest || !result ||
        !options_read(&explainer.options, sizeof explainer.options, options) ||
        (explainer.options.flags & ~(uint64_t)GLR_NO_FIXES) ||
        !(explainer.options.max_seconds >= 0)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = heap_run_scratch(heap_allocator(forest->heap), explain, &explainer);
    if (status == GLR_OK) {
        *result = explainer.result;
    }
    return status;
}

void glr_explanation_free(glr_explanation *explanation) {
    if (explanation) {
        heap_free(explanation->heap);
    }
}

static void free_explanation(void *explanation) {
    glr_explanation_free(explanation);
}

void own_explanation(Heap *heap, glr_explanation *explanation) {
    heap_defer(heap, free_explanation, explanation);
}

const glr_finding *glr_explanation_finding(const glr_explanation *explanation, size_t index) {
    return index < explanation->findings.count ? &explanation->findings.items[index] : NULL;
}
