/* Short pieces of source text, made fit to show on one line. */
#ifndef GLR_GLRPARSE_EXCERPT_H
#define GLR_GLRPARSE_EXCERPT_H

#include <glr/engine.h>

enum {
    LONGEST_EXCERPT = 48 /* characters */
};

typedef enum Spacing {
    SPACING_EXACT,   /* line ends and tabs are spelt \n, \r and \t */
    SPACING_SQUEEZED /* any white space is one space, or none at the ends */
} Spacing;

typedef struct Excerpt {
    char text[4 * (LONGEST_EXCERPT + 8)];
    size_t length;
    size_t width; /* in characters */
} Excerpt;

/* The start of `span`, cut with "…" after about `width` characters, at most LONGEST_EXCERPT.
 * Control characters are spelt as escapes. */
Excerpt excerpt_of(const glr_source *source, glr_span span, size_t width, Spacing spacing);
/* `span` less the white space at its ends. */
glr_span trimmed_span(const glr_source *source, glr_span span);
/* The length in characters of UTF-8 text. */
size_t text_width(const char *text, size_t length);

#endif
