#include "engine/text/diagnostics.h"

#include "engine/text/excerpt.h"

#include <string.h>

struct glr_diagnostics {
    Heap *heap;
    Heap *contents; /* a child, dropped when the list is cleared */
    Array(glr_diagnostic *) items;
    const char *piece_name; /* of a source that starts at `first_line` of its file, or NULL */
    size_t first_line;
};

static void create_list(Heap *scratch, void *context) {
    Heap *heap = heap_child(scratch);
    glr_diagnostics *list = NEW(heap, glr_diagnostics);
    list->heap = heap;
    heap_detach(heap);
    *(glr_diagnostics **)context = list;
}

glr_status glr_diagnostics_new(const glr_allocator *allocator, glr_diagnostics **result) {
    return heap_run_scratch(allocator, create_list, result);
}

void glr_diagnostics_free(glr_diagnostics *diagnostics) {
    if (diagnostics) {
        heap_free(diagnostics->heap);
    }
}

void glr_diagnostics_clear(glr_diagnostics *diagnostics) {
    if (diagnostics) {
        heap_free(diagnostics->contents);
        diagnostics->contents = NULL;
        diagnostics->items.count = 0;
    }
}

void glr_diagnostics_keep(glr_diagnostics *diagnostics,
                          bool (*is_kept)(void *context, const glr_diagnostic *diagnostic),
                          void *context) {
    size_t count = glr_diagnostics_count(diagnostics);
    uint32_t kept = 0;
    bool keeps = true;
    for (size_t i = 0; i < count; i++) {
        glr_diagnostic *diagnostic = diagnostics->items.items[i];
        keeps = diagnostic->severity == GLR_NOTE ? keeps : is_kept(context, diagnostic);
        diagnostics->items.items[kept] = diagnostic;
        diagnostics->items.count = kept += keeps;
    }
}

size_t glr_diagnostics_count(const glr_diagnostics *diagnostics) {
    return diagnostics ? diagnostics->items.count : 0;
}

const glr_diagnostic *glr_diagnostics_at(const glr_diagnostics *diagnostics, size_t index) {
    return index < glr_diagnostics_count(diagnostics) ? diagnostics->items.items[index] : NULL;
}

void glr_diagnostics_set_first_line(glr_diagnostics *diagnostics, const char *file, size_t line) {
    if (diagnostics) {
        diagnostics->piece_name = line > 1 ? file : NULL;
        diagnostics->first_line = line;
    }
}

static size_t lines_before(const glr_diagnostics *list, const char *file) {
    bool is_piece = list->piece_name && file && strcmp(list->piece_name, file) == 0;
    return is_piece ? list->first_line - 1 : 0;
}

typedef struct Addition {
    Reporter *reporter;
    glr_diagnostic diagnostic; /* with borrowed strings */
} Addition;

static void add_place(Heap *heap, Reporter *reporter, glr_diagnostic *diagnostic) {
    glr_place_move(&reporter->place, reporter->source, diagnostic->span.start);
    diagnostic->line = reporter->place.line + lines_before(reporter->list, diagnostic->file);
    diagnostic->column = reporter->place.column;
    Text line = {.heap = heap};
    Text underline = {.heap = heap};
    glr_span shown = {reporter->place.offset, diagnostic->span.end};
    excerpt_draw(reporter->source, shown, &line, &underline);
    diagnostic->excerpt = text_string(&line);
    diagnostic->underline = text_string(&underline);
}

static void store(void *context) {
    Addition *addition = (Addition *)context;
    glr_diagnostics *list = addition->reporter->list;
    const glr_source *source = addition->reporter->source;
    if (!list->contents) {
        list->contents = heap_child(list->heap);
    }
    Heap *heap = list->contents;
    glr_diagnostic *diagnostic =
        (glr_diagnostic *)heap_copy(heap, &addition->diagnostic, 1, sizeof *diagnostic);
    diagnostic->code = heap_copy_string(heap, diagnostic->code);
    Text message = {.heap = heap};
    excerpt_add_safely(&message, diagnostic->message);
    diagnostic->message = text_string(&message);
    diagnostic->file = source ? heap_copy_string(heap, source->name) : NULL;
    if (diagnostic->span.start == NO_SPAN.start) {
        diagnostic->span = (glr_span){0, 0};
    } else if (source && (source->text || diagnostic->span.end == 0)) {
        add_place(heap, addition->reporter, diagnostic);
    }
    array_push(list->heap, &list->items, diagnostic);
}

