/* The one way that the commands read a file: grammars, signatures and inputs alike. */
#ifndef GLR_TOOLS_INPUT_H
#define GLR_TOOLS_INPUT_H

#include "tools/common/console.h"

typedef enum InputRole {
    INPUT_TEXT,
    /* One --encoding serves all files, so a grammar that is UTF-8 is taken as such. */
    INPUT_GRAMMAR
} InputRole;

typedef struct Input {
    glr_source source; /* decoded */
    char *bytes;       /* as they are in the file */
    size_t size;       /* of the mapping or block that holds them */
    bool mapped;
    glr_decoded *decoded;
} Input;

/* Reads and decodes a file, or standard input if `path` is "-". `encoding` may be NULL. `path`
 * must outlive the input. Call input_release whatever the status. */
glr_status input_read(Console *console, const char *path, const char *encoding, InputRole role,
                      Input *input);
bool input_is_terminal(const char *path);
/* As input_read, for the next line typed at the terminal. `more` is false after the last. */
glr_status input_read_line(Console *console, const char *encoding, Input *input, bool *more);
/* Accepts a zeroed input. */
void input_release(Input *input);
/* Adds a note to a rejection if the text looks like UTF-16 with no byte-order mark, which is
 * valid UTF-8 and so gets no error of its own. */
void input_explain_rejection(Console *console, const Input *input);

bool has_extension(const char *path, const char *extension);

#endif
