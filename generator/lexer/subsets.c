/* The subset construction. A state is a list of NFA threads, in the order in which PCRE2 would try
 * them. Once a thread accepts, the later threads of the same lexeme are cut if they are cuttable,
 * as PCRE2 would never come to them. Other lexemes go on, which gives the longest match between
 * lexemes.
 *
 * Where a thread looks at the next byte, the state has one such list for each lookahead class. If
 * one looks at the byte before its token, there is a start state for each such class. */
#include "generator/lexer/dfa.h"

#include <string.h>

enum {
    THREADS_PER_STATE = 256, /* on average; bounds the work where states are few but large */
    FIRST_MARK = 1 << 30,    /* no instruction has such an id */
    LOOKAHEAD_MARK = FIRST_MARK + (1 << 29), /* plus a lookahead class: opens the list for it */
    ANY_LOOKAHEAD = 0,
    MOST_ARRIVAL_WORDS = 1 << 20
};

/* Stands at an ACCEPT or an ANNOUNCE, or inside a character with the rest of it to come. */
typedef struct Thread {
    InstructionId instruction : 31;
    uint32_t is_cuttable : 1;
    TrieId rest;
} Thread;

typedef Array(Thread) Threads;

/* A path being followed between two characters. */
typedef struct Path {
    InstructionId instruction;
    uint32_t empty_rounds; /* how many of the enclosing rounds have consumed nothing yet */
    bool is_cuttable;
} Path;

typedef struct Visit {
    uint32_t stamp;
    BitWord empty_rounds[2]; /* the values seen under that stamp, by `is_cuttable` */
    uint32_t program;
} Visit;

