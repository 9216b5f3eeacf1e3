/* Files that are written whole or not at all: the text goes to a temporary file beside the real
 * one, which it replaces only once it is complete. Use them from one thread. */
#ifndef GLR_TOOLS_OUTPUT_H
#define GLR_TOOLS_OUTPUT_H

#include "tools/common/console.h"

typedef struct Output {
    FILE *stream;
    const char *path;
    char *destination; /* `path` with links followed; NULL if the stream is written directly */
    char *temporary;
    bool is_unnamed; /* then it gets the temporary name only when it is complete */
    struct Output *next_open;
} Output;

/* "-" is the console's output. A device or a pipe is written directly, and a file that the process
 * has read is refused. On GLR_OK the output must stay where it is until it is closed. */
glr_status output_open(Console *console, const char *path, Output *output);
/* Keeps the file if `status`, that of the writing, is GLR_OK. Returns the status of the whole. */
glr_status output_close(Console *console, Output *output, glr_status status);
/* For a signal handler that ends the process. */
void output_remove_temporaries(void);

#endif
