/* Here-documents, with a scanner callback. Prints the tree of a shell script on standard input.
 *
 * `<<END` only announces a document. Its body starts after the line's end, and reaches to a line
 * that is just END. The scanner's state is the queue of words that are still to be looked for. */
#include <glr/generator.h>

#include <stdio.h>
#include <string.h>

static const char grammar_text[] = "%token WORD /[^\\s<|]+/\n"
                                   "%token HERE /<<\\w+/\n"
                                   "%token BODY\n"
                                   "%skip /[ \\t]+/\n"
                                   "%%\n"
                                   "script : (pipeline? \"\\n\" BODY*)* ;\n"
                                   "pipeline : command (\"|\" command)* ;\n"
                                   "command : WORD (WORD | HERE)* ;\n";

enum {
    MOST_DOCUMENTS = 8,
    LONGEST_SCRIPT = 1 << 20
};

/* It is compared byte for byte, so it has no padding. */
typedef struct Pending {
    glr_span words[MOST_DOCUMENTS];
    size_t count;
    size_t is_due;
} Pending;

typedef struct Symbols {
    glr_symbol here;
    glr_symbol body;
    glr_symbol newline;
} Symbols;

static size_t body_end(const glr_scan *scan, glr_span word) {
    size_t length = word.end - word.start;
    for (size_t at = scan->token.span.start; at < scan->length;) {
        const char *line = scan->text + at;
        const char *end = memchr(line, '\n', scan->length - at);
        at = end ? (size_t)(end - scan->text) + 1 : scan->length;
        if (end == line + length && memcmp(line, scan->text + word.start, length) == 0) {
            return at;
        }
    }
    return scan->length;
}

static glr_status scan_documents(glr_scan *scan) {
    const Symbols *symbols = scan->context;
    Pending *pending = scan->state;
    glr_token *token = &scan->token;
    if (pending->is_due) {
        *token = (glr_token){symbols->body, {token->span.start, body_end(scan, pending->words[0])}};
        memmove(pending->words, pending->words + 1, --pending->count * sizeof(glr_span));
        pending->is_due = pending->count > 0;
    } else if (token->symbol == symbols->here) {
        if (pending->count == MOST_DOCUMENTS) {
            return GLR_LIMIT;
        }
        pending->words[pending->count++] = (glr_span){token->span.start + 2, token->span.end};
    } else if (token->symbol == symbols->newline) {
        pending->is_due = pending->count > 0;
    }
    return GLR_OK;
}

static glr_status print(void *stream, const char *bytes, size_t length) {
    return fwrite(bytes, 1, length, stream) == length ? GLR_OK : GLR_ABORTED;
}

static glr_status print_tree(const glr_tables *tables, const glr_source *script,
                             glr_diagnostics *diagnostics) {
    Symbols symbols = {glr_symbol_find(tables, "HERE"), glr_symbol_find(tables, "BODY"),
                       glr_symbol_find(tables, "\n")};
    glr_scanner scanner = {sizeof scanner, &symbols, sizeof(Pending), scan_documents};
    glr_parser_options options = {.size = sizeof options, .flags = GLR_RECOVER};
    glr_parser *parser = NULL;
    glr_forest *forest = NULL;
    glr_trees *trees = NULL;
    glr_status status = glr_parser_new(tables, &options, &parser);
    status = status == GLR_OK ? glr_parser_set_scanner(parser, &scanner) : status;
    status = status == GLR_OK ? glr_parse(parser, script, diagnostics, &forest) : status;
    if (forest && glr_trees_new(forest, glr_forest_root(forest), &trees) == GLR_OK) {
        glr_trees_write(trees, GLR_TREE_ONE_LINE, &(glr_writer){print, stdout});
        putchar('\n');
    }
    glr_trees_free(trees);
    glr_forest_free(forest);
    glr_parser_free(parser);
    return status;
}

int main(void) {
    static char text[LONGEST_SCRIPT];
    glr_source script = {"<stdin>", text, fread(text, 1, sizeof text, stdin)};
    glr_diagnostics *diagnostics = NULL;
    glr_grammar *grammar = NULL;
    glr_tables *tables = NULL;
    if (script.length == sizeof text || glr_diagnostics_new(NULL, &diagnostics) != GLR_OK) {
        fputs("the script is too long\n", stderr);
        return 2;
    }
    glr_status status = glr_grammar_read(&(glr_source){"shell", grammar_text, strlen(grammar_text)},
                                         NULL, diagnostics, &grammar);
    status = status == GLR_OK ? glr_tables_build(grammar, NULL, diagnostics, &tables) : status;
    status = status == GLR_OK ? print_tree(tables, &script, diagnostics) : status;
    glr_diagnostics_write(diagnostics, false, &(glr_writer){print, stderr});
    glr_tables_free(tables);
    glr_grammar_free(grammar);
    glr_diagnostics_free(diagnostics);
    return status != GLR_OK;
}
