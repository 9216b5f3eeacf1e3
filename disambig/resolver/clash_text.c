/* The message for a type clash: the operands' types, and the rules that were tried. */
#include "disambig/resolver/resolver.h"

enum {
    MOST_LISTED = 10
};

typedef struct ClashWriter {
    Heap *heap;
    const glr_resolver *resolver;
    Reporter *reporter;
} ClashWriter;

typedef struct Piece {
    Text *text;
    const char *bytes;
    size_t length;
} Piece;

static void add_piece(void *context) {
    const Piece *piece = context;
    text_add_bytes(piece->text, piece->bytes, piece->length);
}

static glr_status write_to_text(void *text, const char *bytes, size_t length) {
    return heap_run(((Text *)text)->heap, add_piece, &(Piece){text, bytes, length});
}

static void add_type(const ClashWriter *writer, glr_type type, Text *text) {
    const glr_resolver *resolver = writer->resolver;
    if (resolver->options.write_type) {
        glr_writer sink = {write_to_text, text};
        heap_check(writer->heap,
                   resolver->options.write_type(resolver->typing.context, type, &sink));
    } else {
        text_format(text, "type %u", type);
    }
}

static void add_rule(const ClashWriter *writer, glr_rule rule, Text *text) {
    const glr_resolver *resolver = writer->resolver;
    const glr_tables *tables = resolver->tables;
    if (resolver->options.write_rule) {
        glr_writer sink = {write_to_text, text};
        heap_check(writer->heap,
                   resolver->options.write_rule(resolver->typing.context, rule, &sink));
        return;
    }
    text_format(text, "%s :", glr_symbol_name(tables, glr_rule_left(tables, rule)));
    for (size_t i = 0; i < glr_rule_length(tables, rule); i++) {
        text_format(text, " %s", glr_symbol_name(tables, glr_rule_symbol(tables, rule, i)));
    }
}

/* The types that have a spelling, with `separator` between them. */
static const char *spell_types(const ClashWriter *writer, const glr_type *types, size_t count,
                               const char *separator) {
    Text list = {.heap = writer->heap};
    Text type = {.heap = writer->heap};
    for (size_t i = 0; i < count; i++) {
        type.bytes.count = 0;
        add_type(writer, types[i], &type);
        text_add(&list, list.bytes.count && type.bytes.count ? separator : "");
        text_add(&list, text_string(&type));
    }
    return text_string(&list);
}

static void report_root(const ClashWriter *writer, const glr_clash *clash) {
    size_t shown = clash->type_count < MOST_LISTED ? clash->type_count : MOST_LISTED;
    report(writer->reporter, GLR_ERROR, "unexpected-type", clash->span,
           "type clash: this has type %s%s, which is not the expected type",
           spell_types(writer, clash->types, shown, " or "),
           shown < clash->type_count ? " or others" : "");
}

static void report_operands(const ClashWriter *writer, const glr_clash *clash) {
    Interner seen = {0};
    for (size_t i = 0; i < clash->attempt_count && interner_count(&seen) <= MOST_LISTED; i++) {
        const glr_application *attempt = clash->attempts[i];
        bool is_new;
        intern(writer->heap, &seen, attempt->operands, attempt->count * sizeof(glr_type), &is_new);
        if (!is_new) {
            continue;
        }
        const char *types = spell_types(writer, attempt->operands, attempt->count, ", ");
        const char *label = glr_rule_label(writer->resolver->tables, attempt->rule);
        if (i == 0) {
            report(writer->reporter, GLR_ERROR, "type-clash", clash->span, "type clash: %s %s%s",
                   label ? label : "this", *types ? "cannot be applied to " : "has no type", types);
        } else if (interner_count(&seen) > MOST_LISTED) {
            report(writer->reporter, GLR_NOTE, "type-clash", NO_SPAN, "nor to other operands");
        } else {
            report(writer->reporter, GLR_NOTE, "type-clash", NO_SPAN, "nor can %s be applied to %s",
                   label ? label : "it", types);
        }
    }
}

static void report_rules(const ClashWriter *writer, const glr_clash *clash) {
    Interner seen = {0};
    for (size_t i = 0; i < clash->attempt_count; i++) {
        intern(writer->heap, &seen, &clash->attempts[i]->rule, sizeof(glr_rule), NULL);
    }
    uint32_t count = interner_count(&seen);
    for (InternId id = 0; id < count && id < MOST_LISTED; id++) {
        Text rule = {.heap = writer->heap};
        add_rule(writer, *(const glr_rule *)interner_key(&seen, id), &rule);
        report(writer->reporter, GLR_NOTE, "type-clash", NO_SPAN, "tried %s", text_string(&rule));
    }
    if (count > MOST_LISTED) {
        report(writer->reporter, GLR_NOTE, "type-clash", NO_SPAN, "tried %u more",
               count - MOST_LISTED);
    }
}

void clash_report(const glr_resolver *resolver, Reporter *reporter) {
    ClashWriter writer = {resolver->evidence.heap, resolver, reporter};
    if (resolver->clash.type_count > 0) {
        report_root(&writer, &resolver->clash);
    } else {
        report_operands(&writer, &resolver->clash);
        report_rules(&writer, &resolver->clash);
    }
}
