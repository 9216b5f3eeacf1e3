#include "generator/reader/imports.h"

#include "engine/text/utf8.h"
#include "generator/antlr/antlr.h"
#include "generator/reader/declarations.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_FILES = 1000
};

static bool ends_with(const char *name, const char *suffix) {
    size_t length = name ? strlen(name) : 0;
    return length >= strlen(suffix) && strcmp(name + length - strlen(suffix), suffix) == 0;
}

glr_format format_of(const char *name) {
    if (ends_with(name, ".g4")) {
        return GLR_FORMAT_ANTLR;
    }
    return ends_with(name, ".y") || ends_with(name, ".yy") ? GLR_FORMAT_BISON : GLR_FORMAT_GLR;
}

static File *file_at(const Reader *reader, FileId id) {
    return &reader->files.items[id];
}

FileId reader_file_of(const Reader *reader, size_t offset) {
    FileId id = reader->files.count - 1;
    while (id > 0 && (file_at(reader, id)->is_copy || file_at(reader, id)->span.start > offset)) {
        id--;
    }
    return id;
}

bool reader_is_antlr(const Reader *reader, const Word *word) {
    return file_at(reader, reader_file_of(reader, word->span.start))->format == GLR_FORMAT_ANTLR;
}

/* ---- Loading ---- */

static size_t folder_length(const char *path) {
    const char *slash = path ? strrchr(path, '/') : NULL;
    return slash ? (size_t)(slash - path) + 1 : 0;
}

static bool share_folder(const char *one, const char *other) {
    size_t length = folder_length(one);
    return length == folder_length(other) && (length == 0 || memcmp(one, other, length) == 0);
}

static const char *path_beside(Heap *heap, const char *importer, const char *name) {
    while (strncmp(name, "./", 2) == 0) {
        name += 1 + strspn(name + 1, "/");
    }
    Text path = {.heap = heap};
    text_add_bytes(&path, importer, name[0] == '/' ? 0 : folder_length(importer));
    text_add(&path, name);
    return text_string(&path);
}

static FileId add_file(Reader *reader, File file) {
    array_push(reader->heap, &reader->files, file);
    return reader->files.count - 1;
}

/* The file with that text, in the same folder if there is one. */
static FileId find_file(const Reader *reader, const glr_import *request) {
    FileId found = NO_FILE;
    for (FileId id = 0; id < reader->files.count; id++) {
        const File *file = file_at(reader, id);
        bool is_better = found == NO_FILE || (!file_at(reader, found)->is_open &&
                                              share_folder(file->name, request->path));
        if (is_better && file->span.end - file->span.start == request->length &&
            (request->length == 0 || memcmp(grammar_text(reader->grammar) + file->span.start,
                                            request->text, request->length) == 0)) {
            found = id;
        }
    }
    return found;
}

static bool load(Reader *reader, glr_import *request, glr_span place) {
    if (reader->files.count >= MOST_FILES) {
        reader_error(reader, "max-imports", place, "a grammar may have %d files", MOST_FILES);
        reader->problems.is_past_limit = reader->problems.has_lost_text = true;
        return false;
    }
    if (reader->options.import) {
        heap_check(reader->heap, reader->options.import(reader->options.import_context, request));
    } else {
        read_from_file_system(reader->heap, request);
    }
    if (request->refusal || !request->text) {
        reader_error(reader, "import", place, "cannot read '%s': %s", request->path,
                     request->refusal ? request->refusal : "this program does not allow it");
        reader->problems.has_lost_text = true;
        return false;
    }
    return true;
}

static bool has_imports(const File *file) {
    bool found = false;
    for (uint32_t i = 0; i < file->statements.count; i++) {
        found |= file->statements.items[i].phase == PHASE_IMPORTS;
    }
    return found;
}

/* NO_FILE if it has been loaded before, or after an error at `place`. */
static FileId reader_import(Reader *reader, FileId importer, const char *name, glr_span place) {
    glr_import request = {.path = path_beside(reader->heap, file_at(reader, importer)->name, name)};
    if (!load(reader, &request, place)) {
        return NO_FILE;
    }
    FileId known = find_file(reader, &request);
    FileId added = NO_FILE;
    if (known == NO_FILE) {
        glr_source source = {request.path, request.text, request.length};
        added = add_file(reader, (File){request.path, grammar_add_source(reader->grammar, &source),
                                        .format = format_of(request.path)});
    } else if (file_at(reader, known)->is_open) {
        reader_error(reader, "import-cycle", place, "this import makes a cycle: '%s' %s",
                     request.path, known == importer ? "is this file" : "leads to this file");
    } else if (has_imports(file_at(reader, known)) &&
               !share_folder(file_at(reader, known)->name, request.path)) {
        const File *file = file_at(reader, known);
        added = add_file(reader, (File){request.path, file->span, file->format, .is_copy = true,
                                        .statements = file->statements});
    }
    if (known != NO_FILE) {
        array_push(reader->heap, &file_at(reader, importer)->imports, known);
    }
    if (added != NO_FILE) {
        array_push(reader->heap, &file_at(reader, importer)->imports, added);
    }
    return added;
}

FileId reader_load(Reader *reader, FileId importer, const char *name, glr_span place,
                   bool *is_known) {
    uint32_t count = file_at(reader, importer)->imports.count;
    *is_known = reader_import(reader, importer, name, place) == NO_FILE;
    return file_at(reader, importer)->imports.count > count
               ? array_last(&file_at(reader, importer)->imports)
               : NO_FILE;
}

