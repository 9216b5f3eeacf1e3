/* The declarations that name rules, to settle conflicts or to bypass them. */
#include "generator/reader/declarations.h"
#include "generator/reader/syntax.h"

#include <string.h>

static void refuse_rule_name(Reader *reader, const Word *word, const char *name) {
    const glr_grammar *grammar = reader->grammar;
    const char *stem = heap_string(reader->heap, name, strcspn(name, "#"));
    SymbolId symbol = grammar_find_symbol(grammar, stem);
    if (symbol == GLR_NO_SYMBOL) {
        uint32_t kinds = NAMES_OF_NONTERMINALS | (word->kind == WORD_NAME ? NAMES_OF_LABELS : 0);
        bool is_dropped = problems_are_full(&reader->problems, GLR_ERROR);
        reader_error(reader, "undefined-rule", word->span, "no %s is named '%s'%s",
                     word->kind == WORD_NAME ? "label or nonterminal" : "nonterminal", stem,
                     is_dropped ? "" : reader_suggest(reader, stem, kinds));
    } else if (grammar_symbol_is(grammar, symbol, SYMBOL_TOKEN)) {
        reader_error(reader, "undefined-rule", word->span,
                     "'%s' is a token, and a rule is needed here", stem);
    } else if (strchr(name + strlen(stem), '.')) {
        reader_error(reader, "undefined-rule", word->span,
                     "'%s' names no alternative of a group; a group that an earlier rule spells "
                     "alike is named by that rule",
                     name);
    } else {
        uint32_t count = grammar->symbols.items[symbol].rules.count;
        reader_error(reader, "undefined-rule", word->span, "'%s' names no rule: %s has %u rule%s",
                     name, stem, count, count == 1 ? "" : "s");
    }
}

static bool sees_rule_name(const Reader *reader) {
    return reader_peek(reader) == WORD_NAME || reader_peek(reader) == WORD_NTH_RULE;
}

/* Appends the rules of one name. False if no name comes next. */
static bool read_rule_name(Reader *reader, Heap *heap, RuleList *rules) {
    if (!sees_rule_name(reader)) {
        reader_refuse(reader, "a rule's name (a label, a nonterminal, or such as expr#3)");
        return false;
    }
    const Word *word = reader->next++;
    if (!grammar_find_rules(reader->grammar, reader_rule_name(reader, word), heap, rules) &&
        !reader->problems.has_lost_text && !template_is_unused(reader, word->text)) {
        refuse_rule_name(reader, word, word->text);
    }
    return true;
}

static bool read_rule_names(Reader *reader, Heap *heap, RuleList *rules) {
    bool found = read_rule_name(reader, heap, rules);
    while (found && sees_rule_name(reader)) {
        read_rule_name(reader, heap, rules);
    }
    return found;
}

static Associativity read_group_kind(Reader *reader) {
    static const char *const names[] = {"left", "right", "nonassoc"};
    static const Associativity kinds[] = {ASSOCIATIVITY_LEFT, ASSOCIATIVITY_RIGHT,
                                          ASSOCIATIVITY_NONE};
    if (reader_peek(reader) != WORD_NAME || reader->next[1].kind != WORD_OPEN) {
        return ASSOCIATIVITY_UNSET;
    }
    const Word *word = reader->next++;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (word_is(word, names[i])) {
            return kinds[i];
        }
    }
    const char *name = word->text;
    reader_error(reader, "grammar-syntax", word->span,
                 "expected left, right or nonassoc before a group, not '%s'%s", name,
                 reader_suggest_among(reader, name, names, COUNT_OF(names)));
    return ASSOCIATIVITY_UNSET;
}

/* term: name | (left | right | nonassoc)? "(" name+ ")" */
static bool read_priority_term(Reader *reader, bool is_below_previous) {
    glr_grammar *grammar = reader->grammar;
    size_t start = reader->next->span.start;
    PriorityGroup group = {.associativity = read_group_kind(reader),
                           .is_below_previous = is_below_previous};
    bool is_whole = reader_accept(reader, WORD_OPEN)
                        ? read_rule_names(reader, grammar->heap, &group.rules) &&
                              reader_expect(reader, WORD_CLOSE, "')'")
                        : read_rule_name(reader, grammar->heap, &group.rules);
    group.span = (glr_span){start, reader->next[-1].span.end};
    array_push(grammar->heap, &grammar->priorities, group);
    return is_whole;
}

void read_priority(Reader *reader) {
    bool is_whole = read_priority_term(reader, false);
    while (is_whole && reader_accept(reader, WORD_GREATER)) {
        is_whole = read_priority_term(reader, true);
    }
    if (sees_rule_name(reader) || reader_peek(reader) == WORD_OPEN ||
        reader_peek(reader) == WORD_TAG) {
        reader_refuse(reader, "'>'");
    }
}

