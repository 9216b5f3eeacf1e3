/* Which tokens a DFA state can still lead to. Only long matches of contextual tokens ask. */
#include "engine/lexer/matcher.h"

static void note_accepted(Matcher *matcher, DfaStateId state, Prospects *prospects, Heap *heap,
                          Interner *seen) {
    const LexerTables *lexer = &matcher->tables->lexer;
    Range accepted = lexer->acceptances.items[state];
    for (uint32_t i = 0; i < accepted.count; i++) {
        const Lexeme *lexeme = &lexer->lexemes.items[lexer->accepted.items[accepted.first + i]];
        bool is_new;
        intern(heap, seen, &lexeme->symbol, sizeof lexeme->symbol, &is_new);
        prospects->has_context_free |= !lexeme_is(matcher->tables, lexeme, SYMBOL_CONTEXTUAL);
        if (is_new) {
            array_push(matcher->heap, &matcher->prospective, lexeme->symbol);
            prospects->tokens.count++;
        }
    }
}

const Prospects *matcher_prospects(Matcher *matcher, DfaStateId state) {
    const LexerTables *lexer = &matcher->tables->lexer;
    array_fill_to(matcher->heap, &matcher->prospects, lexer->acceptances.count);
    Prospects *prospects = &matcher->prospects.items[state];
    if (prospects->is_known) {
        return prospects;
    }
    Heap *heap = heap_child(matcher->heap);
    Interner states = {0};
    Interner tokens = {0};
    *prospects = (Prospects){.tokens = {matcher->prospective.count, 0}};
    intern(heap, &states, &state, sizeof state, NULL);
    for (InternId id = 0; id < interner_count(&states) && !prospects->has_context_free; id++) {
        DfaStateId from = *(const DfaStateId *)interner_key(&states, id);
        note_accepted(matcher, from, prospects, heap, &tokens);
        for (uint32_t i = 0; i < lexer->class_count; i++) {
            intern(heap, &states, &lexer->next.items[(size_t)from * lexer->class_count + i],
                   sizeof state, NULL);
        }
    }
    heap_free(heap);
    prospects->is_known = true;
    return prospects;
}
