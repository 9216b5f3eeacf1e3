/* Recovery, with each of its allocations failing in turn. */
#include "tests/library/shortage.h"

#include <criterion/criterion.h>

static glr_status repair_a_text(Trial *trial) {
    static const glr_tables *tables;
    tables = tables ? tables : test_tables("%%\ne : e '+' e | '(' e ')' | 'n' ;");
    glr_source source = source_of("(n n)+n+n ? +(n+n+n+(((((n");
    trial->parser_options.flags = GLR_RECOVER;
    TRY(glr_parser_new(tables, &trial->parser_options, &trial->parser));
    WANT(GLR_REPAIRED, glr_parse(trial->parser, &source, trial->diagnostics, &trial->forest));
    TRY(glr_trees_new(trial->forest, glr_forest_root(trial->forest), &trial->trees));
    return glr_trees_write(trial->trees, GLR_TREE_ONE_LINE, &trial->writer);
}

Test(recovery, survives_running_out_of_memory_anywhere) {
    fail_each_allocation(repair_a_text);
}
