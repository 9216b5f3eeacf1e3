/* The source line that a message shows. */
#ifndef GLR_TEXT_EXCERPT_H
#define GLR_TEXT_EXCERPT_H

#include "engine/text/text.h"

/* Adds the line on which `span` starts, clipped around it and with nothing that a terminal would
 * obey, and a second line that underlines the span. */
void excerpt_draw(const glr_source *source, glr_span span, Text *line, Text *underline);

/* Adds a string with the same care, but for its line feeds. */
void excerpt_add_safely(Text *text, const char *string);

#endif
