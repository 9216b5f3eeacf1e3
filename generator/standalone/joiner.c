#include "generator/standalone/joiner.h"

#include "generator/standalone/engine_files.h"
#include "generator/standalone/outline.h"
#include "generator/standalone/system_names.h"

#include <string.h>

struct Joiner {
    Heap *heap;
    Outline outline;
    const char *defined;
    const char *export_prefix;
    FileId public_header; /* NO_FILE if it is joined like the others */
    Interner public_names;
    Array(EntityId) exports;
    bool *is_wanted; /* by declaration */
    Array(DeclarationId) unread;
    bool uses_group[MOST_SYSTEM_GROUPS];
};

/* The engine is built with its own warnings on. Those of the program around it do not concern it.
 */
static const char *const muted_warnings[] = {"pragmas",
                                             "unknown-warning-option",
                                             "unknown-pragmas",
                                             "pedantic",
                                             "unused",
                                             "unused-function",
                                             "unused-parameter",
                                             "unused-macros",
                                             "unused-const-variable",
                                             "missing-field-initializers",
                                             "missing-braces",
                                             "shadow",
                                             "cast-qual",
                                             "cast-align",
                                             "conversion",
                                             "sign-conversion",
                                             "sign-compare",
                                             "narrowing",
                                             "c++11-narrowing",
                                             "declaration-after-statement",
                                             "redundant-decls",
                                             "switch-default",
                                             "switch-enum",
                                             "format-nonliteral",
                                             "bad-function-cast",
                                             "old-style-cast",
                                             "useless-cast",
                                             "zero-as-null-pointer-constant",
                                             "c99-designator",
                                             "c99-extensions",
                                             "c++20-designator",
                                             "c++20-extensions",
                                             "c++-compat",
                                             "null-dereference",
                                             "maybe-uninitialized",
                                             "clobbered",
                                             "inline",
                                             "padded",
                                             "aggregate-return",
                                             "class-memaccess",
                                             "extra",
                                             "long-long",
                                             "variadic-macros",
                                             "jump-misses-init",
                                             "suggest-attribute=pure",
                                             "suggest-attribute=const",
                                             "suggest-attribute=noreturn",
                                             "suggest-attribute=malloc",
                                             "suggest-attribute=cold",
                                             "typedef-redefinition",
                                             "undef",
                                             "array-bounds",
                                             "stringop-overflow",
                                             "stringop-overread",
                                             "deprecated-enum-enum-conversion",
                                             "deprecated-anon-enum-enum-conversion"};

static void want(Joiner *joiner, EntityId id) {
    const Entity *entity = &joiner->outline.entities.items[id];
    for (uint32_t i = 0; i < entity->declarations.count; i++) {
        DeclarationId declaration = entity->declarations.items[i];
        if (!joiner->is_wanted[declaration] &&
            joiner->outline.declarations.items[declaration].file != joiner->public_header) {
            joiner->is_wanted[declaration] = true;
            array_push(joiner->heap, &joiner->unread, declaration);
        }
    }
}

static void keep_public_names(Joiner *joiner) {
    const EngineFile *header = engine_file_find("glr/engine.h", strlen("glr/engine.h"));
    joiner->public_header = (FileId)(header - engine_file_at(0));
    CWords words = c_words_read(joiner->heap, header->text, "");
    for (const CWord *word = words.items + 1; word->length > 0; word++) {
        intern(joiner->heap, &joiner->public_names, word->text, word->length, NULL);
    }
    for (EntityId id = 0; id < joiner->outline.entities.count; id++) {
        if (joiner->outline.entities.items[id].is_exported) {
            array_push(joiner->heap, &joiner->exports, id);
            want(joiner, id);
        }
    }
}

Joiner *joiner_new(Heap *heap, const char *defined, const char *export_prefix) {
    Joiner *joiner = NEW(heap, Joiner);
    *joiner = (Joiner){heap, outline_read(heap, defined), defined, export_prefix,
                       .public_header = NO_FILE};
    joiner->is_wanted = NEW_ARRAY(heap, bool, joiner->outline.declarations.count);
    if (export_prefix) {
        keep_public_names(joiner);
    }
    return joiner;
}

const char *joiner_export_at(const Joiner *joiner, uint32_t index) {
    return index < joiner->exports.count
               ? outline_name(&joiner->outline, joiner->exports.items[index])
               : NULL;
}

static void write_spelt(Text *text, const char *spelling, const CWord *word) {
    size_t before = strcspn(spelling, "$");
    text_add_bytes(text, spelling, before);
    if (spelling[before]) {
        text_add_bytes(text, word->text, word->length);
        text_add(text, spelling + before + 1);
    }
}

