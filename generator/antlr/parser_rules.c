/* From parser rules to ours, with a %priority line for each that is left-recursive. */
#include "generator/antlr/translation.h"

/* What decides the precedence of an outermost alternative. */
typedef struct Shape {
    uint32_t elements;
    bool starts_with_self;
    bool ends_with_self;
    bool is_right_associative;
    glr_span span;
} Shape;

typedef struct RuleWriter {
    Translation *translation;
    const G4Rule *rule;
    const G4Token *at;
    Array(const G4Token *) labels; /* of the open groups; NULL where one has none */
    Array(Shape) shapes;
} RuleWriter;

static void emit_symbol(Translation *translation, const G4Token *token, glr_span span) {
    if (token->kind == G4_STRING) {
        g4_emit_literal(translation, token)->span = span;
    } else {
        g4_emit(translation, WORD_NAME, token->text, span);
    }
}

static bool names_same_token(const Translation *translation, const G4Token *token,
                             const G4Token *member) {
    const G4Rule *rule = member->kind == G4_NAME && token->kind == G4_STRING
                             ? g4_rule_named(translation, member->text)
                             : NULL;
    member = rule && rule->alias ? rule->alias : member;
    return token->kind == member->kind && strcmp(token->text, member->text) == 0;
}

/* A group of all tokens but those from `first` to before `end`. */
static void emit_all_but(Translation *translation, const G4Token *first, const G4Token *end,
                         glr_span span) {
    g4_emit(translation, WORD_OPEN, "(", span);
    uint32_t count = 0;
    for (uint32_t i = 0; i < translation->vocabulary.count; i++) {
        const G4Token *member = translation->vocabulary.items[i];
        const G4Token *excluded = first;
        while (excluded < end && !names_same_token(translation, excluded, member)) {
            excluded++;
        }
        if (excluded == end) {
            if (count++ > 0) {
                g4_emit(translation, WORD_BAR, "|", span);
            }
            emit_symbol(translation, member, span);
        }
    }
    if (count == 0) {
        reader_error(translation->reader, "symbol", span, "no token is left for this to match");
    }
    g4_emit(translation, WORD_CLOSE, ")", span);
}

static bool is_token(Translation *translation, const G4Token *at) {
    return at->kind == G4_STRING ||
           (at->kind == G4_NAME && g4_names_token(translation->reader, at->text));
}

static bool write_complement(RuleWriter *writer) {
    const G4Token *tilde = writer->at++;
    bool is_block = g4_is_mark(writer->at, "(");
    for (bool wants_token = true; wants_token;
         wants_token = is_block && g4_is_mark(writer->at, "|")) {
        writer->at += is_block;
        if (!is_token(writer->translation, writer->at)) {
            g4_refuse(writer->translation, writer->at, "a token");
            return false;
        }
        writer->at = g4_skip_element_options(writer->at + 1);
    }
    if (is_block && !g4_is_mark(writer->at++, ")")) {
        g4_refuse(writer->translation, writer->at - 1, "'|' or ')'");
        return false;
    }
    emit_all_but(writer->translation, tilde, writer->at,
                 (glr_span){tilde->span.start, writer->at[-1].span.end});
    return true;
}

static bool write_atom(RuleWriter *writer) {
    Translation *translation = writer->translation;
    const G4Token *at = writer->at;
    if (g4_is_mark(at, "~")) {
        return write_complement(writer);
    }
    if (g4_is_mark(at, ".")) {
        emit_all_but(translation, at, at, at->span);
    } else if (at->kind == G4_NAME || at->kind == G4_STRING) {
        emit_symbol(translation, at, at->span);
    } else {
        g4_refuse(translation, at, g4_is_mark(at, ";") ? "')'" : "a symbol, '|' or ';'");
        return false;
    }
    writer->at +=
        1 + (at->kind == G4_NAME && at[1].kind == G4_BRACKETS && !is_token(translation, at));
    return true;
}

