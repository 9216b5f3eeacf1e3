/* The names in square brackets, as tables keep them. A name is a list if it can stand for several
 * children: it is used twice, lies in a repetition, or names a group of several symbols. */
#include "generator/tables/build.h"

enum {
    MANY = 2
};

typedef Array(Field) FieldList;

/* What a symbol brings to its parent. Only a helper brings names, or other than one child. */
typedef struct Contents {
    uint32_t most_children;
    FieldList fields;
} Contents;

typedef struct Filler {
    Heap *heap;
    glr_tables *tables;
    const glr_grammar *grammar;
    Interner names;
    Array(StringId) strings; /* beside `names` */
    Contents *contents;
} Filler;

static StringId store_name(Filler *filler, glr_span span) {
    bool is_new;
    InternId id = intern(filler->heap, &filler->names, grammar_text(filler->grammar) + span.start,
                         span.end - span.start, &is_new);
    if (is_new) {
        array_push(filler->heap, &filler->strings,
                   tables_add_string(filler->tables, interner_key(&filler->names, id)));
    }
    return filler->strings.items[id];
}

static Field *field_named(Heap *heap, FieldList *fields, StringId name) {
    for (uint32_t i = 0; i < fields->count; i++) {
        if (fields->items[i].name == name) {
            return &fields->items[i];
        }
    }
    array_push(heap, fields, (Field){name, .most = 0});
    return &array_last(fields);
}

static uint32_t capped(uint32_t count) {
    return count < MANY ? count : MANY;
}

static void count_name(Filler *filler, Contents *contents, Field added) {
    Field *field = field_named(filler->heap, &contents->fields, added.name);
    field->most = capped(field->most + added.most);
}

static Contents fill_positions(Filler *filler, RuleId id) {
    glr_tables *tables = filler->tables;
    const Rule *rule = &filler->grammar->rules.items[id];
    Contents own = {0};
    Range positions = {tables->fields.count, 0};
    for (uint32_t i = 0; i < rule->right.count; i++) {
        SymbolId symbol = rule->right.items[i];
        bool is_helper = grammar_symbol_is(filler->grammar, symbol, SYMBOL_HELPER);
        Contents child = is_helper ? filler->contents[symbol] : (Contents){.most_children = 1};
        child.most_children = is_helper && symbol == rule->left ? MANY : child.most_children;
        own.most_children = capped(own.most_children + child.most_children);
        for (uint32_t j = 0; j < child.fields.count; j++) {
            count_name(filler, &own, child.fields.items[j]);
        }
        if (rule->names.count > 0 && !span_is_empty(rule->names.items[i + 1]) &&
            child.most_children > 0) {
            StringId name = store_name(filler, rule->names.items[i + 1]);
            array_push(tables->heap, &tables->fields, (Field){name, .position = i});
            positions.count++;
            count_name(filler, &own, (Field){name, .most = child.most_children});
        }
    }
    tables->rules.items[id].positions = positions;
    return own;
}

static void add_alternative(Filler *filler, const Rule *rule, const Contents *own) {
    Contents *all = &filler->contents[rule->left];
    bool repeats = rule->right.count > 0 && rule->right.items[0] == rule->left;
    all->most_children =
        own->most_children > all->most_children ? own->most_children : all->most_children;
    for (uint32_t i = 0; i < own->fields.count; i++) {
        Field *field = field_named(filler->heap, &all->fields, own->fields.items[i].name);
        field->most =
            repeats || own->fields.items[i].most == MANY || field->most == MANY ? MANY : 1;
    }
}

void fill_fields(glr_tables *tables, const glr_grammar *grammar) {
    Filler filler = {.heap = heap_child(tables->heap), .tables = tables, .grammar = grammar};
    filler.contents = NEW_ARRAY(filler.heap, Contents, grammar->symbols.count);
    /* A helper's rules come before those that use it. */
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        Contents own = fill_positions(&filler, id);
        if (grammar_symbol_is(grammar, grammar->rules.items[id].left, SYMBOL_HELPER)) {
            add_alternative(&filler, &grammar->rules.items[id], &own);
        } else if (own.fields.count > 0) {
            tables->rules.items[id].fields = (Range){tables->fields.count, own.fields.count};
            array_append(tables->heap, &tables->fields, own.fields.items, own.fields.count);
        }
        array_release(filler.heap, &own.fields);
    }
    heap_free(filler.heap);
}