static void write_name(Joiner *joiner, Text *text, FileId file, const CWord *word) {
    EntityId id = outline_find(&joiner->outline, file, word);
    const Entity *entity = id == NOT_INTERNED ? NULL : &joiner->outline.entities.items[id];
    if (entity) {
        want(joiner, id);
    }
    uint32_t group = MOST_SYSTEM_GROUPS;
    if (word[-1].text[0] == '(' && word[-2].text[0] == '(' &&
        c_word_is(word - 3, "__attribute__")) {
        write_spelt(text, word->text[0] == '_' ? "$" : "__$__", word);
    } else if (entity && entity->owner != NO_FILE) {
        text_format(text, "yyg%u_%.*s", entity->owner, (int)word->length, word->text);
    } else if (entity && entity->is_exported && joiner->export_prefix) {
        text_format(text, "%s_%.*s", joiner->export_prefix, (int)word->length, word->text);
    } else if (entity ? entity->header == joiner->public_header
                      : interner_find(&joiner->public_names, word->text, word->length) !=
                            NOT_INTERNED) {
        write_spelt(text, "$", word);
    } else if (!entity && (group = system_names_find(word)) != MOST_SYSTEM_GROUPS) {
        joiner->uses_group[group] |= !word->is_member;
        write_spelt(text, system_names_at(group)->spelling, word);
    } else {
        write_spelt(text, "yyg_$", word);
    }
}

static void write_words(Joiner *joiner, Text *text, FileId file, const CWord *first,
                        const CWord *end) {
    for (const CWord *word = first; word < end; word++) {
        if (word > first && word->starts_line) {
            text_add(text, word->is_in_directive && !word->starts_directive ? " \\\n" : "\n");
        }
        for (uint32_t i = 0; word > first && i < word->gap && (i == 0 || word->starts_line); i++) {
            text_add(text, " ");
        }
        if (word->is_name) {
            write_name(joiner, text, file, word);
        } else {
            text_add_bytes(text, word->text, word->length);
        }
    }
    text_add(text, "\n");
}

const char *joiner_translate(Joiner *joiner, const char *code) {
    Text text = {.heap = joiner->heap};
    CWords words = c_words_read(joiner->heap, code, joiner->defined);
    write_words(joiner, &text, NO_FILE, words.items + 1, &array_last(&words));
    return text_string(&text);
}

static bool defines_export(const Joiner *joiner, Declaration declaration) {
    const CWord *word = declaration.first;
    while (word[1].text[0] != '(') {
        word++;
    }
    EntityId id = outline_find(&joiner->outline, declaration.file, word);
    return joiner->export_prefix && id != NOT_INTERNED &&
           joiner->outline.entities.items[id].is_exported;
}

static const char *translate_declaration(Joiner *joiner, Declaration declaration) {
    Text text = {.heap = joiner->heap};
    if (declaration.is_external && !defines_export(joiner, declaration)) {
        text_add(&text, "static ");
    }
    write_words(joiner, &text, declaration.file,
                declaration.first + c_word_is(declaration.first, "GLR_API"), declaration.end);
    return text_string(&text);
}

void joiner_write(Joiner *joiner, Text *text) {
    const Outline *outline = &joiner->outline;
    const char **translated = NEW_ARRAY(joiner->heap, const char *, outline->declarations.count);
    while (joiner->unread.count > 0) {
        DeclarationId id = array_pop(&joiner->unread);
        translated[id] = translate_declaration(joiner, outline->declarations.items[id]);
    }
    text_add(text, "\n/* The engine of glr " GLR_VERSION ", as far as this parser needs it. */\n");
    for (uint32_t group = 0; system_names_at(group); group++) {
        text_add(text, joiner->uses_group[group] ? system_names_at(group)->declaration : "");
    }
    text_add(text, "#pragma GCC diagnostic push\n");
    for (size_t i = 0; i < COUNT_OF(muted_warnings); i++) {
        text_format(text, "#pragma GCC diagnostic ignored \"-W%s\"\n", muted_warnings[i]);
    }
    FileId file = NO_FILE;
    for (DeclarationId id = 0; id < outline->declarations.count; id++) {
        if (translated[id] && outline->declarations.items[id].file != file) {
            file = outline->declarations.items[id].file;
            text_format(text, "\n/* %s */\n", engine_file_at(file)->path);
        }
        text_add(text, translated[id] ? translated[id] : "");
    }
    text_add(text, "#pragma GCC diagnostic pop\n\n");
}
