#include "engine/recovery/expected.h"

#include "engine/parser/driver.h"
#include "engine/recovery/exits.h"

#include <stdlib.h>

enum {
    LONGEST_LIST = 12,
    LISTED_IF_CUT = 8,
    MOST_GROUPS = 3,
    SMALLEST_GROUP = 4,
    MOST_GROUPING_STEPS = 1 << 18
};

typedef enum Mention {
    UNEXPECTED,
    UNGROUPED,
    GROUPED,
    MAY_COME /* a nonterminal */
} Mention;

typedef struct Listed {
    SymbolId token;
    uint32_t reductions;
} Listed;

/* A nonterminal, as a name for the tokens that start it. */
typedef struct Group {
    SymbolId name;
    uint32_t gain;    /* in ungrouped tokens */
    uint32_t breadth; /* a nonterminal that starts with another has more than that one */
} Group;

typedef struct Summary {
    Heap *heap;
    const glr_tables *tables;
    const Yields *yields;
    Mention *mentions;
    Array(Listed) listed;
    SymbolList groups;
    Interner states;
    Interner corners; /* the symbols that one nonterminal can start with */
    uint32_t steps;
} Summary;

uint64_t find_expected(glr_parser *parser) {
    uint64_t reductions = 0;
    parser->expected.count = 0;
    for (SymbolId symbol = 0; symbol < parser->tables->symbols.count; symbol++) {
        if (is_ordinary_token(parser->tables, symbol)) {
            if (driver_can_take(parser, symbol)) {
                array_push(parser->heap, &parser->expected, symbol);
            }
            reductions += parser->frontier.edges.count;
        }
    }
    return reductions;
}

const char *token_name(const glr_tables *tables, SymbolId token) {
    if (tables_symbol_is(tables, token, SYMBOL_STAND_IN)) {
        token = tables->symbols.items[token].partner;
    }
    return token == END_SYMBOL ? "end of input" : glr_symbol_name(tables, token);
}

static void note_gotos(Summary *summary, StateId state) {
    const glr_tables *tables = summary->tables;
    bool added;
    intern(summary->heap, &summary->states, &state, sizeof state, &added);
    Range all = added ? tables->states.items[state].transitions : (Range){0};
    for (uint32_t i = 0; i < all.count; i++) {
        SymbolId symbol = tables->transitions.items[all.first + i].symbol;
        if (!tables_symbol_is(tables, symbol, SYMBOL_TOKEN | SYMBOL_HELPER)) {
            summary->mentions[symbol] = MAY_COME;
        }
    }
}

static void survey(Summary *summary, glr_parser *parser) {
    const Frontier *frontier = &parser->frontier;
    for (uint32_t i = 0; i < summary->listed.count; i++) {
        Listed *listed = &summary->listed.items[i];
        summary->mentions[listed->token] = UNGROUPED;
        driver_can_take(parser, listed->token);
        listed->reductions = frontier->edges.count;
        for (uint32_t j = 0; j < frontier->shifts.count && !parser->tables->growth.find_actions;
             j++) {
            note_gotos(summary, frontier_state(frontier, frontier->shifts.items[j].from));
        }
    }
}

static SymbolId corner(const Summary *summary, InternId id) {
    return *(const SymbolId *)interner_key(&summary->corners, id);
}

static void add_corners_of(Summary *summary, SymbolId left) {
    const glr_tables *tables = summary->tables;
    for (RuleId rule = summary->yields->of[left].first_rule; rule != GLR_NO_RULE;
         rule = summary->yields->next_rules[rule]) {
        Range right = tables->rules.items[rule].right;
        bool is_at_start = true;
        for (uint32_t i = 0; i < right.count && is_at_start; i++, summary->steps++) {
            SymbolId symbol = tables->right_sides.items[right.first + i];
            intern(summary->heap, &summary->corners, &symbol, sizeof symbol, NULL);
            is_at_start = summary->yields->of[symbol].length == 0;
        }
    }
}

/* It gains nothing if it can start with a token that is not expected. A whole text, or something
 * that may be empty, is the name of last resort. */
