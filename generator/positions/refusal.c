/* Refuses the markers at forbidden positions, and says where they could go. */
#include "generator/positions/positions.h"

enum {
    MOST_REFUSALS = 100
};

static void explain_rival(Text *text, const glr_grammar *grammar, RuleId rule, Rival rival) {
    text_format(text, "with %s next, the parser cannot yet tell this ",
                rival.lookahead == END_SYMBOL ? "the end of input"
                                              : grammar->symbols.items[rival.lookahead].name);
    if (rival.rule == ACCEPT_RULE) {
        text_add(text, "rule from the end of the parse");
        return;
    }
    bool is_same = grammar->rules.items[rival.rule].host == grammar->rules.items[rule].host;
    text_add(text, is_same ? "place from another in '" : "rule from '");
    grammar_describe_rule(grammar, rival.rule, text);
    text_add(text, "'");
}

/* The rule, with the nearest free position on each side marked. */
static void show_nearest(Text *text, Positions *positions, RuleId id, uint32_t position) {
    const glr_grammar *grammar = positions->grammar;
    const Rule *rule = &grammar->rules.items[id];
    uint32_t before = position;
    uint32_t after = position;
    while (before != UINT32_MAX && !positions_is_free(positions, id, before)) {
        before--;
    }
    while (!positions_is_free(positions, id, after)) {
        after++;
    }
    bool is_group = grammar_symbol_is(grammar, rule->left, SYMBOL_HELPER);
    text_format(text, "the nearest free position%s marked [.] in: %s%s",
                before == UINT32_MAX ? " is" : "s are",
                is_group ? "(" : grammar->symbols.items[rule->left].name, is_group ? "" : " :");
    for (uint32_t i = 0; i <= rule->right.count; i++) {
        text_add(text, i == before || i == after ? " [.]" : "");
        if (i < rule->right.count) {
            text_format(text, " %s", grammar->symbols.items[rule->right.items[i]].name);
        }
    }
    text_add(text, is_group ? " )" : "");
}

static void refuse(Reporter *reporter, Positions *positions, const Rule *marker,
                   uint32_t position) {
    static const char code[] = "forbidden-position";
    const glr_grammar *grammar = positions->grammar;
    bool is_written = !span_is_empty(marker->span);
    Rival rival = positions_rival(positions, marker->user, position);
    Text text = {.heap = reporter->heap};
    if (is_written) {
        text_add(&text, "this action is at a forbidden position: ");
    } else {
        text_format(&text, "position %u of '", position);
        grammar_describe_rule(grammar, marker->user, &text);
        text_add(&text, "' is forbidden: ");
    }
    explain_rival(&text, grammar, marker->user, rival);
    glr_span span = is_written ? (glr_span){marker->span.start, marker->span.start + 1}
                               : grammar->rules.items[marker->user].span;
    report(reporter, is_written && grammar->is_bison_file ? GLR_WARNING : GLR_ERROR, code, span,
           "%s", text_string(&text));
    const Rule *other = &grammar->rules.items[grammar->rules.items[rival.rule].host];
    if (other->host != marker->host && !span_is_empty(other->span)) {
        report(reporter, GLR_NOTE, code, other->span, "the rival rule is here");
    }
    text.bytes.count = 0;
    show_nearest(&text, positions, marker->user, position);
    report(reporter, GLR_NOTE, code, NO_SPAN, "%s", text_string(&text));
    array_release(reporter->heap, &text.bytes);
}

static bool has_markers(const glr_grammar *grammar) {
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        if (grammar->rules.items[rule].flags & RULE_MARKER) {
            return true;
        }
    }
    return false;
}

void positions_check_markers(Heap *heap, const glr_grammar *grammar, SymbolId start,
                             StateLimit limit) {
    if (!has_markers(grammar)) {
        return;
    }
    Heap *scratch = heap_child(heap);
    Reporter *reporter = limit.reporter;
    size_t errors_before = reporter->error_count;
    uint32_t refusals = 0;
    Positions *positions = positions_new(scratch, grammar, start, limit);
    for (RuleId rule = 0; rule < grammar->rules.count; rule++) {
        const SymbolList *right = &grammar->rules.items[rule].right;
        for (uint32_t i = 0, position = 0; i < right->count; i++) {
            if (!grammar_is_marker(grammar, right->items[i])) {
                position++;
                continue;
            }
            const Rule *marker =
                &grammar->rules.items[grammar->symbols.items[right->items[i]].rules.items[0]];
            bool is_wanted = refusals < MOST_REFUSALS || (span_is_empty(marker->span) &&
                                                          reporter->error_count == errors_before);
            if (is_wanted && !positions_is_free(positions, rule, position)) {
                refuse(reporter, positions, marker, position);
                refusals++;
            }
        }
    }
    heap_free(scratch);
    if (reporter->error_count > errors_before) {
        heap_fail(heap, GLR_BAD_GRAMMAR);
    }
}
