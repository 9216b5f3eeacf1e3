/* Rules with parameters, here called templates. Each distinct use, such as list(ID, ","), is an
 * instance: a nonterminal of its own, whose rules are the template's with the arguments put in. */
#include "engine/text/utf8.h"
#include "generator/analysis/digraph.h"
#include "generator/reader/syntax.h"

#include <string.h>

enum {
    /* Of all instances together, counting each rule and each of its terms. */
    LARGEST_EXPANSION = 1000000
};

struct Template {
    Array(Definition *) definitions;
    uint32_t parameter_count;
    size_t size;
    DigraphNode first_node; /* that of its first parameter, in the check for endless expansion */
    bool is_used;
};

typedef struct Instance {
    const Template *template;
    SymbolId symbol;
    const SymbolId *arguments;
} Instance;

struct Templates {
    Interner names;
    Array(Template *) list;
    Interner uses; /* the template's symbol, and the arguments */
    Array(Instance) instances;
    Interner unused_names;
};

Template *template_find(const Reader *reader, const char *name) {
    const Templates *all = reader->templates;
    InternId id = all ? interner_find(&all->names, name, strlen(name)) : NOT_INTERNED;
    return id == NOT_INTERNED ? NULL : all->list.items[id];
}

uint32_t template_parameter_count(const Template *template) {
    return template->parameter_count;
}

void template_add_definition(Reader *reader, Definition *definition) {
    Templates *all = reader->templates ? reader->templates : NEW(reader->heap, Templates);
    const char *name = definition->head->text;
    bool is_new = false;
    InternId id = intern(reader->heap, &all->names, name, strlen(name), &is_new);
    if (is_new) {
        array_push(reader->heap, &all->list, NEW(reader->heap, Template));
        array_last(&all->list)->parameter_count = definition->parameter_count;
    }
    if (all->list.items[id]->parameter_count == definition->parameter_count) {
        array_push(reader->heap, &all->list.items[id]->definitions, definition);
    }
    reader->templates = all;
}

bool template_agrees(Reader *reader, const Definition *definition) {
    const Template *template = template_find(reader, definition->head->text);
    if (!template || template->parameter_count == definition->parameter_count) {
        return true;
    }
    reader_error(reader, "parameters", definition->head->span,
                 "'%s' has %u parameter%s in another place, and %u here", definition->head->text,
                 template->parameter_count, text_plural(template->parameter_count),
                 definition->parameter_count);
    problems_add(&reader->problems, GLR_NOTE, "parameters",
                 template->definitions.items[0]->head->span, "that place is here");
    return false;
}

/* ---- Instances ---- */

static const char *spell_use(Reader *reader, const Template *template, const SymbolId *arguments) {
    Text name = {.heap = reader->heap};
    text_format(&name, "%s(", template->definitions.items[0]->head->text);
    uint32_t longest = name.bytes.count + LONGEST_NAME;
    for (uint32_t i = 0; i < template->parameter_count && name.bytes.count <= longest; i++) {
        text_format(&name, "%s%s", i > 0 ? ", " : "", reader_symbol(reader, arguments[i])->name);
    }
    if (name.bytes.count > longest) {
        name.bytes.count = (uint32_t)utf8_valid_length(name.bytes.items, longest);
        text_add(&name, "...");
    }
    text_add(&name, ")");
    return text_string(&name);
}

/* The first instance is the symbol that the template's name finds. The others copy from it what
 * has been declared, such as its type. */
static SymbolId add_instance_symbol(Reader *reader, Template *template, const char *name) {
    glr_grammar *grammar = reader->grammar;
    SymbolId id = template->definitions.items[0]->left;
    if (template->is_used) {
        Symbol copy = *reader_symbol(reader, id);
        copy.rules = (RuleList){0};
        id = grammar->symbols.count;
        array_push(grammar->heap, &grammar->symbols, copy);
    }
    template->is_used = true;
    reader_symbol(reader, id)->name = heap_copy_string(grammar->heap, name);
    grammar_add_key(grammar, name, id);
    return id;
}

SymbolId template_instantiate(Reader *reader, Template *template, const SymbolId *arguments) {
    Templates *all = reader->templates;
    SymbolId first = template->definitions.items[0]->left;
    if (first == GLR_NO_SYMBOL) {
        return first;
    }
    SymbolList key = {0};
    array_push(reader->heap, &key, first);
    array_append(reader->heap, &key, arguments, template->parameter_count);
    bool is_new = false;
    InternId id = intern(reader->heap, &all->uses, key.items, key.count * sizeof first, &is_new);
    if (!is_new) {
        array_release(reader->heap, &key);
        return all->instances.items[id].symbol;
    }
    for (uint32_t i = 0; i < template->parameter_count; i++) {
        reader_symbol(reader, arguments[i])->is_argument = true;
    }
    SymbolId symbol = add_instance_symbol(reader, template, spell_use(reader, template, arguments));
    array_push(reader->heap, &all->instances, (Instance){template, symbol, key.items + 1});
    return symbol;
}

/* ---- Endless expansion ----
 *
 * A graph says where arguments go: from a parameter or a use, to the use that it is an argument
 * of, and to that use's parameter. In `nest(X) : X | nest(pair(X))` it has the cycle X, pair(X), X.
 * Each time round a cycle with a use on it the argument grows, and without one it cannot. */

#define NO_NODE UINT32_MAX

