/* The engine's own source and glryacc's skeleton, which the build embeds in the library. */
#ifndef GLR_STANDALONE_ENGINE_FILES_H
#define GLR_STANDALONE_ENGINE_FILES_H

#include <stddef.h>

typedef struct EngineFile {
    const char *path; /* from the top of the project */
    const char *text;
} EngineFile;

/* In the order of their paths. NULL past the end. */
const EngineFile *engine_file_at(size_t index);
/* The file whose path ends as this one does, or NULL. */
const EngineFile *engine_file_find(const char *path, size_t length);

#endif
