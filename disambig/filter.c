/* The caller's own filter. The engine runs it as it does %prefer: see engine/forest/filters.h.
 */
#include "engine/parser/parser.h"

#include <glr/disambig.h>

glr_status glr_parser_set_filter(glr_parser *parser, glr_filter filter, void *context) {
    if (!parser || parser->is_active) {
        return GLR_BAD_ARGUMENT;
    }
    parser->filters.callback = filter;
    parser->filters.context = context;
    return GLR_OK;
}
