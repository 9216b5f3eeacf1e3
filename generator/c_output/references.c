/* Turns the `$` and `@` references of an action into C. */
#include "generator/c_output/c_output.h"
#include "generator/reader/c_text.h"

#include <stdlib.h>
#include <string.h>

typedef enum ReferenceKind {
    REFERENCE_VALUE,
    REFERENCE_LOCATION,
    REFERENCE_TEXT,
    REFERENCE_LENGTH
} ReferenceKind;

typedef struct Reference {
    glr_span span;
    ReferenceKind kind;
    glr_span type; /* as in $<type>1 */
    glr_span name;
    bool is_self;
    long number; /* from 1; 0 and below reach under the rule */
} Reference;

/* ---- Reading one ---- */

/* These return where what they have read ends, or 0 if it is not there. */

static size_t read_tag(const char *text, size_t at, size_t end, Reference *reference) {
    size_t depth = 0;
    for (size_t close = at; close < end && !strchr(";\n", text[close]); close++) {
        depth += text[close] == '<';
        if (text[close] == '>' && text[close - 1] != '-' && --depth == 0) {
            reference->type = (glr_span){at + 1, close};
            return close + 1;
        }
    }
    return 0;
}

/* target: "$" | "-"? digits | identifier | "[" name "]" */
static size_t read_target(const char *text, size_t at, Reference *reference) {
    if (text[at] == '$') {
        reference->is_self = true;
        return at + 1;
    }
    if (is_digit(text[at + (text[at] == '-')])) {
        char *end = NULL;
        reference->number = strtol(text + at, &end, 10);
        return (size_t)(end - text);
    }
    if (text[at] == '[') {
        reference->name = (glr_span){at + 1, at + strcspn(text + at, "]} \n")};
        return text[reference->name.end] == ']' && !span_is_empty(reference->name)
                   ? reference->name.end + 1
                   : 0;
    }
    for (reference->name = (glr_span){at, at}; is_c_word_byte(text[reference->name.end]);) {
        reference->name.end++;
    }
    return span_is_empty(reference->name) ? 0 : reference->name.end;
}

/* The argument of $text or $length, which may have a $ of its own. */
static size_t read_argument(const char *text, size_t at, Reference *reference) {
    at += strspn(text + at, " \t");
    at += text[at] == '$' && !strchr(") \t", text[at + 1]);
    at = read_target(text, at, reference);
    at += at > 0 ? strspn(text + at, " \t") : 0;
    return at > 0 && text[at] == ')' ? at + 1 : 0;
}

static size_t read_reference(const char *text, size_t at, size_t end, Reference *reference) {
    if (text[at++] == '@') {
        reference->kind = REFERENCE_LOCATION;
    } else if (strncmp(text + at, "text(", strlen("text(")) == 0) {
        reference->kind = REFERENCE_TEXT;
        return read_argument(text, at + strlen("text("), reference);
    } else if (strncmp(text + at, "length(", strlen("length(")) == 0) {
        reference->kind = REFERENCE_LENGTH;
        return read_argument(text, at + strlen("length("), reference);
    } else if (text[at] == '<') {
        at = read_tag(text, at, end, reference);
    }
    return at > 0 ? read_target(text, at, reference) : 0;
}

/* ---- Finding its symbol ---- */

/* The name of the left side, at 0, or of a symbol on the right. One in brackets hides the other. */
static const char *name_at(COutput *output, const Rule *rule, uint32_t index) {
    if (index < rule->names.count && !span_is_empty(rule->names.items[index])) {
        return output_string(output, rule->names.items[index]);
    }
    SymbolId symbol = index == 0 ? rule->left : rule->right.items[index - 1];
    return output->grammar->symbols.items[symbol].name;
}

#define refuse(output, reference, ...)                                                             \
    (report(&(output)->reporter, GLR_ERROR, "reference", (reference)->span, __VA_ARGS__), false)

/* A marker's own name stands right after the symbols in its reach. */
static bool resolve_name(COutput *output, const Scope *scope, Reference *reference) {
    const char *name = output_string(output, reference->name);
    Array(const char *) names = {0};
    uint32_t matches = 0;
    for (uint32_t i = scope->is_marker; scope->rule && i <= scope->count + scope->is_marker; i++) {
        array_push(output->heap, &names, name_at(output, scope->rule, i));
        if (strcmp(array_last(&names), name) == 0) {
            matches++;
            reference->number = (long)i;
            reference->is_self = i == 0 || i > scope->count;
        }
    }
    const char *nearest = matches == 0 ? glr_nearest_name(name, names.items, names.count) : NULL;
    heap_release(output->heap, (void *)names.items);
    if (matches > 1) {
        return refuse(output, reference,
                      "several symbols of this rule are named %s; tell them apart as %s[name]",
                      name, name);
    }
    return matches == 1 ||
           refuse(output, reference, "no symbol before this action is named %s%s%s%s", name,
                  nearest ? "; did you mean '" : "", nearest ? nearest : "", nearest ? "'?" : "");
}

static bool check_number(COutput *output, const Scope *scope, const Reference *reference) {
    if (!scope->rule) {
        return refuse(output, reference, "only $$ and @$ can be used here");
    }
    if (reference->number > (long)scope->count || reference->number < -INT16_MAX) {
        return refuse(output, reference, "there is no such symbol: this action has %u before it",
                      scope->count);
    }
    if (reference->number < 1 && scope->rule->number == 0) {
        return refuse(output, reference, "an action in a group sees only that group's symbols");
    }
    return scope->unfolded == GLR_NO_SYMBOL ||
           refuse(output, reference, "symbols cannot be counted here, as %s has bypassed rules",
                  output->grammar->symbols.items[scope->unfolded].name);
}

