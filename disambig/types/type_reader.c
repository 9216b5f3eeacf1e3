#include "disambig/types/type_reader.h"

/* A bracket that is open, or the whole line. */
typedef struct Bracket {
    const char *closer;        /* NULL for the line */
    ConstructorId constructor; /* that it gives arguments to; VARIABLE_CONSTRUCTOR if none */
    glr_span name;
    uint32_t first_value;
    uint32_t first_link; /* the values from here on are joined by arrows */
    bool takes_commas;
} Bracket;

typedef struct TypeReader {
    Heap *heap;
    Terms *terms;
    Line *line;
    Interner variables;
    Array(Bracket) brackets;
    TermList values;
    OperandList *bound;
} TypeReader;

static void open_bracket(TypeReader *reader, const char *closer, ConstructorId constructor,
                         glr_span name) {
    array_push(reader->heap, &reader->brackets,
               (Bracket){closer, constructor, name, reader->values.count, reader->values.count,
                         constructor != VARIABLE_CONSTRUCTOR});
}

static void report_unknown(TypeReader *reader, glr_span name) {
    const Terms *terms = reader->terms;
    Array(const char *) known = {0};
    for (ConstructorId id = 0; id < terms->arities.count; id++) {
        if (terms->arities.items[id] != UNDECLARED) {
            array_push(reader->heap, &known, interner_key(&terms->names, id));
        }
    }
    const char *word = heap_string(reader->heap, line_text(reader->line, name), span_length(name));
    const char *nearest = glr_nearest_name(word, known.items, known.count);
    report(reader->line->reporter, GLR_ERROR, "unknown-type", name,
           nearest ? "unknown type %s; did you mean %s?"
                   : "unknown type %s; declare it with `type %s`",
           word, nearest ? nearest : word);
}

static bool apply_constructor(TypeReader *reader, ConstructorId constructor, glr_span name,
                              uint32_t count) {
    uint32_t arity = reader->terms->arities.items[constructor];
    if (arity != UNDECLARED && arity != count) {
        report(reader->line->reporter, GLR_ERROR, "type-arguments", name,
               "type %.*s takes %u argument%s, not %u", SPELLING(reader->line, name), arity,
               arity == 1 ? "" : "s", count);
        return false;
    }
    reader->values.count -= count;
    TermId term = terms_apply(reader->terms, constructor,
                              count ? reader->values.items + reader->values.count : NULL, count);
    uint32_t nesting = terms_get(reader->terms, term).nesting;
    if (constructor != FUNCTION_CONSTRUCTOR && nesting > reader->terms->deepest_nesting) {
        reader->terms->deepest_nesting = nesting;
    }
    array_push(reader->heap, &reader->values, term);
    return true;
}

/* With no type after it, `bind` is a type variable like any other. */
static void take_bind(TypeReader *reader) {
    Line after = *reader->line;
    if (!reader->bound || reader->brackets.count > 1 || !reader->brackets.items[0].takes_commas ||
        !line_spells(&after, line_take_identifier(&after), "bind")) {
        return;
    }
    Line ahead = after;
    glr_span name = line_take_identifier(&ahead);
    if (name.start < name.end || line_take(&ahead, "(")) {
        array_push(after.reporter->heap, reader->bound, reader->values.count);
        *reader->line = after;
    }
}

/* Opens brackets up to a name that takes no arguments. */
static bool read_operand(TypeReader *reader) {
    Line *line = reader->line;
    take_bind(reader);
    for (;;) {
        if (line_take(line, "(")) {
            open_bracket(reader, ")", VARIABLE_CONSTRUCTOR, NO_SPAN);
            continue;
        }
        glr_span name = line_take_identifier(line);
        const char *text = line_text(line, name);
        if (span_is_empty(name)) {
            return line_expected(line, "a type");
        }
        if (terms_arity(reader->terms, text, span_length(name)) == UNDECLARED) {
            if (!line_is_lower_case(line, name) || line_take(line, "[")) {
                report_unknown(reader, name);
                return false;
            }
            uint32_t number =
                intern(reader->heap, &reader->variables, text, span_length(name), NULL);
            array_push(reader->heap, &reader->values, terms_variable(reader->terms, number));
            return true;
        }
        ConstructorId constructor = terms_constructor(reader->terms, text, span_length(name));
        if (!line_take(line, "[")) {
            return apply_constructor(reader, constructor, name, 0);
        }
        open_bracket(reader, "]", constructor, name);
    }
}

/* Joins the types between arrows into one. */
static void end_item(TypeReader *reader, Bracket *bracket) {
    while (reader->values.count - bracket->first_link > 1) {
        apply_constructor(reader, FUNCTION_CONSTRUCTOR, NO_SPAN, 2);
    }
    bracket->first_link = reader->values.count;
}

static bool close_bracket(TypeReader *reader) {
    end_item(reader, &array_last(&reader->brackets));
    Bracket bracket = array_pop(&reader->brackets);
    return bracket.constructor == VARIABLE_CONSTRUCTOR ||
           apply_constructor(reader, bracket.constructor, bracket.name,
                             reader->values.count - bracket.first_value);
}

/* Takes an arrow or a comma, if one may stand here. */
static bool take_separator(TypeReader *reader) {
    Bracket *bracket = &array_last(&reader->brackets);
    if (line_take(reader->line, "->") || line_take(reader->line, "\u2192")) {
        if (bracket->constructor == DECLARATION_CONSTRUCTOR && bracket->takes_commas) {
            end_item(reader, bracket);
            bracket->takes_commas = false;
        }
        return true;
    }
    if (bracket->takes_commas && line_take(reader->line, ",")) {
        end_item(reader, bracket);
        return true;
    }
    return false;
}

static bool close_next_bracket(TypeReader *reader) {
    const Bracket *bracket = &array_last(&reader->brackets);
    if (bracket->closer) {
        const char *wanted = bracket->takes_commas ? "\"]\" or \",\"" : "\")\" or \"->\"";
        return line_take(reader->line, bracket->closer) ? close_bracket(reader)
                                                        : line_expected(reader->line, wanted);
    }
    if (bracket->takes_commas && reader->values.count > 1) {
        return line_expected(reader->line, "\"->\" and a result type");
    }
    return line_is_over(reader->line) ? close_bracket(reader)
                                      : line_expected(reader->line, "the end of the type");
}

static TermId read_whole(Terms *terms, Line *line, ConstructorId constructor, OperandList *bound) {
    TypeReader reader = {
        .heap = heap_child(line->reporter->heap), .terms = terms, .line = line, .bound = bound};
    open_bracket(&reader, NULL, constructor, NO_SPAN);
    bool is_good = read_operand(&reader);
    while (is_good && reader.brackets.count) {
        is_good = take_separator(&reader) ? read_operand(&reader) : close_next_bracket(&reader);
    }
    TermId result = is_good ? reader.values.items[0] : NO_TERM;
    heap_free(reader.heap);
    return result;
}

TermId read_type(Terms *terms, Line *line) {
    return read_whole(terms, line, VARIABLE_CONSTRUCTOR, NULL);
}

TermId read_declared_type(Terms *terms, Line *line, OperandList *bound) {
    return read_whole(terms, line, DECLARATION_CONSTRUCTOR, bound);
}
