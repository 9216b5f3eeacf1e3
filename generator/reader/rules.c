/* Parses the rules under one left side into a syntax tree. */
#include <string.h>

#include "generator/reader/syntax.h"

/* A group whose ')' is still to come, or the alternative itself. */
typedef struct OpenGroup {
    const Word *opener;
    uint32_t first_sequence; /* in `open_sequences` */
    Sequence sequence;       /* the one being read; its terms are in `open_terms` */
    const Word *empty;       /* its %empty */
} OpenGroup;

typedef struct Parser {
    Heap *heap;
    Reader *reader;
    Alternative alternative;
    bool has_faulty_use; /* then the alternative is dropped */
    /* Stacks, from which a group's parts move to the alternative when they are complete. */
    Array(OpenGroup) open_groups;
    TermList open_terms;
    SequenceList open_sequences;
} Parser;

bool sequence_is_plain(const Sequence *sequence) {
    return span_is_empty(sequence->action) && !sequence->prec && !sequence->label;
}

bool sequence_is_nullable(const Alternative *alternative, const Sequence *sequence) {
    for (uint32_t i = 0; i < sequence->terms.count; i++) {
        if (!alternative->terms.items[sequence->terms.first + i].is_nullable) {
            return false;
        }
    }
    return sequence_is_plain(sequence);
}

static void complain(Parser *parser, const Word *word, const char *message) {
    reader_error(parser->reader, "grammar-syntax", word->span, "%s", message);
}

static MentionId add_mention(Parser *parser, Mention mention) {
    array_push(parser->heap, &parser->alternative.mentions, mention);
    return parser->alternative.mentions.count;
}

static uint32_t parameter_named(const Parser *parser, const Word *word) {
    const Definition *definition = parser->reader->definition;
    for (uint32_t i = 0; i < definition->parameter_count && word->kind == WORD_NAME; i++) {
        if (strcmp(definition->head[2 + i].text, word->text) == 0) {
            return i + 1;
        }
    }
    return 0;
}

/* A use whose ')' is still to come. */
typedef struct OpenUse {
    Mention mention;
    uint32_t argument_count;
} OpenUse;

static void close_use(Parser *parser, OpenUse use) {
    uint32_t wanted = template_parameter_count(use.mention.template);
    if (use.argument_count != wanted) {
        reader_error(parser->reader, "parameters", use.mention.word->span,
                     "'%s' takes %u argument%s, and has %u here", use.mention.word->text, wanted,
                     text_plural(wanted), use.argument_count);
        parser->has_faulty_use = true;
    }
    add_mention(parser, use.mention);
}

static bool sees_argument(const Reader *reader) {
    WordKind kind = reader_peek(reader);
    return kind == WORD_NAME || kind == WORD_LITERAL ||
           (kind == WORD_DIRECTIVE && word_is(reader->next, "%none"));
}

/* symbol: literal | name | template "(" (symbol | "%none")* ")" */
static MentionId read_symbol(Parser *parser, const Word *word) {
    Reader *reader = parser->reader;
    Array(OpenUse) uses = {0};
    for (;; word = reader->next++) {
        Mention mention = {word, false, parameter_named(parser, word), NULL};
        mention.template = word->kind == WORD_NAME && !mention.parameter
                               ? template_find(reader, word->text)
                               : NULL;
        if (uses.count > 0) {
            array_last(&uses).argument_count++;
        }
        if (!mention.template) {
            add_mention(parser, mention);
        } else if (reader_accept(reader, WORD_OPEN)) {
            array_push(parser->heap, &uses, (OpenUse){mention, 0});
        } else {
            close_use(parser, (OpenUse){mention, 0});
        }
        while (uses.count > 0 && !sees_argument(reader)) {
            if (!reader_expect(reader, WORD_CLOSE, "a symbol as an argument, or ')'")) {
                parser->has_faulty_use = true;
                uses.count = 0;
                add_mention(parser, mention);
                break;
            }
            close_use(parser, array_pop(&uses));
        }
        if (uses.count == 0) {
            break;
        }
    }
    array_release(parser->heap, &uses);
    return parser->alternative.mentions.count;
}

