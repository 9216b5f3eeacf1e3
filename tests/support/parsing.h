/* Short ways from grammar text to results, through the library. A step that must work fails the
 * test if it does not. What these return is released when the test ends, unless it says otherwise.
 */
#ifndef GLR_TESTS_SUPPORT_PARSING_H
#define GLR_TESTS_SUPPORT_PARSING_H

#include "tests/support/counting.h"
#include "tests/support/files.h"

#include <glr/generator.h>

typedef Array(const char *) StringList;

glr_source source_of(const char *text);
/* Appends to `text`. */
glr_writer writer_to(Text *text);
const char *messages_of(const glr_diagnostics *diagnostics);
glr_diagnostics *test_diagnostics(void);

/* The caller frees these two, as property tests make thousands. */
glr_tables *build_tables(const char *grammar, glr_method method, uint64_t flags);
glr_parser *build_parser(const glr_tables *tables, uint64_t flags);
/* With the default method and flags. */
const glr_tables *test_tables(const char *grammar);
glr_parser *test_parser(const glr_tables *tables);

/* NULL if the input is rejected. The caller frees it. */
glr_forest *parse_forest(glr_parser *parser, const char *input);
/* Whether the input is accepted with no forest built. */
bool accepts(glr_parser *parser, const char *input);
/* At most `most` trees, in the order that the forest gives them; none for NULL. */
StringList list_trees(const glr_forest *forest, glr_tree_style style, uint32_t most);
/* Sorts the list, and joins it with line feeds. */
const char *sorted_lines(StringList lines);
uint64_t parser_counter(const glr_parser *parser, const char *name);
uint64_t forest_counter(const glr_forest *forest, const char *name);

#endif
