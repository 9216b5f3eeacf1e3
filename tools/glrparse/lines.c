#include "tools/glrparse/lines.h"

#include "tools/common/input.h"
#include "tools/glrparse/signature.h"

#include <string.h>

/* Makes the first line of `rest` the job's source, and takes it off. False if it is blank. */
static bool take_line(Job *job, glr_source *rest) {
    const char *feed = memchr(rest->text, '\n', rest->length);
    size_t length = feed ? (size_t)(feed - rest->text) : rest->length;
    bool has_return = length > 0 && rest->text[length - 1] == '\r';
    job->source = (glr_source){rest->name, rest->text, length - has_return};
    rest->text += length + (feed != NULL);
    rest->length -= length + (feed != NULL);
    glr_diagnostics_set_first_line(job->console->diagnostics, rest->name, ++job->first_line);
    for (size_t i = 0; i < job->source.length; i++) {
        if (job->source.text[i] != ' ' && job->source.text[i] != '\t') {
            return true;
        }
    }
    return false;
}

static void end_lines(Job *job) {
    job->first_line = 0;
    glr_diagnostics_set_first_line(job->console->diagnostics, NULL, 0);
}

ExitStatus lines_run(Job *job) {
    ExitStatus status = EXIT_DONE;
    for (glr_source rest = job->source; rest.length > 0 && !ferror(job->console->out);) {
        if (take_line(job, &rest)) {
            status = worse_exit(status, job_run_source(job));
        }
    }
    end_lines(job);
    return status;
}

static ExitStatus answer(Job *job, glr_source typed) {
    if (!take_line(job, &typed)) {
        return EXIT_DONE;
    }
    glr_status status = GLR_OK;
    if (job->language->signature && signature_try_declaration(job, &status)) {
        return console_conclude(job->console, status == GLR_BAD_GRAMMAR ? GLR_REJECTED : status);
    }
    return job_run_source(job);
}

ExitStatus lines_prompt(Job *job) {
    Console *console = job->console;
    ExitStatus worst = EXIT_DONE;
    for (bool more = true; more && !ferror(console->out);) {
        fflush(console->out);
        fputs("> ", console->err);
        Input input;
        glr_status status =
            input_read_line(console, job->settings->grammar.encoding, &input, &more);
        fputs(more ? "" : "\n", console->err);
        if (status != GLR_OK) {
            job->first_line++;
            worst = worse_exit(worst, console_conclude(console, status));
        } else if (input.source.length > 0) {
            worst = worse_exit(worst, answer(job, input.source));
        }
        input_release(&input);
    }
    end_lines(job);
    return worst;
}
