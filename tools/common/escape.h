/* Spelling out the characters that a terminal would obey, or that XML cannot hold. */
#ifndef GLR_TOOLS_ESCAPE_H
#define GLR_TOOLS_ESCAPE_H

#include <stdio.h>

typedef struct Spelling {
    char text[sizeof "\\uffff"]; /* the character itself, or an escape such as \n or \u001b */
    size_t source_length;
} Spelling;

/* Spells the first character of `bytes`, of which there is at least one. */
Spelling spell_character(const char *bytes, size_t available);
/* For file names and other text from outside. */
void print_safely(FILE *stream, const char *text);

#endif
