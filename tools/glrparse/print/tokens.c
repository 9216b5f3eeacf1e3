/* --lex: a line for each token or skip, with its place, name and text between tabs. */
#include "tools/glrparse/forest/json.h"
#include "tools/glrparse/print/print.h"

#include "tools/common/escape.h"

typedef struct Listing {
    Job *job;
    glr_place place;
} Listing;

static glr_status print_token(void *context, const glr_token *token) {
    Listing *listing = context;
    const Job *job = listing->job;
    FILE *out = job->console->out;
    glr_place_move(&listing->place, &job->source, token->span.start);
    fprintf(out, "%zu:%zu\t", listing->place.line + (job->first_line ? job->first_line - 1 : 0),
            listing->place.column);
    print_safely(out, token->symbol == GLR_NO_SYMBOL
                          ? "<skip>"
                          : glr_symbol_name(job->language->tables, token->symbol));
    fputc('\t', out);
    write_json_text(out, job->source.text + token->span.start, token->span.end - token->span.start);
    fputc('\n', out);
    return stream_status(out);
}

glr_status print_tokens(Job *job) {
    return glr_lex(job->parser, &job->source, job->console->diagnostics, print_token,
                   &(Listing){.job = job});
}
