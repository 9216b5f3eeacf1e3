/* The token source's buffer. */
#include "engine/lexer/token_source.h"

#include "engine/base/assertion.h"

enum {
    ENOUGH_TOKENS = 256
};

static void add_token(TokenSource *source, Checkpoint *ahead, Lookahead next) {
    Heap *heap = source->matcher.heap;
    array_push(heap, &source->buffer, next.token);
    ahead->position = next.token.end;
    if (!are_same_checkpoint(*ahead, next.after)) {
        *ahead = next.after;
        array_push(heap, &source->marks, (BufferMark){source->buffer.count, next.after});
    }
}

/* Returns false where a batch must end. PCRE2's giving up is too costly to repeat. */
static bool add_one(TokenSource *source, Checkpoint *ahead) {
    Lookahead next = source_read_ahead(source, *ahead);
    if (next.token.kind == KIND_UNDECIDED) {
        return false;
    }
    add_token(source, ahead, next);
    return !is_end_of_text(next.token) && next.token.kind != KIND_GAVE_UP &&
           !source_may_precede_immediate(source, next.token);
}

/* The stream knows nothing of the CRLF rule, so the matcher takes over at a token that splits one.
 */
static uint32_t scan(TokenSource *source, Offset *position, Token *tokens) {
    const Matcher *matcher = &source->matcher;
    Offset start = *position;
    uint32_t count = stream_scan(source->stream, matcher->text, matcher->length, position, tokens,
                                 &source->stalled_until);
    for (uint32_t i = memchr(matcher->text + start, '\r', *position - start) ? 0 : count; i < count;
         i++) {
        if (splits_crlf(matcher, tokens[i].end)) {
            *position = tokens[i].start;
            return i;
        }
    }
    return count;
}

/* Where the layout can make no token. */
static inline void add_within_line(TokenSource *source, Checkpoint *ahead, Token token) {
    Heap *heap = source->matcher.heap;
    array_push(heap, &source->buffer, token);
    ahead->position = token.end;
    if (tables_symbol_is(source->matcher.tables, token.symbol,
                         SYMBOL_OPENS | SYMBOL_CLOSES | SYMBOL_ENDS_LINE)) {
        layout_pass(&source->layout, ahead, token.symbol);
        array_push(heap, &source->marks, (BufferMark){source->buffer.count, *ahead});
    }
}

static void add_through_layout(TokenSource *source, Checkpoint *ahead) {
    Offset position = ahead->position;
    array_reserve(source->matcher.heap, &source->streamed, STREAM_MOST_TOKENS);
    uint32_t count = scan(source, &position, source->streamed.items);
    Offset line_start = NO_LINE_START;
    for (const Token *token = source->streamed.items; count > 0; count--, token++) {
        if (line_start == NO_LINE_START && ahead->line == LINE_HAS_TOKEN &&
            token->kind != source->layout.newline) {
            add_within_line(source, ahead, *token);
            continue;
        }
        if (token->kind == source->layout.newline) {
            line_start = ahead->brackets == 0 ? token->end : line_start;
            continue;
        }
        for (bool has_arrived = false; !has_arrived;) {
            Arrived arrived = {{*token, *ahead}, line_start};
            arrived.next.after.position = token->end;
            Lookahead next;
            has_arrived = layout_next(&source->layout, *ahead, arrived, &next);
            add_token(source, ahead, next);
        }
        line_start = NO_LINE_START;
    }
}

/* Returns whether the stream found any token. A gap is always read whole, with its token. */
static bool add_many(TokenSource *source, Checkpoint *ahead) {
    Matcher *matcher = &source->matcher;
    uint32_t before = source->buffer.count;
    if (!source->stream || ahead->position < source->stalled_until ||
        ahead->position == matcher->length || ahead->mode != MAIN_MODE ||
        ahead->line >= FIRST_SUPPLIED) {
        return false;
    }
    if (layout_is_used(&source->layout)) {
        add_through_layout(source, ahead);
        return source->buffer.count > before;
    }
    array_reserve(matcher->heap, &source->buffer, ENOUGH_TOKENS + STREAM_MOST_TOKENS);
    Offset position = ahead->position;
    source->buffer.count += scan(source, &position, source->buffer.items + before);
    ahead->position =
        source->buffer.count > before ? array_last(&source->buffer).end : ahead->position;
    return source->buffer.count > before;
}

static void fill(TokenSource *source) {
    Heap *heap = source->matcher.heap;
    Checkpoint ahead = source->at;
    source->buffer.count = source->marks.count = source->next = source->mark = 0;
    array_push(heap, &source->marks, (BufferMark){0, ahead});
    while (source->buffer.count < ENOUGH_TOKENS &&
           (add_many(source, &ahead) || add_one(source, &ahead))) {
    }
    array_push(heap, &source->buffer, token_of_kind(KIND_EXHAUSTED, 0, 0));
    source->buffer.count--;
}

/* The checkpoint before a buffered token. `mark` is not past it, and is moved up to it. */
static Checkpoint before_token(const TokenSource *source, uint32_t index, uint32_t *mark) {
    ASSERT(index <= source->buffer.count && source->marks.items[*mark].index <= index);
    while (*mark + 1 < source->marks.count && source->marks.items[*mark + 1].index <= index) {
        ++*mark;
    }
    BufferMark last = source->marks.items[*mark];
    if (last.index < index) {
        last.before.position = source->buffer.items[index - 1].end;
    }
    return last.before;
}

Token *source_buffered(TokenSource *source, uint32_t *count) {
    for (; source->next < source->buffer.count; source->next++) {
        Checkpoint before = before_token(source, source->next, &source->mark);
        if (are_same_checkpoint(before, source->at)) {
            break;
        }
        if (before.position > source->at.position) {
            *count = 0;
            return source->buffer.items + source->buffer.count;
        }
    }
    if (source->next == source->buffer.count) {
        fill(source);
    }
    *count = source->buffer.count - source->next;
    return source->buffer.items + source->next;
}

void source_pass(TokenSource *source, uint32_t count) {
    if (count > 0) {
        source->next += count;
        source->at = before_token(source, source->next, &source->mark);
    }
}

Lookahead source_peek(TokenSource *source, const Expecting *expecting) {
    if (source->asks_parser) {
        return source_read(source, source->at, expecting);
    }
    uint32_t count;
    const Token *token = source_buffered(source, &count);
    uint32_t mark = source->mark;
    return count > 0 ? (Lookahead){source_as_steered(source, *token),
                                   before_token(source, source->next + 1, &mark)}
                     : source_read(source, source->at, expecting);
}

bool source_checkpoint_past(const TokenSource *source, const Token *end, Checkpoint *result) {
    uintptr_t index = ((uintptr_t)end - (uintptr_t)source->buffer.items) / sizeof *end;
    uint32_t mark = source->mark;
    if (index <= source->next || index > source->buffer.count ||
        source_may_precede_immediate(source, end[-1]) || end[-1].kind == KIND_GAVE_UP) {
        return false;
    }
    *result = before_token(source, (uint32_t)index, &mark);
    return true;
}
