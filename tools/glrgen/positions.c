/* The mode --free-positions. */
#include "tools/glrgen/glrgen.h"

glr_status print_free_positions(Job *job) {
    glr_positions *positions = NULL;
    glr_status status =
        glr_positions_find(job->grammar, &job->options, job->console->diagnostics, &positions);
    if (status == GLR_OK) {
        begin_results(job);
        glr_writer writer = stream_writer(job->console->out);
        status = glr_positions_write(positions, &writer);
    }
    glr_positions_free(positions);
    return status;
}
