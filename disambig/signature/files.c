/* Reading a signature's text and its imports, in two passes. The first loads the files and learns
 * all names, so that the order of lines does not matter. The second makes the declarations. */
#include "disambig/signature/statements.h"

#include "engine/text/encoding.h"
#include "engine/text/utf8.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_ERRORS = 100,
    READ_SIZE = 1 << 16
};

#define NO_FILE NOT_INTERNED

typedef struct SignatureFile {
    const glr_source *source;
    Reporter reporter;
    Reporter silent;
    glr_span unread;
    InternId identity; /* NO_FILE for text that is no file */
} SignatureFile;

typedef struct Reading {
    glr_signature *signature;
    const glr_source *source;
    const glr_span *part;
    glr_diagnostics *diagnostics;
    Heap *heap;
    Array(SignatureFile *) open; /* each imported by the one before */
    Array(Line) lines;
    size_t error_count;
} Reading;

static InternId identity_of(glr_signature *signature, const struct stat *status) {
    uint64_t key[] = {status->st_dev, status->st_ino};
    InternId id = intern(signature->heap, &signature->files, key, sizeof key, NULL);
    array_fill_to(signature->heap, &signature->file_progress, id + 1);
    return id;
}

static const glr_source *keep_source(glr_signature *signature, glr_source source) {
    Heap *heap = heap_child(signature->heap);
    array_push(signature->heap, &signature->sources, (KeptSource){heap, NULL});
    signature_note(signature, KEPT_SOURCE, 0);
    source.name = heap_copy_string(heap, source.name);
    source.text = heap_string(heap, source.text, source.length);
    return array_last(&signature->sources).source = heap_copy(heap, &source, 1, sizeof source);
}

/* Whether declarations can cite the source. A part of a larger text is not worth copying it all. */
static bool is_kept(const Reading *reading, const glr_source *source) {
    return source != reading->source || !reading->part;
}

static void start_file(Reading *reading, const glr_source *given, glr_span span,
                       InternId identity) {
    const glr_source *source =
        is_kept(reading, given) ? keep_source(reading->signature, *given) : given;
    SignatureFile *file = NEW(reading->heap, SignatureFile);
    *file = (SignatureFile){source,
                            {.heap = reading->heap, reading->diagnostics, source},
                            {.heap = reading->heap, .source = source},
                            span,
                            identity};
    if (span.start < span.end) {
        file->unread.start += utf8_mark_length(source->text + span.start, span_length(span));
    }
    if (!encoding_check(&file->reporter, file->unread)) {
        heap_fail(reading->heap, GLR_BAD_GRAMMAR);
    }
    if (identity != NO_FILE) {
        signature_note(reading->signature, READ_FILE, identity);
        reading->signature->file_progress.items[identity] = FILE_BEING_READ;
    }
    array_push(reading->heap, &reading->open, file);
}

/* What one import needs released if the reading is abandoned. */
typedef struct Import {
    FILE *stream;
    glr_decoded *decoded;
} Import;

static void close_stream(Import *import) {
    if (import->stream) {
        (void)fclose(import->stream);
        import->stream = NULL;
    }
}

static void release_import(void *resource) {
    Import *import = resource;
    close_stream(import);
    glr_decoded_free(import->decoded);
}

/* False, with errno set, if the file cannot be read. */
static bool read_bytes(Heap *heap, Import *import, glr_source *raw) {
    Array(char) bytes = {0};
    import->stream = fopen(raw->name, "rbe");
    for (size_t count = READ_SIZE; import->stream && count == READ_SIZE;) {
        array_reserve(heap, &bytes, (size_t)bytes.count + READ_SIZE);
        count = fread(bytes.items + bytes.count, 1, READ_SIZE, import->stream);
        bytes.count += (uint32_t)count;
    }
    if (!import->stream || ferror(import->stream)) {
        return false;
    }
    close_stream(import);
    raw->text = heap_resize(heap, bytes.items, bytes.count, 1);
    raw->length = bytes.count;
    return true;
}

static bool load(Reading *reading, const char *path, InternId identity) {
    Import *import = NEW(reading->heap, Import);
    heap_defer(reading->heap, release_import, import);
    glr_source raw = {.name = path};
    if (!read_bytes(reading->heap, import, &raw)) {
        return false;
    }
    glr_decode_options options = {sizeof options, heap_allocator(reading->heap), GLR_PREFER_UTF8,
                                  reading->signature->encoding};
    glr_status status = glr_decode(&raw, &options, reading->diagnostics, &import->decoded);
    heap_check(reading->heap, status == GLR_REJECTED ? GLR_BAD_GRAMMAR : status);
    const glr_source *source = glr_decoded_source(import->decoded);
    start_file(reading, source, (glr_span){0, source->length}, identity);
    return true;
}