/* `atom` is NULL for a group. */
static void finish_element(RuleWriter *writer, const G4Token *atom, const G4Token *label) {
    static const WordKind kinds[] = {WORD_QUESTION, WORD_STAR, WORD_PLUS};
    static const char marks[] = "?*+";
    Translation *translation = writer->translation;
    if (label) {
        g4_emit(translation, WORD_REFERENCE, label->text, array_last(&translation->words).span)
            ->content = label->span;
    }
    const G4Token *at = g4_skip_element_options(writer->at);
    const char *mark = at->kind == G4_MARK && !at->text[1] ? strchr(marks, *at->text) : NULL;
    bool is_lazy = mark && g4_is_mark(at + 1, "?");
    if (mark) {
        g4_emit(translation, kinds[mark - marks], at->text,
                (glr_span){at->span.start, at[is_lazy].span.end})
            ->is_lazy = is_lazy;
    }
    writer->at = at + (mark != NULL) + is_lazy;
    if (writer->labels.count == 0) {
        Shape *shape = &array_last(&writer->shapes);
        shape->ends_with_self =
            atom && !mark && atom->kind == G4_NAME && g4_is(atom, writer->rule->name->text);
        shape->starts_with_self |= shape->elements++ == 0 && shape->ends_with_self;
    }
}

static void open_group(RuleWriter *writer, const G4Token *label) {
    const G4Token *at = writer->at;
    g4_emit(writer->translation, WORD_OPEN, "(", at->span);
    array_push(writer->translation->heap, &writer->labels, label);
    if (g4_is_mark(++at, "options")) {
        while (at < writer->rule->end && !g4_is_mark(at++, "}")) {
        }
    }
    writer->at = at + g4_is_mark(at, ":");
}

static bool write_element(RuleWriter *writer) {
    const G4Token *label = writer->at->kind == G4_NAME && (g4_is_mark(writer->at + 1, "=") ||
                                                           g4_is_mark(writer->at + 1, "+="))
                               ? writer->at
                               : NULL;
    writer->at += label ? 2 : 0;
    const G4Token *atom = writer->at;
    if (g4_is_mark(atom, "(")) {
        open_group(writer, label);
        return true;
    }
    if (!write_atom(writer)) {
        return false;
    }
    finish_element(writer, atom, label);
    return true;
}

static void start_alternative(RuleWriter *writer) {
    const G4Token *end = g4_skip_element_options(writer->at);
    Shape shape = {.span = writer->at->span};
    for (; writer->at < end; writer->at++) {
        shape.is_right_associative |= g4_is(writer->at, "assoc") && g4_is(writer->at + 2, "right");
    }
    if (writer->labels.count == 0) {
        array_push(writer->translation->heap, &writer->shapes, shape);
    }
}

static bool write_next(RuleWriter *writer) {
    Translation *translation = writer->translation;
    const G4Token *at = writer->at;
    if (at->kind == G4_ACTION) {
        g4_note_code(translation, at);
        writer->at = g4_skip_element_options(at + 1 + g4_is_mark(at + 1, "?"));
    } else if (g4_is_mark(at, "|")) {
        g4_emit(translation, WORD_BAR, "|", writer->at++->span);
        start_alternative(writer);
    } else if (g4_is_mark(at, ")") && writer->labels.count > 0) {
        g4_emit(translation, WORD_CLOSE, ")", writer->at++->span);
        finish_element(writer, NULL, array_pop(&writer->labels));
    } else if (g4_is_mark(at, "#") && at[1].kind == G4_NAME && writer->labels.count == 0) {
        g4_emit(translation, WORD_ARROW, "#", at->span);
        g4_emit(translation, WORD_NAME, at[1].text, at[1].span);
        writer->at += 2;
    } else if (g4_is_mark(at, "<") && g4_is_mark(at - 1, "(")) {
        writer->at = g4_skip_element_options(at);
        return writer->at > at || write_element(writer);
    } else {
        return write_element(writer);
    }
    return true;
}

