/* Writing C text, and keeping the compiler told where it comes from. */
#include "engine/tables/storage.h"
#include "generator/c_output/c_output.h"
#include "generator/reader/c_text.h"

#include <string.h>

enum {
    WIDEST_INDENT = 120,
    LINE_WIDTH = 88
};

static void add_parameters(const COutput *output, Text *format, bool with_types) {
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        const Parameter *parameter = &output->parameters.items[i];
        text_add(format, ", ");
        for (const char *at = with_types ? parameter->declaration : parameter->name; *at; at++) {
            text_add_bytes(format, *at == '%' ? "%%" : at, *at == '%' ? 2 : 1);
        }
    }
}

void emit(COutput *output, const char *format, ...) {
    Text expanded = {.heap = output->heap};
    for (const char *mark = strchr(format, '$'); mark; mark = strchr(format, '$')) {
        text_add_bytes(&expanded, format, (size_t)(mark - format));
        ASSERT(mark[1] != '\0' && strchr("pPDA", mark[1]));
        if (mark[1] == 'p' || mark[1] == 'P') {
            text_add(&expanded, mark[1] == 'p' ? output->prefix : output->capital_prefix);
        } else {
            add_parameters(output, &expanded, mark[1] == 'D');
        }
        format = mark + 2;
    }
    text_add(&expanded, format);
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&output->file->text, text_string(&expanded), arguments);
    va_end(arguments);
    array_release(output->heap, &expanded.bytes);
}

/* A grammar with CRLF gives the same C as one without. */
void emit_span(COutput *output, glr_span span) {
    const char *text = grammar_text(output->grammar);
    for (size_t at = span.start; at < span.end;) {
        const char *found = memmem(text + at, span.end - at, "\r\n", 2);
        size_t end = found ? (size_t)(found - text) : span.end;
        text_add_bytes(&output->file->text, text + at, end - at);
        at = end + 1;
    }
}

static void start_line(COutput *output) {
    Text *text = &output->file->text;
    if (text->bytes.count > 0 && array_last(&text->bytes) != '\n') {
        text_add(text, "\n");
    }
}

void emit_quoted(COutput *output, const char *string) {
    Text *text = &output->file->text;
    text_add(text, "\"");
    for (const char *at = string; *at; at++) {
        if ((unsigned char)*at < ' ') {
            text_format(text, "\\%03o", (unsigned)*at);
        } else {
            text_format(text, strchr("\"\\?", *at) ? "\\%c" : "%c", *at);
        }
    }
    text_add(text, "\"");
}

/* Digit by digit, as large tables have millions. */
void emit_words(COutput *output, const uint32_t *words, uint32_t count) {
    Text *text = &output->file->text;
    for (uint32_t i = 0, line_start = 0; i < count; i++) {
        if (i == 0 || text->bytes.count - line_start > LINE_WIDTH) {
            line_start = text->bytes.count;
            text_add(text, "\n    ");
        }
        char digits[sizeof "4294967295U,"];
        char *first = digits + sizeof digits;
        *--first = ',';
        if (words[i] > INT32_MAX) {
            *--first = 'U';
        }
        for (uint32_t rest = words[i]; rest > 0 || !is_digit(*first); rest /= 10) {
            *--first = (char)('0' + rest % 10);
        }
        text_add_bytes(text, first, (size_t)(digits + sizeof digits - first));
    }
    text_add(text, "\n};\n\n");
}

void emit_stored_tables(COutput *output, const glr_tables *tables) {
    StoredWords words = tables_store(output->heap, tables);
    emit(output, "static const uint32_t yywords[] = {");
    emit_words(output, words.items, words.count);
    array_release(output->heap, &words);
}

/* A merge function may return the whole value or the left side's member, as Bison's releases
 * differ. */
void emit_merge_macro(COutput *output, const char *value_type) {
    emit(output,
         "#if defined __STDC_VERSION__ && __STDC_VERSION__ >= 201112L\n"
         "#define YYMERGE(call, member) \\\n"
         "    (*_Generic(call, %s: yyresult, default: &member) = call)\n"
         "#else\n"
         "#define YYMERGE(call, member) (member = call)\n"
         "#endif\n\n",
         value_type);
}

static void emit_line_directive(COutput *output, size_t line, const char *name) {
    if (!output->has_no_lines) {
        emit(output, "#line %zu ", line);
        emit_quoted(output, name);
        emit(output, "\n");
    }
}

void emit_enter_grammar(COutput *output, size_t offset) {
    const SourceFile *file = sources_file_at(&output->grammar->sources, offset);
    const glr_source *source = &file->source;
    glr_place first = glr_places_find(output->places, file->start);
    glr_place place = glr_places_find(output->places, offset);
    place.column -= place.line == first.line ? first.column - 1 : 0;
    place.line -= first.line - 1;
    start_line(output);
    emit_line_directive(output, place.line, source->name ? source->name : "grammar");
    if (place.column <= WIDEST_INDENT && !strchr("\r\n", source->text[offset - file->start])) {
        emit(output, "%*s", (int)place.column - 1, "");
    }
}

void emit_leave_grammar(COutput *output) {
    CFile *file = output->file;
    start_line(output);
    for (; file->counted < file->text.bytes.count; file->counted++) {
        file->line += file->text.bytes.items[file->counted] == '\n';
    }
    emit_line_directive(output, file->line + 2, file->name);
}

void emit_code(COutput *output, CodeKind kind, glr_span within) {
    for (uint32_t i = 0; i < output->grammar->code.count; i++) {
        const Code *code = &output->grammar->code.items[i];
        if (code->kind == kind && code->text.start >= within.start &&
            code->text.start < within.end) {
            emit_enter_grammar(output, code->text.start);
            emit_span(output, code->text);
            emit_leave_grammar(output);
        }
    }
}

const char *output_string(COutput *output, glr_span span) {
    return span_is_empty(span)
               ? ""
               : heap_string(output->heap, grammar_text(output->grammar) + span.start,
                             span.end - span.start);
}

bool output_span_is(const COutput *output, glr_span span, const char *text) {
    size_t length = span.end - span.start;
    return strlen(text) == length &&
           (length == 0 || memcmp(grammar_text(output->grammar) + span.start, text, length) == 0);
}

bool is_c_identifier(const char *name) {
    const char *at = name;
    while (is_c_word_byte(*at)) {
        at++;
    }
    return *at == '\0' && is_c_letter(*name);
}
