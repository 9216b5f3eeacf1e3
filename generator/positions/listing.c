/* The public view of free positions: all of them, settled at once. */
#include "generator/positions/positions.h"
#include "generator/tables/build.h"

struct glr_positions {
    Heap *heap;
    const glr_grammar *grammar; /* without markers */
    Array(bool) is_free;
    Range *of_rule; /* in `is_free`; empty for a helper's rule */
};

typedef struct Finding {
    const glr_grammar *grammar;
    glr_tables_options options;
    glr_diagnostics *diagnostics;
    glr_positions **result;
} Finding;

static void find_positions(Heap *scratch, void *context) {
    const Finding *finding = context;
    const glr_grammar *grammar = finding->grammar;
    Reporter reporter = grammar_reporter(grammar, scratch, finding->diagnostics);
    SymbolId start = build_analysis(scratch, grammar, &finding->options, &reporter)->grammar.start;
    Positions *positions =
        positions_new(scratch, grammar, start, build_recipe(&finding->options, &reporter).limit);
    Heap *heap = heap_child(scratch);
    glr_positions *result = NEW(heap, glr_positions);
    *result = (glr_positions){heap, grammar_copy(heap, positions->grammar),
                              .of_rule = NEW_ARRAY(heap, Range, grammar->rules.count)};
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &result->grammar->rules.items[id];
        result->of_rule[id] =
            (Range){result->is_free.count, rule->number ? rule->right.count + 1 : 0};
        for (uint32_t position = 0; position < result->of_rule[id].count; position++) {
            array_push(heap, &result->is_free, positions_is_free(positions, id, position));
        }
    }
    heap_detach(heap);
    *finding->result = result;
}

glr_status glr_positions_find(const glr_grammar *grammar, const glr_tables_options *options,
                              glr_diagnostics *diagnostics, glr_positions **result) {
    Finding finding = {.grammar = grammar, .diagnostics = diagnostics, .result = result};
    if (!result || !build_read_options(&finding.options, options, grammar)) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(finding.options.allocator, find_positions, &finding);
}

void glr_positions_free(glr_positions *positions) {
    if (positions) {
        heap_free(positions->heap);
    }
}

bool glr_position_is_free(const glr_positions *positions, glr_rule rule, size_t position) {
    return rule < positions->grammar->rules.count && position < positions->of_rule[rule].count &&
           positions->is_free.items[positions->of_rule[rule].first + position];
}

typedef struct Listing {
    const glr_positions *positions;
    const glr_writer *writer;
} Listing;

static void write_listing(Heap *scratch, void *context) {
    const Listing *listing = context;
    const glr_grammar *grammar = listing->positions->grammar;
    Text text = {.heap = scratch, .writer = listing->writer};
    uint32_t free_count = 0;
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        if (rule->number == 0) {
            continue;
        }
        text_format(&text, "%u %s :", rule->number, grammar->symbols.items[rule->left].name);
        for (uint32_t position = 0; position <= rule->right.count; position++) {
            bool is_free = glr_position_is_free(listing->positions, id, position);
            free_count += is_free;
            text_add(&text, is_free ? " [.]" : " [x]");
            if (position < rule->right.count) {
                text_format(&text, " %s", grammar->symbols.items[rule->right.items[position]].name);
            }
        }
        text_add(&text, "\n");
    }
    text_format(&text, "free: %u of %u\n", free_count, listing->positions->is_free.count);
    text_flush(&text);
}

glr_status glr_positions_write(const glr_positions *positions, const glr_writer *writer) {
    if (!positions || !writer) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(heap_allocator(positions->heap), write_listing,
                            &(Listing){positions, writer});
}
