#include "tools/common/output.h"

#include "tools/common/read_files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    NEW_FILE_MODE = 0666,
    PERMISSION_BITS = 0777
};

/* ---- Leaving no temporary file behind ---- */

static Output *volatile open_outputs;

void output_remove_temporaries(void) {
    for (const Output *output = open_outputs; output; output = output->next_open) {
        unlink(output->temporary);
    }
}

static void remove_temporaries_and_die(int number) {
    output_remove_temporaries();
    raise(number);
}

static void watch(Output *output) {
    static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGABRT, SIGALRM,
                                        SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, 0};
    static bool handlers_set;
    for (const int *number = fatal_signals; *number && !handlers_set; number++) {
        struct sigaction action;
        if (sigaction(*number, NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = remove_temporaries_and_die;
            action.sa_flags = (int)SA_RESETHAND;
            sigaction(*number, &action, NULL);
        }
    }
    handlers_set = handlers_set || atexit(output_remove_temporaries) == 0;
    output->next_open = open_outputs;
    open_outputs = output;
}

static void forget(Output *output) {
    Output *volatile *link = &open_outputs;
    while (*link && *link != output) {
        link = &(*link)->next_open;
    }
    if (*link) {
        *link = output->next_open;
    }
    free(output->temporary);
    free(output->destination);
}

/* ---- Opening and closing ---- */

static glr_status cannot_write(Console *console, const Output *output, int error) {
    return console_error(console, "cannot write '%s': %s", output->path, strerror(error));
}

static mode_t new_file_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return NEW_FILE_MODE & ~mask;
}

/* Gives the output a hidden file beside its destination. */
static int create_hidden(Output *output) {
    int descriptor = mkstemp(output->temporary);
    if (descriptor >= 0) {
        watch(output);
    }
    return descriptor;
}

/* A file with no name vanishes however the process ends. Only /proc can name it later. */
static int create_unnamed(Output *output, int folder_length) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", folder_length, output->destination);
    int descriptor = access("/proc/self/fd", X_OK) == 0
                         ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, S_IRUSR | S_IWUSR)
                         : -1;
    output->is_unnamed = descriptor >= 0;
    return descriptor;
}

/* A link cannot replace a file, so it is made under a hidden name, to be renamed. */
static bool give_name(Output *output) {
    int placeholder = create_hidden(output);
    char path[sizeof "/proc/self/fd/-2147483648"];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fileno(output->stream));
    return placeholder >= 0 && close(placeholder) == 0 && unlink(output->temporary) == 0 &&
           linkat(AT_FDCWD, path, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
}

/* `old` describes the file to replace, if there is one. Leaves errno set on failure. */
static FILE *open_temporary(Output *output, const struct stat *old) {
    if (old && access(output->path, W_OK) != 0) {
        return NULL;
    }
    output->destination = old ? realpath(output->path, NULL) : strdup(output->path);
    if (!output->destination) {
        return NULL;
    }
    const char *slash = strrchr(output->destination, '/');
    int folder_length = slash ? (int)(slash + 1 - output->destination) : 0;
    if (asprintf(&output->temporary, "%.*s.glr-XXXXXX", folder_length, output->destination) < 0) {
        output->temporary = NULL;
        return NULL;
    }
    int descriptor = create_unnamed(output, folder_length);
    descriptor = descriptor < 0 ? create_hidden(output) : descriptor;
    if (descriptor < 0) {
        return NULL;
    }
    (void)fchmod(descriptor, old ? old->st_mode & PERMISSION_BITS : new_file_mode());
    FILE *stream = fdopen(descriptor, "w");
    if (!stream) {
        close(descriptor);
        unlink(output->temporary);
    }
    return stream;
}

static bool is_standard_output(const char *path) {
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

glr_status output_open(Console *console, const char *path, Output *output) {
    *output = (Output){.path = path};
    struct stat old;
    if (is_standard_output(path)) {
        output->stream = console->out;
    } else if (stat(path, &old) != 0) {
        output->stream = open_temporary(output, NULL);
    } else if (read_files_have(&old)) {
        return console_error(console, "will not write over '%s', which is an input", path);
    } else {
        output->stream = S_ISREG(old.st_mode) ? open_temporary(output, &old) : fopen(path, "we");
    }
    if (output->stream) {
        return GLR_OK;
    }
    int error = errno;
    forget(output);
    return cannot_write(console, output, error);
}

glr_status output_close(Console *console, Output *output, glr_status status) {
    if (output->stream == console->out) {
        return status == GLR_OK ? stream_status(console->out) : status;
    }
    int error = 0;
    if (ferror(output->stream) || fflush(output->stream) != 0 ||
        (status == GLR_OK && output->is_unnamed && !give_name(output))) {
        error = errno ? errno : EIO;
    }
    if (fclose(output->stream) != 0) {
        error = errno;
    }
    if (output->temporary) {
        if (status == GLR_OK && !error && rename(output->temporary, output->destination) != 0) {
            error = errno;
        }
        if (status != GLR_OK || error) {
            unlink(output->temporary);
        }
    }
    forget(output);
    return error ? cannot_write(console, output, error) : status;
}