/* ---- Putting each file's statements in the place of its %import ---- */

/* Comments and C code may be in any encoding, as they do not change what is parsed. A literal that
 * is not UTF-8 is a byte to Bison, and otherwise a sign that the file needs decoding. */
static void check_encoding(Reader *reader, const Word *words, glr_format format) {
    const char *text = grammar_text(reader->grammar);
    for (const Word *word = words; word->kind != WORD_END; word++) {
        size_t at = word->span.start;
        if (word->kind == WORD_PATTERN ||
            (word->kind == WORD_LITERAL && format != GLR_FORMAT_BISON)) {
            at += utf8_valid_length(text + at, word->span.end - at);
            if (at < word->span.end) {
                reader_error(reader, "encoding", (glr_span){at, at + 1}, "byte 0x%02X is not UTF-8",
                             (unsigned char)text[at]);
            }
        }
    }
}

static void split_file(Reader *reader, FileId id) {
    glr_format format = file_at(reader, id)->format;
    WordList words;
    if (format == GLR_FORMAT_ANTLR) {
        words = antlr_translate(reader, id);
    } else {
        words = words_split(reader->heap, grammar_text(reader->grammar), file_at(reader, id)->span,
                            &reader->problems);
        check_encoding(reader, words.items, format);
    }
    split_statements(reader, words.items);
    file_at(reader, id)->last_word =
        words.count > 1 ? words.items[words.count - 2].span : (glr_span){0, 0};
}

static void open_file(Reader *reader, FileId id) {
    if (!file_at(reader, id)->is_copy) {
        StatementList outer = reader->statements;
        reader->statements = (StatementList){0};
        split_file(reader, id);
        file_at(reader, id)->statements = reader->statements;
        reader->statements = outer;
    }
    file_at(reader, id)->is_open = true;
    array_push(reader->heap, &reader->open_files, id);
}

void read_import(Reader *reader) {
    const Word *word = reader_expect(reader, WORD_LITERAL, "a file's name in quotes");
    const char *name = word ? reader_literal(reader, word) : NULL;
    reader->problems.has_lost_text |= !word || word->fault;
    FileId id = word && !word->fault
                    ? reader_import(reader, array_last(&reader->open_files), name, word->span)
                    : NO_FILE;
    if (id != NO_FILE) {
        Reader place = *reader; /* splitting moves the cursor */
        open_file(reader, id);
        reader->head = place.head;
        reader->next = place.next;
        reader->end = place.end;
        reader->definition = NULL;
    }
}

void read_files(Reader *reader, const glr_source *source, glr_format format) {
    glr_span span = grammar_add_source(reader->grammar, source);
    open_file(reader, add_file(reader, (File){source->name, span, .format = format}));
    while (reader->open_files.count > 0) {
        File *file = file_at(reader, array_last(&reader->open_files));
        if (file->next_statement == file->statements.count) {
            file->is_open = false;
            reader->open_files.count--;
            continue;
        }
        Statement statement = file->statements.items[file->next_statement++];
        if (statement.phase == PHASE_IMPORTS) {
            read_statement(reader, &statement);
        } else if (!file->is_copy) {
            array_push(reader->heap, &reader->statements, statement);
        }
    }
}

/* ---- What a file's declarations mean ---- */

/* Files are numbered as they are met, so the first that has a start symbol is the right one. */
void reader_offer_start(Reader *reader, SymbolId symbol, const Word *word, bool is_declared) {
    uint32_t order = 2 * reader_file_of(reader, word->span.start) + !is_declared;
    bool replaces = reader->is_amendment ? word == reader->head + 1 : order < reader->start_order;
    if (reader->grammar->start == GLR_NO_SYMBOL || replaces) {
        grammar_set_start(reader->grammar, symbol);
        reader->start_order = order;
    }
}

static bool *find_visible_files(Reader *reader, FileId origin) {
    bool *is_visible = NEW_ARRAY(reader->heap, bool, reader->files.count);
    Array(FileId) stack = {0};
    array_push(reader->heap, &stack, origin);
    while (stack.count > 0) {
        FileId id = array_pop(&stack);
        if (!is_visible[id]) {
            is_visible[id] = true;
            const File *file = file_at(reader, id);
            array_append(reader->heap, &stack, file->imports.items, file->imports.count);
        }
    }
    array_release(reader->heap, &stack);
    return is_visible;
}

const char *reader_rule_name(Reader *reader, const Word *word) {
    FileId file = reader_file_of(reader, word->span.start);
    size_t stem = strcspn(word->text, "#");
    SymbolId left = grammar_look_up(reader->grammar, word->text, stem).symbol;
    if (file == 0 || word->kind != WORD_NTH_RULE || left == GLR_NO_SYMBOL) {
        return word->text;
    }
    char *rest = NULL;
    unsigned long wanted = strtoul(word->text + stem + 1, &rest, 10);
    bool *is_visible = find_visible_files(reader, file);
    const RuleList *rules = &reader_symbol(reader, left)->rules;
    uint32_t count = 0;
    for (; count < rules->count && wanted > 0; count++) {
        const Rule *rule = &reader->grammar->rules.items[rules->items[count]];
        wanted -= is_visible[reader_file_of(reader, rule->span.start)];
    }
    heap_release(reader->heap, is_visible);
    Text name = {.heap = reader->heap};
    text_format(&name, "%.*s#%u%s", (int)stem, word->text, wanted > 0 ? 0 : count, rest);
    return text_string(&name);
}
