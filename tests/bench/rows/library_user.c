/* A program that uses the library with its defaults: library_user forest|visit|steer GRAMMAR FILE
 */
#include <fcntl.h>
#include <glr/generator.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

static void check(bool holds) {
    if (!holds) {
        exit(1);
    }
}

static glr_source mapped(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    check(file >= 0 && fstat(file, &status) == 0);
    const char *text = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, file, 0);
    check(text != MAP_FAILED);
    return (glr_source){path, text, (size_t)status.st_size};
}

static glr_status count_node(void *count, glr_node node, glr_rule rule) {
    (void)node;
    (void)rule;
    ++*(size_t *)count;
    return GLR_OK;
}

static glr_status count_token(void *count, glr_node node) {
    return count_node(count, node, GLR_NO_RULE);
}

static glr_status leave_alone(void *context, const char *text, glr_token *token) {
    (void)context;
    (void)text;
    (void)token;
    return GLR_OK;
}

int main(int argc, char **argv) {
    check(argc == 4);
    glr_source rules = mapped(argv[2]);
    glr_source text = mapped(argv[3]);
    glr_grammar *grammar = NULL;
    glr_tables *tables = NULL;
    glr_parser *parser = NULL;
    check(glr_grammar_read(&rules, NULL, NULL, &grammar) == GLR_OK &&
          glr_tables_build(grammar, NULL, NULL, &tables) == GLR_OK &&
          glr_parser_new(tables, NULL, &parser) == GLR_OK);
    if (strcmp(argv[1], "steer") == 0) {
        glr_actions actions = {.size = sizeof actions, .steer = leave_alone};
        return glr_parser_set_actions(parser, &actions) != GLR_OK ||
               glr_evaluate(parser, &text, NULL, NULL) != GLR_OK;
    }
    glr_forest *forest = NULL;
    check(glr_parse(parser, &text, NULL, &forest) == GLR_OK);
    if (strcmp(argv[1], "visit") == 0) {
        size_t count = 0;
        glr_trees *trees = NULL;
        glr_visitor visitor = {sizeof visitor, &count, count_node, count_token, NULL};
        check(glr_trees_new(forest, glr_forest_root(forest), &trees) == GLR_OK &&
              glr_trees_visit(trees, &visitor) == GLR_OK && count > 0);
    }
    return 0;
}