static const char *path_beside(Heap *heap, const Line *line, glr_span relative) {
    const char *importer = line->reporter->source->name;
    const char *slash = importer ? strrchr(importer, '/') : NULL;
    Text path = {.heap = heap};
    if (slash && *line_text(line, relative) != '/') {
        text_add_bytes(&path, importer, (size_t)(slash + 1 - importer));
    }
    text_add_bytes(&path, line_text(line, relative), span_length(relative));
    return text_string(&path);
}

static void report_cycle(const Reading *reading, Reporter *reporter, glr_span span,
                         InternId identity) {
    uint32_t first = 0;
    while (reading->open.items[first]->identity != identity) {
        first++;
    }
    Text cycle = {.heap = reading->heap};
    for (uint32_t i = first; i < reading->open.count; i++) {
        text_format(&cycle, "%s imports ", reading->open.items[i]->source->name);
    }
    report(reporter, GLR_ERROR, "import-cycle", span, "a cycle of imports: %s%s",
           text_string(&cycle), reading->open.items[first]->source->name);
}

/* After a failed import nothing more is read, as its names would all seem unknown. */
static void import_file(Reading *reading, const Line *line, glr_span relative) {
    const char *path = path_beside(reading->heap, line, relative);
    struct stat status;
    if (stat(path, &status) == 0) {
        InternId identity = identity_of(reading->signature, &status);
        FileProgress progress = reading->signature->file_progress.items[identity];
        if (progress == FILE_BEING_READ) {
            report_cycle(reading, line->reporter, relative, identity);
            reading->error_count++;
        }
        if (progress != FILE_UNREAD || load(reading, path, identity)) {
            return;
        }
    }
    report(line->reporter, GLR_ERROR, "import", relative, "cannot read %s: %s", path,
           strerror(errno));
    heap_fail(reading->heap, GLR_BAD_GRAMMAR);
}

static Line take_line(Reading *reading, SignatureFile *file) {
    const char *text = file->source->text;
    Line line = {&file->reporter, &reading->signature->letters, file->unread.start,
                 file->unread.start};
    while (line.end < file->unread.end && text[line.end] != '\n' && text[line.end] != '\r') {
        line.end++;
    }
    file->unread.start = line.end + 1;
    return line;
}

static void gather_lines(Reading *reading) {
    while (reading->open.count) {
        SignatureFile *file = array_last(&reading->open);
        if (file->unread.start >= file->unread.end) {
            if (file->identity != NO_FILE) {
                reading->signature->file_progress.items[file->identity] = FILE_READ;
            }
            reading->open.count--;
            continue;
        }
        Line line = take_line(reading, file);
        if (line_is_over(&line)) {
            continue;
        }
        Line quiet = {&file->silent, line.letters, line.at, line.end};
        glr_span path;
        if (statement_is_import(quiet, &path)) {
            import_file(reading, &line, path);
        } else {
            statement_preview(reading->signature, quiet);
            array_push(reading->heap, &reading->lines, line);
        }
    }
}

static void read_line(Reading *reading, Line line) {
    glr_signature *signature = reading->signature;
    uint32_t earlier_count = signature->declarations.count;
    line.reporter->error_count = 0;
    statement_read(signature, line);
    reading->error_count += line.reporter->error_count;
    if (signature->declarations.count > earlier_count && is_kept(reading, line.reporter->source)) {
        array_last(&signature->declarations).source = line.reporter->source;
        array_last(&signature->declarations).offset = line.at;
    }
}

static void read_all(Heap *scratch, void *context) {
    Reading *reading = context;
    const glr_source *source = reading->source;
    reading->heap = scratch;
    struct stat status;
    bool is_file = !reading->part && source->name && stat(source->name, &status) == 0;
    start_file(reading, source, reading->part ? *reading->part : (glr_span){0, source->length},
               is_file ? identity_of(reading->signature, &status) : NO_FILE);
    gather_lines(reading);
    for (uint32_t i = 0; i < reading->lines.count; i++) {
        Reporter *reporter = reading->lines.items[i].reporter;
        if (reading->error_count >= MOST_ERRORS) {
            report(reporter, GLR_NOTE, "too-many-errors", NO_SPAN,
                   "the rest was not read, as there are so many errors");
            break;
        }
        read_line(reading, reading->lines.items[i]);
    }
    heap_check(scratch, reading->error_count ? GLR_BAD_GRAMMAR : GLR_OK);
}

glr_status glr_signature_read(glr_signature *signature, const glr_source *source,
                              const glr_span *part, glr_diagnostics *diagnostics) {
    if (!source || (part && (part->start > part->end || part->end > source->length))) {
        return GLR_BAD_ARGUMENT;
    }
    Reading reading = {signature, source, part, diagnostics, .heap = NULL};
    return signature_run(signature, read_all, &reading);
}

const glr_source *glr_signature_source(const glr_signature *signature, size_t index) {
    return index < signature->sources.count ? signature->sources.items[index].source : NULL;
}
