/* The mode -o: a parser in C, and its header. */
#include "tools/common/memory.h"
#include "tools/common/output.h"
#include "tools/glrgen/glrgen.h"

#include <string.h>

/* The header takes the extension's place, so that must be one of a source file. */
static bool has_source_extension(const char *name) {
    static const char *const extensions[] = {".c", ".cc", ".cpp", ".cxx"};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && dot > name && i < sizeof extensions / sizeof *extensions; i++) {
        if (strcmp(dot, extensions[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* Neither file is replaced until both are on the disk. */
static glr_status write_both(Job *job, const glr_tables *tables, const glr_c_options *options,
                             const char *header_path) {
    Output source;
    Output header;
    glr_status status = output_open(job->console, job->settings.output, &source);
    if (status != GLR_OK) {
        return status;
    }
    status = output_open(job->console, header_path, &header);
    if (status == GLR_OK) {
        glr_writer source_writer = stream_writer(source.stream);
        glr_writer header_writer = stream_writer(header.stream);
        status = glr_c_write(job->grammar, tables, options, job->console->diagnostics,
                             &source_writer, &header_writer);
        if (status == GLR_OK && fflush(source.stream) != 0) {
            status = GLR_BAD_ARGUMENT;
        }
        status = output_close(job->console, &header, status);
    }
    return output_close(job->console, &source, status);
}

glr_status write_c_files(Job *job) {
    const char *path = job->settings.output;
    if (!path) {
        usage_error(job->console, "--%s needs -o FILE.c",
                    job->settings.with_main ? "main" : "standalone");
    }
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    if (!has_source_extension(name) || strpbrk(name, "\"\n")) {
        usage_error(job->console, "cannot write a parser to '%s'; name a file such as parser.c",
                    path);
    }
    glr_tables *tables = NULL;
    glr_status status = need_automaton(job);
    if (status == GLR_OK) {
        status = glr_automaton_tables(job->automaton, &tables);
    }
    size_t size = strlen(path) + 1;
    char *header_path = status == GLR_OK ? memory_resize(NULL, 0, size) : NULL;
    if (header_path) {
        snprintf(header_path, size, "%.*s.h", (int)(strrchr(path, '.') - path), path);
        glr_c_options options = {sizeof options,
                                 (job->settings.with_main ? GLR_C_MAIN : 0) |
                                     (job->settings.standalone ? GLR_C_STANDALONE : 0),
                                 name};
        begin_results(job);
        status = write_both(job, tables, &options, header_path);
        memory_release(header_path, size);
    } else if (status == GLR_OK) {
        status = GLR_NO_MEMORY;
    }
    glr_tables_free(tables);
    return status;
}