static OpenGroup *innermost(const Parser *parser) {
    return &array_last(&parser->open_groups);
}

/* The last term of the sequence being read, or NULL. */
static Term *last_term(const Parser *parser) {
    const TermList *terms = &parser->open_terms;
    return terms->count > innermost(parser)->sequence.terms.first ? &array_last(terms) : NULL;
}

static void start_sequence(Parser *parser) {
    OpenGroup *group = innermost(parser);
    group->empty = NULL;
    group->sequence =
        (Sequence){.terms = {parser->open_terms.count, 0}, .span = parser->reader->next[-1].span};
    WordKind kind = reader_peek(parser->reader);
    if (kind != WORD_END && kind != WORD_BAR && kind != WORD_SEMICOLON && kind != WORD_CLOSE) {
        group->sequence.span = parser->reader->next->span;
    }
}

/* `last` is the sequence's last word, or the one before it if it has none. */
static Sequence finish_sequence(Parser *parser, const Word *last) {
    Alternative *alternative = &parser->alternative;
    OpenGroup *group = innermost(parser);
    Sequence sequence = group->sequence;
    if (last_term(parser) && last_term(parser)->kind == TERM_ACTION) {
        sequence.action = array_pop(&parser->open_terms).span;
    }
    uint32_t first = sequence.terms.first;
    sequence.terms = (Range){alternative->terms.count, parser->open_terms.count - first};
    sequence.span.end = last->span.end;
    if (sequence.terms.count > 0) {
        array_append(parser->heap, &alternative->terms, parser->open_terms.items + first,
                     sequence.terms.count);
        if (group->empty) {
            complain(parser, group->empty, "%empty stands in an alternative that is not empty");
        }
    }
    parser->open_terms.count = first;
    return sequence;
}

static void open_group(Parser *parser) {
    OpenGroup group = {.opener = parser->reader->next - 1,
                       .first_sequence = parser->open_sequences.count};
    array_push(parser->heap, &parser->open_groups, group);
    start_sequence(parser);
}

static void finish_inner_sequence(Parser *parser, const Word *last) {
    Sequence sequence = finish_sequence(parser, last);
    array_push(parser->heap, &parser->open_sequences, sequence);
}

static void close_group(Parser *parser, const Word *last) {
    Alternative *alternative = &parser->alternative;
    finish_inner_sequence(parser, last);
    OpenGroup group = array_pop(&parser->open_groups);
    Term term = {.kind = TERM_GROUP,
                 .span = {group.opener->span.start, parser->reader->next[-1].span.end},
                 .sequences = {alternative->sequences.count,
                               parser->open_sequences.count - group.first_sequence}};
    for (uint32_t i = group.first_sequence; i < parser->open_sequences.count; i++) {
        term.is_nullable |= sequence_is_nullable(alternative, &parser->open_sequences.items[i]);
        array_push(parser->heap, &alternative->sequences, parser->open_sequences.items[i]);
    }
    parser->open_sequences.count = group.first_sequence;
    array_push(parser->heap, &parser->open_terms, term);
}

static void wrap_in_group(Parser *parser, Term *term) {
    Alternative *alternative = &parser->alternative;
    Sequence sequence = {.terms = {alternative->terms.count, 1}, .span = term->span};
    array_push(parser->heap, &alternative->terms, *term);
    array_last(&alternative->terms).name = NO_SPAN; /* it stays with the whole */
    array_push(parser->heap, &alternative->sequences, sequence);
    term->kind = TERM_GROUP;
    term->sequences = (Range){alternative->sequences.count - 1, 1};
}