static SymbolId symbol_of(const Scope *scope, const Reference *reference) {
    if (reference->is_self) {
        return scope->self;
    }
    return reference->number >= 1 ? scope->rule->right.items[reference->number - 1] : GLR_NO_SYMBOL;
}

static bool find_type(COutput *output, SymbolId symbol, Reference *reference) {
    const glr_grammar *grammar = output->grammar;
    ValueKind kind = symbol == GLR_NO_SYMBOL ? (ValueKind){0} : output->kinds[symbol];
    const char *name = symbol == GLR_NO_SYMBOL ? "" : grammar->symbols.items[symbol].name;
    if (symbol != GLR_NO_SYMBOL) {
        output->kinds[symbol].is_mentioned = true;
    }
    if (kind.is_dropped) {
        return refuse(
            output, reference,
            "%s has no value; use its $text, put actions inside it, or write rules for it", name);
    }
    if (!reference->is_self && symbol != GLR_NO_SYMBOL && output->has_pattern[symbol]) {
        report(&output->reporter, GLR_WARNING, "token-value", reference->span,
               "the lexer gives %s no value; use $text(%ld) and $length(%ld)", name,
               reference->number, reference->number);
    }
    reference->type = span_is_empty(reference->type) ? kind.type : reference->type;
    if (!span_is_empty(reference->type) || !output->needs_tags) {
        return true;
    }
    return *name && !grammar_symbol_is(grammar, symbol, SYMBOL_HELPER)
               ? refuse(output, reference, "%s has no type; declare one with %%type", name)
               : refuse(output, reference, "this value has no type; give one as in $<type>1");
}

/* ---- Writing it ---- */

void emit_typed_value(COutput *output, const char *value, SymbolId symbol, glr_span type) {
    const char *tag = output_string(output, type);
    if (*tag && output->style == VALUES_BY_TYPE && output->members && symbol != GLR_NO_SYMBOL &&
        output_span_is(output, output->grammar->symbols.items[symbol].type, tag)) {
        emit(output, "(%s.%s)", value, output->members[symbol]);
    } else if (*tag && output->style == VALUES_BY_TYPE) {
        emit(output, "(*(%s *)(void *)&%s)", tag, value);
    } else {
        emit(output, "(%s%s%s)", value, *tag ? "." : "", tag);
    }
}

static void emit_reference(COutput *output, const Scope *scope, const Reference *reference) {
    Text text = {.heap = output->heap};
    bool is_value = reference->kind == REFERENCE_VALUE;
    if (scope->value && reference->is_self) {
        text_add(&text, is_value ? scope->value : scope->location);
    } else if (scope->value) {
        text_format(&text, "%s[%ld]", is_value ? "yyvsp" : "yylsp",
                    reference->number - (long)scope->count);
    } else if (reference->is_self) {
        const char *span = scope->rule ? "yycall->span" : "yynowhere";
        text_add(&text, is_value ? "(*yyresult)" : span);
    } else {
        text_format(&text, is_value ? "yyvalues[%ld]" : "yycall->spans[%ld]",
                    reference->number - 1);
    }
    const char *place = text_string(&text);
    switch (reference->kind) {
    case REFERENCE_VALUE:
        emit_typed_value(output, place, symbol_of(scope, reference), reference->type);
        break;
    case REFERENCE_LOCATION:
        emit(output, scope->value ? "(%s)" : "YYLOCATION(%s)", place);
        output->uses_locations = true;
        break;
    case REFERENCE_TEXT:
        emit(output, "(yycall->text + %s.start)", place);
        break;
    case REFERENCE_LENGTH:
        emit(output, "(%s.end - %s.start)", place, place);
        break;
    }
    array_release(output->heap, &text.bytes);
}

static bool resolve(COutput *output, const Scope *scope, Reference *reference) {
    if (!span_is_empty(reference->name) && !resolve_name(output, scope, reference)) {
        return false;
    }
    if (scope->value && reference->kind >= REFERENCE_TEXT) {
        return refuse(output, reference, "with Yacc's interface only the lexer has the text");
    }
    if (!scope->rule && reference->kind >= REFERENCE_TEXT) {
        return refuse(output, reference, "only the actions of rules have source text");
    }
    return (reference->is_self || check_number(output, scope, reference)) &&
           (reference->kind != REFERENCE_VALUE ||
            find_type(output, symbol_of(scope, reference), reference));
}

void emit_action_code(COutput *output, glr_span code, Scope scope) {
    const char *text = grammar_text(output->grammar);
    if (text[code.start] == '%' && !scope.value) {
        report(&output->reporter, GLR_ERROR, "c-output", code,
               "predicates are not supported here, only by glryacc");
    }
    emit_enter_grammar(output, code.start);
    size_t written = code.start;
    for (size_t at = code.start; at < code.end;) {
        if (text[at] != '$' && text[at] != '@') {
            at = c_text_step(text, at, code.end);
            continue;
        }
        Reference reference = {0};
        size_t end = read_reference(text, at, code.end, &reference);
        reference.span = (glr_span){at, end > 0 ? end : at + 1};
        emit_span(output, (glr_span){written, at});
        if (end == 0 && scope.value) {
            report(&output->reporter, GLR_WARNING, "reference", reference.span,
                   "this %c refers to nothing, and is left as it is", text[at]);
            emit_span(output, reference.span);
        } else if (end == 0) {
            report(&output->reporter, GLR_ERROR, "reference", reference.span,
                   "expected a reference such as $$, $1, $name, @1 or $text(1)");
        } else if (resolve(output, &scope, &reference)) {
            emit_reference(output, &scope, &reference);
        }
        at = written = reference.span.end;
    }
    emit_span(output, (glr_span){written, code.end});
    emit_leave_grammar(output);
}
