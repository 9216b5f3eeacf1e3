#include "disambig/explain/fixes/survival.h"

#include "engine/base/interner.h"

/* What identifies a piece in any forest of the input. */
typedef struct Trait {
    RuleId rule;     /* GLR_NO_RULE for a token */
    SymbolId symbol; /* of a token */
    Offset start;
    Offset end;
} Trait;

typedef struct TraitState {
    uint32_t readings; /* a bit for each that has it */
    bool is_found;
} TraitState;

typedef struct Search {
    Heap *heap;
    Interner traits;
    Array(TraitState) states;
} Search;

static Trait trait_of(const glr_forest *forest, glr_node node, RuleId rule) {
    glr_span span = glr_node_span(forest, node);
    return (Trait){rule, rule == GLR_NO_RULE ? node_id_symbol(node) : GLR_NO_SYMBOL,
                   (Offset)span.start, (Offset)span.end};
}

/* The accepting node is no trait, as it is kept only while it has several alternatives. */
static void list_traits(Search *search, const Contrast *contrast, ReadingId reading) {
    FOR_EACH_PIECE(piece, contrast, reading) {
        bool is_token = glr_node_kind_of(contrast->forest, piece->node) == GLR_NODE_TOKEN;
        if (is_token || (piece->rule != GLR_NO_RULE && piece->rule != ACCEPT_RULE)) {
            Trait trait = trait_of(contrast->forest, piece->node, piece->rule);
            InternId id = intern(search->heap, &search->traits, &trait, sizeof trait, NULL);
            array_fill_to(search->heap, &search->states, id + 1);
            search->states.items[id].readings |= 1U << reading;
        }
    }
}

static void note(Search *search, Trait trait) {
    InternId id = interner_find(&search->traits, &trait, sizeof trait);
    if (id < search->states.count) {
        search->states.items[id].is_found = true;
    }
}

/* Skipped nodes are not marked, as each is met no more often than its parent is opened. */
static bool is_first_visit(const glr_forest *forest, BitWord *visited, glr_node node) {
    if (node_id_symbol(node) != node_symbol(forest->tapes.tables, forest_stored(forest, node))) {
        return true;
    }
    bool is_first = !bitset_has(visited, node_id_ref(node));
    bitset_add(visited, node_id_ref(node));
    return is_first;
}

static void find_traits(Search *search, const glr_forest *forest, glr_span place) {
    const glr_tables *tables = forest->tapes.tables;
    BitWord *visited =
        NEW_ARRAY(search->heap, BitWord, bitset_words(forest->tapes.final.words.count));
    NodeList pending = {0};
    array_push(search->heap, &pending, forest->root);
    while (pending.count > 0) {
        glr_node node = array_pop(&pending);
        glr_span span = glr_node_span(forest, node);
        /* An empty node lies at the end of the token before it, so outside a node that it starts.
         */
        const Node *stored = forest_stored(forest, node);
        bool is_near = span.start == span.end || place.start == place.end ||
                       (stored->start <= place.end && stored->end >= place.start);
        if (!is_near || !is_first_visit(forest, visited, node)) {
            continue;
        }
        uint32_t count = (uint32_t)glr_node_alternative_count(forest, node);
        if (count == 0) {
            note(search, trait_of(forest, node, GLR_NO_RULE));
        }
        for (uint32_t i = 0; i < count; i++) {
            if (node_shape(stored) != SHAPE_TAIL) {
                RuleId rule = tables->reductions.items[forest_reduction(forest, node, i)].rule;
                note(search, trait_of(forest, node, rule));
            }
            forest_add_raw_children(search->heap, forest, node, i, &pending);
        }
    }
}

Survival survival_in(Heap *heap, const Contrast *contrast, ReadingId reading,
                     const glr_forest *other) {
    Search search = {.heap = heap_child(heap)};
    for (ReadingId each = 0; each < contrast->readings.count; each++) {
        list_traits(&search, contrast, each);
    }
    find_traits(&search, other, contrast_root(contrast, 0)->span);
    uint32_t own = 1U << reading;
    uint32_t gone = 0;
    uint32_t recognizable = 0; /* the rivals with a trait that the reading lacks */
    for (InternId id = 0; id < search.states.count; id++) {
        TraitState state = search.states.items[id];
        gone |= state.is_found ? 0 : state.readings;
        recognizable |= state.readings & own ? 0 : state.readings;
    }
    heap_free(search.heap);
    return (Survival){!(gone & own), (recognizable & ~gone) != 0};
}
