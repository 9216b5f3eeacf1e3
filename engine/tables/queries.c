/* The public questions about the symbols and rules of tables. */
#include "engine/tables/tables.h"

#include <stdlib.h>
#include <string.h>

static const SymbolEntry *symbol_entry(const glr_tables *tables, SymbolId symbol) {
    static const SymbolEntry none = {.name = NO_STRING, .literal = NO_STRING};
    return symbol < tables->symbols.count ? &tables->symbols.items[symbol] : &none;
}

static const RuleEntry *rule_entry(const glr_tables *tables, RuleId rule) {
    static const RuleEntry none = {.left = GLR_NO_SYMBOL, .label = NO_STRING};
    return rule < tables->rules.count ? &tables->rules.items[rule] : &none;
}

size_t glr_symbol_count(const glr_tables *tables) {
    return tables->symbols.count;
}

const char *glr_symbol_name(const glr_tables *tables, glr_symbol symbol) {
    return tables_string(tables, symbol_entry(tables, symbol)->name);
}

const char *glr_symbol_literal(const glr_tables *tables, glr_symbol symbol) {
    return tables_string(tables, symbol_entry(tables, symbol)->literal);
}

bool glr_symbol_is_token(const glr_tables *tables, glr_symbol symbol) {
    return (symbol_entry(tables, symbol)->flags & SYMBOL_TOKEN) != 0;
}

bool glr_symbol_is_helper(const glr_tables *tables, glr_symbol symbol) {
    return (symbol_entry(tables, symbol)->flags & SYMBOL_HELPER) != 0;
}

static bool equals(const char *string, const char *bytes, size_t length) {
    return string && strncmp(string, bytes, length) == 0 && string[length] == '\0';
}

static SymbolId find_spelling(const glr_tables *tables,
                              const char *(*spelling)(const glr_tables *, glr_symbol),
                              const char *bytes, size_t length) {
    for (SymbolId symbol = 0; symbol < tables->symbols.count; symbol++) {
        if (equals(spelling(tables, symbol), bytes, length)) {
            return symbol;
        }
    }
    return GLR_NO_SYMBOL;
}

glr_symbol glr_symbol_find(const glr_tables *tables, const char *name) {
    size_t length = strlen(name);
    SymbolId symbol = find_spelling(tables, glr_symbol_name, name, length);
    if (symbol == GLR_NO_SYMBOL) {
        symbol = find_spelling(tables, glr_symbol_literal, name, length);
    }
    bool is_quoted = length > 2 && strchr("\"'", name[0]) && name[length - 1] == name[0];
    if (symbol == GLR_NO_SYMBOL && is_quoted) {
        symbol = find_spelling(tables, glr_symbol_literal, name + 1, length - 2);
    }
    return symbol;
}

size_t glr_rule_count(const glr_tables *tables) {
    return tables->rules.count;
}

size_t glr_rule_number(const glr_tables *tables, glr_rule rule) {
    return rule_entry(tables, rule)->number;
}

const char *glr_rule_label(const glr_tables *tables, glr_rule rule) {
    return tables_string(tables, rule_entry(tables, rule)->label);
}

glr_symbol glr_rule_left(const glr_tables *tables, glr_rule rule) {
    return rule_entry(tables, rule)->left;
}

size_t glr_rule_length(const glr_tables *tables, glr_rule rule) {
    return rule_entry(tables, rule)->right.count;
}

glr_symbol glr_rule_symbol(const glr_tables *tables, glr_rule rule, size_t index) {
    Range right = rule_entry(tables, rule)->right;
    return index < right.count ? tables->right_sides.items[right.first + index] : GLR_NO_SYMBOL;
}

const char *glr_rule_field(const glr_tables *tables, glr_rule rule, size_t index, bool *is_list) {
    Range fields = rule_entry(tables, rule)->fields;
    if (index >= fields.count) {
        return NULL;
    }
    Field field = tables->fields.items[fields.first + index];
    if (is_list) {
        *is_list = field.most > 1;
    }
    return tables_string(tables, field.name);
}

/* The `ordinal`th written rule of `left`, from 1. */
static RuleId nth_rule(const glr_tables *tables, SymbolId left, unsigned long ordinal) {
    for (RuleId rule = 0; rule < tables->rules.count; rule++) {
        const RuleEntry *entry = &tables->rules.items[rule];
        if (entry->left == left && entry->number != 0 && --ordinal == 0) {
            return rule;
        }
    }
    return GLR_NO_RULE;
}

glr_rule glr_rule_find(const glr_tables *tables, const char *name) {
    for (RuleId rule = 0; rule < tables->rules.count; rule++) {
        if (equals(glr_rule_label(tables, rule), name, strlen(name))) {
            return rule;
        }
    }
    size_t length = strcspn(name, "#");
    SymbolId left = find_spelling(tables, glr_symbol_name, name, length);
    if (name[length] == '\0') {
        return nth_rule(tables, left, 2) == GLR_NO_RULE ? nth_rule(tables, left, 1) : GLR_NO_RULE;
    }
    char *end;
    unsigned long ordinal = strtoul(name + length + 1, &end, 10);
    return *end == '\0' ? nth_rule(tables, left, ordinal) : GLR_NO_RULE;
}

bool tables_are_overloads(const glr_tables *tables, RuleId rule, RuleId other) {
    const char *label = glr_rule_label(tables, rule);
    const char *other_label = glr_rule_label(tables, other);
    return rule == other || (label && other_label && strcmp(label, other_label) == 0);
}
