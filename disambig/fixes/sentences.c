#include "disambig/fixes/sentences.h"

#include "engine/base/interner.h"

#include <stdlib.h>
#include <string.h>

enum {
    ATTEMPTS = 3000,
    MOST_NESTED = 3,
    MOST_CONTEXTS = 4,
    MOST_FREE_CHOICES = 8,
    LONGEST_SENTENCE = 400,
    /* Sentences are kept up to this sum of squared lengths, as an ambiguous one is slow to parse.
     */
    MOST_WORK = 1 << 19
};

/* A nonterminal at a position of a rule. */
typedef struct Use {
    RuleId rule;
    uint32_t position;
} Use;

typedef Array(Use) UseList;

struct SentenceMaker {
    Heap *heap;
    const glr_tables *tables;
    Yields yields;
    RuleList *rules; /* by symbol: those that derive some sentence, which are all that is used */
    UseList *uses;   /* by symbol */
    Use **ways_up;   /* by goal, once needed, and by symbol: the first step of a shortest way */
    Cost *lengths;   /* by rule */

    uint64_t random;
    uint32_t free_choices; /* that the sentence in hand has left */
    const RuleList *seen;
    SymbolId symbol;   /* what the sentence so far derives from */
    SymbolList before; /* its tokens: these backwards, and then `after` */
    SymbolList after;
    SymbolList run;
    SymbolList pending;
};

static const SymbolId *right_side(const glr_tables *tables, RuleId rule) {
    return tables->right_sides.items + tables->rules.items[rule].right.first;
}

static uint32_t length_of(const glr_tables *tables, RuleId rule) {
    return tables->rules.items[rule].right.count;
}

SentenceMaker *sentence_maker_new(Heap *heap, const glr_tables *tables) {
    SentenceMaker *maker = NEW(heap, SentenceMaker);
    *maker = (SentenceMaker){.heap = heap,
                             .tables = tables,
                             .yields = yields_find(heap, tables),
                             .rules = NEW_ARRAY(heap, RuleList, tables->symbols.count),
                             .uses = NEW_ARRAY(heap, UseList, tables->symbols.count),
                             .ways_up = NEW_ARRAY(heap, Use *, tables->symbols.count),
                             .lengths = NEW_ARRAY(heap, Cost, tables->rules.count)};
    for (RuleId rule = 0; rule < tables->rules.count; rule++) {
        SymbolId left = tables->rules.items[rule].left;
        Cost length = left == GLR_NO_SYMBOL ? NO_COST : 0;
        for (uint32_t i = 0; length != NO_COST && i < length_of(tables, rule); i++) {
            length = yields_join(length, maker->yields.of[right_side(tables, rule)[i]].length);
        }
        maker->lengths[rule] = length;
        if (length == NO_COST) {
            continue;
        }
        array_push(heap, &maker->rules[left], rule);
        for (uint32_t i = 0; i < length_of(tables, rule); i++) {
            array_push(heap, &maker->uses[right_side(tables, rule)[i]], (Use){rule, i});
        }
    }
    return maker;
}

/* Dijkstra's algorithm, down from the goal. A step costs one more than the tokens that it adds. */
static const Use *ways_up_to(SentenceMaker *maker, SymbolId goal) {
    const glr_tables *tables = maker->tables;
    if (maker->ways_up[goal]) {
        return maker->ways_up[goal];
    }
    Heap *scratch = heap_child(maker->heap);
    Use *ways = NEW_ARRAY(maker->heap, Use, tables->symbols.count);
    Cost *costs = NEW_ARRAY(scratch, Cost, tables->symbols.count);
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        ways[symbol].rule = GLR_NO_RULE;
        costs[symbol] = symbol == goal ? 0 : NO_COST;
    }
    Agenda agenda = {0};
    agenda_add(scratch, &agenda, 0, goal);
    while (agenda.count > 0) {
        AgendaItem turn = agenda_take(&agenda);
        const RuleList *rules = &maker->rules[turn.id];
        for (uint32_t i = 0; turn.cost == costs[turn.id] && i < rules->count; i++) {
            RuleId rule = rules->items[i];
            for (uint32_t at = 0; at < length_of(tables, rule); at++) {
                SymbolId child = right_side(tables, rule)[at];
                Cost added = 1 + maker->lengths[rule] - maker->yields.of[child].length;
                Cost cost = yields_join(turn.cost, added);
                if (cost < costs[child]) {
                    costs[child] = cost;
                    ways[child] = (Use){rule, at};
                    agenda_add(scratch, &agenda, cost, child);
                }
            }
        }
    }
    heap_free(scratch);
    return maker->ways_up[goal] = ways;
}

