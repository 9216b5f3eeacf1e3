/* The mode --normal-form. */
#include "tools/glrgen/glrgen.h"

const char *read_normal_form(const char *value, void *field) {
    if (value[0] < '1' || value[0] > '3' || value[1] != '\0') {
        return "1, 2 or 3";
    }
    *(glr_normal_form *)field = (glr_normal_form)(value[0] - '0');
    return NULL;
}

static glr_status write_result(void *context, const char *bytes, size_t length) {
    Job *job = context;
    console_end_progress(job->console);
    glr_writer writer = stream_writer(job->console->out);
    return writer.write(writer.context, bytes, length);
}

glr_status print_normal_form(Job *job) {
    glr_tables_options options = job->options;
    options.flags |= job->settings.sentential_forms ? GLR_SENTENTIAL_FORMS : 0;
    glr_writer writer = {write_result, job};
    return glr_grammar_write_normal_form(job->grammar, job->settings.normal_form, &options,
                                         job->console->diagnostics, &writer);
}