/* The earlier alternative binds tighter. */
static void write_priorities(const RuleWriter *writer) {
    Translation *translation = writer->translation;
    bool is_left_recursive = false;
    bool has_right_operand = false;
    for (uint32_t i = 0; i < writer->shapes.count; i++) {
        is_left_recursive |= writer->shapes.items[i].starts_with_self;
        has_right_operand |= writer->shapes.items[i].ends_with_self;
    }
    for (uint32_t i = 0, count = 0;
         i < writer->shapes.count && is_left_recursive && has_right_operand; i++) {
        Shape shape = writer->shapes.items[i];
        if (shape.elements < 2 || (!shape.starts_with_self && !shape.ends_with_self)) {
            continue;
        }
        Text name = {.heap = translation->heap};
        text_format(&name, "%s#%u", writer->rule->name->text, i + 1);
        g4_emit(translation, count == 0 ? WORD_DIRECTIVE : WORD_GREATER,
                count == 0 ? "%priority" : ">", shape.span);
        count++;
        if (shape.starts_with_self && shape.ends_with_self) {
            g4_emit(translation, WORD_NAME, shape.is_right_associative ? "right" : "left",
                    shape.span);
        }
        g4_emit(translation, WORD_OPEN, "(", shape.span);
        g4_emit(translation, WORD_NTH_RULE, text_string(&name), shape.span);
        g4_emit(translation, WORD_CLOSE, ")", shape.span);
    }
}

static void write_rule(Translation *translation, const G4Rule *rule) {
    RuleWriter writer = {translation, rule, .at = rule->body};
    g4_emit(translation, WORD_RULE_HEAD, rule->name->text, rule->name->span);
    g4_emit(translation, WORD_COLON, ":", rule->body[-1].span);
    uint32_t start = translation->words.count;
    bool is_whole = true;
    start_alternative(&writer);
    while (is_whole && (writer.at < rule->end || writer.labels.count > 0)) {
        is_whole = write_next(&writer);
    }
    translation->words.count = is_whole ? translation->words.count : start;
    g4_emit(translation, WORD_SEMICOLON, ";", rule->end->span);
    if (is_whole) {
        write_priorities(&writer);
    }
}

static bool mentions_end(const G4Rule *rule) {
    const G4Token *at = rule->body;
    while (at < rule->end && !g4_is(at, "EOF")) {
        at++;
    }
    return at < rule->end;
}

/* ANTLR has no start rule. The first is taken, unless it is a part of one that reads to the end. */
static const G4Rule *choose_start(const Translation *translation) {
    const G4Rule *first = NULL;
    for (uint32_t i = 0; i < translation->rules.count; i++) {
        const G4Rule *rule = &translation->rules.items[i];
        if (!rule->is_lexical && !rule->is_used && (!first || mentions_end(rule))) {
            return rule;
        }
        first = first || rule->is_lexical ? first : rule;
    }
    return first;
}

void g4_write_parser_rules(Translation *translation, glr_span file) {
    const G4Rule *start = choose_start(translation);
    glr_span place = {file.start, file.start};
    if (start) {
        g4_emit(translation, WORD_DIRECTIVE, "%start", place);
        g4_emit(translation, WORD_NAME, start->name->text, place);
    }
    g4_emit(translation, WORD_SEPARATOR, "%%", place);
    for (uint32_t i = 0; i < translation->rules.count; i++) {
        if (!translation->rules.items[i].is_lexical && !translation->rules.items[i].is_known) {
            write_rule(translation, &translation->rules.items[i]);
        }
    }
    /* A lexer grammar on its own accepts any tokens. */
    if (!start && file.start == 0 && translation->vocabulary.count > 0) {
        g4_emit(translation, WORD_RULE_HEAD, "tokens", place);
        g4_emit(translation, WORD_COLON, ":", place);
        emit_all_but(translation, NULL, NULL, place);
        g4_emit(translation, WORD_STAR, "*", place);
    }
}
