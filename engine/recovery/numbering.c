#include "engine/recovery/numbering.h"

enum {
    TOKENS_BETWEEN_BOOKMARKS = 64
};

static glr_span next_shifted(glr_parser *parser, Bookmark *at) {
    while (at->detours_passed < parser->detours.count &&
           are_same_checkpoint(parser->detours.items[at->detours_passed].before, at->checkpoint)) {
        Detour detour = parser->detours.items[at->detours_passed++];
        at->checkpoint = detour.after;
        if (detour.is_shifted) {
            return (glr_span){detour.start, detour.end};
        }
    }
    Lookahead next = source_read(&parser->tokens, at->checkpoint, NULL);
    at->checkpoint = next.after;
    return token_span(next.token);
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
