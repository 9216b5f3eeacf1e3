/* Lines and columns, found on demand so that the lexer need not count them. */
#include "engine/text/utf8.h"

#include <glr/engine.h>

static size_t count_characters(const char *text, size_t start, size_t end) {
    size_t count = 0;
    for (size_t at = start; at < end; at++) {
        count += !utf8_is_continuation(text[at]);
    }
    return count;
}

static size_t count_line_feeds(const char *text, size_t start, size_t end) {
    size_t count = 0;
    for (size_t at = start; at < end; at++) {
        count += text[at] == '\n';
    }
    return count;
}

void glr_place_move(glr_place *place, const glr_source *source, size_t offset) {
    const char *text = source->text;
    size_t first = utf8_mark_length(text, source->length);
    offset = offset < first ? first : offset;
    offset = offset > source->length ? source->length : offset;
    if (place->line == 0) {
        *place = (glr_place){first, 1, 1};
    }
    bool forward = offset >= place->offset;
    size_t low = forward ? place->offset : offset;
    size_t high = forward ? offset : place->offset;
    size_t lines = count_line_feeds(text, low, high);
    if (lines == 0) {
        size_t columns = count_characters(text, low, high);
        place->column = forward ? place->column + columns : place->column - columns;
    } else {
        size_t line_start = offset;
        while (line_start > first && text[line_start - 1] != '\n') {
            line_start--;
        }
        place->line = forward ? place->line + lines : place->line - lines;
        place->column = 1 + count_characters(text, line_start, offset);
    }
    place->offset = offset;
}
