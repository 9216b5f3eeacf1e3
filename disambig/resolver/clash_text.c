/* The message for a type clash: the operands' types, and the rules that were tried. */
#include <string.h>

#include "disambig/resolver/resolver.h"
#include "engine/tables/tables.h"

enum {
    MOST_LISTED = 10
};

typedef struct ClashWriter {
    Heap *heap;
    const glr_resolver *resolver;
    Reporter *reporter;
} ClashWriter;

static void add_type(const ClashWriter *writer, glr_type type, Text *text) {
    const glr_resolver *resolver = writer->resolver;
    if (resolver->options.write_type) {
        glr_writer sink = {text_write, text};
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
        glr_writer sink = {text_write, text};
        heap_check(writer->heap,
                   resolver->options.write_rule(resolver->typing.context, rule, &sink));
        return;
    }
    text_format(text, "%s :", glr_symbol_name(tables, glr_rule_left(tables, rule)));
    for (size_t i = 0; i < glr_rule_length(tables, rule); i++) {
        text_format(text, " %s", glr_symbol_name(tables, glr_rule_symbol(tables, rule, i)));
    }
}

/* "Int or Real": each spelling once. */
static const char *spell_types(const ClashWriter *writer, const glr_type *types, size_t count,
                               uint32_t *spellings) {
    Text list = {.heap = writer->heap};
    Text type = {.heap = writer->heap};
    Interner seen = {0};
    for (size_t i = 0; i < count && interner_count(&seen) <= MOST_LISTED; i++) {
        bool is_new = false;
        type.bytes.count = 0;
        if (i == 0 || types[i] != types[i - 1]) {
            add_type(writer, types[i], &type);
        }
        if (type.bytes.count > 0) {
            intern(writer->heap, &seen, type.bytes.items, type.bytes.count, &is_new);
        }
        if (is_new) {
            text_format(&list, "%s%s", list.bytes.count ? " or " : "",
                        interner_count(&seen) > MOST_LISTED ? "others" : text_string(&type));
        }
    }
    *spellings = interner_count(&seen);
    return text_string(&list);
}

static void report_root(const ClashWriter *writer, const glr_clash *clash) {
    report(writer->reporter, GLR_ERROR, "unexpected-type", clash->span,
           "type clash: this has type %s, which is not the expected type",
           spell_types(writer, clash->types, clash->type_count, &(uint32_t){0}));
}

static bool are_alike(const glr_tables *tables, const glr_application *one,
                      const glr_application *other) {
    return one->count == other->count && tables_are_overloads(tables, one->rule, other->rule);
}

/* The types of each operand, over all the attempts that are like `model`. */
static const char *spell_operands(const ClashWriter *writer, const glr_clash *clash,
                                  const glr_application *model) {
    Array(const char *) operands = {0};
    Array(glr_type) types = {0};
    bool has_choice = false;
    for (size_t at = 0; at < model->count; at++) {
        types.count = 0;
        for (size_t i = 0; i < clash->attempt_count; i++) {
            if (are_alike(writer->resolver->tables, clash->attempts[i], model)) {
                array_push(writer->heap, &types, clash->attempts[i]->operands[at]);
            }
        }
        uint32_t spellings = 0;
        const char *operand = spell_types(writer, types.items, types.count, &spellings);
        has_choice |= spellings > 1;
        if (spellings > 0) {
            array_push(writer->heap, &operands, operand);
        }
    }
    Text text = {.heap = writer->heap};
    for (uint32_t i = 0; i < operands.count; i++) {
        text_format(&text, "%s%s", i == 0 ? "" : has_choice ? "; " : ", ", operands.items[i]);
    }
    return text_string(&text);
}

static void report_operands(const ClashWriter *writer, const glr_clash *clash) {
    const glr_application *shown[MOST_LISTED];
    size_t count = 0;
    for (size_t i = 0; i < clash->attempt_count && count < MOST_LISTED; i++) {
        size_t like = 0;
        while (like < count &&
               !are_alike(writer->resolver->tables, shown[like], clash->attempts[i])) {
            like++;
        }
        if (like < count) {
            continue;
        }
        shown[count++] = clash->attempts[i];
        const char *types = spell_operands(writer, clash, clash->attempts[i]);
        const char *label = glr_rule_label(writer->resolver->tables, clash->attempts[i]->rule);
        if (i == 0) {
            report(writer->reporter, GLR_ERROR, "type-clash", clash->span, "type clash: %s %s%s",
                   label ? label : "this", *types ? "cannot be applied to " : "has no type", types);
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
