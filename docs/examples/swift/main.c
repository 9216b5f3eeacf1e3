#include "swift.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_FILE_SIZE = 1 << 24
};

static glr_status write_to(void *stream, const char *bytes, size_t length) {
    return fwrite(bytes, 1, length, stream) == length ? GLR_OK : GLR_ABORTED;
}

/* Prints the line's type, and declares its name. Only the cheapest readings are in the forest. */
static bool check_line(Checker *checker, glr_resolver *resolver, const glr_source *source,
                       glr_span line, glr_diagnostics *messages) {
    glr_forest *forest = NULL;
    if (glr_resolve(resolver, source, &line, messages, &forest) != GLR_OK) {
        return false;
    }
    bool is_tied = glr_node_has_ambiguity(forest, glr_forest_root(forest));
    const char *name = strstr(source->text + line.start, "let") + strlen("let");
    name += strspn(name, " ");
    size_t length = strcspn(name, " :=");
    Variable *variable = find_variable(checker, name, length);
    bool is_full = variable == checker->variables + MOST_VARIABLES - 1;
    if (is_tied || is_full) {
        glr_diagnostics_add(messages, GLR_ERROR, "swift", source, &line,
                            is_tied ? "two readings cost the same" : "too many names");
    } else {
        checker->variable_count += variable->name == NULL;
        *variable = (Variable){name, length, glr_node_type(forest, glr_forest_root(forest))};
        printf("%.*s: ", (int)length, name);
        write_type(checker, variable->type, &(glr_writer){write_to, stdout});
        putchar('\n');
    }
    glr_forest_free(forest);
    return !is_tied && !is_full;
}

static bool check_file(const glr_tables *tables, const glr_source *source,
                       glr_diagnostics *messages) {
    static Checker checker;
    glr_typing typing = start_typing(&checker, tables);
    glr_resolver_options options = {sizeof options, .typing = &typing, .write_type = write_type};
    glr_resolver *resolver = NULL;
    bool is_sound = glr_resolver_new(tables, &options, &resolver) == GLR_OK;
    for (glr_span line = {0, 0}; resolver && line.start < source->length;
         line.start = line.end + 1) {
        const char *text = source->text + line.start;
        line.end = line.start + strcspn(text, "\n");
        if (!strchr("/\r\n", text[strspn(text, " \t")])) {
            is_sound &= check_line(&checker, resolver, source, line, messages);
        }
    }
    glr_resolver_free(resolver);
    return is_sound;
}

int main(int argc, char **argv) {
    static char text[MOST_FILE_SIZE];
    glr_diagnostics *messages = NULL;
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    size_t length = file ? fread(text, 1, sizeof text - 1, file) : 0;
    if (!file || !feof(file) || glr_diagnostics_new(NULL, &messages) != GLR_OK) {
        fputs("usage: swift FILE, which must be readable and under 16 MB\n", stderr);
        return 2;
    }
    fclose(file);
    glr_grammar *grammar = NULL;
    glr_tables *tables = NULL;
    glr_source rules = {"<grammar>", swift_grammar, strlen(swift_grammar)};
    bool is_sound = glr_grammar_read(&rules, NULL, messages, &grammar) == GLR_OK &&
                    glr_tables_build(grammar, NULL, messages, &tables) == GLR_OK &&
                    check_file(tables, &(glr_source){argv[1], text, length}, messages);
    fflush(stdout);
    glr_diagnostics_write(messages, false, &(glr_writer){write_to, stderr});
    glr_diagnostics_free(messages);
    glr_tables_free(tables);
    glr_grammar_free(grammar);
    return !is_sound;
}
