#include "disambig/signature/signature.h"

#include <string.h>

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
        } else if (entry.kind == DECLARED_SUBTYPE) {
            subtypes_drop_last(&signature->subtypes);
            signature->inference.as_of = 0;
        } else if (entry.kind == KEPT_SOURCE) {
            heap_free(array_pop(&signature->sources).heap);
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
    terms_write(&signature->terms, phrase_unpack(&signature->phrases, type).type, PARTS_IN_MESSAGE,
                text);
}

void signature_add_name_text(const glr_signature *signature, NameId name, Text *text) {
    const char *spelling = signature_name(signature, name);
    (strchr(spelling, ' ') ? text_add_quoted : text_add_bytes)(text, spelling, strlen(spelling));
}

Hole signature_hole(const glr_signature *signature, RuleId rule, uint32_t hole) {
    const Traits *traits = signature_traits(signature, rule);
    Hole found = traits->has_levels || traits->has_binder ? traits->holes[hole]
                                                          : (Hole){TAKES_ANY_PHRASE, false};
    found.level = signature_declaration(signature, rule)->original == ACCEPT_RULE
                      ? found.level
                      : TAKES_ANY_PHRASE;
    return found;
}

uint32_t signature_holes_before(const glr_signature *signature, RuleId rule, size_t position) {
    const SymbolId *right = signature->growing->grammar->rules.items[rule].right.items;
    uint32_t holes = 0;
    for (size_t i = 0; i < position; i++) {
        holes += right[i] == signature->term;
    }
    return holes;
}

static void add_declared_type(const glr_signature *signature, RuleId rule, Text *text) {
    const Traits *traits = signature_traits(signature, rule);
    uint32_t holes = signature_hole_count(signature, rule);
    for (uint32_t i = 0; i <= holes; i++) {
        text_add(text, i == 0 ? " : " : i < holes ? ", " : " -> ");
        text_add(text, i < holes && signature_hole(signature, rule, i).binds ? "bind " : "");
        signature_add_type_text(
            signature,
            terms_argument(&signature->terms, signature_declaration(signature, rule)->type, i),
            text);
    }
    for (uint32_t i = 0; traits->has_levels && i <= holes; i++) {
        text_format(text, "%s%d",
                    i == 0      ? " @ "
                    : i < holes ? ", "
                                : " -> ",
                    i < holes ? traits->holes[i].level : traits->level);
    }
    if (traits->cost > 0) {
        text_format(text, " cost %u", traits->cost);
    }
}

void signature_add_rule_text(const glr_signature *signature, RuleId rule, Text *text) {
    const Declaration *declaration = signature_declaration(signature, rule);
    const glr_tables *tables = signature->growing->tables;
    if (rule == GLR_PARENTHESES) {
        text_add(text, "(_)");
        return;
    }
    if (declaration->name == NO_NAME) {
        text_format(text, "%s%s", declaration->kind == DECLARES_LITERAL ? "literal " : "",
                    glr_symbol_name(tables, glr_rule_symbol(tables, rule, 0)));
    } else {
        text_add(text, "op ");
        signature_add_name_text(signature, declaration->name, text);
    }
    if (declaration->type != NO_TERM) {
        add_declared_type(signature, rule, text);
    }
}