typedef struct Flow {
    Digraph graph;
    Array(const Mention *) uses; /* the nodes after those of all parameters */
    Array(const Template *) users;
} Flow;

static void add_flow(Flow *flow, const Template *user, const Alternative *alternative) {
    Heap *heap = flow->graph.heap;
    DigraphPath stack = {0};
    for (uint32_t i = 0; i < alternative->mentions.count; i++) {
        const Mention *mention = &alternative->mentions.items[i];
        DigraphNode node = mention->parameter ? user->first_node + mention->parameter - 1 : NO_NODE;
        if (mention->template) {
            node = flow->graph.node_count++;
            array_push(heap, &flow->uses, mention);
            array_push(heap, &flow->users, user);
            for (uint32_t at = mention->template->parameter_count; at-- > 0;) {
                ASSERT(stack.count > 0);
                DigraphNode argument = array_pop(&stack);
                if (argument != NO_NODE) {
                    digraph_add(&flow->graph, argument, node);
                    digraph_add(&flow->graph, argument, mention->template->first_node + at);
                }
            }
        }
        array_push(heap, &stack, node);
    }
    array_release(heap, &stack);
}

static bool expansion_ends(Reader *reader) {
    const Templates *all = reader->templates;
    Flow flow = {.graph.heap = reader->heap};
    for (uint32_t i = 0; i < all->list.count; i++) {
        all->list.items[i]->first_node = flow.graph.node_count;
        flow.graph.node_count += all->list.items[i]->parameter_count;
    }
    DigraphNode first_use = flow.graph.node_count;
    for (uint32_t i = 0; i < all->list.count; i++) {
        Template *template = all->list.items[i];
        for (uint32_t j = 0; j < template->definitions.count; j++) {
            const Definition *definition = template->definitions.items[j];
            for (uint32_t k = 0; k < definition->alternatives.count; k++) {
                add_flow(&flow, template, &definition->alternatives.items[k]);
                template->size += 1 + definition->alternatives.items[k].terms.count;
            }
        }
    }
    digraph_index(&flow.graph);
    Components components = digraph_components(&flow.graph);
    bool ends = true;
    for (uint32_t i = 0; i < flow.uses.count; i++) {
        if (digraph_is_on_cycle(&flow.graph, &components, first_use + i)) {
            const Word *word = flow.uses.items[i]->word;
            reader_error(reader, "endless-expansion", word->span,
                         "'%s' expands without end: each instance needs another, with one more "
                         "%s(...) around its argument",
                         flow.users.items[i]->definitions.items[0]->head->text, word->text);
            ends = false;
        }
    }
    return ends;
}

/* ---- Lowering them ---- */

static void lower_instance(Reader *reader, Instance instance) {
    const Template *template = instance.template;
    for (uint32_t i = 0; i < template->definitions.count; i++) {
        lower_rules(reader, template->definitions.items[i], instance.symbol, instance.arguments);
    }
}

static void note_unused(Reader *reader, const Word *name) {
    intern(reader->heap, &reader->templates->unused_names, name->text, strlen(name->text), NULL);
}

bool template_is_unused(const Reader *reader, const char *name) {
    return reader->templates && interner_find(&reader->templates->unused_names, name,
                                              strcspn(name, "#")) != NOT_INTERNED;
}

/* Its literals must not become keywords, so only its names are looked up. */
static void check_unused(Reader *reader, const Definition *definition) {
    note_unused(reader, definition->head);
    for (uint32_t i = 0; i < definition->alternatives.count; i++) {
        const Alternative *alternative = &definition->alternatives.items[i];
        for (uint32_t j = 0; j < alternative->mentions.count; j++) {
            const Mention *mention = &alternative->mentions.items[j];
            if (!mention->parameter && !mention->template && mention->word->kind == WORD_NAME &&
                !mention->is_after_prec) {
                reader_use_symbol(reader, mention->word, GLR_ERROR);
            }
        }
        for (uint32_t j = 0; j <= alternative->sequences.count; j++) {
            const Word *label =
                j == 0 ? alternative->top.label : alternative->sequences.items[j - 1].label;
            if (label) {
                note_unused(reader, label);
            }
        }
    }
}

void lower_instances(Reader *reader) {
    const Templates *all = reader->templates;
    if (!all) {
        return;
    }
    bool is_whole = expansion_ends(reader);
    size_t size = 0;
    for (uint32_t i = 0; is_whole && i < all->instances.count; i++) {
        const Template *template = all->instances.items[i].template;
        size += template->size;
        is_whole = size <= LARGEST_EXPANSION;
        if (is_whole) {
            lower_instance(reader, all->instances.items[i]);
        } else {
            reader_error(reader, "max-expansion", template->definitions.items[0]->head->span,
                         "rules with parameters expand to more than %d symbols", LARGEST_EXPANSION);
            reader->problems.is_past_limit = true;
        }
    }
    reader->problems.has_lost_text |= !is_whole;
    for (uint32_t i = 0; is_whole && i < all->list.count; i++) {
        const Template *template = all->list.items[i];
        for (uint32_t j = 0; !template->is_used && j < template->definitions.count; j++) {
            const Word *head = template->definitions.items[j]->head;
            check_unused(reader, template->definitions.items[j]);
            if (j == 0 && reader_file_of(reader, head->span.start) == 0 &&
                !reader->problems.has_lost_text) {
                reader_warn(reader, "useless", head->span, "%s is useless: no rule uses it",
                            head->text);
            }
        }
    }
}
