/* Hopcroft's minimization. The block of the dead state never serves as a splitter, so the many
 * transitions into that state are never looked at. */
#include "generator/lexer/dfa.h"

typedef uint32_t BlockId;

/* A run of `states`. Those marked by the current splitter stand first. */
typedef struct Block {
    Range states;
    uint32_t marked;
} Block;

typedef Array(DfaStateId) DfaStates;

typedef struct Partition {
    Heap *heap;
    const Dfa *dfa;
    uint32_t *first_incoming; /* for each state, and one more */
    uint32_t *incoming;       /* indexes into the DFA's `next` */
    DfaStateId *states;
    uint32_t *position_of;
    BlockId *block_of;
    Array(Block) blocks; /* block 0 has the dead state; the others are splitters, in order */
    Array(BlockId) touched;
    DfaStates sources[MOST_CLASSES];
} Partition;

static void invert_transitions(Partition *partition) {
    const Dfa *dfa = partition->dfa;
    uint32_t *first = NEW_ARRAY(partition->heap, uint32_t, (size_t)dfa->acceptances.count + 1);
    for (uint32_t i = 0; i < dfa->next.count; i++) {
        first[dfa->next.items[i]] += dfa->next.items[i] != DFA_DEAD;
    }
    for (DfaStateId state = 1; state <= dfa->acceptances.count; state++) {
        first[state] += first[state - 1];
    }
    partition->incoming = NEW_ARRAY(partition->heap, uint32_t, first[dfa->acceptances.count]);
    for (uint32_t i = 0; i < dfa->next.count; i++) {
        if (dfa->next.items[i] != DFA_DEAD) {
            partition->incoming[--first[dfa->next.items[i]]] = i;
        }
    }
    partition->first_incoming = first;
}

static void place(Partition *partition, DfaStateId state, uint32_t position) {
    partition->states[position] = state;
    partition->position_of[state] = position;
}

/* One block for each list of lexemes, and one for each start state. */
static void partition_by_acceptance(Partition *partition) {
    const Dfa *dfa = partition->dfa;
    uint32_t count = dfa->acceptances.count;
    partition->states = NEW_ARRAY(partition->heap, DfaStateId, count);
    partition->position_of = NEW_ARRAY(partition->heap, uint32_t, count);
    partition->block_of =
        heap_copy(partition->heap, dfa->acceptances.items, count, sizeof(BlockId));
    for (uint32_t i = 0; i < dfa->start_count; i++) {
        partition->block_of[DFA_START + i] = interner_count(&dfa->accepted) + i;
    }
    array_append(partition->heap, &partition->blocks, NULL,
                 interner_count(&dfa->accepted) + dfa->start_count);
    Block *blocks = partition->blocks.items;
    for (DfaStateId state = 0; state < count; state++) {
        partition->position_of[state] = blocks[partition->block_of[state]].states.count++;
    }
    for (BlockId block = 1; block < partition->blocks.count; block++) {
        blocks[block].states.first =
            blocks[block - 1].states.first + blocks[block - 1].states.count;
    }
    for (DfaStateId state = 0; state < count; state++) {
        uint32_t first = blocks[partition->block_of[state]].states.first;
        place(partition, state, first + partition->position_of[state]);
    }
}

static void mark(Partition *partition, DfaStateId state) {
    Block *block = &partition->blocks.items[partition->block_of[state]];
    if (block->states.count == 1) {
        return;
    }
    if (block->marked == 0) {
        array_push(partition->heap, &partition->touched, partition->block_of[state]);
    }
    uint32_t position = block->states.first + block->marked++;
    place(partition, partition->states[position], partition->position_of[state]);
    place(partition, state, position);
}

/* Makes a new block of the smaller side, or of the side without the dead state. */
static void split(Partition *partition, BlockId id) {
    Block *block = &partition->blocks.items[id];
    Range marked = {block->states.first, block->marked};
    Range rest = {marked.first + marked.count, block->states.count - marked.count};
    block->marked = 0;
    if (rest.count == 0) {
        return;
    }
    bool moves_marked = id == 0 || marked.count <= rest.count;
    Range moved = moves_marked ? marked : rest;
    block->states = moves_marked ? rest : marked;
    for (uint32_t i = 0; i < moved.count; i++) {
        partition->block_of[partition->states[moved.first + i]] = partition->blocks.count;
    }
    array_push(partition->heap, &partition->blocks, (Block){moved, 0});
}

