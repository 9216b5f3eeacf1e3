#include "engine/lexer/stream.h"

/* A state, as the index of its row. A row holds a RowId for each byte class, then a TokenKind. */
typedef uint32_t RowId;

enum {
    TRAP = 0,
    BYTE_VALUES = 256,
    MOST_CELLS = 1 << 24,
    /* One lookup must wait for the one before, so several stretches of text are read at once. */
    LANES = 4,
    LANE_BYTES = 1 << 11,
    /* How far a lane may read into the next one before the two agree on a boundary. */
    OVERLAP_BYTES = LANE_BYTES / 2,
    LANE_ROOM = LANE_BYTES + OVERLAP_BYTES + 1,
    /* Lanes are wasted on text that is full of traps, so they wait for this much without one. */
    CALM_BYTES = LANE_BYTES / 4
};

_Static_assert((LANES * LANE_ROOM) <= STREAM_MOST_TOKENS, "a scan must fit its caller's room");

/* A token ends at `end`, in the state `row`. */
typedef struct Boundary {
    Offset end;
    RowId row;
} Boundary;

typedef struct Lane {
    Offset at;
    RowId row;
    Boundary *first;
    Boundary *end;
} Lane;

struct Stream {
    uint32_t *cells;
    uint32_t class_count;
    RowId start;
    RowId first_copy; /* the rows from here on are entered only at a boundary */
    bool is_calm;
    uint8_t classes[BYTE_VALUES];
    Boundary boundaries[LANES][LANE_ROOM];
};

/* The row of the state in which the text's next token would be after a byte of each class. */
static void find_first_rows(const LexerTables *lexer, RowId *first_rows) {
    uint32_t width = lexer->class_count + 1;
    for (uint32_t byte_class = 0; byte_class < lexer->class_count; byte_class++) {
        first_rows[byte_class] =
            lexer->next.items[DFA_START * lexer->class_count + byte_class] * width;
    }
    for (uint32_t i = 0; i < lexer->hard_patterns.count; i++) {
        for (uint32_t byte = 0; byte < BYTE_VALUES; byte++) {
            if (bitset_has(lexer->hard_patterns.items[i].first_bytes, byte)) {
                first_rows[lexer->byte_classes.items[byte]] = TRAP;
            }
        }
    }
}

static void fill_row(Stream *stream, Matcher *matcher, DfaStateId state) {
    const LexerTables *lexer = &matcher->tables->lexer;
    uint32_t width = lexer->class_count + 1;
    uint32_t *row = stream->cells + (size_t)state * width;
    bool accepts = lexer->acceptances.items[state].count > 0;
    for (uint32_t byte_class = 0; byte_class < lexer->class_count; byte_class++) {
        DfaStateId next = lexer->next.items[state * lexer->class_count + byte_class];
        bool ends_token = next == DFA_DEAD && accepts;
        row[byte_class] = ends_token ? stream->first_copy + byte_class * width : next * width;
    }
    row[lexer->class_count] = matcher_kind_at(matcher, state);
}

Stream *stream_new(Matcher *matcher) {
    const LexerTables *lexer = &matcher->tables->lexer;
    uint32_t states = lexer->acceptances.count;
    uint32_t width = lexer->class_count + 1;
    uint64_t cell_count = ((uint64_t)states + lexer->class_count) * width;
    if (states <= DFA_START || cell_count > MOST_CELLS || matcher->tables->growth.match_word) {
        return NULL;
    }
    Stream *stream = heap_resize(matcher->heap, NULL, 1, sizeof *stream);
    stream->cells = NEW_ARRAY(matcher->heap, uint32_t, (size_t)cell_count);
    stream->class_count = lexer->class_count;
    stream->start = DFA_START * width;
    stream->first_copy = states * width;
    stream->is_calm = false;
    for (uint32_t byte = 0; byte < BYTE_VALUES; byte++) {
        stream->classes[byte] = (uint8_t)lexer->byte_classes.items[byte];
    }
    for (DfaStateId state = DFA_START + 1; state < states; state++) {
        fill_row(stream, matcher, state);
    }
    RowId *first_rows = stream->cells + stream->start;
    find_first_rows(lexer, first_rows);
    for (uint32_t byte_class = 0; byte_class < lexer->class_count; byte_class++) {
        for (uint32_t i = 0; i < width; i++) {
            stream->cells[stream->first_copy + byte_class * width + i] =
                stream->cells[first_rows[byte_class] + i];
        }
    }
    return stream;
}

