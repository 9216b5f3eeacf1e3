#include "generator/standalone/outline.h"

#include "generator/standalone/engine_files.h"
#include "generator/standalone/system_names.h"

#include <string.h>

enum {
    LONGEST_NAME = 120
};

typedef struct NameKey {
    FileId owner;
    char name[LONGEST_NAME];
} NameKey;

/* A file that is being cut, or has been. */
typedef struct Progress {
    const CWord *next; /* NULL before it is begun */
    bool *includes;    /* by file, directly or not */
} Progress;

typedef struct Cutter {
    Outline outline;
    Progress *files;
    uint32_t file_count;
    FileId file;
} Cutter;

static size_t make_key(NameKey *key, FileId owner, const CWord *word) {
    size_t length = word->length < LONGEST_NAME ? word->length : LONGEST_NAME;
    key->owner = owner;
    memcpy(key->name, word->text, length);
    return sizeof key->owner + length;
}

EntityId outline_find(const Outline *outline, FileId file, const CWord *word) {
    NameKey key;
    if (!word->is_name || word->is_member) {
        return NOT_INTERNED;
    }
    EntityId own = interner_find(&outline->names, &key, make_key(&key, file, word));
    return own != NOT_INTERNED
               ? own
               : interner_find(&outline->names, &key, make_key(&key, NO_FILE, word));
}

const char *outline_name(const Outline *outline, EntityId entity) {
    return (const char *)interner_key(&outline->names, entity) + offsetof(NameKey, name);
}

static bool is_header(FileId file) {
    return strcmp(strrchr(engine_file_at(file)->path, '.'), ".h") == 0;
}

/* Notes that the declaration being cut declares `word`. */
static Entity *declare(Cutter *cutter, const CWord *word) {
    Outline *outline = &cutter->outline;
    EntityId shared = outline_find(outline, NO_FILE, word);
    bool is_shared = is_header(cutter->file) ||
                     (shared < outline->entities.count &&
                      cutter->files[cutter->file].includes[outline->entities.items[shared].header]);
    NameKey key;
    bool added = false;
    size_t size = make_key(&key, is_shared ? NO_FILE : cutter->file, word);
    EntityId id = intern(outline->heap, &outline->names, &key, size, &added);
    if (added) {
        array_push(outline->heap, &outline->entities,
                   (Entity){.owner = key.owner, .header = cutter->file});
    }
    Entity *entity = &outline->entities.items[id];
    array_push(outline->heap, &entity->declarations, outline->declarations.count);
    return entity;
}

static bool is_macro(const Cutter *cutter, const CWord *word) {
    EntityId id = outline_find(&cutter->outline, cutter->file, word);
    return id != NOT_INTERNED && cutter->outline.entities.items[id].is_macro;
}

/* Whether a name outside all brackets and initializers is a tag or a declarator. */
static bool is_declared_here(const Cutter *cutter, const CWord *word) {
    return strchr("({[=,;", word[1].text[0]) &&
           !(word[1].text[0] == '(' && word[2].text[0] == '*') && word->text[0] != '_' &&
           !is_c_keyword(word) && !is_macro(cutter, word);
}

/* Reads up to a semicolon or the end of a function's body, and returns the word after that. */
static const CWord *cut_plain(Cutter *cutter, const CWord *first, bool *is_external) {
    uint32_t depth = 0;
    bool is_enum = false;
    bool is_initializer = false;
    bool is_function = false;
    for (const CWord *word = first; word->length > 0; word++) {
        char byte = word->text[0];
        is_function |= depth == 0 && byte == '{' && word[-1].text[0] == ')' && !is_initializer;
        depth += strchr("{([", byte) != NULL;
        depth -= strchr("})]", byte) != NULL;
        is_enum |= depth == 0 && c_word_is(word, "enum");
        is_initializer |= depth == 0 && byte == '=';
        if (depth == 0 && (byte == ';' || is_function)) {
            return word + 1;
        }
        if (!word->is_name || is_initializer || is_function) {
            continue;
        }
        if (depth == 0 && is_declared_here(cutter, word)) {
            declare(cutter, word)->is_exported |= c_word_is(first, "GLR_API");
            *is_external |= word[1].text[0] == '(' && !c_word_is(first, "static") &&
                            !c_word_is(first, "typedef") &&
                            (c_word_is(first, "GLR_API") || !is_macro(cutter, first));
        } else if (depth == 1 && (is_enum ? strchr("{,", word[-1].text[0]) != NULL
                                          : word[-1].text[0] == '*' && word[-2].text[0] == '(')) {
            declare(cutter, word);
        }
    }
    return first + 1;
}

