#include "tools/glrparse/print/print.h"

#include <inttypes.h>

glr_status print_stats(Job *job) {
    FILE *out = job->console->out;
    const char *name = NULL;
    uint64_t value = 0;
    fprintf(out, "bytes: %zu\n", job->source.length);
    for (size_t i = 0; !job->top_down && (name = glr_parser_counter(job->parser, i, &value)); i++) {
        fprintf(out, "%s: %" PRIu64 "\n", name, value);
    }
    for (size_t i = 0; job->forest && (name = glr_forest_counter(job->forest, i, &value)); i++) {
        fprintf(out, "%s: %" PRIu64 "\n", name, value);
    }
    return stream_status(out);
}
