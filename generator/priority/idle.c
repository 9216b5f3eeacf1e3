/* Warnings of priorities and prohibitions that can never act. */
#include "generator/priority/priorities.h"

static void check_group(const Priorities *priorities, const PriorityGroup *group) {
    const glr_grammar *grammar = priorities->grammar;
    bool is_open = false;
    for (uint32_t i = 0; i < group->rules.count; i++) {
        RuleId id = group->rules.items[i];
        const Rule *rule = &grammar->rules.items[id];
        if (priorities->can_act[id] || rule->is_bypassed || (rule->flags & RULE_OPAQUE) ||
            !priorities->analysis->is_useful_rule[id]) {
            return;
        }
        is_open |= priorities->operands[id].left || priorities->operands[id].right;
    }
    Text name = {.heap = priorities->heap};
    grammar_name_rule(grammar, group->rules.items[0], &name);
    const char *reason =
        is_open ? "no rule that it is ordered or grouped with competes with it for an operand"
                : "it has no operand at either end that could be a node of its own kind";
    if (grammar_symbol_is(grammar, grammar->rules.items[group->rules.items[0]].left,
                          SYMBOL_HELPER)) {
        name.bytes.count = 0;
        text_add(&name, "an alternative of a group");
        reason = "priorities order whole rules";
    }
    report(priorities->reporter, GLR_WARNING, "idle-declaration", group->span,
           "%%priority can never act on %s: %s", text_string(&name), reason);
}

/* One declaration may make many prohibitions. Returns the index after them. */
static uint32_t check_prohibitions(const Priorities *priorities, uint32_t first) {
    const glr_grammar *grammar = priorities->grammar;
    const Prohibition *all = grammar->prohibitions.items;
    bool can_act = false;
    uint32_t end = first;
    for (; end < grammar->prohibitions.count && all[end].span.start == all[first].span.start;
         end++) {
        can_act |= grammar->rules.items[all[end].parent].right.items[all[end].position] ==
                   grammar->rules.items[all[end].child].left;
    }
    if (!can_act) {
        report(priorities->reporter, GLR_WARNING, "idle-declaration", all[first].span,
               "%%forbid can never act: the symbol there is %s, and it forbids a rule of %s",
               grammar->symbols
                   .items[grammar->rules.items[all[first].parent].right.items[all[first].position]]
                   .name,
               grammar->symbols.items[grammar->rules.items[all[first].child].left].name);
    }
    return end;
}

void priorities_warn_of_idle(const Priorities *priorities) {
    const glr_grammar *grammar = priorities->grammar;
    for (uint32_t i = 0; i < grammar->priorities.count; i++) {
        if (grammar->priorities.items[i].rules.count > 0) {
            check_group(priorities, &grammar->priorities.items[i]);
        }
    }
    for (uint32_t i = 0; i < grammar->prohibitions.count;) {
        i = check_prohibitions(priorities, i);
    }
}
