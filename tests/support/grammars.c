#include "tests/support/grammars.h"

#include "tests/support/files.h"

#include <string.h>

static char random_token(const ToyGrammar *grammar, Random *random) {
    return (char)('a' + random_below(random, grammar->token_count));
}

static ToyRule random_rule(const ToyGrammar *grammar, Random *random, char left, uint32_t style) {
    static const uint32_t lengths[][8] = {
        {0, 1, 1, 2, 2, 2, 3, 3}, {0, 0, 1, 2, 3, 4, 5, 6}, {1, 1, 1, 1, 2, 2, 3, 3}};
    ToyRule rule = {.left = left};
    uint32_t length = RANDOM_ITEM(random, lengths[style]);
    for (uint32_t i = 0; i < length; i++) {
        rule.right[i] = random_token(grammar, random);
        if (random_one_in(random, 2)) {
            rule.right[i] = (char)('A' + random_below(random, grammar->nonterminal_count));
        }
    }
    return rule;
}

static bool start_is_productive(const ToyGrammar *grammar) {
    char productive[TOY_MOST_TOKENS + TOY_MOST_NONTERMINALS + 1] = "abc";
    for (uint32_t round = 0; round < grammar->nonterminal_count; round++) {
        for (uint32_t i = 0; i < grammar->rule_count; i++) {
            const ToyRule *rule = &grammar->rules[i];
            if (!strchr(productive, rule->left) && !rule->right[strspn(rule->right, productive)]) {
                productive[strlen(productive)] = rule->left;
            }
        }
    }
    return strchr(productive, 'A') != NULL;
}

ToyGrammar toy_grammar(Random *random) {
    for (;;) {
        ToyGrammar grammar = {.nonterminal_count = 1 + random_below(random, TOY_MOST_NONTERMINALS),
                              .token_count = 1 + random_below(random, TOY_MOST_TOKENS)};
        uint32_t style = random_below(random, 3);
        for (uint32_t left = 0; left < grammar.nonterminal_count; left++) {
            for (uint32_t rules = 1 + random_below(random, 3); rules > 0; rules--) {
                grammar.rules[grammar.rule_count++] =
                    random_rule(&grammar, random, (char)('A' + left), style);
            }
        }
        if (start_is_productive(&grammar)) {
            return grammar;
        }
    }
}

const char *toy_text(const ToyGrammar *grammar, const char *declarations) {
    Text text = {.heap = test_heap()};
    text_format(&text, "%s\n%%%%\n", declarations);
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        const ToyRule *rule = &grammar->rules[i];
        text_format(&text, "%c :%s", rule->left, rule->right[0] ? "" : " %empty");
        for (const char *symbol = rule->right; *symbol; symbol++) {
            text_format(&text, toy_is_nonterminal(*symbol) ? " %c" : " \"%c\"", *symbol);
        }
        text_format(&text, " -> r%u ;\n", i + 1);
    }
    return text_string(&text);
}

static const ToyRule *random_rule_of(const ToyGrammar *grammar, Random *random, char left) {
    for (;;) {
        const ToyRule *rule = &grammar->rules[random_below(random, grammar->rule_count)];
        if (rule->left == left) {
            return rule;
        }
    }
}

static bool try_to_derive(const ToyGrammar *grammar, Random *random, ToyInput *input) {
    enum {
        MOST_STEPS = 40
    };
    char form[MOST_STEPS * TOY_LONGEST_RULE + 2] = "A";
    for (uint32_t step = 0; step < MOST_STEPS; step++) {
        char *first = strpbrk(form, "ABCDE");
        if (!first) {
            bool fits = strlen(form) <= TOY_LONGEST_INPUT;
            memcpy(input->text, form, fits ? strlen(form) + 1 : 0);
            return fits;
        }
        const char *right = random_rule_of(grammar, random, *first)->right;
        size_t length = strlen(right);
        memmove(first + length, first + 1, strlen(first));
        memmove(first, right, length);
    }
    return false;
}

ToyInput toy_input(const ToyGrammar *grammar, Random *random) {
    ToyInput input = {{0}};
    bool derived = false;
    for (uint32_t tries = 0; tries < 4; tries++) {
        ToyInput other = {{0}};
        if (try_to_derive(grammar, random, &other) && strlen(other.text) >= strlen(input.text)) {
            input = other;
            derived = true;
        }
    }
    size_t length = strlen(input.text);
    if (!derived || random_one_in(random, 8)) {
        input = (ToyInput){{0}};
        for (uint32_t i = random_below(random, 7); i > 0; i--) {
            input.text[i - 1] = random_token(grammar, random);
        }
    } else if (length > 0 && random_one_in(random, 5)) {
        input.text[random_below(random, length)] = random_token(grammar, random);
    }
    return input;
}
