/* From names to rules, and back. */
#include "generator/grammar/grammar.h"

#include <string.h>

/* The number that `digits` spell, or 0 if they spell none up to `most`. */
static uint32_t read_ordinal(const char *digits, uint32_t most) {
    uint64_t value = 0;
    for (; *digits >= '0' && *digits <= '9' && value <= most; digits++) {
        value = value * 10 + (uint64_t)(*digits - '0');
    }
    return *digits == '\0' && value <= most ? (uint32_t)value : 0;
}

const RuleId *grammar_named_rules(const glr_grammar *grammar, const char *name, uint32_t *count) {
    Meaning meaning = grammar_look_up(grammar, name, strlen(name));
    *count = meaning.rule != GLR_NO_RULE;
    if (meaning.rule != GLR_NO_RULE) {
        return &grammar->meanings.items[interner_find(&grammar->names, name, strlen(name))].rule;
    }
    const char *hash = meaning.symbol == GLR_NO_SYMBOL ? strrchr(name, '#') : NULL;
    if (hash) {
        meaning = grammar_look_up(grammar, name, (size_t)(hash - name));
    }
    if (meaning.symbol == GLR_NO_SYMBOL || meaning.symbol == ACCEPT_SYMBOL) {
        return NULL;
    }
    const RuleList *own = &grammar->symbols.items[meaning.symbol].rules;
    uint32_t ordinal = hash ? read_ordinal(hash + 1, own->count) : 0;
    *count = hash ? ordinal > 0 : own->count;
    return ordinal > 0 ? own->items + ordinal - 1 : own->items;
}

/* The helpers' rules stand just before their host. */
static RuleId first_helper_rule(const glr_grammar *grammar, RuleId host) {
    RuleId first = host;
    while (grammar->rules.items[first - 1].host == host) {
        first--;
    }
    return first;
}

/* Where the first alternative of the host's groups starts that is not before `offset`, or SIZE_MAX.
 * A repeated group has two rules for each alternative, so its place is what tells them apart. */
static size_t next_choice(const glr_grammar *grammar, RuleId host, size_t offset) {
    size_t next = SIZE_MAX;
    for (RuleId id = first_helper_rule(grammar, host); id < host; id++) {
        const Rule *rule = &grammar->rules.items[id];
        if (rule->is_choice && rule->span.start >= offset && rule->span.start < next) {
            next = rule->span.start;
        }
    }
    return next;
}

static void add_choice(const glr_grammar *grammar, RuleId host, uint32_t ordinal, Heap *heap,
                       RuleList *rules) {
    size_t start = next_choice(grammar, host, 0);
    while (--ordinal > 0 && start != SIZE_MAX) {
        start = next_choice(grammar, host, start + 1);
    }
    for (RuleId id = first_helper_rule(grammar, host); id < host; id++) {
        if (grammar->rules.items[id].is_choice && grammar->rules.items[id].span.start == start) {
            array_push(heap, rules, id);
        }
    }
}

bool grammar_find_rules(const glr_grammar *grammar, const char *name, Heap *heap, RuleList *rules) {
    const char *hash = strrchr(name, '#');
    const char *dot = hash ? strchr(hash, '.') : NULL;
    uint32_t choice = dot ? read_ordinal(dot + 1, grammar->rules.count) : 0;
    uint32_t count = 0;
    uint32_t before = rules->count;
    const RuleId *named = grammar_named_rules(
        grammar, choice ? heap_string(heap, name, (size_t)(dot - name)) : name, &count);
    for (uint32_t i = 0; i < count; i++) {
        for (RuleId rule = named[i]; rule != 0; rule = grammar->rules.items[rule].next_instance) {
            if (choice) {
                add_choice(grammar, rule, choice, heap, rules);
            } else {
                array_push(heap, rules, rule);
            }
        }
    }
    return rules->count > before;
}

void grammar_describe_rule(const glr_grammar *grammar, RuleId rule, Text *text) {
    const Rule *written = &grammar->rules.items[grammar->rules.items[rule].host];
    text_format(text, "%s :", grammar->symbols.items[written->left].name);
    bool is_empty = true;
    for (uint32_t i = 0; i < written->right.count; i++) {
        if (!grammar_is_marker(grammar, written->right.items[i])) {
            text_format(text, " %s", grammar->symbols.items[written->right.items[i]].name);
            is_empty = false;
        }
    }
    text_add(text, is_empty ? " %empty" : "");
}

static void add_numbered_name(const glr_grammar *grammar, RuleId host, Text *text) {
    const Symbol *left = &grammar->symbols.items[grammar->rules.items[host].left];
    uint32_t low = 0;
    for (uint32_t high = left->rules.count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(left->rules.items[middle] <= host ? &low : &high) = middle;
    }
    text_format(text, "%s#%u", symbol_node_name(left), low + 1);
}

void grammar_name_rule(const glr_grammar *grammar, RuleId rule, Text *text) {
    RuleId host = grammar->rules.items[rule].host;
    const Rule *written = &grammar->rules.items[host];
    RuleId labelled = written->label
                          ? grammar_look_up(grammar, written->label, strlen(written->label)).rule
                          : GLR_NO_RULE;
    /* In an ANTLR grammar the label may stand for something else too. */
    if (written->label && (!grammar->has_antlr_file || labelled == host)) {
        text_add(text, written->label);
        return;
    }
    add_numbered_name(grammar, host, text);
}

bool grammar_name_choice(const glr_grammar *grammar, RuleId rule, Text *text) {
    const Rule *choice = &grammar->rules.items[rule];
    if (choice->label) {
        text_add(text, choice->label);
    } else if (choice->is_choice) {
        uint32_t ordinal = 1;
        for (size_t start = next_choice(grammar, choice->host, 0); start < choice->span.start;
             start = next_choice(grammar, choice->host, start + 1)) {
            ordinal++;
        }
        add_numbered_name(grammar, choice->host, text);
        text_format(text, ".%u", ordinal);
    }
    return choice->label || choice->is_choice;
}