/* Returns whether a child can stand there at all. */
static bool forbid_children(Reader *reader, RuleId parent, uint32_t written_position,
                            const RuleList *children, glr_span span) {
    glr_grammar *grammar = reader->grammar;
    uint32_t position = grammar_position_of(grammar, parent, written_position);
    const SymbolList *right = &grammar->rules.items[parent].right;
    bool fits = false;
    for (uint32_t i = 0; position < right->count && i < children->count; i++) {
        Prohibition prohibition = {parent, position, children->items[i], span};
        if (!grammar_symbol_is(grammar, right->items[position], SYMBOL_TOKEN | SYMBOL_HELPER)) {
            array_push(grammar->heap, &grammar->prohibitions, prohibition);
            fits = true;
        }
    }
    return fits;
}

static void refuse_position(Reader *reader, RuleId parent, uint32_t position, glr_span span) {
    const glr_grammar *grammar = reader->grammar;
    const SymbolList *right = &grammar->rules.items[parent].right;
    uint32_t index = position > 0 ? grammar_position_of(grammar, parent, position - 1) : UINT32_MAX;
    const char *fault = "does not exist; symbols count from 1";
    if (index < right->count) {
        fault = grammar_symbol_is(grammar, right->items[index], SYMBOL_TOKEN)
                    ? "is a token, which no rule makes"
                    : "is an EBNF construct; give it a nonterminal of its own";
    }
    Text rule = {.heap = reader->heap};
    grammar_describe_rule(grammar, parent, &rule);
    reader_error(reader, "forbid", span, "symbol %u of '%s' %s", position, text_string(&rule),
                 fault);
}

void read_forbid(Reader *reader) {
    RuleList parents = {0};
    RuleList children = {0};
    uint32_t position = 0;
    if (!read_rule_name(reader, reader->heap, &parents)) {
        return;
    }
    const Word *number = reader->next;
    if (!reader_expect_number(reader, &position) ||
        !read_rule_names(reader, reader->heap, &children)) {
        return;
    }
    glr_span span = (glr_span){reader->head->span.start, reader->next[-1].span.end};
    bool fits = parents.count == 0 || children.count == 0;
    for (uint32_t i = 0; position > 0 && i < parents.count; i++) {
        fits |= forbid_children(reader, parents.items[i], position - 1, &children, span);
    }
    if (!fits) {
        refuse_position(reader, parents.items[0], position, number->span);
    }
}

/* Reads a list of names, and applies `declare` to each rule with the word that named it. */
static void read_rule_list(Reader *reader, void (*declare)(Reader *, RuleId, const Word *)) {
    RuleList rules = {0};
    do {
        const Word *word = reader->next;
        rules.count = 0;
        read_rule_name(reader, reader->heap, &rules);
        for (uint32_t i = 0; i < rules.count; i++) {
            declare(reader, rules.items[i], word);
        }
    } while (sees_rule_name(reader));
}

static void refuse_rule(Reader *reader, RuleId rule, const Word *word, const char *code,
                        const char *fault) {
    Text text = {.heap = reader->heap};
    grammar_describe_rule(reader->grammar, rule, &text);
    reader_error(reader, code, word->span, "the rule '%s' %s", text_string(&text), fault);
}

static void declare_preference(Reader *reader, RuleId id, const Word *word) {
    Rule *rule = &reader->grammar->rules.items[id];
    rule->flags |= word_is(reader->head, "%prefer") ? RULE_PREFERRED : RULE_AVOIDED;
    if ((rule->flags & RULE_PREFERRED) && (rule->flags & RULE_AVOIDED)) {
        refuse_rule(reader, id, word, "preference", "cannot be both preferred and avoided");
    }
}

void read_preference(Reader *reader) {
    read_rule_list(reader, declare_preference);
}

static void declare_longest(Reader *reader, RuleId id, const Word *word) {
    (void)word;
    reader->grammar->rules.items[id].flags |= RULE_LONGEST;
}

void read_longest(Reader *reader) {
    read_rule_list(reader, declare_longest);
}

void read_ordered(Reader *reader) {
    reader->grammar->symbols.items[ACCEPT_SYMBOL].flags |= SYMBOL_ORDERED;
}

static void declare_bypass(Reader *reader, RuleId id, const Word *word) {
    if (grammar_has_any_action(reader->grammar, id)) {
        refuse_rule(reader, id, word, "bypass", "has an action, so it cannot be bypassed");
    }
    reader->grammar->rules.items[id].is_bypassed = true;
}

void read_bypass(Reader *reader) {
    read_rule_list(reader, declare_bypass);
}

void read_expect(Reader *reader) {
    glr_grammar *grammar = reader->grammar;
    *(word_is(reader->head, "%expect") ? &grammar->expected_shift_reduce
                                       : &grammar->expected_reduce_reduce) =
        reader_expect_count(reader);
}
