/* Taking the words of one statement. */
#include "generator/reader/reader.h"

#include <stdlib.h>

void reader_enter(Reader *reader, const Statement *statement) {
    reader->head = statement->head;
    reader->next = statement->head + 1;
    reader->end = statement->end;
    reader->definition = statement->definition;
    reader->section = statement->section;
}

WordKind reader_peek(const Reader *reader) {
    return reader->next < reader->end ? reader->next->kind : WORD_END;
}

const Word *reader_accept(Reader *reader, WordKind kind) {
    return reader_peek(reader) == kind ? reader->next++ : NULL;
}

const Word *reader_expect(Reader *reader, WordKind kind, const char *wanted) {
    const Word *word = reader_accept(reader, kind);
    if (!word) {
        reader_refuse(reader, wanted);
    }
    return word;
}

static const char *describe_word(Reader *reader, const Word *word) {
    Text text = {.heap = reader->heap};
    switch (word->kind) {
    case WORD_CODE:
    case WORD_PREDICATE:
    case WORD_PROLOGUE:
        return "C code";
    case WORD_PATTERN:
        return "a pattern";
    case WORD_LITERAL:
        return "a literal";
    case WORD_TAG:
        return "a type tag";
    default:
        text_format(&text, "'%s'", reader_string(reader, word->span));
        return text_string(&text);
    }
}

void reader_refuse(Reader *reader, const char *wanted) {
    const Word *word = reader->next;
    const Word *previous = word > reader->head ? word - 1 : word;
    bool is_known = word->kind == WORD_INVALID || previous->kind == WORD_INVALID ||
                    reader->last_fault == word || reader->last_fault == previous;
    reader->last_fault = word;
    if (is_known) {
        return;
    }
    if (reader_peek(reader) == WORD_END) {
        reader_error(reader, "grammar-syntax", previous->span, "expected %s after %s", wanted,
                     describe_word(reader, previous));
    } else {
        reader_error(reader, "grammar-syntax", word->span, "expected %s, not %s", wanted,
                     describe_word(reader, word));
    }
}

bool reader_expect_number(Reader *reader, uint32_t *number) {
    const Word *word = reader_expect(reader, WORD_NUMBER, "a number");
    if (!word) {
        return false;
    }
    const char *digits = word->text;
    char *end = NULL;
    unsigned long long value =
        strtoull(digits, &end, digits[1] == 'x' || digits[1] == 'X' ? 16 : 10);
    if (*end || value > INT32_MAX) {
        reader_error(reader, "grammar-syntax", word->span, "'%s' is not a number from 0 to %d",
                     digits, INT32_MAX);
        return false;
    }
    *number = (uint32_t)value;
    return true;
}

Expectation reader_expect_count(Reader *reader) {
    Expectation expectation = {.span = reader->next[-1].span};
    expectation.is_given = reader_expect_number(reader, &expectation.count);
    expectation.span.end = reader->next[-1].span.end;
    return expectation;
}

/* Old grammars spell the dashes of directives as underscores. */
bool word_is(const Word *word, const char *text) {
    const char *own = word->text;
    while (*own && (*own == *text || (*own == '_' && *text == '-'))) {
        own++;
        text++;
    }
    return !*own && !*text && word->kind != WORD_LITERAL;
}

const char *reader_string(Reader *reader, glr_span span) {
    return heap_string(reader->heap, grammar_text(reader->grammar) + span.start,
                       span.end - span.start);
}

const char *reader_literal(Reader *reader, const Word *word) {
    if (word->fault) {
        reader_error(reader, "literal", word->fault_span, "%s", word->fault);
    }
    return word->text;
}

void read_statement(Reader *reader, const Statement *statement) {
    reader_enter(reader, statement);
    statement->read(reader);
    while (reader_accept(reader, WORD_SEMICOLON)) {
    }
    if (reader_peek(reader) != WORD_END && !statement->definition) {
        reader_refuse(reader, "the end of the declaration");
        reader->problems.has_lost_text |= statement->phase < PHASE_ATTRIBUTES;
    }
}
