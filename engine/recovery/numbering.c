#include "engine/recovery/numbering.h"

#include "engine/text/utf8.h"

enum {
    TOKENS_BETWEEN_BOOKMARKS = 64
};

static Token scan(Scanner *scanner, Offset *position) {
    Matcher *matcher = &scanner->matcher;
    Token token = {.kind = KIND_SKIPPED};
    while (token.kind == KIND_SKIPPED) {
        if (*position == matcher->length) {
            token = token_of_kind(END_SYMBOL, *position, *position);
        } else if (scanner->names) {
            token = token_names_next(scanner->names, matcher->text, matcher->length, position);
        } else {
            token = matcher_next(matcher, *position);
            *position = token.end;
        }
    }
    return token;
}

static glr_span next_shifted(glr_parser *parser, Bookmark *at) {
    const RepairList *repairs = &parser->tapes.repairs;
    for (;;) {
        Offset after = at->position;
        Token token = scan(&parser->scanner, &after);
        const glr_repair *repair =
            at->repairs_passed < repairs->count ? &repairs->items[at->repairs_passed] : NULL;
        bool is_repaired = repair && repair->span.start <= token.start;
        if (is_repaired && repair->kind == GLR_INSERTED) {
            at->repairs_passed++;
            return repair->span;
        }
        at->position = after;
        if (!is_repaired) {
            return token_span(token);
        }
        at->repairs_passed += token.end >= repair->span.end;
    }
}

glr_span numbering_find(Numbering *numbering, glr_parser *parser, uint32_t number) {
    Heap *heap = parser->reporter.heap;
    if (numbering->count == 0) {
        Offset start = (Offset)utf8_mark_length(parser->source.text, parser->source.length);
        array_push(heap, numbering, (Bookmark){start, 0});
    }
    uint32_t nearest = (number - 1) / TOKENS_BETWEEN_BOOKMARKS;
    nearest = nearest < numbering->count ? nearest : numbering->count - 1;
    Bookmark at = numbering->items[nearest];
    glr_span span = {0};
    for (uint32_t passed = nearest * TOKENS_BETWEEN_BOOKMARKS; passed < number; passed++) {
        if (passed == numbering->count * TOKENS_BETWEEN_BOOKMARKS) {
            array_push(heap, numbering, at);
        }
        span = next_shifted(parser, &at);
    }
    return span;
}