static glr_status add(Reporter *reporter, glr_severity severity, const char *code, glr_span span,
                      const char *message) {
    Addition addition = {reporter,
                         {.severity = severity, .code = code, .message = message, .span = span}};
    return reporter->list ? heap_run(reporter->list->heap, store, &addition) : GLR_OK;
}

glr_status glr_diagnostics_add(glr_diagnostics *diagnostics, glr_severity severity,
                               const char *code, const glr_source *source, const glr_span *span,
                               const char *message) {
    if (!code || !message || severity > GLR_NOTE) {
        return GLR_BAD_ARGUMENT;
    }
    Reporter reporter = {.list = diagnostics, .source = source};
    return add(&reporter, severity, code, span ? *span : NO_SPAN, message);
}

void report(Reporter *reporter, glr_severity severity, const char *code, glr_span span,
            const char *format, ...) {
    reporter->error_count += severity == GLR_ERROR;
    if (!reporter->list) {
        return;
    }
    const SourceFile *file =
        reporter->sources ? sources_file_at(reporter->sources, span.start) : NULL;
    if (file && reporter->source != &file->source) {
        reporter->source = &file->source;
        reporter->place = (glr_place){0};
    }
    if (file && span.start != NO_SPAN.start) {
        span = (glr_span){span.start - file->start, span.end - file->start};
    }
    Text message = {.heap = reporter->heap};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    glr_status status = add(reporter, severity, code, span, text_string(&message));
    array_release(reporter->heap, &message.bytes);
    heap_check(reporter->heap, status);
}

typedef struct Printing {
    const glr_diagnostics *list;
    const glr_writer *writer;
    bool color;
} Printing;

static void print_one(Text *text, const glr_diagnostic *diagnostic, bool color) {
    static const char *const names[] = {"error", "warning", "note"};
    static const char *const tints[] = {"\033[1;31m", "\033[1;35m", "\033[1;36m"};
    const char *tint = color ? tints[diagnostic->severity] : "";
    const char *plain = color ? "\033[0m" : "";
    text_add(text, color ? "\033[1m" : "");
    if (diagnostic->file) {
        text_format(text, "%s:", diagnostic->file);
    }
    if (diagnostic->line) {
        text_format(text, "%zu:%zu:", diagnostic->line, diagnostic->column);
    }
    text_format(text, "%s%s%s:%s %s\n", diagnostic->file || diagnostic->line ? " " : "", tint,
                names[diagnostic->severity], plain, diagnostic->message);
    if (diagnostic->excerpt) {
        text_format(text, "%5zu | %s\n", diagnostic->line, diagnostic->excerpt);
        int margin = 5;
        for (size_t line = diagnostic->line; line > 99999; line /= 10) {
            margin++;
        }
        text_format(text, "%*s | %s%s%s\n", margin, "", tint, diagnostic->underline, plain);
    }
}

static void print_all(Heap *scratch, void *context) {
    const Printing *printing = (const Printing *)context;
    Text text = {.heap = scratch, .writer = printing->writer, .has_color = printing->color};
    for (uint32_t i = 0; i < printing->list->items.count; i++) {
        print_one(&text, printing->list->items.items[i], printing->color);
    }
    text_flush(&text);
}

glr_status glr_diagnostics_write(const glr_diagnostics *diagnostics, bool color,
                                 const glr_writer *writer) {
    if (glr_diagnostics_count(diagnostics) == 0) {
        return GLR_OK;
    }
    Printing printing = {diagnostics, writer, color};
    return heap_run_scratch(heap_allocator(diagnostics->heap), print_all, &printing);
}
