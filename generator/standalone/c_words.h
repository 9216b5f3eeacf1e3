/* C source as a list of words, less comments and less what the joiner's own conditions exclude.
 *
 * `#ifdef` and `#ifndef` on a name that starts with GLR_ are decided here, which also removes
 * include guards. Other conditions are left to the compiler. */
#ifndef GLR_STANDALONE_C_WORDS_H
#define GLR_STANDALONE_C_WORDS_H

#include "engine/base/array.h"

/* A name, a number, a string, or one byte of anything else. */
typedef struct CWord {
    const char *text;
    uint32_t length;
    uint32_t gap; /* the spaces before it, on its line */
    bool starts_line;
    bool starts_directive; /* its # */
    bool is_in_directive;
    bool is_name;   /* an identifier or a keyword, but not in #include or #pragma */
    bool is_member; /* of a struct or union, where that is declared or selected */
} CWord;

typedef Array(CWord) CWords;

/* `defined` lists the GLR_ names that count as defined, each followed by a space. The words point
 * into `text`. An empty word stands before the first and after the last. */
CWords c_words_read(Heap *heap, const char *text, const char *defined);
bool c_word_is(const CWord *word, const char *text);

#endif
