/* The subset construction. A state is a list of NFA threads, in the order in which PCRE2 would try
 * them. Once a thread accepts, the later threads of the same lexeme are cut, as PCRE2 would never
 * come to them. Other lexemes go on, which gives the longest match between lexemes. */
#include "generator/lexer/dfa.h"

#include <string.h>

enum {
    THREADS_PER_STATE = 256 /* on average; bounds the work where states are few but large */
};

/* Stands at an ACCEPT, or inside a CONSUME with the rest of the character to come. */
typedef struct Thread {
    InstructionId instruction;
    TrieId rest;
} Thread;

typedef Array(Thread) Threads;

/* A path being followed between two characters. */
typedef struct Path {
    InstructionId instruction;
    uint32_t empty_rounds; /* how many of the enclosing rounds have consumed nothing yet */
} Path;

typedef struct Visit {
    uint32_t stamp;
    BitWord empty_rounds; /* the values seen under that stamp */
} Visit;

typedef struct Subsets {
    Heap *heap;
    const DfaRequest *request;
    const Instruction *code;
    InstructionId first_instruction;
    Dfa *dfa;
    Interner states; /* lists of threads; state s is key s - DFA_START */
    Threads moved[BYTE_COUNT];
    Threads closure;
    Array(Path) paths;
    Visit *visits;
    uint32_t stamp;
    Array(LexemeId) accepted;
} Subsets;

/* Bytes share a class unless some trie's edge starts or ends between them. */
static void find_byte_classes(Dfa *dfa, const ByteTries *tries) {
    bool starts_class[BYTE_COUNT + 1] = {false};
    for (TrieId node = 0; node < interner_count(&tries->nodes); node++) {
        size_t count;
        const TrieEdge *edges = byte_tries_edges(tries, node, &count);
        for (size_t i = 0; i < count; i++) {
            starts_class[edges[i].first_byte] = starts_class[edges[i].last_byte + 1] = true;
        }
    }
    for (uint32_t byte = 1; byte < BYTE_COUNT; byte++) {
        dfa->byte_classes[byte] = dfa->byte_classes[byte - 1] + starts_class[byte];
    }
    dfa->class_count = dfa->byte_classes[BYTE_COUNT - 1] + 1;
}

static bool is_first_visit(Subsets *subsets, Path path) {
    Visit *visit = &subsets->visits[path.instruction - subsets->first_instruction];
    if (visit->stamp != subsets->stamp) {
        *visit = (Visit){subsets->stamp, 0};
    }
    bool is_consuming = subsets->code[path.instruction].operation == CONSUME;
    BitWord bit = 1U << (is_consuming ? 0 : path.empty_rounds);
    bool is_first = !(visit->empty_rounds & bit);
    visit->empty_rounds |= bit;
    return is_first;
}

static void push_path(Subsets *subsets, InstructionId instruction, uint32_t empty_rounds) {
    array_push(subsets->heap, &subsets->paths, (Path){instruction, empty_rounds});
}

/* Pushes where a path goes without consuming, the preferred way last. */
static void push_successors(Subsets *subsets, Path path) {
    Instruction instruction = subsets->code[path.instruction];
    InstructionId next = path.instruction + 1;
    InstructionId target = path.instruction + (InstructionId)instruction.offset;
    uint32_t rounds = path.empty_rounds;
    switch (instruction.operation) {
    case PREFER_NEXT:
        push_path(subsets, target, rounds);
        push_path(subsets, next, rounds);
        break;
    case PREFER_JUMP:
        push_path(subsets, next, rounds);
        push_path(subsets, target, rounds);
        break;
    case BEGIN_ROUND:
        push_path(subsets, next, rounds + 1);
        break;
    case END_ROUND:
        push_path(subsets, rounds ? next + 1 : next, rounds ? rounds - 1 : 0);
        break;
    default:
        push_path(subsets, target, rounds);
    }
}

/* Adds the threads that `start` leads to. Returns the end of its program if it accepts, else 0. */
static InstructionId follow(Subsets *subsets, InstructionId start) {
    subsets->paths.count = 0;
    push_path(subsets, start, 0);
    while (subsets->paths.count) {
        Path path = array_pop(&subsets->paths);
        Instruction instruction = subsets->code[path.instruction];
        if (!is_first_visit(subsets, path)) {
            continue;
        }
        if (instruction.operation == ACCEPT) {
            array_push(subsets->heap, &subsets->closure, (Thread){path.instruction, CHARACTER_END});
            return path.instruction + 1;
        }
        if (instruction.operation == CONSUME) {
            array_push(subsets->heap, &subsets->closure,
                       (Thread){path.instruction, instruction.trie});
        } else {
            push_successors(subsets, path);
        }
    }
    return 0;
}

static DfaStateId state_of(Subsets *subsets, const Threads *threads) {
    return DFA_START + intern(subsets->heap, &subsets->states, threads->items,
                              threads->count * sizeof(Thread), NULL);
}

static void start_closure(Subsets *subsets) {
    subsets->closure.count = 0;
    subsets->stamp++;
}

