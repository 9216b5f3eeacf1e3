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
        if (!word_is(reader->head, "%lex-param")) {
            add_code(reader, CODE_PARAMETER, NULL, code->content);
        }
        if (!word_is(reader->head, "%parse-param")) {
            add_code(reader, CODE_LEX_PARAMETER, NULL, code->content);
        }
    }
}

void read_initial_action(Reader *reader) {
    const Word *code = expect_code(reader);
    if (code) {
        add_code(reader, CODE_INITIAL_ACTION, NULL, code->span);
    }
}

/* %destructor and %printer. */
void read_symbol_code(Reader *reader) {
    bool is_printer = word_is(reader->head, "%printer");
    const Word *code = expect_code(reader);
    while (code) {
        const Word *word = reader_accept_symbol(reader);
        if (word) {
            SymbolId symbol = reader_use_symbol(reader, word, GLR_WARNING);
            if (symbol != GLR_NO_SYMBOL) {
                Symbol *own = reader_symbol(reader, symbol);
                *(is_printer ? &own->printer : &own->destructor) = code->span;
            }
        } else if (reader_peek(reader) == WORD_TAG) {
            add_code(reader, is_printer ? CODE_PRINTER : CODE_DESTRUCTOR, reader->next++,
                     code->span);
        } else {
            break;
        }
    }
    if (code && !is_printer && reader->next == code + 1) {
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

/* Those that only shape Yacc's interface, such as %locations and %name-prefix "x". */
void read_yacc_directive(Reader *reader) {
    glr_span argument = NO_SPAN;
    reader_accept(reader, WORD_EQUALS);
    while (reader_peek(reader) == WORD_LITERAL || reader_peek(reader) == WORD_CODE) {
        argument = reader->next++->content;
    }
    add_code(reader, CODE_DEFINITION, reader->head, argument);
}