static void read_operator(Parser *parser, const Word *word) {
    Term *term = last_term(parser);
    if (!term || term->kind == TERM_ACTION) {
        if (word[-1].kind != WORD_INVALID) {
            complain(parser, word,
                     "this operator must follow a symbol or a group; "
                     "put it in quotes to match it");
        }
        return;
    }
    if (term->kind == TERM_SYMBOL) {
        wrap_in_group(parser, term);
    }
    term->span.end = word->span.end;
    term->is_repeated |= word->kind != WORD_QUESTION;
    term->is_nullable |= word->kind != WORD_PLUS;
    term->is_optional = term->is_nullable;
    term->is_lazy |= word->is_lazy;
}

static void read_reference(Parser *parser, const Word *word) {
    Term *term = last_term(parser);
    if (term && term->span.end == word[-1].span.end) {
        term->name = word->content;
    } else {
        complain(parser, word, "a name in square brackets must follow a symbol or an action");
    }
}

static void read_action(Parser *parser, const Word *code, const Word *tag) {
    if (code) {
        Term term = {.kind = TERM_ACTION, .span = code->span, .type = tag ? tag->content : NO_SPAN};
        array_push(parser->heap, &parser->open_terms, term);
    }
}

static void read_prec(Parser *parser, const Word *directive) {
    const Word *word = reader_accept_symbol(parser->reader);
    if (!word) {
        reader_refuse(parser->reader, "a token");
        return;
    }
    if (innermost(parser)->sequence.prec) {
        complain(parser, directive, "an alternative takes one %prec");
    }
    innermost(parser)->sequence.prec =
        add_mention(parser, (Mention){word, true, parameter_named(parser, word), NULL});
}

static void read_attribute(Parser *parser, const Word *word) {
    Alternative *alternative = &parser->alternative;
    if (parser->open_groups.count > 1) {
        complain(parser, word, "this belongs to the whole rule, so it cannot stand in a group");
    }
    if (word_is(word, "%dprec")) {
        if (reader_expect_number(parser->reader, &alternative->dprec) && alternative->dprec == 0) {
            complain(parser, parser->reader->next - 1, "%dprec takes a number from 1");
        }
    } else if (word_is(word, "%merge")) {
        const Word *tag =
            reader_expect(parser->reader, WORD_TAG, "a function's name in angle brackets");
        alternative->merge = tag ? tag->content : NO_SPAN;
    } else if (word_is(word, "%expect")) {
        alternative->expected_shift_reduce = reader_expect_count(parser->reader);
    } else {
        alternative->expected_reduce_reduce = reader_expect_count(parser->reader);
    }
}

static void read_directive(Parser *parser, const Word *word) {
    if (word_is(word, "%empty")) {
        innermost(parser)->empty = word;
    } else if (word_is(word, "%prec")) {
        read_prec(parser, word);
    } else if (word_is(word, "%none")) {
        complain(parser, word, "%none can only be an argument");
    } else if (word->kind == WORD_ARROW) {
        Sequence *sequence = &innermost(parser)->sequence;
        if (sequence->label) {
            complain(parser, word, "a rule takes one label");
        }
        sequence->label = reader_expect(parser->reader, WORD_NAME, "a label");
    } else {
        read_attribute(parser, word);
    }
}

static void skip_stray_word(Parser *parser, const Word *word) {
    parser->reader->next--;
    if (word->kind == WORD_PATTERN) {
        complain(parser, word, "a pattern cannot stand in a rule; name it with %token");
    } else if (word->kind != WORD_EQUALS || word[1].kind != WORD_CODE) { /* old Yacc's `= {` */
        reader_refuse(parser->reader, "a symbol, an action, '|' or ';'");
    }
    parser->reader->next++;
}

static void add_symbol_term(Parser *parser, const Word *word) {
    MentionId mention = read_symbol(parser, word);
    glr_span span = {word->span.start, parser->reader->next[-1].span.end};
    array_push(parser->heap, &parser->open_terms, (Term){.mention = mention, .span = span});
}

