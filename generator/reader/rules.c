/* Reads the rules under one left side. */
#include "generator/reader/alternative.h"

/* What may be said about a whole alternative, anywhere in it. */
typedef struct Attributes {
    const Word *label;
    uint32_t dprec;
    glr_span merge;
    Expectation expected_shift_reduce;
    Expectation expected_reduce_reduce;
} Attributes;

static void complain(Reader *reader, const Word *word, const char *message) {
    problems_add(&reader->problems, GLR_ERROR, "grammar-syntax", word->span, "%s", message);
}

static OpenGroup *innermost(const Reader *reader) {
    return &array_last(&reader->alternative->open_groups);
}

/* The last term of the sequence being read, or NULL. */
static Term *last_term(const Reader *reader) {
    TermList *terms = &reader->alternative->open_terms;
    return terms->count > innermost(reader)->sequence.terms.first ? &array_last(terms) : NULL;
}

static void start_sequence(Reader *reader) {
    OpenGroup *group = innermost(reader);
    group->empty = NULL;
    group->sequence = (Sequence){.terms = {reader->alternative->open_terms.count, 0},
                                 .precedence_token = GLR_NO_SYMBOL,
                                 .span = reader->next[-1].span};
    WordKind kind = reader_peek(reader);
    if (kind != WORD_END && kind != WORD_BAR && kind != WORD_SEMICOLON && kind != WORD_CLOSE) {
        group->sequence.span = reader->next->span;
    }
}

/* `last` is the sequence's last word, or the one before it if it has none. */
static Sequence finish_sequence(Reader *reader, const Word *last) {
    Alternative *alternative = reader->alternative;
    OpenGroup *group = innermost(reader);
    Sequence sequence = group->sequence;
    if (last_term(reader) && last_term(reader)->kind == TERM_ACTION) {
        sequence.action = array_pop(&alternative->open_terms).span;
    }
    uint32_t first = sequence.terms.first;
    sequence.terms = (Range){alternative->terms.count, alternative->open_terms.count - first};
    sequence.span.end = last->span.end;
    if (sequence.terms.count > 0) {
        array_append(reader->heap, &alternative->terms, alternative->open_terms.items + first,
                     sequence.terms.count);
        if (group->empty) {
            complain(reader, group->empty, "%empty stands in an alternative that is not empty");
        }
    }
    alternative->open_terms.count = first;
    return sequence;
}

static void open_group(Reader *reader) {
    Alternative *alternative = reader->alternative;
    OpenGroup group = {.opener = reader->next - 1,
                       .first_sequence = alternative->open_sequences.count};
    array_push(reader->heap, &alternative->open_groups, group);
    start_sequence(reader);
}

static void finish_inner_sequence(Reader *reader, const Word *last) {
    Sequence sequence = finish_sequence(reader, last);
    array_push(reader->heap, &reader->alternative->open_sequences, sequence);
}

static void close_group(Reader *reader, const Word *last) {
    Alternative *alternative = reader->alternative;
    finish_inner_sequence(reader, last);
    OpenGroup group = array_pop(&alternative->open_groups);
    Term term = {.kind = TERM_GROUP,
                 .span = {group.opener->span.start, reader->next[-1].span.end},
                 .sequences = {alternative->sequences.count,
                               alternative->open_sequences.count - group.first_sequence}};
    for (uint32_t i = group.first_sequence; i < alternative->open_sequences.count; i++) {
        term.is_nullable |=
            sequence_is_nullable(alternative, &alternative->open_sequences.items[i]);
        array_push(reader->heap, &alternative->sequences, alternative->open_sequences.items[i]);
    }
    alternative->open_sequences.count = group.first_sequence;
    array_push(reader->heap, &alternative->open_terms, term);
}

static void wrap_in_group(Reader *reader, Term *term) {
    Alternative *alternative = reader->alternative;
    Sequence sequence = {.terms = {alternative->terms.count, 1},
                         .precedence_token = GLR_NO_SYMBOL,
                         .span = term->span};
    array_push(reader->heap, &alternative->terms, *term);
    array_push(reader->heap, &alternative->sequences, sequence);
    term->kind = TERM_GROUP;
    term->sequences = (Range){alternative->sequences.count - 1, 1};
}

