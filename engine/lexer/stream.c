#include "engine/lexer/stream.h"

#include "engine/lexer/threshold.h"

#include <string.h>

/* A state, as the index of its row. A row holds a RowId for each byte class, then a Label. */
typedef uint32_t RowId;

/* What a token is that ends in some state: the first fields of a Token. */
typedef struct Label {
    SymbolId symbol;
    TokenKind kind;
} Label;

enum {
    TRAP = 0,
    BYTE_VALUES = 256,
    LABEL_CELLS = sizeof(Label) / sizeof(RowId),
    MOST_CELLS = 1 << 24,
    /* One lookup must wait for the one before, so several stretches of text are read at once. */
    LANES = 4,
    LANE_BYTES = 1 << 10,
    GUESS_BYTES = LANE_BYTES / 8,
    WINDOW_BYTES = LANES * (LANE_BYTES + GUESS_BYTES),
    BLOCK_BYTES = THRESHOLD_WIDTH,
    /* Lanes are wasted on text that is full of traps, so they wait for this much without one. */
    CALM_BYTES = LANE_BYTES / 2
};

_Static_assert((int)WINDOW_BYTES < (int)STREAM_MOST_TOKENS, "a scan must fit its caller's room");

struct Stream {
    const LexerTables *lexer;
    uint32_t *cells;
    uint32_t class_count;
    RowId start;
    RowId first_copy; /* the rows from here on are entered only at a boundary */
    bool is_calm;
    unsigned char model[2]; /* the bytes around a real boundary; kept until a guess by it fails */
    uint8_t classes[BYTE_VALUES];
    RowId rows[1 + WINDOW_BYTES + BLOCK_BYTES]; /* before each byte of the window, and after it */
};

/* ---- Making the table ---- */

/* The main mode's start states, which are several if a pattern looks at the byte before its token.
 */
typedef struct Starts {
    Interner states;
    InternId after[BYTE_VALUES]; /* by class */
    InternId *of_state;          /* one more than the start after a token that ends there */
} Starts;

#define SEVERAL_STARTS UINT32_MAX

static InternId joined(InternId known, InternId added) {
    return known == 0 || known == added ? added : SEVERAL_STARTS;
}

static Starts find_starts(Heap *heap, const LexerTables *lexer) {
    Starts starts = {.of_state = NEW_ARRAY(heap, InternId, lexer->acceptances.count)};
    uint32_t class_count = 0;
    for (uint32_t i = 0; i < BYTE_VALUES; i++) {
        char byte = (char)i;
        uint32_t byte_class = lexer->byte_classes.items[i];
        DfaStateId start = dfa_start(lexer, DFA_START, &byte, 1);
        InternId id = 1 + intern(heap, &starts.states, &start, sizeof start, NULL);
        starts.after[byte_class] = joined(starts.after[byte_class], id);
        class_count = byte_class < class_count ? class_count : byte_class + 1;
    }
    for (size_t row = 0; row < lexer->next.count && interner_count(&starts.states) > 1;
         row += lexer->class_count) {
        for (uint32_t byte_class = 0; byte_class < class_count; byte_class++) {
            InternId *start = &starts.of_state[lexer->next.items[row + byte_class]];
            *start = joined(*start, starts.after[byte_class]);
        }
    }
    return starts;
}

static DfaStateId start_at(const Starts *starts, InternId id) {
    return *(const DfaStateId *)interner_key(&starts->states, id);
}

/* The index of the copy to enter where a token ends in `state`, or NOT_INTERNED if that depends on
 * its last byte. */
static uint32_t copy_after(const LexerTables *lexer, const Starts *starts, DfaStateId state,
                           uint32_t byte_class) {
    InternId own = starts->of_state[state];
    const DfaStateId *column = lexer->next.items + byte_class;
    for (InternId id = 1; own == SEVERAL_STARTS && id < interner_count(&starts->states); id++) {
        if (column[(size_t)start_at(starts, id) * lexer->class_count] !=
            column[(size_t)start_at(starts, 0) * lexer->class_count]) {
            return NOT_INTERNED;
        }
    }
    return (own == SEVERAL_STARTS || own == 0 ? 0 : own - 1) * lexer->class_count + byte_class;
}

/* A token that a hard pattern might start is left to the matcher. */
static void trap_hard_patterns(const LexerTables *lexer, RowId *row) {
    for (uint32_t i = 0; i < lexer->hard_patterns.count; i++) {
        for (uint32_t byte = 0; byte < BYTE_VALUES; byte++) {
            if (bitset_has(lexer->hard_patterns.items[i].first_bytes, byte) &&
                lexer->lexemes.items[lexer->hard_patterns.items[i].lexeme].mode == MAIN_MODE) {
                row[lexer->byte_classes.items[byte]] = TRAP;
            }
        }
    }
}

