#include "disambig/signature/signature.h"

#include "engine/base/options.h"

#include <string.h>

typedef struct Creation {
    glr_signature_options options;
    glr_signature *signature;
} Creation;

static void start_grammar(glr_signature *signature) {
    glr_grammar *grammar = grammar_new(signature->heap);
    signature->term = grammar_add_symbol(grammar, "term", 0, NO_SPAN);
    grammar_set_start(grammar, signature->term);
    glr_growing *growing = signature->growing = growing_new(signature->heap, grammar, 0);
    growing->vocabulary.has_whole_words = true;
    SymbolId open = growing_literal(growing, "(");
    SymbolId right[] = {open, signature->term, growing_literal(growing, ")")};
    growing_add_rule(growing, signature->term, &(SymbolList){right, COUNT_OF(right), 0}, NULL,
                     ordering_add_level(&growing->ordering));
    while (signature->declarations.count <= GLR_PARENTHESES) {
        array_push(signature->heap, &signature->declarations,
                   (Declaration){.name = NO_NAME, .key = NOT_INTERNED});
    }
}

static void create(Heap *scratch, void *context) {
    Creation *call = context;
    Heap *heap = heap_child(scratch);
    glr_signature *signature = NEW(heap, glr_signature);
    signature->heap = heap;
    terms_start(&signature->terms, heap);
    signature->unifier.terms = &signature->terms;
    letters_start(&signature->letters, heap);
    const char *encoding = call->options.encoding;
    signature->encoding = encoding ? heap_string(heap, encoding, strlen(encoding)) : NULL;
    start_grammar(signature);
    typing_start(signature, &call->options);
    heap_detach(heap);
    call->signature = signature;
}

glr_status glr_signature_new(const glr_signature_options *options, glr_signature **result) {
    Creation call = {0};
    glr_parser_options parser;
    if (!result || !options_read(&call.options, sizeof call.options, options) ||
        !options_read(&parser, sizeof parser, call.options.parser) ||
        (parser.flags & GLR_TOKEN_NAMES)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = heap_run_scratch(parser.allocator, create, &call);
    if (status == GLR_OK) {
        *result = call.signature;
    }
    return status;
}

void glr_signature_free(glr_signature *signature) {
    if (signature) {
        heap_free(signature->heap);
    }
}

const glr_tables *glr_signature_tables(const glr_signature *signature) {
    return signature->growing->tables;
}

SignatureMark signature_mark(const glr_signature *signature) {
    return (SignatureMark){growing_mark(signature->growing), signature->trail.count};
}

void signature_note(glr_signature *signature, TrailKind kind, InternId subject) {
    TrailEntry entry = {.kind = kind, .subject = subject};
    if (kind == CHANGED_OPERATOR) {
        entry.earlier = signature->operators.items[subject];
    }
    array_push(signature->heap, &signature->trail, entry);
}

void signature_go_back(glr_signature *signature, SignatureMark mark) {
    growing_go_back(signature->growing, mark.growth);
    signature->declarations.count = mark.growth.rules;
    while (signature->trail.count > mark.trail) {
        TrailEntry entry = array_pop(&signature->trail);
        if (entry.kind == CHANGED_OPERATOR) {
            signature->operators.items[entry.subject] = entry.earlier;
        } else if (entry.kind == DECLARED_TYPE) {
            signature->terms.arities.items[entry.subject] = UNDECLARED;
        } else if (entry.kind == KEPT_SOURCE) {
            heap_free(array_pop(&signature->sources));
        } else {
            signature->file_progress.items[entry.subject] = FILE_UNREAD;
        }
    }
}

typedef struct Transaction {
    glr_signature *signature;
    void (*task)(Heap *scratch, void *context);
    void *context;
    Heap *scratch;
    SignatureMark mark;
} Transaction;

static void run_task(void *context) {
    Transaction *transaction = context;
    transaction->scratch = heap_child(transaction->signature->heap);
    transaction->task(transaction->scratch, transaction->context);
}

static void take_back(void *context) {
    const Transaction *transaction = context;
    signature_go_back(transaction->signature, transaction->mark);
}

glr_status signature_run(glr_signature *signature, void (*task)(Heap *scratch, void *context),
                         void *context) {
    if (!signature) {
        return GLR_BAD_ARGUMENT;
    }
    Transaction transaction = {signature, task, context, NULL, signature_mark(signature)};
    glr_status status = growing_run(signature->growing, run_task, &transaction);
    heap_free(transaction.scratch);
    if (status != GLR_OK) {
        growing_run(signature->growing, take_back, &transaction);
    }
    return status;
}

static void open_scope(Heap *scratch, void *context) {
    (void)scratch;
    glr_signature *signature = context;
    array_push(signature->heap, &signature->scopes, signature_mark(signature));
}

glr_status glr_signature_open_scope(glr_signature *signature) {
    return signature_run(signature, open_scope, signature);
}

static void close_scope(Heap *scratch, void *context) {
    glr_signature *signature = context;
    heap_check(scratch, signature->scopes.count ? GLR_OK : GLR_BAD_ARGUMENT);
    signature_go_back(signature, array_pop(&signature->scopes));
}

glr_status glr_signature_close_scope(glr_signature *signature) {
    return signature_run(signature, close_scope, signature);
}

NameId signature_find(const glr_signature *signature, const char *name, size_t length) {
    NameId id = interner_find(&signature->names, name, length);
    return id != NO_NAME && signature->operators.items[id].is_in_scope ? id : NO_NAME;
}

const char *signature_nearest_name(const glr_signature *signature, Heap *heap, const char *word) {
    Array(const char *) names = {0};
    for (NameId id = 0; id < signature->operators.count; id++) {
        if (signature->operators.items[id].is_in_scope) {
            array_push(heap, &names, signature_name(signature, id));
        }
    }
    const char *nearest = glr_nearest_name(word, names.items, names.count);
    array_release(heap, &names);
    return nearest;
}