static const CWord *after_directive(const CWord *word) {
    do {
        word++;
    } while (word->is_in_directive && !word->starts_directive);
    return word;
}

static const CWord *cut_declaration(Cutter *cutter, const CWord *first) {
    Declaration declaration = {cutter->file, first, first, false};
    uint32_t conditions = 0;
    do {
        const CWord *word = declaration.end;
        if (word->starts_directive) {
            conditions += strncmp(word[1].text, "if", 2) == 0;
            conditions -= c_word_is(word + 1, "endif");
            if (c_word_is(word + 1, "define")) {
                declare(cutter, word + 2)->is_macro = true;
            }
            declaration.end = after_directive(word);
        } else if (c_word_is(word, "}") || (c_word_is(word, "extern") && word[1].text[0] == '"')) {
            declaration.end = word + (word->text[0] == '}' ? 1 : 3); /* around extern "C" */
        } else {
            bool ignored = false;
            declaration.end =
                cut_plain(cutter, word, conditions > 0 ? &ignored : &declaration.is_external);
        }
    } while (conditions > 0 && declaration.end->length > 0);
    array_push(cutter->outline.heap, &cutter->outline.declarations, declaration);
    return declaration.end;
}

/* The file of the engine that a directive includes, or NO_FILE. */
static FileId included_file(const CWord *word) {
    if (!word->starts_directive || !c_word_is(word + 1, "include")) {
        return NO_FILE;
    }
    const char *path = word[2].text + 1;
    const EngineFile *file = engine_file_find(path, strcspn(path, "\">"));
    return file && memchr(path, '/', strcspn(path, "\">")) ? (FileId)(file - engine_file_at(0))
                                                           : NO_FILE;
}

/* Goes on with a file, until it ends or includes one that is not begun. Returns that one. */
static FileId cut_file(Cutter *cutter, FileId file, const char *defined) {
    Heap *heap = cutter->outline.heap;
    Progress *progress = &cutter->files[file];
    if (!progress->next) {
        progress->next = c_words_read(heap, engine_file_at(file)->text, defined).items + 1;
        progress->includes = NEW_ARRAY(heap, bool, cutter->file_count);
        progress->includes[file] = true;
    }
    cutter->file = file;
    while (progress->next->length > 0) {
        FileId included = included_file(progress->next);
        if (included != NO_FILE && !cutter->files[included].next) {
            return included;
        }
        for (FileId other = 0; included != NO_FILE && other < cutter->file_count; other++) {
            progress->includes[other] |= cutter->files[included].includes[other];
        }
        progress->next = cut_declaration(cutter, progress->next);
    }
    return NO_FILE;
}

Outline outline_read(Heap *heap, const char *defined) {
    Cutter cutter = {.outline = {.heap = heap}};
    while (engine_file_at(cutter.file_count)) {
        cutter.file_count++;
    }
    cutter.files = NEW_ARRAY(heap, Progress, cutter.file_count);
    Array(FileId) open = {0};
    for (uint32_t pass = 0; pass < 2; pass++) { /* the headers, and then the sources */
        for (FileId file = 0; file < cutter.file_count; file++) {
            if (is_header(file) == (pass == 0) &&
                strncmp(engine_file_at(file)->path, "engine/", strlen("engine/")) == 0) {
                array_push(heap, &open, file);
            }
            while (open.count > 0) {
                FileId included = cut_file(&cutter, array_last(&open), defined);
                if (included == NO_FILE) {
                    open.count--;
                } else {
                    array_push(heap, &open, included);
                }
            }
        }
    }
    return cutter.outline;
}
