#include "engine/lexer/scanner.h"

#include "engine/text/utf8.h"

enum {
    ENOUGH_TOKENS = 256,
    SHORTEST_STREAMED_TEXT = 1 << 12
};

void scanner_init(Scanner *scanner, Heap *heap, const glr_tables *tables,
                  const glr_parser_options *options) {
    *scanner = (Scanner){
        .matcher = {.heap = heap, .tables = tables, .max_backtracking = options->max_backtracking}};
    if (options->flags & GLR_TOKEN_NAMES) {
        scanner->names = token_names_new(heap, tables);
    }
}

void scanner_start(Scanner *scanner, const char *text, Offset length) {
    matcher_start(&scanner->matcher, text, length);
    scanner->position = (Offset)utf8_mark_length(text, length);
    scanner->batch.count = scanner->stalled_until = 0;
    if (!scanner->stream && !scanner->names && length >= SHORTEST_STREAMED_TEXT) {
        scanner->stream = stream_new(&scanner->matcher);
    }
}

/* Returns false if PCRE2 gave up, which is too costly to repeat. */
static bool add_one(Scanner *scanner) {
    Matcher *matcher = &scanner->matcher;
    Token token;
    if (scanner->names) {
        token =
            token_names_next(scanner->names, matcher->text, matcher->length, &scanner->position);
    } else {
        token = matcher_next(matcher, scanner->position);
        scanner->position = token.end;
    }
    if (token.kind != KIND_SKIPPED) {
        array_push(matcher->heap, &scanner->batch, token);
    }
    return token.kind != KIND_GAVE_UP;
}

/* Returns whether the stream got anywhere. */
static bool add_many(Scanner *scanner) {
    Matcher *matcher = &scanner->matcher;
    Offset start = scanner->position;
    if (!scanner->stream || start < scanner->stalled_until) {
        return false;
    }
    array_reserve(matcher->heap, &scanner->batch, ENOUGH_TOKENS + STREAM_MOST_TOKENS);
    scanner->batch.count +=
        stream_scan(scanner->stream, matcher->text, matcher->length, &scanner->position,
                    scanner->batch.items + scanner->batch.count, &scanner->stalled_until);
    return scanner->position > start;
}

void scanner_fill(Scanner *scanner) {
    Heap *heap = scanner->matcher.heap;
    Offset length = scanner->matcher.length;
    scanner->batch.count = 0;
    while (scanner->batch.count < ENOUGH_TOKENS && scanner->position < length) {
        if (!add_many(scanner) && !add_one(scanner)) {
            break;
        }
    }
    if (scanner->position == length) {
        array_push(heap, &scanner->batch, token_of_kind(END_SYMBOL, length, length));
    }
    array_push(heap, &scanner->batch, token_of_kind(KIND_EXHAUSTED, length, length));
    scanner->batch.count--;
}
