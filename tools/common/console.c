#include "tools/common/console.h"

#include "tools/common/escape.h"
#include "tools/common/memory.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    LONGEST_MESSAGE = 4 * PATH_MAX
};

static const double PROGRESS_DELAY = 0.5;
static const double PROGRESS_INTERVAL = 0.1;

static const char *name_of_command = "glr";
/* A stream remembers that a write failed, but not why. */
static atomic_int output_error;

const char *command_name(void) {
    return name_of_command;
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool takes_escapes(int descriptor) {
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && !(terminal && strcmp(terminal, "dumb") == 0);
}

static bool takes_color(int descriptor) {
    const char *no_color = getenv("NO_COLOR");
    return takes_escapes(descriptor) && !(no_color && *no_color);
}

Console console_open(const char *command_name) {
    name_of_command = command_name;
    /* Failed writes are then errors to handle, not the end of the process. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    Console console = {.out = stdout,
                       .err = stderr,
                       .out_is_terminal = isatty(STDOUT_FILENO),
                       .color_out = takes_color(STDOUT_FILENO),
                       .color_err = takes_color(STDERR_FILENO),
                       .shows_progress = takes_escapes(STDERR_FILENO),
                       .progress_time = seconds_now() + PROGRESS_DELAY};
    /* Not counted against --max-memory, so that there is room to say that it was reached. */
    if (glr_diagnostics_new(NULL, &console.diagnostics) != GLR_OK) {
        memory_exhausted();
    }
    return console;
}

static void flush_results(Console *console) {
    fflush(console->out);
    (void)stream_status(console->out);
}

ExitStatus console_close(Console *console, ExitStatus status) {
    console_flush(console);
    flush_results(console);
    if (ferror(console->out)) {
        /* A reader that has seen enough, such as head, needs no message. */
        if (output_error != EPIPE) {
            console_error(console, "cannot write standard output: %s", strerror(output_error));
        }
        status = EXIT_TROUBLE;
    }
    glr_diagnostics_free(console->diagnostics);
    return status;
}

/* ---- Messages ---- */

static void begin_message(Console *console) {
    console_end_progress(console);
    flush_results(console);
}

PRINTF_LIKE(3, 0)
static void print_message(Console *console, glr_severity severity, const char *format,
                          va_list arguments) {
    bool is_note = severity == GLR_NOTE;
    begin_message(console);
    if (console->color_err) {
        fprintf(console->err, "\033[1m%s: \033[%sm%s:\033[0m ", name_of_command,
                is_note ? "36" : "31", is_note ? "note" : "error");
    } else {
        fprintf(console->err, "%s: %s: ", name_of_command, is_note ? "note" : "error");
    }
    char message[LONGEST_MESSAGE];
    vsnprintf(message, sizeof message, format, arguments);
    print_safely(console->err, message);
    fputc('\n', console->err);
}

glr_status console_error(Console *console, const char *format, ...) {
    console_flush(console);
    va_list arguments;
    va_start(arguments, format);
    print_message(console, GLR_ERROR, format, arguments);
    va_end(arguments);
    return GLR_BAD_ARGUMENT;
}

void console_note(Console *console, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message(console, GLR_NOTE, format, arguments);
    va_end(arguments);
}

/* The library knows nothing of options, so the commands name the one that helps. */
static void point_to_option(Console *console, const char *code) {
    if (strncmp(code, "max-", strlen("max-")) == 0 || strcmp(code, "time-limit") == 0) {
        console_note(console, "--%s raises this limit", code);
    } else if (strcmp(code, "encoding") == 0) {
        console_note(console, "name the file's encoding with --encoding, as in --encoding latin1");
    }
}

void console_flush(Console *console) {
    size_t count = glr_diagnostics_count(console->diagnostics);
    if (count == 0) {
        return;
    }
    begin_message(console);
    glr_writer writer = stream_writer(console->err);
    (void)glr_diagnostics_write(console->diagnostics, console->color_err, &writer);
    const char *previous = "";
    for (size_t i = 0; i < count; i++) {
        const glr_diagnostic *diagnostic = glr_diagnostics_at(console->diagnostics, i);
        if (diagnostic->severity == GLR_ERROR && strcmp(diagnostic->code, previous) != 0) {
            point_to_option(console, diagnostic->code);
            previous = diagnostic->code;
        }
    }
    glr_diagnostics_clear(console->diagnostics);
}

ExitStatus console_conclude(Console *console, glr_status status) {
    console_end_progress(console);
    console_flush(console);
    switch (status) {
    case GLR_OK:
        return EXIT_DONE;
    case GLR_REJECTED:
        return EXIT_REJECTED;
    case GLR_NO_MEMORY:
        console_error(console, "%s", memory_complaint());
        return EXIT_LIMIT;
    case GLR_LIMIT:
        return EXIT_LIMIT;
    default:
        return EXIT_TROUBLE;
    }
}

/* ---- Progress ---- */

void console_progress(Console *console, const char *format, ...) {
    if (!console->shows_progress || seconds_now() < console->progress_time) {
        return;
    }
    console->progress_time = seconds_now() + PROGRESS_INTERVAL;
    console->progress_drawn = true;
    va_list arguments;
    va_start(arguments, format);
    fputc('\r', console->err);
    vfprintf(console->err, format, arguments);
    fputs("\033[K", console->err);
    va_end(arguments);
}

void console_end_progress(Console *console) {
    if (console->progress_drawn) {
        fputs("\r\033[K", console->err);
        console->progress_drawn = false;
    }
}

/* ---- Streams ---- */

glr_status stream_status(FILE *stream) {
    if (!ferror(stream)) {
        return GLR_OK;
    }
    if (stream == stdout && output_error == 0) {
        output_error = errno;
    }
    return GLR_BAD_ARGUMENT;
}

static glr_status write_to_stream(void *stream, const char *bytes, size_t length) {
    fwrite(bytes, 1, length, stream);
    return stream_status(stream);
}

glr_writer stream_writer(FILE *stream) {
    return (glr_writer){write_to_stream, stream};
}
