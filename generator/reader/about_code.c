/* The declarations that only generated C needs. They are recorded here, and judged there. */
#include "generator/reader/declarations.h"

static void add_code(Reader *reader, CodeKind kind, const Word *name, glr_span text) {
    Code code = {kind, name ? name->content : NO_SPAN, text};
    array_push(reader->grammar->heap, &reader->grammar->code, code);
}

static const Word *expect_code(Reader *reader) {
    return reader_expect(reader, WORD_CODE, "C code in braces");
}

void read_verbatim(Reader *reader) {
    add_code(reader, reader->head->kind == WORD_PROLOGUE ? CODE_PROLOGUE : CODE_EPILOGUE, NULL,
             reader->head->content);
}

/* Bison's other languages have further qualifiers. Those for %printer are ignored with it. */
void read_code(Reader *reader) {
    static const char *const qualifiers[] = {
        [CODE_TOP] = "top", [CODE_REQUIRES] = "requires", [CODE_PROVIDES] = "provides"};
    const Word *qualifier = reader_accept(reader, WORD_NAME);
    CodeKind kind = CODE_PLAIN;
    for (size_t i = 0; qualifier && i < COUNT_OF(qualifiers); i++) {
        if (word_is(qualifier, qualifiers[i])) {
            kind = (CodeKind)i;
            qualifier = NULL;
        }
    }
    const Word *code = expect_code(reader);
    bool is_for_printers =
        qualifier && (word_is(qualifier, "pre-printer") || word_is(qualifier, "post-printer"));
    if (code && !is_for_printers) {
        add_code(reader, kind, qualifier, code->content);
    }
}

void read_union(Reader *reader) {
    const Word *name = reader_accept(reader, WORD_NAME);
    const Word *code = expect_code(reader);
    if (code) {
        add_code(reader, CODE_UNION, name, code->content);
    }
}

void read_parameters(Reader *reader) {
    for (const Word *code = expect_code(reader); code; code = reader_accept(reader, WORD_CODE)) {
        add_code(reader, CODE_PARAMETER, NULL, code->content);
    }
}

void read_initial_action(Reader *reader) {
    const Word *code = expect_code(reader);
    if (code) {
        add_code(reader, CODE_INITIAL_ACTION, NULL, code->span);
    }
}

void read_destructor(Reader *reader) {
    const Word *code = expect_code(reader);
    while (code) {
        const Word *word = reader_accept_symbol(reader);
        if (word) {
            SymbolId symbol = reader_use_symbol(reader, word, GLR_WARNING);
            if (symbol != GLR_NO_SYMBOL) {
                reader_symbol(reader, symbol)->destructor = code->span;
            }
        } else if (reader_peek(reader) == WORD_TAG) {
            add_code(reader, CODE_DESTRUCTOR, reader->next++, code->span);
        } else {
            break;
        }
    }
    if (code && reader->next == code + 1) {
        reader_refuse(reader, "a symbol or a type tag");
    }
}

void read_define(Reader *reader) {
    const Word *name = reader_accept(reader, WORD_LITERAL);
    name = name ? name : reader_expect(reader, WORD_NAME, "a variable's name");
    WordKind kind = reader_peek(reader);
    bool has_value =
        kind == WORD_NAME || kind == WORD_LITERAL || kind == WORD_CODE || kind == WORD_NUMBER;
    if (name) {
        add_code(reader, CODE_DEFINITION, name, has_value ? reader->next++->content : NO_SPAN);
    }
}