static void split_by(Partition *partition, Range splitter) {
    uint32_t class_count = partition->dfa->class_count;
    for (uint32_t i = 0; i < splitter.count; i++) {
        const uint32_t *first = &partition->first_incoming[partition->states[splitter.first + i]];
        for (uint32_t edge = first[0]; edge < first[1]; edge++) {
            uint32_t index = partition->incoming[edge];
            array_push(partition->heap, &partition->sources[index % class_count],
                       index / class_count);
        }
    }
    for (uint32_t c = 0; c < class_count; c++) {
        while (partition->sources[c].count) {
            mark(partition, array_pop(&partition->sources[c]));
        }
        while (partition->touched.count) {
            split(partition, array_pop(&partition->touched));
        }
    }
}

/* Keeps the first state of each block, in their order. */
static void merge_states(Dfa *dfa, const Partition *partition) {
    DfaStateId *merged = NEW_ARRAY(partition->heap, DfaStateId, partition->blocks.count);
    DfaStates kept = {0};
    array_push(partition->heap, &kept, DFA_DEAD);
    for (DfaStateId state = 0; state < dfa->acceptances.count; state++) {
        BlockId block = partition->block_of[state];
        if (block != 0 && merged[block] == DFA_DEAD) {
            merged[block] = kept.count;
            array_push(partition->heap, &kept, state);
        }
    }
    dfa->next.count = 0;
    dfa->acceptances.count = kept.count;
    for (DfaStateId state = 0; state < kept.count; state++) {
        const DfaStateId *row = dfa->next.items + (size_t)kept.items[state] * dfa->class_count;
        for (uint32_t c = 0; c < dfa->class_count; c++) {
            dfa->next.items[dfa->next.count++] = merged[partition->block_of[row[c]]];
        }
        dfa->acceptances.items[state] = dfa->acceptances.items[kept.items[state]];
    }
}

static bool are_same_columns(const Dfa *dfa, uint32_t left, uint32_t right) {
    const uint32_t *lookaheads = dfa->lookahead_classes.items;
    if (lookaheads && lookaheads[left] != lookaheads[right]) {
        return false;
    }
    for (size_t row = 0; row < dfa->next.count; row += dfa->class_count) {
        if (dfa->next.items[row + left] != dfa->next.items[row + right]) {
            return false;
        }
    }
    return true;
}

static void merge_classes(Dfa *dfa) {
    uint32_t merged[MOST_CLASSES] = {0};
    uint32_t kept[MOST_CLASSES] = {0};
    uint32_t kept_count = 0;
    for (uint32_t c = 0; c < dfa->class_count; c++) {
        while (merged[c] < kept_count && !are_same_columns(dfa, kept[merged[c]], c)) {
            merged[c]++;
        }
        if (merged[c] == kept_count) {
            kept[kept_count++] = c;
        }
    }
    uint32_t written = 0;
    for (size_t row = 0; row < dfa->next.count; row += dfa->class_count) {
        for (uint32_t c = 0; c < kept_count; c++) {
            dfa->next.items[written++] = dfa->next.items[row + kept[c]];
        }
    }
    dfa->next.count = written;
    dfa->class_count = kept_count;
    for (uint32_t c = 0; c < kept_count && dfa->lookahead_classes.items; c++) {
        dfa->lookahead_classes.items[c] = merged[dfa->lookahead_classes.items[kept[c]]];
        dfa->lookahead_classes.count = c + 1;
    }
    for (uint32_t byte = 0; byte < BYTE_COUNT; byte++) {
        dfa->byte_classes[byte] = merged[dfa->byte_classes[byte]];
    }
}

void dfa_minimize(Dfa *dfa) {
    Partition partition = {.heap = heap_child(dfa->heap), .dfa = dfa};
    invert_transitions(&partition);
    partition_by_acceptance(&partition);
    for (BlockId splitter = 1; splitter < partition.blocks.count; splitter++) {
        split_by(&partition, partition.blocks.items[splitter].states);
    }
    merge_states(dfa, &partition);
    heap_free(partition.heap);
    merge_classes(dfa);
}