typedef struct Subsets {
    Heap *heap;
    const DfaRequest *request;
    const Instruction *code;
    InstructionId first_instruction;
    Dfa *dfa;
    Interner states; /* lists of threads; state s is key s - DFA_START */
    Threads moved[MOST_CLASSES];
    uint32_t byte_class_count;
    unsigned char samples[MOST_CLASSES]; /* a byte of each class */
    unsigned char last_byte;             /* stands for the character before the closure */
    uint32_t lookahead;                  /* the class that the closure is for */
    bool has_looked_ahead;
    bool has_looked_behind;
    /* Each byte that ends a letter of a large class moves the same threads. */
    Interner arrivals;
    Array(DfaStateId) targets; /* beside those; DFA_DEAD where the byte itself matters */
    Threads closure;
    Array(Path) paths;
    Visit *visits;
    uint32_t stamp;
    Array(LexemeId) accepted;
    bool is_at_start;
    InstructionId cut_end; /* of the last program that accepted in this closure */
    bool cuts_all;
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

/* Bytes share a lookahead class unless some instruction that looks ahead tells them apart. */
static void find_lookahead_classes(Subsets *subsets) {
    Dfa *dfa = subsets->dfa;
    const Nfa *nfa = subsets->request->nfa;
    Interner tries = {0};
    for (uint32_t i = 0; i < subsets->request->program_count; i++) {
        Range code = subsets->request->programs[i].code;
        for (InstructionId at = code.first; at < code.first + code.count; at++) {
            if (looks_around(subsets->code[at])) {
                intern(subsets->heap, &tries, &subsets->code[at].trie, sizeof(TrieId), NULL);
            }
        }
    }
    subsets->byte_class_count = dfa->class_count;
    for (uint32_t byte = 0; byte < BYTE_COUNT; byte++) {
        subsets->samples[dfa->byte_classes[byte]] = (unsigned char)byte;
    }
    uint32_t count = interner_count(&tries);
    uint32_t *is_in = NEW_ARRAY(subsets->heap, uint32_t, count);
    Interner classes = {0};
    for (uint32_t c = 0; c < subsets->byte_class_count && count > 0; c++) {
        for (InternId i = 0; i < count; i++) {
            is_in[i] = byte_tries_has_first(
                &nfa->atoms.tries, *(const TrieId *)interner_key(&tries, i), subsets->samples[c]);
        }
        uint32_t lookahead = subsets->byte_class_count +
                             intern(subsets->heap, &classes, is_in, count * sizeof *is_in, NULL);
        subsets->samples[lookahead] = subsets->samples[c];
        array_push(dfa->heap, &dfa->lookahead_classes, lookahead);
    }
    while (dfa->class_count < subsets->byte_class_count + interner_count(&classes)) {
        array_push(dfa->heap, &dfa->lookahead_classes, dfa->class_count);
        dfa->class_count++;
    }
}

static uint32_t lookahead_of(const Subsets *subsets, uint32_t byte_class) {
    const Dfa *dfa = subsets->dfa;
    return dfa->lookahead_classes.count > 0 ? dfa->lookahead_classes.items[byte_class]
                                            : ANY_LOOKAHEAD;
}

static bool look_holds(Subsets *subsets, Instruction instruction) {
    const ByteTries *tries = &subsets->request->nfa->atoms.tries;
    Operation operation = instruction.operation;
    bool is_ahead = operation != IF_AFTER && operation != UNLESS_AFTER;
    bool is_behind = operation != IF_BEFORE && operation != UNLESS_BEFORE;
    subsets->has_looked_ahead |= is_ahead;
    subsets->has_looked_behind |= is_behind;
    bool holds = (is_ahead && byte_tries_has_first(tries, instruction.trie,
                                                   subsets->samples[subsets->lookahead])) !=
                 (is_behind && byte_tries_has_first(tries, instruction.trie, subsets->last_byte));
    return holds == (operation == IF_BEFORE || operation == IF_AFTER || operation == IF_BOUNDARY);
}

static const Program *program_at(const Subsets *subsets, InstructionId instruction) {
    return &subsets->request
                ->programs[subsets->visits[instruction - subsets->first_instruction].program];
}

static bool is_first_visit(Subsets *subsets, Path path) {
    Visit *visit = &subsets->visits[path.instruction - subsets->first_instruction];
    if (visit->stamp != subsets->stamp) {
        *visit = (Visit){subsets->stamp, {0, 0}, visit->program};
    }
    bool is_consuming = subsets->code[path.instruction].operation == CONSUME;
    BitWord bit = 1U << (is_consuming ? 0 : path.empty_rounds);
    bool is_first = !(visit->empty_rounds[path.is_cuttable] & bit);
    visit->empty_rounds[path.is_cuttable] |= bit;
    return is_first;
}

static void push_path(Subsets *subsets, Path from, InstructionId instruction,
                      uint32_t empty_rounds) {
    array_push(subsets->heap, &subsets->paths, (Path){instruction, empty_rounds, from.is_cuttable});
}

/* Pushes where a path goes without consuming, the preferred way last. */
static void push_successors(Subsets *subsets, Path path) {
    Instruction instruction = subsets->code[path.instruction];
    InstructionId next = path.instruction + 1;
    InstructionId target = path.instruction + (InstructionId)instruction.offset;
    uint32_t rounds = path.empty_rounds;
    switch (instruction.operation) {
    case PREFER_NEXT:
        push_path(subsets, path, target, rounds);
        push_path(subsets, path, next, rounds);
        break;
    case PREFER_JUMP:
        push_path(subsets, path, next, rounds);
        push_path(subsets, path, target, rounds);
        break;
    case BECOME_CUTTABLE:
        path.is_cuttable = true;
        push_path(subsets, path, next, rounds);
        break;
    case BEGIN_ROUND:
        push_path(subsets, path, next, rounds + 1);
        break;
    case END_ROUND:
        push_path(subsets, path, rounds ? next + 1 : next, rounds ? rounds - 1 : 0);
        break;
    default:
        push_path(subsets, path, instruction.operation == JUMP ? target : next, rounds);
    }
}

static bool is_cut(const Subsets *subsets, Path path) {
    return path.instruction < subsets->cut_end && (path.is_cuttable || subsets->cuts_all);
}

static void add_thread(Subsets *subsets, Path path, TrieId rest) {
    array_push(subsets->heap, &subsets->closure,
               (Thread){path.instruction & INT32_MAX, path.is_cuttable, rest});
}

/* An empty match is no match, though it cuts the threads after it. */
static void end_path(Subsets *subsets, Path path) {
    Range code = program_at(subsets, path.instruction)->code;
    bool has_accepted = subsets->cut_end == code.first + code.count;
    subsets->cut_end = code.first + code.count;
    subsets->cuts_all =
        subsets->code[path.instruction].operation == ANNOUNCE && !subsets->is_at_start;
    while (subsets->cuts_all && subsets->closure.count > 0 &&
           array_last(&subsets->closure).instruction - code.first < code.count) {
        subsets->closure.count--;
    }
    if (!subsets->is_at_start && !has_accepted) {
        add_thread(subsets, (Path){.instruction = subsets->cut_end - 1}, CHARACTER_END);
    }
}

/* Adds the threads that a path leads to. */
static void follow(Subsets *subsets, Path start) {
    subsets->paths.count = 0;
    array_push(subsets->heap, &subsets->paths, start);
    while (subsets->paths.count) {
        Path path = array_pop(&subsets->paths);
        Instruction instruction = subsets->code[path.instruction];
        if (is_cut(subsets, path) || !is_first_visit(subsets, path) ||
            (looks_around(instruction) && !look_holds(subsets, instruction))) {
            continue;
        }
        if (instruction.operation == ACCEPT || instruction.operation == ANNOUNCE) {
            end_path(subsets, path);
            continue;
        }
        if (instruction.operation == CONSUME ||
            (instruction.operation == TAKE_RETURN && !subsets->is_at_start)) {
            add_thread(subsets, path, instruction.trie);
        }
        if (instruction.operation != CONSUME) {
            push_successors(subsets, path);
        }
    }
}

static DfaStateId state_of(Subsets *subsets, const Threads *threads) {
    return DFA_START + intern(subsets->heap, &subsets->states, threads->items,
                              threads->count * sizeof(Thread), NULL);
}

static void follow_all(Subsets *subsets, const Threads *moved, uint32_t lookahead) {
    subsets->stamp++;
    subsets->cut_end = 0;
    subsets->lookahead = lookahead;
    for (uint32_t i = 0; i < moved->count; i++) {
        Thread thread = moved->items[i];
        follow(subsets, (Path){thread.instruction + !subsets->is_at_start, 0, thread.is_cuttable});
    }
}

static void find_closure(Subsets *subsets, const Threads *moved) {
    subsets->closure.count = 0;
    subsets->has_looked_ahead = subsets->has_looked_behind = false;
    follow_all(subsets, moved, ANY_LOOKAHEAD);
    if (!subsets->has_looked_ahead) {
        return;
    }
    subsets->closure.count = 0;
    for (uint32_t c = subsets->byte_class_count; c < subsets->dfa->class_count; c++) {
        add_thread(subsets, (Path){.instruction = LOOKAHEAD_MARK + c}, CHARACTER_END);
        follow_all(subsets, moved, c);
    }
}

/* The state of threads that have just moved. They all end a character, or none does. */
static DfaStateId target_of(Subsets *subsets, uint32_t byte_class) {
    const Threads *moved = &subsets->moved[byte_class];
    if (moved->count == 0) {
        return DFA_DEAD;
    }
    if (moved->items[0].rest != CHARACTER_END || byte_class >= subsets->byte_class_count) {
        return state_of(subsets, moved);
    }
    if (subsets->arrivals.words.count > MOST_ARRIVAL_WORDS) {
        interner_clear(&subsets->arrivals);
        subsets->targets.count = 0;
    }
    InternId id = intern(subsets->heap, &subsets->arrivals, moved->items,
                         moved->count * sizeof(Thread), NULL);
    array_fill_to(subsets->heap, &subsets->targets, (size_t)id + 1);
    if (subsets->targets.items[id] != DFA_DEAD) {
        return subsets->targets.items[id];
    }
    subsets->last_byte = byte_for_character(subsets->samples[byte_class]);
    find_closure(subsets, moved);
    DfaStateId target = state_of(subsets, &subsets->closure);
    subsets->targets.items[id] = subsets->has_looked_behind ? DFA_DEAD : target;
    return target;
}

static void find_start_closure(Subsets *subsets, uint32_t start, unsigned char last_byte) {
    Threads firsts = {0};
    for (uint32_t i = 0; i < subsets->request->program_count; i++) {
        const Program *program = &subsets->request->programs[i];
        if (program->start == start) {
            array_push(subsets->heap, &firsts, (Thread){program->code.first & INT32_MAX, 0, 0});
        }
    }
    subsets->is_at_start = true;
    subsets->last_byte = last_byte;
    find_closure(subsets, &firsts);
    subsets->is_at_start = false;
    array_release(subsets->heap, &firsts);
}

/* A last thread that goes nowhere keeps each start apart from all other states. Returns, by start
 * and class, where that class leads from it, if a pattern looks behind. */
static DfaStateId *add_start_states(Subsets *subsets) {
    const Dfa *dfa = subsets->dfa;
    bool looks_behind = false;
    for (uint32_t start = 0; start < dfa->start_count; start++) {
        find_start_closure(subsets, start, ' ');
        looks_behind |= subsets->has_looked_behind;
        add_thread(subsets, (Path){.instruction = FIRST_MARK + start}, CHARACTER_END);
        state_of(subsets, &subsets->closure);
    }
    DfaStateId *after =
        NEW_ARRAY(subsets->heap, DfaStateId, (size_t)dfa->start_count * dfa->class_count);
    for (uint32_t start = 0; start < dfa->start_count && looks_behind; start++) {
        for (uint32_t c = subsets->byte_class_count; c < dfa->class_count; c++) {
            find_start_closure(subsets, start, subsets->samples[c]);
            add_thread(subsets, (Path){.instruction = FIRST_MARK + dfa->start_count},
                       CHARACTER_END);
            after[start * dfa->class_count + c] = state_of(subsets, &subsets->closure);
        }
    }
    return after;
}

static bool is_offered(const Subsets *subsets, SymbolId symbol) {
    bool found = false;
    for (uint32_t i = 0; i < subsets->accepted.count; i++) {
        const Lexeme *lexeme = &subsets->request->lexemes[subsets->accepted.items[i]];
        found |= lexeme->symbol == symbol && !lexeme->announces;
    }
    return found;
}

/* `winner` is one more than the first lexeme of this state that is always tried, or 0. */
static void accept(Subsets *subsets, InstructionId instruction, LexemeId *winner) {
    const Program *program = program_at(subsets, instruction);
    const Lexeme *lexemes = subsets->request->lexemes;
    LexemeId lexeme = program->lexeme;
    bool is_announced = subsets->code[instruction].operation == ANNOUNCE;
    if (*winner && !is_announced &&
        (!lexemes[lexeme].is_fuzzy || is_offered(subsets, lexemes[lexeme].symbol))) {
        array_fill_to(subsets->dfa->heap, &subsets->dfa->beaten_by, (size_t)lexeme + 1);
        subsets->dfa->beaten_by.items[lexeme] = *winner;
        return;
    }
    *winner = *winner || is_announced || program->is_contextual ? *winner : lexeme + 1;
    array_push(subsets->heap, &subsets->accepted, lexeme);
}

static void move_thread(Subsets *subsets, Thread thread, uint32_t lookahead) {
    const uint32_t *classes = subsets->dfa->byte_classes;
    size_t count;
    const TrieEdge *edges =
        byte_tries_edges(&subsets->request->nfa->atoms.tries, thread.rest, &count);
    for (const TrieEdge *edge = edges; edge < edges + count; edge++) {
        for (uint32_t c = classes[edge->first_byte]; c <= classes[edge->last_byte]; c++) {
            if (lookahead == ANY_LOOKAHEAD || lookahead == lookahead_of(subsets, c)) {
                array_push(subsets->heap, &subsets->moved[c],
                           (Thread){thread.instruction, thread.is_cuttable, edge->target});
            }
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
    LexemeId winner = 0;
    for (uint32_t c = 0; c < dfa->class_count; c++) {
        subsets->moved[c].count = 0;
    }
    uint32_t lookahead = ANY_LOOKAHEAD;
    for (const Thread *thread = threads; count > 0; count--, thread++) {
        if (thread->rest != CHARACTER_END) {
            move_thread(subsets, *thread, lookahead);
        } else if (thread->instruction >= LOOKAHEAD_MARK) {
            lookahead = (uint32_t)thread->instruction - LOOKAHEAD_MARK;
        } else if (thread->instruction < FIRST_MARK && lookahead != ANY_LOOKAHEAD) {
            array_push(subsets->heap, &subsets->moved[lookahead], *thread);
        } else if (thread->instruction < FIRST_MARK) {
            accept(subsets, thread->instruction, &winner);
        }
    }
    InternId list = intern(dfa->heap, &dfa->accepted, subsets->accepted.items,
                           subsets->accepted.count * sizeof(LexemeId), NULL);
    array_push(dfa->heap, &dfa->acceptances, list);
    DfaStateId target = DFA_DEAD;
    for (uint32_t c = 0; c < dfa->class_count; c++) {
        if (c == 0 || c >= subsets->byte_class_count ||
            !are_same(&subsets->moved[c], &subsets->moved[c - 1]) ||
            lookahead_of(subsets, c) != lookahead_of(subsets, c - 1)) {
            target = target_of(subsets, c);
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
        Range last = request->programs[request->program_count - 1].code;
        subsets->first_instruction = request->programs[0].code.first;
        subsets->visits =
            NEW_ARRAY(subsets->heap, Visit, last.first + last.count - subsets->first_instruction);
    }
    for (uint32_t i = 0; i < request->program_count; i++) {
        Range code = request->programs[i].code;
        for (uint32_t j = 0; j < code.count; j++) {
            subsets->visits[code.first - subsets->first_instruction + j].program = i;
        }
    }
}

Dfa *dfa_build(Heap *parent, const DfaRequest *request) {
    Heap *heap = heap_child(parent);
    Dfa *dfa = NEW(heap, Dfa);
    dfa->heap = heap;
    find_byte_classes(dfa, &request->nfa->atoms.tries);
    Subsets subsets = {
        .heap = heap_child(heap), .request = request, .code = request->nfa->code.items, .dfa = dfa};
    find_lookahead_classes(&subsets);
    prepare_visits(&subsets);
    add_row(&subsets, NULL, 0);
    dfa->start_count = request->start_count;
    const DfaStateId *starts = add_start_states(&subsets);
    for (InternId key = 0; key < interner_count(&subsets.states); key++) {
        if (is_too_large(&subsets)) {
            heap_free(heap);
            return NULL;
        }
        add_row(&subsets, interner_key(&subsets.states, key),
                interner_key_size(&subsets.states, key) / sizeof(Thread));
    }
    for (size_t i = 0; i < (size_t)dfa->start_count * dfa->class_count; i++) {
        if (starts[i] != DFA_DEAD) {
            dfa->next.items[(size_t)DFA_START * dfa->class_count + i] = starts[i];
            /* Or one after which nothing matches would be merged with the dead state. */
            dfa->next.items[(size_t)(starts[i] + 1) * dfa->class_count - 1] = DFA_START;
        }
    }
    heap_free(subsets.heap);
    return dfa;
}