/* ---- One sentence ---- */

static uint32_t random_below(SentenceMaker *maker, uint32_t bound) {
    maker->random++;
    return (uint32_t)((hash_mix(hash_mix(0, maker->random), 1) >> 32) * bound >> 32);
}

static bool is_too_long(const SentenceMaker *maker) {
    return maker->before.count + maker->after.count + maker->run.count > LONGEST_SENTENCE;
}

/* One of the input's rules for the symbol, or GLR_NO_RULE. */
static RuleId pick_seen_rule(SentenceMaker *maker, SymbolId symbol) {
    const RuleList *seen = maker->seen;
    RuleId picked = GLR_NO_RULE;
    for (uint32_t i = 0, count = 0; i < seen->count; i++) {
        RuleId rule = seen->items[i];
        if (maker->tables->rules.items[rule].left == symbol && maker->lengths[rule] != NO_COST &&
            (maker->free_choices > 0 || maker->lengths[rule] == maker->yields.of[symbol].length) &&
            random_below(maker, ++count) == 0) {
            picked = rule;
        }
    }
    return picked;
}

static RuleId pick_rule(SentenceMaker *maker, SymbolId symbol) {
    const RuleList *rules = &maker->rules[symbol];
    RuleId shortest = maker->yields.of[symbol].rule;
    uint32_t way = rules->count > 1 ? random_below(maker, 3) : 0;
    RuleId rule = way == 0 ? shortest : pick_seen_rule(maker, symbol);
    if (way == 2 && maker->free_choices > 0) {
        rule = rules->items[random_below(maker, rules->count)];
    }
    /* Any other rule that has a nonterminal might lead on for ever. */
    bool is_free =
        rule != GLR_NO_RULE && length_of(maker->tables, rule) == 1 &&
        tables_symbol_is(maker->tables, right_side(maker->tables, rule)[0], SYMBOL_TOKEN);
    if (rule == GLR_NO_RULE || rule == shortest || (!is_free && maker->free_choices == 0)) {
        return shortest;
    }
    maker->free_choices -= !is_free;
    return rule;
}

static void push_backwards(SentenceMaker *maker, const SymbolId *symbols, uint32_t count) {
    while (count > 0) {
        array_push(maker->heap, &maker->pending, symbols[--count]);
    }
}

/* Sets `run` to tokens that the symbols derive. */
static void derive(SentenceMaker *maker, const SymbolId *symbols, uint32_t count) {
    maker->run.count = maker->pending.count = 0;
    push_backwards(maker, symbols, count);
    while (maker->pending.count > 0 && !is_too_long(maker)) {
        SymbolId symbol = array_pop(&maker->pending);
        if (tables_symbol_is(maker->tables, symbol, SYMBOL_TOKEN)) {
            array_push(maker->heap, &maker->run, symbol);
        } else if (maker->yields.of[symbol].length > 0 || maker->free_choices > 0) {
            RuleId rule = pick_rule(maker, symbol);
            push_backwards(maker, right_side(maker->tables, rule), length_of(maker->tables, rule));
        }
    }
}

/* Puts the sentence so far at a position of a rule. One past the end stands for no position. */
static void wrap(SentenceMaker *maker, Use use) {
    const SymbolId *right = right_side(maker->tables, use.rule);
    uint32_t length = length_of(maker->tables, use.rule);
    derive(maker, right, use.position);
    while (maker->run.count > 0) {
        array_push(maker->heap, &maker->before, array_pop(&maker->run));
    }
    if (use.position + 1 < length) {
        derive(maker, right + use.position + 1, length - use.position - 1);
        array_append(maker->heap, &maker->after, maker->run.items, maker->run.count);
        maker->run.count = 0;
    }
    maker->symbol = maker->tables->rules.items[use.rule].left;
}

/* False, with nothing changed, if the goal cannot hold the sentence so far. */
static bool climb_to(SentenceMaker *maker, SymbolId goal) {
    const Use *ways = ways_up_to(maker, goal);
    while (maker->symbol != goal && ways[maker->symbol].rule != GLR_NO_RULE) {
        wrap(maker, ways[maker->symbol]);
    }
    return maker->symbol == goal;
}