static bool is_announcing(const LexerTables *lexer, DfaStateId state) {
    Range accepted = lexer->acceptances.items[state];
    bool found = false;
    for (uint32_t i = 0; i < accepted.count; i++) {
        found |= lexer->lexemes.items[lexer->accepted.items[accepted.first + i]].announces != 0;
    }
    return found;
}

/* A cell that is left as it is leads to the trap. A row has one label, so where the next byte
 * decides what a token is, only the first such kind stays in the stream. */
static void fill_row(Stream *stream, Matcher *matcher, const Starts *starts, DfaStateId state) {
    const LexerTables *lexer = &matcher->tables->lexer;
    uint32_t width = lexer->class_count + LABEL_CELLS;
    uint32_t *row = stream->cells + (size_t)state * width;
    Token label = token_of_kind(KIND_UNMATCHED, 0, 0);
    DfaStateId accepting = DFA_DEAD;
    TokenKind kind = KIND_UNMATCHED;
    bool announces = false;
    for (uint32_t byte_class = 0; byte_class < lexer->class_count; byte_class++) {
        if (accepting != dfa_beside(lexer, state, byte_class)) {
            accepting = dfa_beside(lexer, state, byte_class);
            kind = matcher_kind_at(matcher, accepting);
            announces = is_announcing(lexer, accepting);
        }
        DfaStateId next = lexer->next.items[state * lexer->class_count + byte_class];
        bool ends_token = next == DFA_DEAD && kind != KIND_UNMATCHED && kind != KIND_UNDECIDED;
        label = ends_token && label.kind == KIND_UNMATCHED ? token_of_kind(kind, 0, 0) : label;
        uint32_t copy = ends_token && kind == label.kind
                            ? copy_after(lexer, starts, state, byte_class)
                            : NOT_INTERNED;
        if (!announces) {
            row[byte_class] =
                copy == NOT_INTERNED ? next * width : stream->first_copy + copy * width;
        }
    }
    memcpy(row + lexer->class_count, &label, sizeof(Label));
}

static Stream *make_stream(Matcher *matcher, const Starts *starts, size_t cell_count) {
    const LexerTables *lexer = &matcher->tables->lexer;
    size_t width = lexer->class_count + LABEL_CELLS;
    Stream *stream = NEW(matcher->heap, Stream);
    stream->cells = NEW_ARRAY(matcher->heap, uint32_t, cell_count);
    stream->lexer = lexer;
    stream->class_count = lexer->class_count;
    stream->start = (RowId)(DFA_START * width);
    stream->first_copy = (RowId)(lexer->acceptances.count * width);
    for (uint32_t byte = 0; byte < BYTE_VALUES; byte++) {
        stream->classes[byte] = (uint8_t)lexer->byte_classes.items[byte];
    }
    for (DfaStateId state = DFA_START; state < lexer->acceptances.count; state++) {
        fill_row(stream, matcher, starts, state);
    }
    trap_hard_patterns(lexer, stream->cells + dfa_start(lexer, DFA_START, "", 0) * width);
    RowId *copy = stream->cells + stream->first_copy;
    for (InternId id = 0; id < interner_count(&starts->states); id++) {
        RowId *first_rows = stream->cells + start_at(starts, id) * width;
        trap_hard_patterns(lexer, first_rows);
        for (uint32_t byte_class = 0; byte_class < lexer->class_count;
             byte_class++, copy += width) {
            memcpy(copy, stream->cells + first_rows[byte_class], width * sizeof(RowId));
        }
    }
    return stream;
}

Stream *stream_new(Matcher *matcher) {
    const LexerTables *lexer = &matcher->tables->lexer;
    if (lexer->acceptances.count <= DFA_START || matcher->tables->growth.match_word) {
        return NULL;
    }
    Heap *scratch = heap_child(matcher->heap);
    Starts starts = find_starts(scratch, lexer);
    uint64_t rows =
        lexer->acceptances.count + (uint64_t)interner_count(&starts.states) * lexer->class_count;
    uint64_t cell_count = rows * (lexer->class_count + LABEL_CELLS);
    Stream *stream =
        cell_count > MOST_CELLS ? NULL : make_stream(matcher, &starts, (size_t)cell_count);
    heap_free(scratch);
    return stream;
}

void stream_forget(Stream *stream) {
    stream->is_calm = false;
    memset(stream->model, 0, sizeof stream->model);
}

/* ---- Finding the row at each byte of a window ---- */

static inline RowId next_row(const Stream *stream, const uint32_t *cells, RowId row,
                             unsigned char byte) {
    return (cells + stream->classes[byte])[row];
}

/* Reads on from `at`, where the row is right, until `stop` or a trap. From `guessed` on, it also
 * ends where the row already there is the right one. Returns where it ended. */
