/* Splits the words of a .glr or .y file into statements. */
#include "generator/reader/declarations.h"
#include "generator/reader/syntax.h"

/* A name after a semicolon starts a rule too, though its colon is missing. */
static bool starts_rule(const Word *word, bool is_among_rules) {
    return word->kind == WORD_RULE_HEAD ||
           (is_among_rules && word->kind == WORD_NAME &&
            (word[-1].kind == WORD_SEMICOLON || word[-1].kind == WORD_SEPARATOR));
}

static const Word *statement_end(const Word *head, bool is_among_rules) {
    bool is_rule = starts_rule(head, is_among_rules);
    for (const Word *word = head + 1;; word++) {
        switch (word->kind) {
        case WORD_END:
        case WORD_SEPARATOR:
        case WORD_PROLOGUE:
        case WORD_EPILOGUE:
            return word;
        case WORD_DIRECTIVE:
            if (!is_rule || word[-1].kind == WORD_SEMICOLON || !is_rule_directive(word)) {
                return word;
            }
            break;
        default:
            if (starts_rule(word, is_among_rules)) {
                return word;
            }
        }
    }
}

static void refuse_statement(Reader *reader, const Word *head, const Word *end,
                             const char *wanted) {
    reader->head = reader->next = head;
    reader->end = end;
    reader_refuse(reader, wanted);
}

static void add_declaration(Reader *reader, const Word *head, const Word *end,
                            const Word *section) {
    static const Directive verbatim = {"C code", read_verbatim, PHASE_ATTRIBUTES, false};
    const Directive *directive =
        head->kind == WORD_DIRECTIVE ? find_directive(reader, head) : &verbatim;
    if (!directive) {
        return;
    }
    if (reader->is_amendment && !directive->may_amend) {
        reader_error(reader, "directive", head->span,
                     "%s cannot be added to a grammar that has been read", directive->name);
        return;
    }
    if (directive->read == read_tokens) {
        array_push(reader->heap, &reader->statements,
                   (Statement){read_end_token, PHASE_OPTIONS, head, end, NULL, NULL});
    }
    array_push(reader->heap, &reader->statements,
               (Statement){directive->read, directive->phase, head, end, NULL, section});
}

static void add_rules(Reader *reader, const Word *head, const Word *end) {
    Definition *definition = NEW(reader->heap, Definition);
    definition->head = head;
    if (head->kind == WORD_RULE_HEAD && head[1].kind == WORD_OPEN) {
        while (head[2 + definition->parameter_count].kind == WORD_NAME) {
            definition->parameter_count++;
        }
        template_add_definition(reader, definition);
    }
    array_push(reader->heap, &reader->statements,
               (Statement){declare_left_side, PHASE_NONTERMINALS, head, end, definition, NULL});
    array_push(reader->heap, &reader->statements,
               (Statement){parse_definition, PHASE_SYNTAX, head, end, definition, NULL});
    array_push(reader->heap, &reader->statements,
               (Statement){lower_definition, PHASE_RULES, head, end, definition, NULL});
}

void split_statements(Reader *reader, const Word *words) {
    bool is_among_rules = false;
    const Word *section = NULL;
    for (const Word *head = words; head->kind != WORD_END;) {
        WordKind kind = head->kind;
        if (kind == WORD_SEMICOLON || kind == WORD_SEPARATOR) {
            is_among_rules |= kind == WORD_SEPARATOR;
            head++;
            continue;
        }
        const Word *end = statement_end(head, is_among_rules);
        if (kind == WORD_DIRECTIVE || kind == WORD_PROLOGUE || kind == WORD_EPILOGUE) {
            section = word_is(head, "%mode") ? head : section;
            add_declaration(reader, head, end, section);
        } else if (!starts_rule(head, is_among_rules) || reader->is_amendment) {
            bool wants_rule = is_among_rules && !reader->is_amendment;
            refuse_statement(reader, head, end, wants_rule ? "a rule" : "a declaration");
        } else {
            if (!is_among_rules) {
                reader_error(reader, "grammar-syntax", head->span,
                             "a line with %%%% must come before the first rule");
            }
            is_among_rules = true;
            add_rules(reader, head, end);
        }
        head = end;
    }
}
