/* The modes that show the automaton: --stats, --report and --automaton. */
#include "tools/common/output.h"
#include "tools/glrgen/glrgen.h"

#include <inttypes.h>

glr_status need_automaton(Job *job) {
    if (job->automaton) {
        return GLR_OK;
    }
    return glr_automaton_build(job->grammar, &job->options, job->console->diagnostics,
                               &job->automaton);
}

void begin_results(Job *job) {
    console_end_progress(job->console);
    console_flush(job->console);
}

/* The tables are built in full, lexer included, so that this takes what a parser's start takes. */
glr_status print_stats(Job *job) {
    glr_tables *tables = NULL;
    glr_status status = need_automaton(job);
    if (status == GLR_OK) {
        status = glr_automaton_tables(job->automaton, &tables);
    }
    glr_tables_free(tables);
    if (status != GLR_OK) {
        return status;
    }
    begin_results(job);
    const char *name = NULL;
    uint64_t value = 0;
    for (size_t i = 0; (name = glr_automaton_counter(job->automaton, i, &value)); i++) {
        fprintf(job->console->out, "%s: %" PRIu64 "\n", name, value);
    }
    return stream_status(job->console->out);
}

static glr_status write_automaton(Job *job, const char *path, glr_automaton_style style) {
    Output output;
    glr_status status = need_automaton(job);
    if (status == GLR_OK) {
        begin_results(job);
        status = output_open(job->console, path, &output);
    }
    if (status != GLR_OK) {
        return status;
    }
    glr_writer writer = stream_writer(output.stream);
    return output_close(job->console, &output, glr_automaton_write(job->automaton, style, &writer));
}

glr_status print_report(Job *job) {
    return write_automaton(job, "-", GLR_AUTOMATON_REPORT);
}

glr_status draw_automaton(Job *job) {
    return write_automaton(job, job->settings.automaton, GLR_AUTOMATON_DOT);
}
