/* One thread's parser, and the input that it is working on. Each kind of result is a function of
 * a job (print/print.h), listed in job.c. */
#ifndef GLR_GLRPARSE_JOB_H
#define GLR_GLRPARSE_JOB_H

#include "tools/common/input.h"
#include "tools/glrparse/language.h"

typedef struct Job {
    Console *console;
    const Settings *settings;
    const Language *language;
    glr_parser *parser;     /* made for the first input */
    glr_top_down *top_down; /* likewise, with --top-down */
    glr_source source;
    size_t first_line;  /* where `source` is in its file, under --lines */
    const char *cause;  /* if not NULL, the only one to explain */
    glr_forest *forest; /* NULL under --check */
} Job;

/* Reads, parses and prints input `index` of the settings. The job must not move afterwards. */
ExitStatus job_run(Job *job, size_t index);
/* Parses and prints `job->source`. */
ExitStatus job_run_source(Job *job);
/* The first two steps of job_run. Call input_release whatever the status. */
glr_status job_read(Job *job, size_t index, Input *input);
glr_status job_parse(Job *job);
void job_release(Job *job);
bool job_is_ambiguous(const Job *job);

static inline ExitStatus worse_exit(ExitStatus one, ExitStatus other) {
    return one > other ? one : other;
}

#endif
