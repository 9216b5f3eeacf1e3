#include "tools/glrparse/forest/formats.h"

#include "tools/common/input.h"
#include "tools/common/output.h"

#include <string.h>

ForestFormat *forest_format_of(const char *path) {
    static const struct {
        const char *extension;
        ForestFormat *write;
    } formats[] = {
        {".dot", write_dot}, {".gv", write_dot}, {".json", write_json}, {".html", write_html}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (has_extension(path, formats[i].extension)) {
            return formats[i].write;
        }
    }
    /* Devices and the pipes of process substitution have no extension to go by. */
    return strcmp(path, "-") == 0 || strncmp(path, "/dev/", strlen("/dev/")) == 0 ? write_dot
                                                                                  : NULL;
}

glr_status write_forest(Job *job) {
    const char *path = job->settings->forest_path;
    Output output;
    glr_status status = output_open(job->console, path, &output);
    if (status != GLR_OK) {
        return status;
    }
    return output_close(job->console, &output, forest_format_of(path)(job, output.stream));
}