static void read_word(Parser *parser) {
    const Word *word = parser->reader->next++;
    switch (word->kind) {
    case WORD_NAME:
    case WORD_LITERAL:
        add_symbol_term(parser, word);
        break;
    case WORD_TAG:
        read_action(parser, reader_expect(parser->reader, WORD_CODE, "an action"), word);
        break;
    case WORD_CODE:
    case WORD_PREDICATE:
        read_action(parser, word, NULL);
        break;
    case WORD_REFERENCE:
        read_reference(parser, word);
        break;
    case WORD_QUESTION:
    case WORD_STAR:
    case WORD_PLUS:
        read_operator(parser, word);
        break;
    case WORD_OPEN:
        open_group(parser);
        break;
    case WORD_BAR:
        finish_inner_sequence(parser, word - 1);
        start_sequence(parser);
        break;
    case WORD_CLOSE:
        if (parser->open_groups.count > 1) {
            close_group(parser, word - 1);
        } else {
            complain(parser, word, "this ')' closes nothing");
        }
        break;
    case WORD_ARROW:
    case WORD_DIRECTIVE:
        read_directive(parser, word);
        break;
    default:
        skip_stray_word(parser, word);
    }
}

static bool ends_alternative(const Parser *parser) {
    WordKind kind = reader_peek(parser->reader);
    return kind == WORD_END || kind == WORD_SEMICOLON ||
           (kind == WORD_BAR && parser->open_groups.count == 1);
}

/* The whole tree is kept, so its many short arrays give back their spare room. */
#define trim(heap, array)                                                                          \
    ((array)->items = heap_resize(heap, (array)->items, (array)->capacity = (array)->count,        \
                                  sizeof *(array)->items))

static Alternative parse_alternative(Parser *parser) {
    const Reader *reader = parser->reader;
    parser->alternative = (Alternative){0};
    parser->open_groups.count = 0;
    parser->has_faulty_use = false;
    open_group(parser);
    while (!ends_alternative(parser)) {
        read_word(parser);
    }
    if (parser->open_groups.count > 1 && reader->next[-1].kind != WORD_INVALID) {
        complain(parser, innermost(parser)->opener, "this '(' is never closed");
    }
    while (parser->open_groups.count > 1) {
        close_group(parser, reader->next - 1);
    }
    parser->alternative.top = finish_sequence(parser, reader->next - 1);
    ASSERT(parser->open_terms.count == 0 && parser->open_sequences.count == 0);
    trim(parser->heap, &parser->alternative.mentions);
    trim(parser->heap, &parser->alternative.terms);
    return parser->alternative;
}

static void read_parameter_names(Parser *parser) {
    Reader *reader = parser->reader;
    if (reader->definition->parameter_count > 0) {
        reader->next++;
        for (uint32_t i = 1; i <= reader->definition->parameter_count; i++, reader->next++) {
            if (parameter_named(parser, reader->next) != i) {
                complain(parser, reader->next, "two parameters have this name");
            }
        }
        reader->next++;
    }
}

/* definition: name ("(" name+ ")")? reference? ":" alternative (";"* "|" alternative)* ";"* */
void parse_definition(Reader *reader) {
    Parser parser = {.heap = reader->heap, .reader = reader};
    read_parameter_names(&parser);
    const Word *name = reader_accept(reader, WORD_REFERENCE);
    reader->definition->left_name = name ? name->content : NO_SPAN;
    if (!reader_expect(reader, WORD_COLON, "':'")) {
        reader_accept(reader, WORD_ARROW);
    }
    do {
        Alternative alternative = parse_alternative(&parser);
        if (parser.has_faulty_use) {
            reader->problems.has_lost_text = true;
        } else {
            array_push(reader->heap, &reader->definition->alternatives, alternative);
        }
        while (reader_accept(reader, WORD_SEMICOLON)) {
        }
    } while (reader_accept(reader, WORD_BAR));
    if (reader_peek(reader) != WORD_END) {
        reader_refuse(reader, "'|' or another rule");
    }
    trim(reader->heap, &reader->definition->alternatives);
    array_release(reader->heap, &parser.open_groups);
    array_release(reader->heap, &parser.open_terms);
    array_release(reader->heap, &parser.open_sequences);
}
