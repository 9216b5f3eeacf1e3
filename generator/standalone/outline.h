/* The engine's source, cut into its declarations at file scope, in an order that compiles. */
#ifndef GLR_STANDALONE_OUTLINE_H
#define GLR_STANDALONE_OUTLINE_H

#include "engine/base/interner.h"
#include "generator/standalone/c_words.h"

typedef uint32_t FileId; /* as for engine_file_at */
typedef uint32_t DeclarationId;
typedef InternId EntityId;

#define NO_FILE UINT32_MAX

/* A macro, type, prototype, function or variable; or all that stands between #if and #endif. */
typedef struct Declaration {
    FileId file;
    const CWord *first;
    const CWord *end;
    bool is_external; /* a function or variable that is not static */
} Declaration;

/* What a name stands for. Those of headers are shared, and the others belong to their file. */
typedef struct Entity {
    FileId owner;  /* NO_FILE if it is shared */
    FileId header; /* the first that declares a shared one */
    bool is_macro;
    bool is_exported; /* by GLR_API */
    Array(DeclarationId) declarations;
} Entity;

typedef struct Outline {
    Heap *heap;
    Array(Declaration) declarations;
    Interner names; /* each with its owner */
    Array(Entity) entities;
} Outline;

/* `defined` is as for c_words_read. */
Outline outline_read(Heap *heap, const char *defined);
/* What a word means in a file, which may be NO_FILE; or NOT_INTERNED. */
EntityId outline_find(const Outline *outline, FileId file, const CWord *word);
const char *outline_name(const Outline *outline, EntityId entity);

#endif
