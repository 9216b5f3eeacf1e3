/* --lines: each line that is not blank is an input of its own. */
#ifndef GLR_GLRPARSE_LINES_H
#define GLR_GLRPARSE_LINES_H

#include "tools/glrparse/job.h"

/* Parses and prints the lines of `job->source`. */
ExitStatus lines_run(Job *job);
/* The same for lines typed on standard input, where a signature takes declarations too. */
ExitStatus lines_prompt(Job *job);

#endif
