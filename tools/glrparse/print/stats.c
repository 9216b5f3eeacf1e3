#include "tools/common/escape.h"
#include "tools/glrparse/print/print.h"
#include "tools/glrparse/signature.h"

#include <inttypes.h>
#include <string.h>

enum {
    PER_MILLE = 1000
};

/* Rounds down, so that 100.0% means every token. */
static void print_share(FILE *out, uint64_t part, uint64_t whole) {
    uint64_t per_mille = whole > 0 ? part * PER_MILLE / whole : PER_MILLE;
    fprintf(out, "share in the fast loop: %" PRIu64 ".%" PRIu64 "%%\n", per_mille / 10,
            per_mille % 10);
}

static void print_passes(FILE *out, const glr_parser *parser) {
    const char *name = NULL;
    uint64_t value = 0;
    uint64_t tokens = 0;
    for (size_t i = 0; (name = glr_parser_counter(parser, i, &value)); i++) {
        print_safely(out, name);
        fprintf(out, ": %" PRIu64 "\n", value);
        if (strcmp(name, "tokens") == 0) {
            tokens = value;
        } else if (strcmp(name, "tokens in the fast loop") == 0) {
            print_share(out, value, tokens);
        }
    }
}

glr_status print_stats(Job *job) {
    FILE *out = job->console->out;
    const Signature *signature = job->language->signature;
    const glr_parser *parser =
        signature ? glr_resolver_parser(glr_signature_resolver(signature->handle)) : job->parser;
    const char *name = NULL;
    uint64_t value = 0;
    fprintf(out, "bytes: %zu\n", job->source.length);
    if (!job->top_down) {
        print_passes(out, parser);
    }
    for (size_t i = 0; job->forest && (name = glr_forest_counter(job->forest, i, &value)); i++) {
        fprintf(out, "%s: %" PRIu64 "\n", name, value);
    }
    return stream_status(out);
}
