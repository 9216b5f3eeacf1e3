/* Writing a tree as text. */
#include "engine/forest/repair_marks.h"
#include "engine/forest/trees.h"

/* So that a very deep tree does not take quadratic space. */
enum {
    DEEPEST_INDENT = 60
};

typedef struct Printer {
    glr_trees *trees;
    glr_tree_style style;
    const glr_writer *writer;
    Text text;
    size_t depth;
    bool has_started;
    bool line_has_subtree; /* then the next token gets a line of its own */
    Deletions deletions;
} Printer;

static void separate(Printer *printer, bool on_new_line) {
    if (printer->has_started && on_new_line && printer->style == GLR_TREE_INDENTED) {
        int levels = printer->depth < DEEPEST_INDENT ? (int)printer->depth : DEEPEST_INDENT;
        text_format(&printer->text, "\n%*s", 2 * levels, "");
    } else if (printer->has_started) {
        text_add_bytes(&printer->text, " ", 1);
    }
    printer->has_started = true;
}

/* Deleted text goes before the largest node that follows it. */
static void write_deleted_before(Printer *printer, size_t offset) {
    const glr_repair *deletion = NULL;
    while ((deletion = deletions_take_before(&printer->deletions, offset))) {
        separate(printer, printer->line_has_subtree);
        mark_deleted(&printer->text, printer->trees->forest, deletion);
    }
}

static glr_status open_node(void *context, glr_node node, glr_rule rule) {
    Printer *printer = (Printer *)context;
    const glr_forest *forest = printer->trees->forest;
    const glr_tables *tables = forest->tapes.tables;
    if (printer->depth > 0 && forest->tapes.repairs.count > 0) {
        write_deleted_before(printer, glr_node_span(forest, node).start);
    }
    separate(printer, true);
    text_add_bytes(&printer->text, "(", 1);
    text_add(&printer->text, glr_symbol_name(tables, glr_node_symbol(forest, node)));
    const char *label = glr_rule_label(tables, rule);
    if (label) {
        text_add_bytes(&printer->text, ":", 1);
        text_add(&printer->text, label);
    }
    printer->depth++;
    printer->line_has_subtree = false;
    return GLR_OK;
}

static glr_status close_node(void *context, glr_node node, glr_rule rule) {
    (void)node;
    (void)rule;
    Printer *printer = (Printer *)context;
    if (printer->depth == 1) {
        write_deleted_before(printer, printer->deletions.span.end);
    }
    text_add_bytes(&printer->text, ")", 1);
    printer->depth--;
    printer->line_has_subtree = true;
    return GLR_OK;
}

static glr_status write_rule_number(void *context, glr_node node, glr_rule rule) {
    (void)node;
    Printer *printer = (Printer *)context;
    if (rule != GLR_NO_RULE) {
        separate(printer, false);
        text_format(&printer->text, "%zu",
                    glr_rule_number(printer->trees->forest->tapes.tables, rule));
    }
    return GLR_OK;
}

/* A nonterminal of a sentential form, and a token pushed without text, are shown by name. */
static glr_status write_token(void *context, glr_node node) {
    Printer *printer = (Printer *)context;
    const glr_forest *forest = printer->trees->forest;
    SymbolId symbol = glr_node_symbol(forest, node);
    glr_span span = glr_node_span(forest, node);
    write_deleted_before(printer, span.start);
    separate(printer, printer->line_has_subtree);
    if (span.start == span.end && glr_node_is_inserted(forest, node)) {
        mark_inserted(&printer->text, forest, node);
    } else if (forest->source.text && glr_symbol_is_token(forest->tapes.tables, symbol)) {
        text_add_quoted(&printer->text, forest->source.text + span.start, span.end - span.start);
    } else {
        text_add(&printer->text, glr_symbol_name(forest->tapes.tables, symbol));
    }
    return GLR_OK;
}

/* The text grows in a child of the walk's heap, so a failure to write ends the walk in order. */
static void print_tree(void *context) {
    Printer *printer = (Printer *)context;
    printer->text = (Text){.heap = heap_child(printer->trees->heap), .writer = printer->writer};
    printer->deletions = deletions_under(printer->trees->forest, printer->trees->root);
    bool is_postfix = printer->style == GLR_TREE_POSTFIX;
    glr_visitor visitor = {sizeof visitor, printer, is_postfix ? NULL : open_node, write_token,
                           is_postfix ? write_rule_number : close_node};
    heap_check(printer->text.heap, glr_trees_visit(printer->trees, &visitor));
    write_deleted_before(printer, printer->deletions.span.end);
    text_flush(&printer->text);
}

glr_status glr_trees_write(glr_trees *trees, glr_tree_style style, const glr_writer *writer) {
    Printer printer = {.trees = trees, .style = style, .writer = writer};
    glr_status status = heap_run(trees->heap, print_tree, &printer);
    heap_free(printer.text.heap);
    return status;
}