static void read_operator(Reader *reader, const Word *word) {
    Term *term = last_term(reader);
    if (!term || term->kind == TERM_ACTION) {
        if (word[-1].kind != WORD_INVALID) {
            complain(reader, word,
                     "this operator must follow a symbol or a group; "
                     "put it in quotes to match it");
        }
        return;
    }
    if (term->kind == TERM_SYMBOL) {
        wrap_in_group(reader, term);
    }
    term->span.end = word->span.end;
    term->is_repeated |= word->kind != WORD_QUESTION;
    term->is_nullable |= word->kind != WORD_PLUS;
    term->is_optional = term->is_nullable;
}

static void read_reference(Reader *reader, const Word *word) {
    Term *term = last_term(reader);
    if (term && term->span.end == word[-1].span.end) {
        term->name = word->content;
    } else {
        complain(reader, word, "a name in square brackets must follow a symbol or an action");
    }
}

static void read_symbol(Reader *reader, const Word *word) {
    Term term = {.symbol = reader_use_symbol(reader, word, GLR_ERROR), .span = word->span};
    if (term.symbol == GLR_NO_SYMBOL) {
        term.symbol = END_SYMBOL; /* any will do after an error, to keep the rule's shape */
    }
    array_push(reader->heap, &reader->alternative->open_terms, term);
}

static void read_action(Reader *reader, const Word *code, const Word *tag) {
    if (code) {
        Term term = {.kind = TERM_ACTION, .span = code->span, .type = tag ? tag->content : NO_SPAN};
        array_push(reader->heap, &reader->alternative->open_terms, term);
    }
}

static void read_prec(Reader *reader, const Word *directive) {
    const Word *word = reader_accept_symbol(reader);
    if (!word) {
        reader_refuse(reader, "a token");
        return;
    }
    if (innermost(reader)->sequence.precedence_token != GLR_NO_SYMBOL) {
        complain(reader, directive, "an alternative takes one %prec");
    }
    if (reader_find_symbol(reader, word) == GLR_NO_SYMBOL) {
        const char *name = reader_string(reader, word->span);
        bool is_dropped = problems_are_full(&reader->problems, GLR_WARNING);
        problems_add(&reader->problems, GLR_WARNING, "undefined-symbol", word->span,
                     "'%s' is not declared, so it has no precedence%s", name,
                     is_dropped ? "" : reader_suggest(reader, name, NAMES_OF_TOKENS));
    }
    innermost(reader)->sequence.precedence_token = reader_declare_token(reader, word);
}

static void read_attribute(Reader *reader, const Word *word, Attributes *attributes) {
    if (reader->alternative->open_groups.count > 1) {
        complain(reader, word, "this belongs to the whole rule, so it cannot stand in a group");
    }
    if (word->kind == WORD_ARROW) {
        if (attributes->label) {
            complain(reader, word, "a rule takes one label");
        }
        attributes->label = reader_expect(reader, WORD_NAME, "a label");
    } else if (reader_word_is(reader, word, "%dprec")) {
        if (reader_expect_number(reader, &attributes->dprec) && attributes->dprec == 0) {
            complain(reader, reader->next - 1, "%dprec takes a number from 1");
        }
    } else if (reader_word_is(reader, word, "%merge")) {
        const Word *tag = reader_expect(reader, WORD_TAG, "a function's name in angle brackets");
        attributes->merge = tag ? tag->content : NO_SPAN;
    } else if (reader_word_is(reader, word, "%expect")) {
        attributes->expected_shift_reduce = reader_expect_count(reader);
    } else {
        attributes->expected_reduce_reduce = reader_expect_count(reader);
    }
}

static void read_directive(Reader *reader, const Word *word, Attributes *attributes) {
    if (reader_word_is(reader, word, "%empty")) {
        innermost(reader)->empty = word;
    } else if (reader_word_is(reader, word, "%prec")) {
        read_prec(reader, word);
    } else {
        read_attribute(reader, word, attributes);
    }
}

static void skip_stray_word(Reader *reader, const Word *word) {
    reader->next--;
    if (word->kind == WORD_PATTERN) {
        complain(reader, word, "a pattern cannot stand in a rule; name it with %token");
    } else if (word->kind != WORD_EQUALS || word[1].kind != WORD_CODE) { /* old Yacc's `= {` */
        reader_refuse(reader, "a symbol, an action, '|' or ';'");
    }
    reader->next++;
}

