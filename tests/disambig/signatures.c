#include "tests/disambig/signatures.h"

#include <criterion/criterion.h>

static void release(void *signature) {
    glr_signature_free(signature);
}

void read_declarations(glr_signature *signature, const char *declarations) {
    glr_source source = source_of(declarations);
    glr_diagnostics *diagnostics = test_diagnostics();
    if (glr_signature_read(signature, &source, NULL, diagnostics) != GLR_OK) {
        cr_assert_fail("%s%s", declarations, messages_of(diagnostics));
    }
}

glr_signature *test_signature(const char *declarations) {
    glr_signature *signature = NULL;
    cr_assert_eq(glr_signature_new(NULL, &signature), GLR_OK);
    heap_defer(test_heap(), release, signature);
    read_declarations(signature, declarations);
    return signature;
}

/* Criterion's assertions are slow even when they pass. */
static void require_success(glr_status status) {
    if (status != GLR_OK) {
        cr_assert_fail("%s", glr_status_text(status));
    }
}

const char *readings_text(glr_signature *signature, const char *term, const char *expected) {
    glr_type type = GLR_ANY_TYPE;
    glr_source source = source_of(expected ? expected : "");
    if (expected) {
        require_success(glr_signature_read_type(signature, &source, NULL, &type));
    }
    source = source_of(term);
    glr_forest *forest = NULL;
    glr_status status = glr_signature_parse(signature, &source, NULL, type, NULL, &forest);
    if (status == GLR_REJECTED) {
        return "";
    }
    require_success(status);
    StringList lines = {0};
    glr_trees *trees = NULL;
    require_success(glr_trees_new(forest, glr_forest_root(forest), &trees));
    for (bool has_more = true; has_more;) {
        Text line = {.heap = test_heap()};
        glr_writer writer = writer_to(&line);
        require_success(glr_signature_write_tree(signature, forest, trees, type, &writer));
        array_push(test_heap(), &lines, text_string(&line));
        require_success(glr_trees_next(trees, &has_more));
    }
    require_success(count_trees(forest, GLR_FOLD_COLLAPSED) == lines.count ? GLR_OK : GLR_ABORTED);
    glr_trees_free(trees);
    glr_forest_free(forest);
    return sorted_lines(lines);
}

void expect_readings(glr_signature *signature, const char *term, const char *wanted) {
    const char *found = readings_text(signature, term, NULL);
    cr_expect_str_eq(found, wanted, "%s gave\n%s", term, found);
}
