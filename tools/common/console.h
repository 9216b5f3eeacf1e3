/* Where a command's results and messages go, and how its statuses become an exit status.
 *
 * The commands pass glr_status values around as the library does. Whoever meets a failure says why,
 * through `diagnostics` or console_error; console_conclude then prints what is pending. Bad usage
 * and files that cannot be read or written are GLR_BAD_ARGUMENT. */
#ifndef GLR_TOOLS_CONSOLE_H
#define GLR_TOOLS_CONSOLE_H

#include <glr/engine.h>
#include <stdio.h>

#define PRINTF_LIKE(format_index, first_argument)                                                  \
    __attribute__((format(printf, format_index, first_argument)))

typedef enum ExitStatus {
    EXIT_DONE = 0,
    EXIT_REJECTED = 1,
    EXIT_TROUBLE = 2,
    EXIT_LIMIT = 3
} ExitStatus;

/* One serves one thread. */
typedef struct Console {
    FILE *out;
    FILE *err;
    bool out_is_terminal;
    bool color_out;
    bool color_err;
    bool shows_progress; /* whether console_progress may draw */
    bool progress_drawn;
    double progress_time;
    glr_diagnostics *diagnostics;
} Console;

/* Prepares the process, and returns the console of its standard streams. */
Console console_open(const char *command_name);
/* Flushes the results. Returns `status`, or a worse one if they could not be written. */
ExitStatus console_close(Console *console, ExitStatus status);
const char *command_name(void);

/* Prints `COMMAND: error: …` after any pending diagnostics, and returns GLR_BAD_ARGUMENT. */
glr_status console_error(Console *console, const char *format, ...) PRINTF_LIKE(2, 3);
void console_note(Console *console, const char *format, ...) PRINTF_LIKE(2, 3);
/* Prints and clears the pending diagnostics. One whose code is that of a limit, such as
 * "max-states", gets a note that names the option of that name; so does "encoding". */
void console_flush(Console *console);
/* Flushes, explains a lack of memory, and gives the exit status for `status`. */
ExitStatus console_conclude(Console *console, glr_status status);

/* Shows a line that the next call overwrites: only on a terminal, and only for slow work. */
void console_progress(Console *console, const char *format, ...) PRINTF_LIKE(2, 3);
/* Call it before printing results. Messages do so themselves. */
void console_end_progress(Console *console);

/* A writer that fails with GLR_BAD_ARGUMENT; whoever closes the stream says why. */
glr_writer stream_writer(FILE *stream);
/* GLR_OK, or GLR_BAD_ARGUMENT once a write to the stream has failed. */
glr_status stream_status(FILE *stream);

#endif