static void read_word(Reader *reader, Attributes *attributes) {
    const Word *word = reader->next++;
    switch (word->kind) {
    case WORD_NAME:
    case WORD_LITERAL:
        read_symbol(reader, word);
        break;
    case WORD_TAG:
        read_action(reader, reader_expect(reader, WORD_CODE, "an action"), word);
        break;
    case WORD_CODE:
    case WORD_PREDICATE:
        read_action(reader, word, NULL);
        break;
    case WORD_REFERENCE:
        read_reference(reader, word);
        break;
    case WORD_QUESTION:
    case WORD_STAR:
    case WORD_PLUS:
        read_operator(reader, word);
        break;
    case WORD_OPEN:
        open_group(reader);
        break;
    case WORD_BAR:
        finish_inner_sequence(reader, word - 1);
        start_sequence(reader);
        break;
    case WORD_CLOSE:
        if (reader->alternative->open_groups.count > 1) {
            close_group(reader, word - 1);
        } else {
            complain(reader, word, "this ')' closes nothing");
        }
        break;
    case WORD_ARROW:
    case WORD_DIRECTIVE:
        read_directive(reader, word, attributes);
        break;
    default:
        skip_stray_word(reader, word);
    }
}

static void add_label(Reader *reader, RuleId rule, const Word *word) {
    glr_grammar *grammar = reader->grammar;
    const char *label = reader_string(reader, word->span);
    if (grammar_add_label(grammar, rule, label)) {
        return;
    }
    Meaning taken = grammar_look_up(grammar, label, word->span.end - word->span.start);
    bool is_symbol = taken.symbol != GLR_NO_SYMBOL;
    problems_add(&reader->problems, GLR_ERROR, "label", word->span, "the label '%s' is also %s",
                 label, is_symbol ? "the name of a symbol" : "that of another rule");
    glr_span other = is_symbol ? reader_symbol(reader, taken.symbol)->span
                               : grammar->rules.items[taken.rule].span;
    problems_add(&reader->problems, GLR_NOTE, "label", other, "that %s is here",
                 is_symbol ? "symbol" : "rule");
}

static void apply_attributes(Reader *reader, RuleId id, const Attributes *attributes) {
    Rule *rule = &reader->grammar->rules.items[id];
    rule->dprec = attributes->dprec;
    rule->merge = attributes->merge;
    rule->expected_shift_reduce = attributes->expected_shift_reduce;
    rule->expected_reduce_reduce = attributes->expected_reduce_reduce;
    if (attributes->label) {
        add_label(reader, id, attributes->label);
    }
}

static bool ends_alternative(const Reader *reader) {
    WordKind kind = reader_peek(reader);
    return kind == WORD_END || kind == WORD_SEMICOLON ||
           (kind == WORD_BAR && reader->alternative->open_groups.count == 1);
}

static void read_alternative(Reader *reader, SymbolId left, glr_span left_name) {
    Alternative *alternative = reader->alternative;
    Attributes attributes = {0};
    alternative->terms.count = alternative->sequences.count = alternative->open_groups.count = 0;
    open_group(reader);
    while (!ends_alternative(reader)) {
        read_word(reader, &attributes);
    }
    if (alternative->open_groups.count > 1 && reader->next[-1].kind != WORD_INVALID) {
        complain(reader, innermost(reader)->opener, "this '(' is never closed");
    }
    while (alternative->open_groups.count > 1) {
        close_group(reader, reader->next - 1);
    }
    Sequence sequence = finish_sequence(reader, reader->next - 1);
    if (left != GLR_NO_SYMBOL) {
        apply_attributes(reader, lower_alternative(reader, left, left_name, sequence), &attributes);
    }
}

void read_left_side(Reader *reader) {
    reader_declare_nonterminal(reader, reader->head);
    reader->next = reader->end;
}

/* rules: name reference? ":" alternative (";"* "|" alternative)* ";"* */
void read_rules(Reader *reader) {
    if (!reader->alternative) {
        reader->alternative = NEW(reader->heap, Alternative);
    }
    SymbolId left = reader_find_symbol(reader, reader->head);
    if (left != GLR_NO_SYMBOL && grammar_symbol_is(reader->grammar, left, SYMBOL_TOKEN)) {
        left = GLR_NO_SYMBOL;
    }
    const Word *name = reader_accept(reader, WORD_REFERENCE);
    if (!reader_expect(reader, WORD_COLON, "':'")) {
        reader_accept(reader, WORD_ARROW);
    }
    do {
        read_alternative(reader, left, name ? name->content : NO_SPAN);
        while (reader_accept(reader, WORD_SEMICOLON)) {
        }
    } while (reader_accept(reader, WORD_BAR));
}
