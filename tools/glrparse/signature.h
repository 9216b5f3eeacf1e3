/* What glrparse does differently when its GRAMMAR is a signature. A signature changes as it is
 * used, so each thread has its own. */
#ifndef GLR_GLRPARSE_SIGNATURE_H
#define GLR_GLRPARSE_SIGNATURE_H

#include "tools/common/input.h"
#include "tools/common/memory.h"
#include "tools/glrparse/job.h"

#include <glr/disambig.h>

struct Signature {
    Input declarations; /* for making copies; zero in a copy */
    glr_signature *handle;
    glr_type expected;
    Job *traced; /* while its input is being parsed */
    size_t longest_name;
    List(char) type_name; /* the last that was asked for */
};

/* Fills `language->signature` and `language->tables`. */
glr_status signature_load(Console *console, const Settings *settings, Language *language);
/* The same from the text of one that is loaded, with no messages. */
glr_status signature_copy(const Signature *original, const Settings *settings, Language *language);
void signature_release(Signature *signature);

glr_status signature_parse(Job *job, glr_forest **forest);
/* If the job's source is no term but starts as a declaration does, adds it, sets `status` and
 * returns true. */
bool signature_try_declaration(Job *job, glr_status *status);
/* Writes the current tree with its type, and no final newline. */
glr_status signature_write_tree(const Job *job, glr_trees *trees, const glr_writer *writer);
/* A node's type, cut short if it is long, and valid until the next call. NULL for a token or a
 * part, and if the job has no signature. */
const char *job_type_name(const Job *job, glr_node node);

/* The same, never cut short. On a failure it sets `status`. */
const char *job_whole_type_name(const Job *job, glr_node node, glr_status *status);

#endif
