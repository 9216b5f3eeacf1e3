/* Writing a signature's types, declarations and trees. */
#include "disambig/signature/application.h"
#include "disambig/signature/signature.h"
#include "engine/forest/repair_marks.h"
#include "engine/forest/trees.h"

enum {
    MOST_PARTS = 1 << 23
};

typedef struct Printer {
    glr_signature *signature;
    Text text;
    TermId type;
    RuleId rule;
    const glr_forest *forest;
    glr_trees *trees;
    TermId root_type;
    Deletions deletions;
    bool needs_space;
    bool is_postfix;
} Printer;

static void check_size(const Printer *printer, TermId type) {
    if (terms_get(&printer->signature->terms, type).size > MOST_PARTS) {
        heap_fail(printer->text.heap, GLR_LIMIT);
    }
}

static bool is_type(const glr_signature *signature, glr_type type) {
    return signature && type < signature->terms.terms.count;
}

static void print_type(Heap *scratch, void *context) {
    Printer *printer = context;
    printer->text.heap = scratch;
    printer->type = phrase_unpack(&printer->signature->phrases, printer->type).type;
    check_size(printer, printer->type);
    terms_write(&printer->signature->terms, printer->type, SIZE_MAX, &printer->text);
    text_flush(&printer->text);
}

glr_status glr_signature_write_type(glr_signature *signature, glr_type type,
                                    const glr_writer *writer) {
    if (!is_type(signature, type) || !writer) {
        return GLR_BAD_ARGUMENT;
    }
    return signature_run(signature, print_type,
                         &(Printer){signature, {.writer = writer}, .type = type});
}

static void print_rule(Heap *scratch, void *context) {
    Printer *printer = context;
    printer->text.heap = scratch;
    signature_add_rule_text(printer->signature, printer->rule, &printer->text);
    text_flush(&printer->text);
}

glr_status glr_signature_write_rule(glr_signature *signature, glr_rule rule,
                                    const glr_writer *writer) {
    if (!signature || rule == ACCEPT_RULE || rule >= signature->declarations.count || !writer) {
        return GLR_BAD_ARGUMENT;
    }
    return signature_run(signature, print_rule,
                         &(Printer){signature, {.writer = writer}, .rule = rule});
}

/* A literal stands as it was written, unless that would break the line. */
static void add_literal(Printer *printer, glr_node node) {
    glr_span span = glr_node_span(printer->forest, node);
    const char *text = glr_forest_source(printer->forest)->text + span.start;
    bool has_control = false;
    for (size_t i = 0; i < span_length(span); i++) {
        has_control |= (unsigned char)text[i] < ' ';
    }
    (has_control ? text_add_quoted : text_add_bytes)(&printer->text, text, span_length(span));
}

static bool has_operands(const glr_signature *signature, RuleId rule) {
    return signature_hole_count(signature, rule) > 0;
}

static void separate(Printer *printer) {
    text_add(&printer->text, printer->needs_space ? " " : "");
    printer->needs_space = true;
}

static void add_deleted_before(Printer *printer, size_t offset) {
    const glr_repair *deletion = NULL;
    while ((deletion = deletions_take_before(&printer->deletions, offset))) {
        separate(printer);
        mark_deleted(&printer->text, printer->forest, deletion);
    }
}

/* A node that is entered or left. */
typedef struct Passing {
    Printer *printer;
    glr_node node;
    RuleId rule;
} Passing;

static void open_node(void *context) {
    const Passing *passing = context;
    Printer *printer = passing->printer;
    NameId name = printer->signature->declarations.items[passing->rule].name;
    glr_span span = glr_node_span(printer->forest, passing->node);
    bool is_leaf = !has_operands(printer->signature, passing->rule);
    if (is_leaf && span_is_empty(span)) {
        return; /* the mark of its inserted token stands for it */
    }
    add_deleted_before(printer, span.start);
    if (printer->is_postfix && !is_leaf) {
        return;
    }
    separate(printer);
    text_add(&printer->text, is_leaf ? "" : "(");
    if (name == NO_NAME) {
        add_literal(printer, passing->node);
    } else {
        signature_add_name_text(printer->signature, name, &printer->text);
    }
}

static glr_status enter(void *context, glr_node node, glr_rule rule) {
    Printer *printer = context;
    if (printer->root_type == NO_TERM) {
        printer->root_type = glr_node_type(printer->forest, node);
    }
    return rule == GLR_PARENTHESES
               ? GLR_OK
               : heap_run(printer->text.heap, open_node, &(Passing){printer, node, rule});
}

static void mark_repairs_at(void *context) {
    const Passing *passing = context;
    Printer *printer = passing->printer;
    add_deleted_before(printer, glr_node_span(printer->forest, passing->node).start);
    if (glr_node_is_inserted(printer->forest, passing->node)) {
        separate(printer);
        mark_inserted(&printer->text, printer->forest, passing->node);
    }
}

static glr_status pass_token(void *context, glr_node node) {
    Printer *printer = context;
    return heap_run(printer->text.heap, mark_repairs_at, &(Passing){printer, node, GLR_NO_RULE});
}

static void close_node(void *context) {
    const Passing *passing = context;
    Printer *printer = passing->printer;
    if (printer->is_postfix) {
        NameId name = printer->signature->declarations.items[passing->rule].name;
        separate(printer);
        signature_add_name_text(printer->signature, name, &printer->text);
    } else {
        text_add(&printer->text, ")");
    }
}

static glr_status leave(void *context, glr_node node, glr_rule rule) {
    Printer *printer = context;
    return has_operands(printer->signature, rule)
               ? heap_run(printer->text.heap, close_node, &(Passing){printer, node, rule})
               : GLR_OK;
}

static void print_tree(Heap *scratch, void *context) {
    Printer *printer = context;
    printer->text.heap = scratch;
    printer->deletions = deletions_under(printer->forest, printer->trees->root);
    bool is_repaired = glr_forest_repair(printer->forest, 0) != NULL;
    glr_visitor visitor = {sizeof visitor, printer, enter, is_repaired ? pass_token : NULL, leave};
    heap_check(scratch, glr_trees_visit(printer->trees, &visitor));
    add_deleted_before(printer, printer->deletions.span.end);
    TypedPhrase root = phrase_unpack(&printer->signature->phrases, printer->root_type);
    printer->type = application_as_root(
        printer->signature, root, phrase_unpack(&printer->signature->phrases, printer->type).type);
    heap_check(scratch, printer->type == NO_TERM ? GLR_BAD_ARGUMENT : GLR_OK);
    text_add(&printer->text, " : ");
    print_type(scratch, printer);
}

static glr_status write_tree(Printer printer) {
    if (!is_type(printer.signature, printer.type) || !printer.forest || !printer.trees ||
        !printer.text.writer ||
        glr_forest_tables(printer.forest) != printer.signature->growing->tables) {
        return GLR_BAD_ARGUMENT;
    }
    return signature_run(printer.signature, print_tree, &printer);
}

glr_status glr_signature_write_tree(glr_signature *signature, const glr_forest *forest,
                                    glr_trees *trees, glr_type expected, const glr_writer *writer) {
    return write_tree(
        (Printer){signature, {.writer = writer}, expected, .forest = forest, .trees = trees});
}

glr_status glr_signature_write_postfix(glr_signature *signature, const glr_forest *forest,
                                       glr_trees *trees, glr_type expected,
                                       const glr_writer *writer) {
    return write_tree((Printer){signature,
                                {.writer = writer},
                                expected,
                                .forest = forest,
                                .trees = trees,
                                .is_postfix = true});
}
