#include "engine/recovery/numbering.h"

enum {
    TOKENS_BETWEEN_BOOKMARKS = 64
};

static glr_span next_shifted(glr_parser *parser, Bookmark *at) {
    const RepairList *repairs = &parser->tapes.repairs;
    for (;;) {
        Lookahead next = source_read(&parser->tokens, at->checkpoint);
        Token token = next.token;
        const glr_repair *repair =
            at->repairs_passed < repairs->count ? &repairs->items[at->repairs_passed] : NULL;
        bool is_repaired = repair && repair->span.start <= token.start;
        if (is_repaired && repair->kind == GLR_INSERTED) {
            at->repairs_passed++;
            return repair->span;
        }
        at->checkpoint = next.after;
        if (!is_repaired) {
            return token_span(token);
        }
        at->repairs_passed += token.end >= repair->span.end;
    }
}

glr_span numbering_find(Numbering *numbering, glr_parser *parser, uint32_t number) {
    Heap *heap = parser->reporter.heap;
    if (numbering->count == 0) {
        array_push(heap, numbering, (Bookmark){source_beginning(&parser->tokens), 0});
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
