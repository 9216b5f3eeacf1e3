/* The signature reader, and the parser and type checker that it sets up.
 * The input is a term, a signature, and more of that for an inner scope. */
#include "tests/fuzz/harness.h"

#include <string.h>

enum {
    LONGEST_TERM = 32,
    MOST_TYPES = 30,
    REPAIR_STEPS = 2000
};

/* An import would read whatever file of this machine the fuzzer happens to name. */
static void read_part(Trial *trial, glr_signature *signature) {
    glr_source source = take_source(trial, "fuzz.sig");
    if (!memmem(source.text, source.length, "import", strlen("import"))) {
        check_outcome(trial, glr_signature_read(signature, &source, NULL, trial->diagnostics),
                      GLR_BAD_GRAMMAR);
    }
}

static glr_status write_tree(glr_signature *signature, const glr_forest *forest, Text *text) {
    glr_trees *trees = NULL;
    glr_writer writer = writer_into(text);
    glr_status status = glr_trees_new(forest, glr_forest_root(forest), &trees);
    if (status == GLR_OK) {
        status = glr_signature_write_tree(signature, forest, trees, GLR_ANY_TYPE, &writer);
    }
    glr_trees_free(trees);
    return status;
}

/* Returns whether the term is right as it stands. */
static bool parse(Trial *trial, glr_signature *signature, const glr_source *term) {
    glr_forest *forest = NULL;
    glr_status status =
        glr_signature_parse(signature, term, NULL, GLR_ANY_TYPE, trial->diagnostics, &forest);
    check_outcome(trial, status, forest ? GLR_REPAIRED : GLR_REJECTED);
    REQUIRE((forest != NULL) == (status == GLR_OK || status == GLR_REPAIRED));
    if (forest) {
        glr_status written = write_tree(signature, forest, &(Text){.heap = trial->heap});
        REQUIRE(written == GLR_OK || written == GLR_LIMIT || written == GLR_ABORTED ||
                trial->was_refused);
    }
    glr_forest_free(forest);
    return status == GLR_OK;
}

void fuzz(Trial *trial) {
    glr_source term = take_source(trial, "term");
    glr_parser_options parser = {.size = sizeof parser,
                                 .allocator = &trial->allocator,
                                 .flags = term.length % 4 == 0 ? GLR_RECOVER : 0,
                                 .repair_steps = REPAIR_STEPS};
    glr_signature_options options = {
        .size = sizeof options, .parser = &parser, .max_types = MOST_TYPES};
    glr_signature *signature = NULL;
    term.length = term.length < LONGEST_TERM ? term.length : LONGEST_TERM;
    if (!check_outcome(trial, glr_signature_new(&options, &signature), GLR_OK)) {
        return;
    }
    read_part(trial, signature);
    bool before = parse(trial, signature, &term);
    if (trial->input.size > 0 && glr_signature_open_scope(signature) == GLR_OK) {
        read_part(trial, signature);
        parse(trial, signature, &term);
        check_outcome(trial, glr_signature_close_scope(signature), GLR_OK);
        REQUIRE(parse(trial, signature, &term) == before || trial->was_refused);
    }
    glr_signature_free(signature);
}