static uint32_t run_alone(Stream *stream, const unsigned char *window, uint32_t at,
                          uint32_t guessed, uint32_t stop) {
    const uint32_t *cells = stream->cells;
    for (RowId row = stream->rows[at]; at < stop && row != TRAP; stream->rows[at] = row) {
        row = next_row(stream, cells, row, window[at++]);
        if (at > guessed && row == stream->rows[at]) {
            break;
        }
    }
    return at;
}

/* Each lane reads as if a token began at its start, which is sure only of the first. */
static void run_together(Stream *stream, const unsigned char *window,
                         const uint32_t starts[LANES]) {
    const uint32_t *cells = stream->cells;
    RowId rows[LANES];
    for (size_t i = 0; i < LANES; i++) {
        rows[i] = i == 0 ? stream->rows[0] : stream->start;
    }
    for (size_t step = 0; step < LANE_BYTES; step++) {
        const unsigned char *bytes = window + step;
        RowId *after = stream->rows + 1 + step;
#pragma GCC unroll 4
        for (size_t i = 0; i < LANES; i++) {
            after[starts[i]] = rows[i] = next_row(stream, cells, rows[i], bytes[starts[i]]);
        }
    }
}

/* A place from `from` on that looks like a boundary that was real: one between the same bytes. */
static uint32_t guess_boundary(const Stream *stream, const unsigned char *window, uint32_t from) {
    uint32_t at = from;
    while (at < from + GUESS_BYTES &&
           memcmp(window + at - 1, stream->model, sizeof stream->model) != 0) {
        at++;
    }
    return at;
}

/* Each lane's rows are corrected from the left until they agree with the right ones, after which
 * they stay right. Returns how far the rows are known. */
static uint32_t run_in_lanes(Stream *stream, const unsigned char *window, bool *guessed_well) {
    uint32_t starts[LANES] = {0};
    for (size_t i = 1; i < LANES; i++) {
        starts[i] = guess_boundary(stream, window, starts[i - 1] + LANE_BYTES);
        *guessed_well &= starts[i] < starts[i - 1] + LANE_BYTES + GUESS_BYTES;
    }
    run_together(stream, window, starts);
    uint32_t known = LANE_BYTES;
    for (size_t i = 1; i < LANES && stream->rows[known] != TRAP; i++) {
        uint32_t end = starts[i] + LANE_BYTES;
        known = run_alone(stream, window, known, starts[i], end);
        *guessed_well &= known < end;
        known = stream->rows[known] == TRAP ? known : end;
    }
    return known;
}

/* ---- Turning rows into tokens ---- */

/* Lanes jump ahead in the text, which no processor foresees, so the next window is fetched here. */
static Token *emit(Stream *stream, const char *upcoming, uint32_t known, Offset *position,
                   Token *tokens) {
    const uint32_t *labels = stream->cells + stream->class_count;
    RowId first_copy = stream->first_copy;
    Offset window = *position;
    Offset start = window;
    memset(stream->rows + 1 + known, 0, BLOCK_BYTES * sizeof(RowId));
    for (uint32_t block = 0; block < known; block += BLOCK_BYTES) {
        __builtin_prefetch(upcoming + block);
        const RowId *before = stream->rows + block;
        for (uint64_t bits = bits_at_least(before + 1, first_copy); bits; bits &= bits - 1) {
            uint32_t at = (uint32_t)__builtin_ctzll(bits);
            Label label;
            memcpy(&label, labels + before[at], sizeof label);
            memcpy(tokens, &label, sizeof label);
            tokens->start = start;
            tokens->end = start = window + block + at;
            tokens += label.kind != KIND_SKIPPED;
        }
    }
    *position = start;
    return tokens;
}

uint32_t stream_scan(Stream *stream, const char *text, Offset length, Offset *position,
                     Token *tokens, Offset *stalled_until) {
    const unsigned char *window = (const unsigned char *)text + *position;
    Offset start = *position;
    uint32_t rest = length - start;
    uint32_t known;
    bool guessed_well = true;
    stream->rows[0] =
        dfa_start(stream->lexer, DFA_START, text, start) * (stream->class_count + LABEL_CELLS);
    if (stream->is_calm && rest >= WINDOW_BYTES) {
        known = run_in_lanes(stream, window, &guessed_well);
    } else {
        known = run_alone(stream, window, 0, UINT32_MAX, rest < LANE_BYTES ? rest : LANE_BYTES);
    }
    const char *upcoming = text + start + (rest / 2 > known ? known : 0);
    const Token *end = emit(stream, upcoming, known, position, tokens);
    if (*position == start && stream->rows[known] != TRAP) {
        *stalled_until = start + known;
    }
    stream->is_calm = *position - start >= CALM_BYTES;
    if (stream->is_calm && !guessed_well) {
        memcpy(stream->model, text + *position - 1, sizeof stream->model);
    }
    return (uint32_t)(end - tokens);
}
