#include "tests/oracles/readings.h"

#include <string.h>

enum {
    MOST_TREES = 4000,
    FIRST_VARIABLE = 0x80, /* those of a whole tree are bytes from here on */
    LETTERS_PER_NODE = 3
};

typedef struct Tree {
    const ToyDeclaration *declaration;
    const struct Tree *children[MOST_HOLES];
} Tree;

typedef Array(const Tree *) Trees;

typedef struct Search {
    Heap *heap;
    const ToySignature *signature;
    const char *term;
    Trees spans[LONGEST_TERM + 1][LONGEST_TERM + 1];
    size_t tree_count;
} Search;

uint32_t toy_hole_count(const char *name) {
    return (uint32_t)occurrences(name, "_");
}

/* ---- Bracketings ---- */

static const char *name_of(const Search *search, const Tree *tree) {
    return search->signature->names[tree->declaration->name];
}

static const Tree *first_if_open(const Search *search, const Tree *tree) {
    return *name_of(search, tree) == '_' ? tree->children[0] : NULL;
}

static const Tree *last_if_open(const Search *search, const Tree *tree) {
    const char *name = name_of(search, tree);
    return name[strlen(name) - 1] == '_' ? tree->children[toy_hole_count(name) - 1] : NULL;
}

/* `inner` took the operand. It may not if it is lower, or if their tie says so. */
static bool may_take(const Search *search, const Tree *inner, const Tree *outer, Tie against) {
    const ToySignature *signature = search->signature;
    uint32_t taker = inner->declaration->name;
    uint32_t other = outer->declaration->name;
    return signature->is_above[taker][other] ||
           !(signature->is_above[other][taker] || (signature->ties[taker][other] & against));
}

static bool keeps_edges(const Search *search, const Tree *tree) {
    bool keeps = true;
    for (const Tree *inner = first_if_open(search, tree); inner && last_if_open(search, inner);
         inner = last_if_open(search, inner)) {
        keeps &= may_take(search, inner, tree, TIE_RIGHT);
    }
    for (const Tree *inner = last_if_open(search, tree); inner && first_if_open(search, inner);
         inner = first_if_open(search, inner)) {
        keeps &= may_take(search, inner, tree, TIE_LEFT);
    }
    return keeps;
}

/* The hole with which the shorter name ends, if it is a prefix of the other; else MOST_HOLES. */
static uint32_t disputed_hole(const char *one, const char *other) {
    const char *shorter = strlen(one) < strlen(other) ? one : other;
    size_t length = strlen(shorter);
    return one != other && strncmp(one, other, length) == 0 && shorter[length - 1] == '_'
               ? toy_hole_count(shorter) - 1
               : MOST_HOLES;
}

static bool keeps_bans(const Search *search, const Tree *tree) {
    const ToySignature *signature = search->signature;
    uint32_t name = tree->declaration->name;
    bool keeps = true;
    for (uint32_t hole = 0; hole < toy_hole_count(name_of(search, tree)); hole++) {
        keeps &= !signature->forbids[name][hole][tree->children[hole]->declaration->name];
        for (const Tree *inner = tree->children[hole]; inner; inner = last_if_open(search, inner)) {
            keeps &= !signature->is_above[name][inner->declaration->name] ||
                     disputed_hole(name_of(search, tree), name_of(search, inner)) != hole;
        }
    }
    return keeps;
}

/* A tree whose name is matched up to some point. */
typedef struct Partial {
    Tree tree;
    const char *rest;
    uint32_t hole;
    uint32_t at;
} Partial;

typedef Array(Partial) Partials;

static void fill_hole(Search *search, Partials *open, Partial partial, uint32_t last_end) {
    for (uint32_t end = partial.at + 1; end <= last_end; end++) {
        const Trees *operands = &search->spans[partial.at][end];
        for (uint32_t i = 0; i < operands->count; i++) {
            partial.tree.children[partial.hole] = operands->items[i];
            array_push(search->heap, open,
                       (Partial){partial.tree, partial.rest + 1, partial.hole + 1, end});
        }
    }
}

static void add_trees(Search *search, const ToyDeclaration *declaration, uint32_t start,
                      uint32_t end) {
    Partials open = {0};
    array_push(
        search->heap, &open,
        (Partial){{declaration, {0}}, search->signature->names[declaration->name], 0, start});
    while (open.count && search->tree_count <= MOST_TREES) {
        Partial partial = array_pop(&open);
        if (strlen(partial.rest) > end - partial.at) {
            continue;
        }
        if (*partial.rest == '_') {
            fill_hole(search, &open, partial, end - (uint32_t)strlen(partial.rest + 1));
        } else if (*partial.rest && *partial.rest == search->term[partial.at]) {
            array_push(search->heap, &open,
                       (Partial){partial.tree, partial.rest + 1, partial.hole, partial.at + 1});
        } else if (!*partial.rest && partial.at == end && keeps_edges(search, &partial.tree) &&
                   keeps_bans(search, &partial.tree)) {
            const Tree *tree = heap_copy(search->heap, &partial.tree, 1, sizeof *tree);
            array_push(search->heap, &search->spans[start][end], tree);
            search->tree_count++;
        }
    }
    array_release(search->heap, &open);
}

/* ---- Types ---- */

static size_t arity_of(char symbol) {
    return symbol == 'F' ? 2 : symbol == 'L';
}

static bool is_variable(char symbol) {
    return !strchr("IBLF", symbol);
}