static void step_into_contexts(SentenceMaker *maker, uint32_t count) {
    for (; count > 0 && maker->uses[maker->symbol].count > 0; count--) {
        const UseList *uses = &maker->uses[maker->symbol];
        wrap(maker, uses->items[random_below(maker, uses->count)]);
    }
}

/* Nests the sentence so far at some position of the rule that can hold it. */
static void nest_in(SentenceMaker *maker, RuleId rule) {
    uint32_t length = length_of(maker->tables, rule);
    uint32_t first = random_below(maker, length);
    for (uint32_t i = 0; i < length; i++) {
        Use use = {rule, (first + i) % length};
        SymbolId symbol = right_side(maker->tables, rule)[use.position];
        if (!tables_symbol_is(maker->tables, symbol, SYMBOL_TOKEN) && climb_to(maker, symbol)) {
            wrap(maker, use);
            return;
        }
    }
}

static RuleId pick_spine_rule(SentenceMaker *maker, const RuleList *named) {
    const RuleList *from =
        maker->seen->count > 0 && random_below(maker, 4) == 0 ? maker->seen : named;
    RuleId rule = from->items[random_below(maker, from->count)];
    return maker->lengths[rule] == NO_COST ? GLR_NO_RULE : rule;
}

/* Leaves it in `run`. False if this attempt came to nothing. */
static bool make_sentence(SentenceMaker *maker, const RuleList *named) {
    maker->before.count = maker->after.count = maker->run.count = 0;
    maker->free_choices = random_below(maker, 1 + random_below(maker, MOST_FREE_CHOICES + 1));
    RuleId innermost = pick_spine_rule(maker, named);
    if (innermost == GLR_NO_RULE) {
        return false;
    }
    wrap(maker, (Use){innermost, length_of(maker->tables, innermost)});
    for (uint32_t left = 1 + random_below(maker, 1 + random_below(maker, MOST_NESTED)); left > 0;
         left--) {
        step_into_contexts(maker, random_below(maker, 4) == 0);
        RuleId rule = pick_spine_rule(maker, named);
        if (rule != GLR_NO_RULE) {
            nest_in(maker, rule);
        }
    }
    step_into_contexts(maker, random_below(maker, 1 + random_below(maker, MOST_CONTEXTS + 1)));
    if (!climb_to(maker, ACCEPT_SYMBOL) || is_too_long(maker)) {
        return false;
    }
    while (maker->before.count > 0) {
        array_push(maker->heap, &maker->run, array_pop(&maker->before));
    }
    array_append(maker->heap, &maker->run, maker->after.items, maker->after.count);
    return true;
}

static int compare_lengths(const void *left, const void *right) {
    const Range *a = left;
    const Range *b = right;
    return a->count != b->count ? compare_ids(&a->count, &b->count) : compare_ids(a, b);
}

Sentences sentences_around(SentenceMaker *maker, Heap *heap, const RuleList *named,
                           const RuleList *seen) {
    Sentences made = {0};
    Interner distinct = {0};
    maker->random = 0;
    maker->seen = seen;
    array_reserve(heap, &made.tokens, 1);
    array_reserve(maker->heap, &maker->run, 1);
    for (uint32_t attempt = 0; named->count > 0 && attempt < ATTEMPTS; attempt++) {
        bool is_new = false;
        if (make_sentence(maker, named)) {
            intern(heap, &distinct, maker->run.items, maker->run.count * sizeof(SymbolId), &is_new);
        }
        if (is_new) {
            array_push(heap, &made.all, (Range){made.tokens.count, maker->run.count});
            array_append(heap, &made.tokens, maker->run.items, maker->run.count);
        }
    }
    interner_release(heap, &distinct);
    if (made.all.count > 1) {
        qsort(made.all.items, made.all.count, sizeof(Range), compare_lengths);
    }
    uint32_t kept = 0;
    for (uint32_t work = 0; kept < made.all.count && work < MOST_WORK; kept++) {
        work += made.all.items[kept].count * made.all.items[kept].count;
    }
    made.all.count = kept;
    return made;
}

void sentence_spell(const glr_tables *tables, const SymbolId *tokens, uint32_t count, Text *text) {
    for (uint32_t i = 0; i < count; i++) {
        const char *literal = glr_symbol_literal(tables, tokens[i]);
        bool is_bare = literal && *literal && !strpbrk(literal, " \t\r\n\f\v\"'") &&
                       glr_symbol_find(tables, literal) == tokens[i];
        text_format(text, "%s%s", i > 0 ? " " : "",
                    is_bare ? literal : glr_symbol_name(tables, tokens[i]));
    }
}
