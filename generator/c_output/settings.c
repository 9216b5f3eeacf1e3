/* What the grammar's declarations say about the C as a whole. */
#include "generator/c_output/c_output.h"
#include "generator/reader/c_text.h"

#include <string.h>

static void make_prefixes(COutput *output, const char *name) {
    Text prefix = {.heap = output->heap};
    bool is_taken = strncmp(name, "glr", 3) == 0 &&
                    (name[3] == '\0' || !is_c_letter(name[3]) || name[3] == '_');
    text_add(&prefix, is_taken || !is_c_letter(*name) || *name == '_' ? "parser_" : "");
    for (; *name; name++) {
        text_add_bytes(&prefix, is_c_word_byte(*name) ? name : "_", 1);
    }
    output->prefix = text_string(&prefix);
    output->capital_prefix = output_capitals(output, output->prefix);
}

const char *output_capitals(COutput *output, const char *string) {
    char *capitals = heap_copy_string(output->heap, string);
    for (char *at = capitals; *at; at++) {
        *at = (char)(*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
    }
    return capitals;
}

glr_span output_trimmed(const COutput *output, glr_span span) {
    const char *text = grammar_text(output->grammar);
    while (span.start < span.end && (unsigned char)text[span.start] <= ' ') {
        span.start++;
    }
    while (span.start < span.end && (unsigned char)text[span.end - 1] <= ' ') {
        span.end--;
    }
    return span;
}

/* On one line, with no comments. */
static const char *plain_declaration(COutput *output, glr_span span) {
    const char *source = grammar_text(output->grammar);
    Text text = {.heap = output->heap};
    bool wants_space = false;
    for (size_t at = span.start, next = 0; at < span.end; at = next) {
        next = c_text_step(source, at, span.end);
        if ((unsigned char)source[at] <= ' ' || (source[at] == '/' && next > at + 1)) {
            wants_space = text.bytes.count > 0;
        } else {
            text_format(&text, "%s%.*s", wants_space ? " " : "", (int)(next - at), source + at);
            wants_space = false;
        }
    }
    return text_string(&text);
}

/* The last identifier before any `)` or `[`, which is right for pointers to functions too. */
static glr_span declared_name(const char *declaration) {
    size_t end = strcspn(declaration, ")[");
    while (end > 0 && declaration[end - 1] == ' ') {
        end--;
    }
    size_t start = end;
    while (start > 0 && is_c_word_byte(declaration[start - 1])) {
        start--;
    }
    return (glr_span){start, end};
}

/* Only the name of a %lex-param is used, so it needs no type. */
static void add_parameter(COutput *output, ParameterList *list, glr_span span) {
    const char *text = plain_declaration(output, span);
    glr_span name = declared_name(text);
    if ((name.start == 0 && list == &output->parameters) || !is_c_letter(text[name.start])) {
        report(&output->reporter, GLR_ERROR, "c-output", span,
               "a parameter needs a type and a name");
        return;
    }
    Parameter parameter = {.declaration = text,
                           .name =
                               heap_string(output->heap, text + name.start, name.end - name.start)};
    const char *rest = text + name.end + (text[name.end] == ' ');
    if (*rest == '[' && strchr(rest, ']')) { /* an array parameter is a pointer */
        Text pointer = {.heap = output->heap};
        const char *inner = strchr(rest, ']') + 1;
        text_format(&pointer, *inner ? "%.*s(*%s)%s" : "%.*s*%s%s", (int)name.start, text,
                    parameter.name, inner);
        parameter.declaration = text_string(&pointer);
    }
    const char *star = memrchr(text, '*', name.start);
    const char *own = star ? star : text;
    const char *qualifier = strstr(own, "const ");
    parameter.is_constant = qualifier && qualifier < text + name.start;
    if (star && *rest == '\0' && (!strstr(text, "void") || strchr(text, '*') != star)) {
        Text pointee = {.heap = output->heap};
        text_format(&pointee, "%.*s%s%s", (int)(star - text), text,
                    star > text && star[-1] == ' ' ? "" : " ", parameter.name);
        parameter.pointee = text_string(&pointee);
    }
    array_push(output->heap, list, parameter);
}

static void define_value_type(COutput *output, glr_span value) {
    bool is_braced = !span_is_empty(value) && grammar_text(output->grammar)[value.start - 1] == '{';
    if (output_span_is(output, value, "union")) {
        output->style = VALUES_BY_TYPE;
    } else if ((output_span_is(output, value, "variant") && !is_braced) || span_is_empty(value)) {
        report(&output->reporter, GLR_ERROR, "c-output", value,
               "api.value.type must be a C type in braces, or union");
    } else if (!output_span_is(output, value, "union-directive")) {
        output->value_type = value;
    }
}

static void define(COutput *output, const Code *definition) {
    glr_span value = output_trimmed(output, definition->text);
    if (output_span_is(output, definition->name, "api.value.type")) {
        define_value_type(output, value);
    } else if (output_span_is(output, definition->name, "api.steer")) {
        output->steer = value;
    } else if (output_span_is(output, definition->name, "api.share")) {
        output->share = value;
    }
}

void output_read_settings(COutput *output, const char *name) {
    const Code *first_union = NULL;
    make_prefixes(output, name);
    for (uint32_t i = 0; i < output->grammar->code.count; i++) {
        const Code *code = &output->grammar->code.items[i];
        if (code->kind == CODE_DEFINITION) {
            define(output, code);
        } else if (code->kind == CODE_PARAMETER) {
            add_parameter(output, &output->parameters, code->text);
        } else if (code->kind == CODE_LEX_PARAMETER && output->members) {
            add_parameter(output, &output->lex_parameters, code->text);
        } else if (code->kind == CODE_UNION && !first_union) {
            first_union = code;
        } else if (code->kind == CODE_PLAIN && !span_is_empty(code->name)) {
            report(&output->reporter, GLR_ERROR, "c-output", code->name,
                   "%%code takes top, requires, provides or no qualifier");
        }
    }
    if (first_union && (output->style == VALUES_BY_TYPE || !span_is_empty(output->value_type))) {
        report(&output->reporter, GLR_ERROR, "c-output", first_union->text,
               "%%union and api.value.type both say what a value is; keep one");
    }
    output->first_union = first_union;
    output->style = first_union ? VALUES_IN_UNION : output->style;
}