static Group group_of(Summary *summary, SymbolId name) {
    Group group = {.name = name};
    interner_clear(&summary->corners);
    intern(summary->heap, &summary->corners, &name, sizeof name, NULL);
    for (InternId id = 0; id < interner_count(&summary->corners); id++) {
        SymbolId symbol = corner(summary, id);
        if (is_ordinary_token(summary->tables, symbol) && summary->mentions[symbol] == UNEXPECTED) {
            return (Group){.name = name};
        }
        group.gain += summary->mentions[symbol] == UNGROUPED;
        add_corners_of(summary, symbol);
    }
    if (name != summary->tables->start && summary->yields->of[name].length > 0) {
        group.breadth = interner_count(&summary->corners);
    }
    return group;
}

static Group best_group(Summary *summary) {
    Group best = {0};
    for (SymbolId name = 0; name < summary->tables->symbols.count; name++) {
        if (summary->mentions[name] == MAY_COME && summary->steps < MOST_GROUPING_STEPS) {
            Group group = group_of(summary, name);
            if (group.gain != best.gain ? group.gain > best.gain : group.breadth > best.breadth) {
                best = group;
            }
        }
    }
    return best;
}

static void take_group(Summary *summary, SymbolId name) {
    array_push(summary->heap, &summary->groups, name);
    group_of(summary, name);
    for (InternId id = 0; id < interner_count(&summary->corners); id++) {
        summary->mentions[corner(summary, id)] = GROUPED;
    }
    uint32_t count = summary->listed.count;
    summary->listed.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (summary->mentions[summary->listed.items[i].token] == UNGROUPED) {
            summary->listed.items[summary->listed.count++] = summary->listed.items[i];
        }
    }
}

static int compare_reductions(const void *first, const void *second) {
    const Listed *a = (const Listed *)first;
    const Listed *b = (const Listed *)second;
    if (a->reductions != b->reductions) {
        return a->reductions > b->reductions ? -1 : 1;
    }
    return (a->token > b->token) - (a->token < b->token);
}

static void shorten(Summary *summary, glr_parser *parser) {
    summary->yields = &exits_of(parser)->yields;
    summary->mentions = NEW_ARRAY(summary->heap, Mention, summary->tables->symbols.count);
    survey(summary, parser);
    while (summary->groups.count < MOST_GROUPS && summary->listed.count > LISTED_IF_CUT) {
        Group group = best_group(summary);
        if (group.gain < SMALLEST_GROUP) {
            break;
        }
        take_group(summary, group.name);
    }
    if (summary->listed.count > LONGEST_LIST) {
        qsort(summary->listed.items, summary->listed.count, sizeof(Listed), compare_reductions);
    }
}

static void separate(Text *text, uint32_t index, uint32_t count) {
    if (index > 0) {
        text_add(text, index + 1 == count ? " or " : ", ");
    }
}

void word_expected(Text *text, glr_parser *parser) {
    Summary summary = {.heap = heap_child(text->heap), .tables = parser->tables};
    /* The end of input is first by number, and reads better last. */
    uint32_t first = parser->expected.items[0] == END_SYMBOL;
    for (uint32_t i = 0; i < parser->expected.count; i++) {
        SymbolId token = parser->expected.items[(first + i) % parser->expected.count];
        array_push(summary.heap, &summary.listed, (Listed){.token = token});
    }
    if (summary.listed.count > LONGEST_LIST) {
        shorten(&summary, parser);
    }
    bool is_cut = summary.listed.count > LONGEST_LIST;
    uint32_t shown = is_cut ? LISTED_IF_CUT : summary.listed.count;
    uint32_t count = shown + summary.groups.count + is_cut;
    for (uint32_t i = 0; i < shown; i++) {
        separate(text, i, count);
        text_add(text, token_name(summary.tables, summary.listed.items[i].token));
    }
    for (uint32_t i = 0; i < summary.groups.count; i++) {
        separate(text, shown + i, count);
        text_format(text, "the start of %s",
                    glr_symbol_name(summary.tables, summary.groups.items[i]));
    }
    if (is_cut) {
        text_format(text, " or one of %u other tokens", summary.listed.count - shown);
    }
    heap_free(summary.heap);
}
