#include "tools/glrparse/print/print.h"
#include "tools/glrparse/signature.h"

static glr_tree_style chosen_style(const Job *job) {
    if (job->settings->postfix) {
        return GLR_TREE_POSTFIX;
    }
    return job->settings->tree && job->console->out_is_terminal ? GLR_TREE_INDENTED
                                                                : GLR_TREE_ONE_LINE;
}

glr_status print_trees(Job *job) {
    glr_writer writer = stream_writer(job->console->out);
    size_t wanted = job->settings->tree ? 1 : job->settings->trees;
    glr_trees *trees = NULL;
    glr_status status = glr_trees_new(job->forest, glr_forest_root(job->forest), &trees);
    for (bool more = true; status == GLR_OK && more;) {
        status = job->language->signature ? signature_write_tree(job, trees, &writer)
                                          : glr_trees_write(trees, chosen_style(job), &writer);
        if (status == GLR_OK) {
            status = writer.write(writer.context, "\n", 1);
        }
        more = --wanted > 0;
        if (status == GLR_OK && more) {
            status = glr_trees_next(trees, &more);
        }
    }
    glr_trees_free(trees);
    return status;
}
