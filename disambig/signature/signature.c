#include "disambig/signature/signature.h"

#include "engine/base/assertion.h"

enum {
    PARTS_IN_MESSAGE = 60
};

void glr_signature_free(glr_signature *signature) {
    if (signature) {
        heap_free(signature->heap);
    }
}

const glr_tables *glr_signature_tables(const glr_signature *signature) {
    return signature->growing->tables;
}

static SignatureMark signature_mark(const glr_signature *signature) {
    return (SignatureMark){growing_mark(signature->growing), signature->trail.count};
}

void signature_note(glr_signature *signature, TrailKind kind, InternId subject) {
    TrailEntry entry = {.kind = kind, .subject = subject};
    if (kind == CHANGED_OPERATOR) {
        entry.earlier = signature->operators.items[subject];
    }
    array_push(signature->heap, &signature->trail, entry);
}

static void signature_go_back(glr_signature *signature, SignatureMark mark) {
    ASSERT(mark.trail <= signature->trail.count); /* marks are returned to last first */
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

void signature_add_type_text(const glr_signature *signature, TermId type, Text *text) {
    terms_write(&signature->terms, type, PARTS_IN_MESSAGE, text);
}

void signature_add_rule_text(const glr_signature *signature, RuleId rule, Text *text) {
    const Declaration *declaration = &signature->declarations.items[rule];
    const glr_tables *tables = signature->growing->tables;
    if (rule == GLR_PARENTHESES) {
        text_add(text, "(_)");
        return;
    }
    if (declaration->name == NO_NAME) {
        text_format(text,
                    "literal %s : ", glr_symbol_name(tables, glr_rule_symbol(tables, rule, 0)));
    } else {
        text_format(text, "op %s : ", signature_name(signature, declaration->name));
    }
    signature_add_type_text(signature, declaration->type, text);
}
