/* What the fuzz targets share. A target is one file of targets/, and `make fuzz` runs them all.
 *
 * Beside what the sanitizers see, a target aborts when the library breaks a promise. Its memory is
 * rationed, so that an input that asks for too much tests the way out instead of being a finding.
 */
#ifndef GLR_TESTS_FUZZ_HARNESS_H
#define GLR_TESTS_FUZZ_HARNESS_H

#include "engine/text/text.h"

#include <glr/disambig.h>

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))

/* The bytes of an input that are not used yet. */
typedef struct Bytes {
    const uint8_t *data;
    size_t size;
} Bytes;

/* One run of a target. Whatever it takes from `allocator` it must give back. */
typedef struct Trial {
    Bytes input;
    Heap *heap; /* for the target's own needs */
    glr_allocator allocator;
    glr_diagnostics *diagnostics;
    size_t bytes_held;
    size_t allocations_left;
    bool was_refused; /* memory, at some point */
} Trial;

/* Each target defines this. */
void fuzz(Trial *trial);

_Noreturn void fuzz_fail(const char *file, int line, const char *condition);
/* Prints what an input stands for, if FUZZ_SHOW is in the environment. */
void fuzz_show(const char *format, ...) PRINTF_LIKE(1, 2);

/* Takes the last byte, so that a plain file stays a good seed. 0 once there is none. */
uint8_t take_byte(Bytes *bytes);
/* Takes all before the next byte 0xFF, which no text has, as a source with no NUL after it. */
glr_source take_source(Trial *trial, const char *name);

/* Requires that `status` is GLR_OK, or else `refusal` or a limit, with a sound error message.
 * Clears the messages, and returns whether it is GLR_OK. */
bool check_outcome(Trial *trial, glr_status status, glr_status refusal);
/* Keeps what it is given in `text`, and gives GLR_ABORTED once that is a megabyte. */
glr_writer writer_into(Text *text);

#endif
