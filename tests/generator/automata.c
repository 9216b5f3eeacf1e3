#include "tests/generator/automata.h"

#include <criterion/criterion.h>

static void release_grammar(void *grammar) {
    glr_grammar_free(grammar);
}

const Analysis *analysis_of_text(Heap *heap, const char *text) {
    glr_source source = source_of(text);
    glr_grammar *grammar = NULL;
    if (glr_grammar_read(&source, NULL, NULL, &grammar) != GLR_OK) {
        cr_assert_fail("cannot read:\n%s", text);
    }
    heap_defer(heap, release_grammar, grammar);
    return analysis_new(heap, grammar, grammar->start, false);
}

const Automaton *automaton_of_text(Heap *heap, const char *text, glr_method method,
                                   Settling settling) {
    return pipeline_automaton(heap, analysis_of_text(heap, text),
                              (Recipe){.method = method, .settling = settling});
}

ToyGrammar grammar_with_contexts(Random *random) {
    static const char *const frames[] = {"tNt", "tNt", "tNt", "tN", "Nt", "tNN", "tNtN", "tAt"};
    static const char *const phrases[] = {"t", "t", "tt", "tN", "N", "", "tN", "Nt"};
    if (random_one_in(random, 2)) {
        return toy_grammar(random);
    }
    ToyGrammar grammar = {.nonterminal_count = 3 + random_below(random, 3), .token_count = 3};
    for (int left = 'A'; left < 'A' + (int)grammar.nonterminal_count; left++) {
        uint32_t count = left == 'A' ? 3 + random_below(random, 4) : 1 + random_below(random, 2);
        for (uint32_t i = 0; i < count; i++) {
            const char *shape = left == 'A' ? frames[random_below(random, i ? COUNT_OF(frames) : 1)]
                                            : phrases[random_below(random, i ? 8 : 3)];
            ToyRule *rule = &grammar.rules[grammar.rule_count++];
            rule->left = (char)left;
            for (uint32_t j = 0; shape[j]; j++) {
                char token = (char)('a' + random_below(random, left == 'A' ? 3 : 2));
                char symbol = (char)('B' + random_below(random, grammar.nonterminal_count - 1));
                rule->right[j] = (char)(shape[j] == 't' ? token : shape[j] == 'N' ? symbol : 'A');
            }
        }
    }
    return grammar;
}

static void add_precedence(Text *text, Random *random) {
    static const char *const kinds[] = {"left", "right", "nonassoc", "precedence"};
    uint32_t first = random_below(random, TOY_MOST_TOKENS);
    text_format(text, "%%%s 'z'", RANDOM_ITEM(random, kinds));
    for (uint32_t i = 0; i < TOY_MOST_TOKENS; i++) {
        if (random_one_in(random, 4)) {
            continue;
        }
        if (!random_one_in(random, 3)) {
            text_format(text, "\n%%%s", RANDOM_ITEM(random, kinds));
        }
        text_format(text, " '%c'", 'a' + (first + i) % TOY_MOST_TOKENS);
    }
    text_add(text, "\n");
}

const char *yacc_text(const ToyGrammar *grammar, Random *random, bool with_precedence) {
    Text text = {.heap = test_heap()};
    if (with_precedence) {
        add_precedence(&text, random);
    }
    text_add(&text, "%%\n");
    for (uint32_t i = 0; i < grammar->rule_count; i++) {
        text_format(&text, "%c :", grammar->rules[i].left);
        for (const char *symbol = grammar->rules[i].right; *symbol; symbol++) {
            text_format(&text, toy_is_nonterminal(*symbol) ? " %c" : " '%c'", *symbol);
        }
        if (with_precedence && random_one_in(random, 4)) {
            text_format(&text, " %%prec '%c'", "abcz"[random_below(random, 4)]);
        }
        text_add(&text, " ;\n");
    }
    return text_string(&text);
}
