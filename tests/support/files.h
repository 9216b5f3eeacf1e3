/* Memory and files that last as long as one test. Criterion gives each test its own process, so
 * nothing here is shared between tests, and all of it is released when the test ends. */
#ifndef GLR_TESTS_SUPPORT_FILES_H
#define GLR_TESTS_SUPPORT_FILES_H

#include "engine/text/text.h"

Heap *test_heap(void);
const char *formatted(const char *format, ...) PRINTF_LIKE(1, 2);
/* `count` copies of `piece`. */
const char *repeated(const char *piece, size_t count);
/* How often `part` occurs in `text`, without overlaps. */
size_t occurrences(const char *text, const char *part);

/* An empty folder of the test's own. */
const char *scratch_folder(void);
/* These write a file in the scratch folder, and return its full path. */
const char *scratch_file(const char *name, const char *text);
const char *scratch_bytes(const char *name, const void *bytes, size_t length);

/* A whole file, with a NUL after it. A relative path is taken from the scratch folder. */
glr_source file_source(const char *path);
/* The full path of a file of the project, such as "docs/examples/c.glr". */
const char *project_path(const char *relative);
/* Returns `path`, or skips the test if there is no such file. */
const char *file_or_skip(const char *path);
/* The path of one of the real Yacc grammars kept beside the project, or skips the test. */
const char *real_grammar_path(const char *name);

#endif
