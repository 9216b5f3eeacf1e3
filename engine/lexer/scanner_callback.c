/* The caller's scanner, which sees each match. Its state is interned, and so part of a checkpoint.
 */
#include "engine/lexer/token_source.h"

typedef struct Scan {
    glr_scan shown; /* first, so that glr_scan_can_take finds the rest */
    const glr_tables *tables;
    const MatchRequest *request;
} Scan;

void scanner_start(TokenSource *source) {
    size_t size = source->scanner.state_size;
    if (source->scanner.scan) {
        interner_clear(&source->scanner_states);
        source->scanner_state.count = 0;
        array_fill_to(source->matcher.heap, &source->scanner_state, size / sizeof(max_align_t) + 1);
        intern(source->matcher.heap, &source->scanner_states, source->scanner_state.items, size,
               NULL);
    }
}

bool glr_scan_can_take(const glr_scan *scan, glr_symbol token) {
    const Scan *whole = (const Scan *)scan;
    const MatchRequest *request = whole->request;
    return glr_symbol_is_token(whole->tables, token) &&
           (!request->expecting ||
            request->expecting->can_take(request->expecting->context, token,
                                         (glr_span){request->gap_start, request->start}));
}

/* A change must give a token or a skip at the same start, and must move on or change the state. */
static bool is_proper(const TokenSource *source, glr_token token, Offset start,
                      bool has_new_state) {
    const Matcher *matcher = &source->matcher;
    bool is_symbol =
        token.symbol == GLR_NO_SYMBOL ||
        (token.symbol != END_SYMBOL && glr_symbol_is_token(matcher->tables, token.symbol));
    return is_symbol && token.span.start == start && token.span.end >= start &&
           token.span.end <= matcher->length && (token.span.end > start || has_new_state);
}

Token scanner_revise(TokenSource *source, Token found, const MatchRequest *request,
                     Checkpoint *after) {
    Matcher *matcher = &source->matcher;
    size_t size = source->scanner.state_size;
    if (found.kind == KIND_GAVE_UP) {
        return found;
    }
    uint32_t count;
    const SymbolId *readings = matcher_readings(matcher, &found, &count);
    glr_token shown = {count > 0 ? readings[0] : GLR_NO_SYMBOL,
                       {found.start, found.kind == KIND_UNMATCHED ? found.start : found.end}};
    memcpy(source->scanner_state.items, interner_key(&source->scanner_states, after->scanner_state),
           size);
    Scan scan = {{source->scanner.context, matcher->text, matcher->length, shown,
                  source->scanner_state.items},
                 matcher->tables,
                 request};
    heap_check(matcher->heap, source->scanner.scan(&scan.shown));
    InternId before = after->scanner_state;
    after->scanner_state =
        intern(matcher->heap, &source->scanner_states, source->scanner_state.items, size, NULL);
    glr_token token = scan.shown.token;
    if (token.symbol == shown.symbol && token.span.start == shown.span.start &&
        token.span.end == shown.span.end) {
        return found;
    }
    heap_check(matcher->heap, is_proper(source, token, found.start, after->scanner_state != before)
                                  ? GLR_OK
                                  : GLR_BAD_ARGUMENT);
    after->position = (Offset)token.span.end;
    return token_of_kind(token.symbol == GLR_NO_SYMBOL ? KIND_SKIPPED : token.symbol, found.start,
                         after->position);
}
