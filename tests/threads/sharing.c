/* Threads share what they reach through const pointers: a grammar, tables and a forest.
 * This is a program of its own, as Criterion cannot start under ThreadSanitizer. */
#include <glr/generator.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum {
    THREADS = 4,
    ROUNDS = 30,
    TREES = 5
};

/* With a pattern for PCRE2, chains, priorities that need the judge, and ambiguity. */
static const char grammar_text[] =
    "%token N /\\d+(?!x)/\n%priority right(set)\n%%\n"
    "s : a '=' '?' ; a : a '=' a -> set | e ; e : e '+' e | t ; t : f ; f : N ;";
static const char input[] = "1 = 2 + 3 + 4 + 5 = 6 = ?";

typedef struct Work {
    const glr_grammar *grammar;
    const glr_tables *tables;
    const glr_forest *forest;
    unsigned right_answers;
} Work;

static bool has_all_trees(const glr_forest *forest) {
    glr_trees *trees = NULL;
    unsigned count = 0;
    bool found = glr_trees_new(forest, glr_forest_root(forest), &trees) == GLR_OK;
    while (found && glr_trees_next(trees, &found) == GLR_OK) {
        count++;
    }
    glr_trees_free(trees);
    return count == TREES;
}

static bool parses_rightly(const glr_tables *tables) {
    const glr_source good = {"good", input, strlen(input)};
    const glr_source bad = {"bad", input, strlen(input) - 1};
    glr_parser *parser = NULL;
    glr_forest *forest = NULL;
    bool is_right = glr_parser_new(tables, NULL, &parser) == GLR_OK &&
                    glr_parse(parser, &bad, NULL, NULL) == GLR_REJECTED &&
                    glr_parse(parser, &good, NULL, &forest) == GLR_OK && has_all_trees(forest);
    glr_forest_free(forest);
    glr_parser_free(parser);
    return is_right;
}

static void *do_work(void *context) {
    Work *work = context;
    glr_tables *own = NULL;
    work->right_answers =
        glr_tables_build(work->grammar, NULL, NULL, &own) == GLR_OK && parses_rightly(own);
    glr_tables_free(own);
    for (int round = 0; round < ROUNDS; round++) {
        work->right_answers += parses_rightly(work->tables) && has_all_trees(work->forest);
    }
    return NULL;
}

static bool threads_agree(Work work) {
    pthread_t threads[THREADS];
    Work works[THREADS];
    int started = 0;
    for (; started < THREADS; started++) {
        works[started] = work;
        if (pthread_create(&threads[started], NULL, do_work, &works[started]) != 0) {
            break;
        }
    }
    int right = 0;
    for (int i = 0; i < started; i++) {
        right += pthread_join(threads[i], NULL) == 0 && works[i].right_answers == ROUNDS + 1;
    }
    return right == THREADS;
}

int main(void) {
    const glr_source rules = {"rules", grammar_text, strlen(grammar_text)};
    const glr_source text = {"text", input, strlen(input)};
    glr_grammar *grammar = NULL;
    glr_tables *tables = NULL;
    glr_parser *parser = NULL;
    glr_forest *forest = NULL;
    bool passed = glr_grammar_read(&rules, NULL, NULL, &grammar) == GLR_OK &&
                  glr_tables_build(grammar, NULL, NULL, &tables) == GLR_OK &&
                  glr_parser_new(tables, NULL, &parser) == GLR_OK &&
                  glr_parse(parser, &text, NULL, &forest) == GLR_OK &&
                  threads_agree((Work){grammar, tables, forest, 0});
    glr_forest_free(forest);
    glr_parser_free(parser);
    glr_tables_free(tables);
    glr_grammar_free(grammar);
    printf("sharing between threads: %s\n", passed ? "passed" : "FAILED");
    return !passed;
}
