#include "tools/glrparse/print/print.h"
#include "tools/glrparse/signature.h"

#include <inttypes.h>

glr_status print_stats(Job *job) {
    FILE *out = job->console->out;
    const Signature *signature = job->language->signature;
    const glr_parser *parser =
        signature ? glr_resolver_parser(glr_signature_resolver(signature->handle)) : job->parser;
    const char *name = NULL;
    uint64_t value = 0;
    fprintf(out, "bytes: %zu\n", job->source.length);
    for (size_t i = 0; !job->top_down && (name = glr_parser_counter(parser, i, &value)); i++) {
        fprintf(out, "%s: %" PRIu64 "\n", name, value);
    }
    for (size_t i = 0; job->forest && (name = glr_forest_counter(job->forest, i, &value)); i++) {
        fprintf(out, "%s: %" PRIu64 "\n", name, value);
    }
    return stream_status(out);
}
