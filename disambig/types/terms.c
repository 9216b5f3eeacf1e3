#include "disambig/types/terms.h"

#include <stdio.h>
#include <string.h>

enum {
    LETTER_COUNT = 26,
    LONGEST_VARIABLE_NAME = 16
};

void terms_start(Terms *terms, Heap *heap) {
    static const char *const unnamed[] = {"?", "->", ",", "#", ":", ";", "@"};
    *terms = (Terms){.heap = heap};
    for (size_t i = 0; i < COUNT_OF(unnamed); i++) {
        terms_constructor(terms, unnamed[i], strlen(unnamed[i]));
    }
    terms_apply(terms, DECLARATION_CONSTRUCTOR, NULL, 0);
    terms_number(terms, 0);
}

ConstructorId terms_constructor(Terms *terms, const char *name, size_t length) {
    bool is_new;
    ConstructorId constructor = intern(terms->heap, &terms->names, name, length, &is_new);
    if (is_new) {
        array_push(terms->heap, &terms->arities, UNDECLARED);
    }
    return constructor;
}

uint32_t terms_arity(const Terms *terms, const char *name, size_t length) {
    ConstructorId constructor = interner_find(&terms->names, name, length);
    return constructor == NOT_INTERNED ? UNDECLARED : terms->arities.items[constructor];
}

static TermId leaf(Terms *terms, Term term, uint32_t number) {
    uint32_t key[] = {term.constructor, number};
    bool is_new;
    TermId id = intern(terms->heap, &terms->keys, key, sizeof key, &is_new);
    if (is_new) {
        array_push(terms->heap, &terms->terms, term);
    }
    return id;
}

TermId terms_variable(Terms *terms, uint32_t number) {
    return leaf(terms, (Term){VARIABLE_CONSTRUCTOR, 0, number + 1, number, 1, 0}, number);
}

TermId terms_number(Terms *terms, uint32_t number) {
    return leaf(terms, (Term){NUMBER_CONSTRUCTOR, .size = 1}, number);
}

static void add_argument(Term *term, Term argument) {
    if (argument.variables_before > term->variable_end) {
        term->variables_before = argument.variables_before;
    }
    if (argument.variable_end > term->variable_end) {
        term->variable_end = argument.variable_end;
    }
    if (argument.constructor == term->constructor && argument.nesting >= term->nesting) {
        term->nesting = argument.nesting + 1;
    }
    term->size = argument.size > UINT32_MAX - term->size ? UINT32_MAX : term->size + argument.size;
}

TermId terms_apply(Terms *terms, ConstructorId constructor, const TermId *arguments,
                   uint32_t count) {
    terms->key.count = 0;
    array_push(terms->heap, &terms->key, constructor);
    array_append(terms->heap, &terms->key, arguments, count);
    bool is_new;
    TermId id = intern(terms->heap, &terms->keys, terms->key.items,
                       terms->key.count * sizeof(TermId), &is_new);
    if (is_new) {
        Term term = {constructor, count, 0, 0, 1, 0};
        for (uint32_t i = 0; i < count; i++) {
            add_argument(&term, terms_get(terms, arguments[i]));
        }
        array_push(terms->heap, &terms->terms, term);
    }
    return id;
}

/* a to z, then a1 to z1 and so on, with a prime where a type has that name. */
static void write_variable(const Terms *terms, uint32_t number, Text *text) {
    char name[LONGEST_VARIABLE_NAME] = {(char)('a' + number % LETTER_COUNT)};
    if (number >= LETTER_COUNT) {
        (void)snprintf(name + 1, sizeof name - 1, "%u", number / LETTER_COUNT);
    }
    text_add(text, name);
    text_add(text, terms_arity(terms, name, strlen(name)) == UNDECLARED ? "" : "'");
}

/* What stands before argument `index`, or after the last. */
static void write_punctuation(const Terms *terms, Term term, uint32_t index, Text *text) {
    bool is_end = index == term.argument_count;
    if (term.constructor == VARIABLE_CONSTRUCTOR) {
        write_variable(terms, term.variable_end - 1, text);
    } else if (term.constructor == FUNCTION_CONSTRUCTOR) {
        static const char *const marks[] = {"(", " -> ", ")"};
        text_add(text, marks[index]);
    } else if (term.constructor == DECLARATION_CONSTRUCTOR) {
        if (index > 0 && !is_end) {
            text_add(text, index + 1 == term.argument_count ? " -> " : ", ");
        }
    } else if (index == 0) {
        text_add(text, interner_key(&terms->names, term.constructor));
        text_add(text, is_end ? "" : "[");
    } else {
        text_add(text, is_end ? "]" : ", ");
    }
}

typedef struct OpenTerm {
    TermId term;
    uint32_t next_argument;
} OpenTerm;

void terms_write(const Terms *terms, TermId term, size_t most_parts, Text *text) {
    Array(OpenTerm) open = {0};
    array_push(text->heap, &open, (OpenTerm){term, 0});
    while (open.count) {
        OpenTerm top = array_last(&open);
        Term facts = terms_get(terms, top.term);
        if (top.next_argument == 0 && most_parts-- == 0) {
            text_add(text, "...");
            break;
        }
        write_punctuation(terms, facts, top.next_argument, text);
        if (top.next_argument == facts.argument_count) {
            open.count--;
        } else {
            array_last(&open).next_argument++;
            array_push(text->heap, &open,
                       (OpenTerm){terms_argument(terms, top.term, top.next_argument), 0});
        }
    }
    array_release(text->heap, &open);
}