static inline void step(const uint32_t *cells, RowId first_copy, uint32_t byte_class, Offset at,
                        RowId *row, Boundary **end) {
    **end = (Boundary){at, *row};
    *row = cells[*row + byte_class];
    *end += *row >= first_copy;
}

static void run_lane(const Stream *stream, const unsigned char *text, Offset stop, Lane *lane) {
    Lane local = *lane;
    for (; local.at < stop && local.row != TRAP; local.at++) {
        step(stream->cells, stream->first_copy, stream->classes[text[local.at]], local.at,
             &local.row, &local.end);
    }
    *lane = local;
}

/* Only the first lane is known to start at a token. The others guess, and are checked later. */
static void run_lanes(const Stream *stream, const unsigned char *text, Lane lanes[LANES]) {
    const uint32_t *cells = stream->cells;
    RowId first_copy = stream->first_copy;
    RowId rows[LANES];
    Boundary *ends[LANES];
    Offset first = lanes[0].at;
    for (uint32_t i = 0; i < LANES; i++) {
        rows[i] = lanes[i].row;
        ends[i] = lanes[i].end;
    }
    for (size_t at = first; at < first + LANE_BYTES; at++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < LANES; i++) {
            size_t own = at + i * LANE_BYTES;
            step(cells, first_copy, stream->classes[text[own]], (Offset)own, &rows[i], &ends[i]);
        }
    }
    for (uint32_t i = 0; i < LANES; i++) {
        lanes[i] = (Lane){lanes[i].at + LANE_BYTES, rows[i], lanes[i].first, ends[i]};
    }
}

/* Runs `lane`, which is right, until it ends a token where `next` did. From there on `next` is
 * right too, and its earlier boundaries are dropped. Returns false if they never agree. */
static bool join(const Stream *stream, const unsigned char *text, Lane *lane, Lane *next) {
    Offset stop = lane->at + OVERLAP_BYTES;
    for (; next->first < next->end && next->first->end < stop; next->first++) {
        run_lane(stream, text, next->first->end + 1, lane);
        if (lane->end > lane->first && lane->end[-1].end == next->first->end) {
            next->first++;
            return true;
        }
    }
    return false;
}

static Token *emit(const Stream *stream, const Lane *lane, Offset *position, Token *tokens) {
    const uint32_t *kinds = stream->cells + stream->class_count;
    Offset start = *position;
    for (const Boundary *boundary = lane->first; boundary < lane->end; boundary++) {
        TokenKind kind = kinds[boundary->row];
        *tokens = token_of_kind(kind, start, boundary->end);
        tokens += kind != KIND_SKIPPED;
        start = boundary->end;
    }
    *position = start;
    return tokens;
}

static Lane new_lane(Stream *stream, uint32_t index, Offset at) {
    return (Lane){at, stream->start, stream->boundaries[index], stream->boundaries[index]};
}

uint32_t stream_scan(Stream *stream, const char *text, Offset length, Offset *position,
                     Token *tokens) {
    const unsigned char *bytes = (const unsigned char *)text;
    Offset start = *position;
    Lane lanes[LANES];
    uint32_t last = 0;
    lanes[0] = new_lane(stream, 0, start);
    if (stream->is_calm && length - start >= LANES * LANE_BYTES) {
        for (uint32_t i = 1; i < LANES; i++) {
            lanes[i] = new_lane(stream, i, start + i * LANE_BYTES);
        }
        run_lanes(stream, bytes, lanes);
        while (last + 1 < LANES && join(stream, bytes, &lanes[last], &lanes[last + 1])) {
            last++;
        }
    } else {
        run_lane(stream, bytes, length - start < LANE_BYTES ? length : start + LANE_BYTES,
                 &lanes[0]);
    }
    Token *end = tokens;
    for (uint32_t i = 0; i <= last; i++) {
        end = emit(stream, &lanes[i], position, end);
    }
    stream->is_calm = *position - start >= CALM_BYTES;
    return (uint32_t)(end - tokens);
}
