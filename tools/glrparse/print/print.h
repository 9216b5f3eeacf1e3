/* The results that glrparse prints as text, each in a file of its own. */
#ifndef GLR_GLRPARSE_PRINT_H
#define GLR_GLRPARSE_PRINT_H

#include "tools/glrparse/job.h"

#include <glr/disambig.h>

/* --tree, --trees and --postfix. */
glr_status print_trees(Job *job);
glr_status print_stats(Job *job);

glr_status print_count(Job *job);

void print_trace_heading(Job *job);
/* A parser's trace function; `context` is the job. */
glr_status print_step(void *context, const glr_step *step);

glr_status print_residue(Job *job);
glr_status print_explanation(Job *job);
/* Explains the job's forest. `flags` are glr_explain_flag values, and the caller frees the result.
 */
glr_status job_explain(Job *job, uint64_t flags, glr_explanation **result);
/* Files a warning about the job's ambiguous input, or an error under --unique. */
glr_status report_ambiguity(Job *job);

/* In place of a parse. */
glr_status print_tokens(Job *job);

#endif
