#include "engine/lexer/token_source.h"

#include "engine/base/assertion.h"
#include "engine/text/utf8.h"

#include <string.h>

enum {
    ENOUGH_TOKENS = 256,
    SHORTEST_STREAMED_TEXT = 1 << 12
};

void source_init(TokenSource *source, Heap *heap, const glr_tables *tables,
                 const glr_parser_options *options) {
    *source = (TokenSource){
        .matcher = {.heap = heap, .tables = tables, .max_backtracking = options->max_backtracking}};
    if (options->flags & GLR_TOKEN_NAMES) {
        source->names = token_names_new(heap, tables);
    }
}

Checkpoint source_beginning(const TokenSource *source) {
    return (Checkpoint){(Offset)utf8_mark_length(source->matcher.text, source->matcher.length)};
}

void source_start(TokenSource *source, const char *text, Offset length) {
    matcher_start(&source->matcher, text, length);
    source->at = source_beginning(source);
    source->steered = token_of_kind(END_SYMBOL, length, length);
    source->buffer.count = source->next = source->stalled_until = 0;
    if (!source->stream && !source->names && length >= SHORTEST_STREAMED_TEXT) {
        source->stream = stream_new(&source->matcher);
    }
}

static Token as_steered(const TokenSource *source, Token token) {
    return token.start == source->steered.start && token.end == source->steered.end
               ? source->steered
               : token;
}

Lookahead source_read(TokenSource *source, Checkpoint at) {
    Matcher *matcher = &source->matcher;
    Token token = token_of_kind(KIND_SKIPPED, 0, 0);
    while (token.kind == KIND_SKIPPED) {
        if (at.position == matcher->length) {
            token = token_of_kind(END_SYMBOL, at.position, at.position);
        } else if (source->names) {
            token = token_names_next(source->names, matcher->text, matcher->length, &at.position);
        } else {
            token = matcher_next(matcher, at.position);
            at.position = token.end;
        }
    }
    return (Lookahead){as_steered(source, token), at};
}

/* ---- The buffer ---- */

static bool are_same(Checkpoint first, Checkpoint second) {
    return memcmp(&first, &second, sizeof first) == 0;
}

/* Returns false at the end, and where PCRE2 gave up, which is too costly to repeat. */
static bool add_one(TokenSource *source, Checkpoint *ahead) {
    Heap *heap = source->matcher.heap;
    Lookahead next = source_read(source, *ahead);
    array_push(heap, &source->buffer, next.token);
    ahead->position = next.token.end;
    if (!are_same(*ahead, next.after)) {
        *ahead = next.after;
        array_push(heap, &source->marks, (BufferMark){source->buffer.count, next.after});
    }
    return !is_end_of_text(next.token) && next.token.kind != KIND_GAVE_UP;
}

/* Returns whether the stream got anywhere. */
static bool add_many(TokenSource *source, Checkpoint *ahead) {
    Matcher *matcher = &source->matcher;
    Offset start = ahead->position;
    if (!source->stream || start < source->stalled_until || start == matcher->length) {
        return false;
    }
    array_reserve(matcher->heap, &source->buffer, ENOUGH_TOKENS + STREAM_MOST_TOKENS);
    source->buffer.count +=
        stream_scan(source->stream, matcher->text, matcher->length, &ahead->position,
                    source->buffer.items + source->buffer.count, &source->stalled_until);
    return ahead->position > start;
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
        if (are_same(before, source->at)) {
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

Lookahead source_peek(TokenSource *source) {
    uint32_t count;
    const Token *token = source_buffered(source, &count);
    uint32_t mark = source->mark;
    return count > 0 ? (Lookahead){as_steered(source, *token),
                                   before_token(source, source->next + 1, &mark)}
                     : source_read(source, source->at);
}
