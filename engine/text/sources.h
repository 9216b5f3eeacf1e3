/* Several files laid end to end in one text, each followed by a NUL, so that an offset says both
 * which file and where in it. A zeroed value has no files. */
#ifndef GLR_TEXT_SOURCES_H
#define GLR_TEXT_SOURCES_H

#include "engine/base/array.h"

typedef struct SourceFile {
    glr_source source;
    size_t start; /* in the whole text */
} SourceFile;

typedef struct Sources {
    Array(char) text;
    Array(SourceFile) files;
} Sources;

/* Copies the file, moves the whole text, and returns where the file lies in it. */
glr_span sources_add(Heap *heap, Sources *sources, const glr_source *source);
/* The file of an offset. For an offset in none, as NO_SPAN's, the first; NULL if there is none. */
const SourceFile *sources_file_at(const Sources *sources, size_t offset);

#endif