/* The state of threads that have just moved. They all end a character, or none does. */
static DfaStateId target_of(Subsets *subsets, const Threads *moved) {
    if (moved->count == 0) {
        return DFA_DEAD;
    }
    if (moved->items[0].rest != CHARACTER_END) {
        return state_of(subsets, moved);
    }
    start_closure(subsets);
    InstructionId cut_end = 0;
    for (uint32_t i = 0; i < moved->count; i++) {
        if (moved->items[i].instruction >= cut_end) {
            cut_end = follow(subsets, moved->items[i].instruction + 1);
        }
    }
    return state_of(subsets, &subsets->closure);
}

/* An empty match is no match, though it cuts the threads after it. A last thread that goes nowhere
 * keeps this state apart from all others. */
static void add_start_state(Subsets *subsets) {
    start_closure(subsets);
    for (uint32_t i = 0; i < subsets->request->program_count; i++) {
        if (follow(subsets, subsets->request->programs[i].first)) {
            subsets->closure.count--;
        }
    }
    array_push(subsets->heap, &subsets->closure, (Thread){UINT32_MAX, CHARACTER_END});
    state_of(subsets, &subsets->closure);
}

static void accept(Subsets *subsets, LexemeId lexeme) {
    const Lexeme *lexemes = subsets->request->lexemes;
    if (subsets->accepted.count && !lexemes[lexeme].is_fuzzy) {
        return;
    }
    for (uint32_t i = 0; i < subsets->accepted.count; i++) {
        if (lexemes[subsets->accepted.items[i]].symbol == lexemes[lexeme].symbol) {
            return;
        }
    }
    array_push(subsets->heap, &subsets->accepted, lexeme);
}

static void move_thread(Subsets *subsets, Thread thread) {
    const uint32_t *classes = subsets->dfa->byte_classes;
    size_t count;
    const TrieEdge *edges =
        byte_tries_edges(&subsets->request->nfa->atoms.tries, thread.rest, &count);
    for (const TrieEdge *edge = edges; edge < edges + count; edge++) {
        for (uint32_t c = classes[edge->first_byte]; c <= classes[edge->last_byte]; c++) {
            array_push(subsets->heap, &subsets->moved[c],
                       (Thread){thread.instruction, edge->target});
        }
    }
}

static bool are_same(const Threads *left, const Threads *right) {
    return left->count == right->count &&
           (!left->count || memcmp(left->items, right->items, left->count * sizeof(Thread)) == 0);
}

static void add_row(Subsets *subsets, const Thread *threads, size_t count) {
    Dfa *dfa = subsets->dfa;
    subsets->accepted.count = 0;
    for (uint32_t c = 0; c < dfa->class_count; c++) {
        subsets->moved[c].count = 0;
    }
    for (const Thread *thread = threads; count > 0; count--, thread++) {
        if (thread->rest != CHARACTER_END) {
            move_thread(subsets, *thread);
        } else if (thread->instruction != UINT32_MAX) {
            accept(subsets, subsets->code[thread->instruction].lexeme);
        }
    }
    InternId list = intern(dfa->heap, &dfa->accepted, subsets->accepted.items,
                           subsets->accepted.count * sizeof(LexemeId), NULL);
    array_push(dfa->heap, &dfa->acceptances, list);
    DfaStateId target = DFA_DEAD;
    for (uint32_t c = 0; c < dfa->class_count; c++) {
        if (c == 0 || !are_same(&subsets->moved[c], &subsets->moved[c - 1])) {
            target = target_of(subsets, &subsets->moved[c]);
        }
        array_push(dfa->heap, &dfa->next, target);
    }
}

static bool is_too_large(const Subsets *subsets) {
    size_t threads = subsets->states.words.count * sizeof(uint32_t) / sizeof(Thread);
    return interner_count(&subsets->states) > subsets->request->most_states ||
           threads / THREADS_PER_STATE > subsets->request->most_states;
}

static void prepare_visits(Subsets *subsets) {
    const DfaRequest *request = subsets->request;
    if (request->program_count) {
        Range last = request->programs[request->program_count - 1];
        subsets->first_instruction = request->programs[0].first;
        subsets->visits =
            NEW_ARRAY(subsets->heap, Visit, last.first + last.count - subsets->first_instruction);
    }
}

Dfa *dfa_build(Heap *parent, const DfaRequest *request) {
    Heap *heap = heap_child(parent);
    Dfa *dfa = NEW(heap, Dfa);
    dfa->heap = heap;
    find_byte_classes(dfa, &request->nfa->atoms.tries);
    Subsets subsets = {
        .heap = heap_child(heap), .request = request, .code = request->nfa->code.items, .dfa = dfa};
    prepare_visits(&subsets);
    add_row(&subsets, NULL, 0);
    add_start_state(&subsets);
    for (InternId key = 0; key < interner_count(&subsets.states); key++) {
        if (is_too_large(&subsets)) {
            heap_free(heap);
            return NULL;
        }
        add_row(&subsets, interner_key(&subsets.states, key),
                interner_key_size(&subsets.states, key) / sizeof(Thread));
    }
    heap_free(subsets.heap);
    return dfa;
}