static size_t type_length(const char *type) {
    size_t length = 0;
    for (size_t missing = 1; missing > 0; length++) {
        missing += arity_of(type[length]) - 1;
    }
    return length;
}

const char *toy_type_text(Heap *heap, const char *type) {
    Text text = {.heap = heap};
    Array(const char *) after = {0}; /* what follows each type that is still open */
    for (array_push(heap, &after, ""); after.count; type++) {
        if (arity_of(*type)) {
            text_add(&text, *type == 'L' ? "L[" : "(");
            array_push(heap, &after, *type == 'L' ? "]" : ")");
            array_append(heap, &after, &(const char *){" -> "}, *type == 'F');
            continue;
        }
        text_add_bytes(&text, type, 1);
        for (bool is_closing = true; is_closing;) {
            is_closing = array_last(&after)[0] == ']' || array_last(&after)[0] == ')';
            text_add(&text, array_pop(&after));
        }
    }
    return text_string(&text);
}

static void add_instance(Text *text, const char *type, uint32_t node) {
    for (; *type; type++) {
        uint32_t fresh = FIRST_VARIABLE + node * LETTERS_PER_NODE + (uint32_t)(*type - 'a');
        text_add_bytes(text, is_variable(*type) ? &(char){(char)fresh} : type, 1);
    }
}

static const char *substitute(Heap *heap, const char *types, char variable, const char *value) {
    Text text = {.heap = heap};
    for (; *types; types++) {
        text_add_bytes(&text, *types == variable ? value : types,
                       *types == variable ? type_length(value) : 1);
    }
    return text_string(&text);
}

/* Makes two rows of types equal, one disagreement at a time. NULL if they cannot be. */
static const char *unify(Heap *heap, const char *left, const char *right) {
    for (size_t at = 0; left[at];) {
        if (left[at] == right[at]) {
            at++;
            continue;
        }
        char variable = (is_variable(left[at]) ? left : right)[at];
        const char *value = (is_variable(left[at]) ? right : left) + at;
        if (!is_variable(variable) || memchr(value, variable, type_length(value))) {
            return NULL;
        }
        left = substitute(heap, left, variable, value);
        right = substitute(heap, right, variable, value);
        at = 0;
    }
    return left;
}

static const char *with_variables_in_order(Heap *heap, const char *type) {
    char *named = heap_string(heap, type, type_length(type));
    char next = 'a';
    for (char *at = named; *at; at++) {
        if ((unsigned char)*at >= FIRST_VARIABLE) {
            for (char *later = at + strlen(at); later-- > at;) {
                *later = (char)(*later == *at ? next : *later);
            }
            next++;
        }
    }
    return named;
}

/* One equation for the root and one for each other node, all solved together. */
static const char *type_of(const Search *search, const Tree *root, const char *expected) {
    Text wanted = {.heap = search->heap};
    Text found = {.heap = search->heap};
    Trees nodes = {0};
    array_push(search->heap, &nodes, root);
    add_instance(&wanted, expected ? expected : "a", 0);
    for (uint32_t i = 0; i < nodes.count; i++) {
        const Tree *tree = nodes.items[i];
        uint32_t holes = toy_hole_count(name_of(search, tree));
        add_instance(&found, tree->declaration->types[holes], i + 1);
        for (uint32_t hole = 0; hole < holes; hole++) {
            add_instance(&wanted, tree->declaration->types[hole], i + 1);
            array_push(search->heap, &nodes, tree->children[hole]);
        }
    }
    const char *solved = unify(search->heap, text_string(&wanted), text_string(&found));
    return solved ? toy_type_text(search->heap, with_variables_in_order(search->heap, solved))
                  : NULL;
}

static const char *tree_text(const Search *search, const Tree *root, const char *type) {
    Text text = {.heap = search->heap};
    Trees pending = {0}; /* NULL closes a node */
    array_push(search->heap, &pending, root);
    while (pending.count) {
        const Tree *tree = array_pop(&pending);
        uint32_t holes = tree ? toy_hole_count(name_of(search, tree)) : 0;
        if (!tree) {
            text_add(&text, ")");
        } else if (tree->declaration->name != 0) {
            text_format(&text, "%s%s%s", text.bytes.count ? " " : "", holes ? "(" : "",
                        name_of(search, tree));
            array_append(search->heap, &pending, NULL, holes > 0);
        }
        while (holes > 0) {
            holes--;
            array_push(search->heap, &pending, tree->children[holes]);
        }
    }
    text_format(&text, " : %s", type);
    return text_string(&text);
}

Readings readings_of(Heap *heap, const ToySignature *signature, const char *term,
                     const char *expected) {
    Search search = {.heap = heap, .signature = signature, .term = term};
    uint32_t length = (uint32_t)strlen(term);
    for (uint32_t end = 1; end <= length; end++) {
        for (uint32_t start = end; start-- > 0;) {
            for (uint32_t i = 0; i < signature->declaration_count; i++) {
                add_trees(&search, &signature->declarations[i], start, end);
            }
        }
    }
    const Trees *whole = &search.spans[0][length];
    Readings readings = {search.tree_count > MOST_TREES, whole->count, {0}};
    for (uint32_t i = 0; i < whole->count && !readings.are_too_many; i++) {
        const char *type = type_of(&search, whole->items[i], expected);
        if (type) {
            array_push(heap, &readings.typed, tree_text(&search, whole->items[i], type));
        }
    }
    return readings;
}
