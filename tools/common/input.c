#include "tools/common/input.h"

#include "tools/common/memory.h"
#include "tools/common/output.h"
#include "tools/common/read_files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define STANDARD_INPUT_NAME "<stdin>"
#define TOO_LONG ((uint64_t)1 << 32)

enum {
    FIRST_BLOCK_SIZE = 1 << 16,
    /* Below this, copying a file is as quick as mapping it. */
    SMALLEST_MAPPED = 1 << 20
};

static glr_status cannot_read(Console *console, const Input *input) {
    return console_error(console, "cannot read '%s': %s", input->source.name, strerror(errno));
}

static glr_status refuse_length(Console *console, const Input *input) {
    glr_status status = glr_diagnostics_add(console->diagnostics, GLR_ERROR, "input-size",
                                            &(glr_source){input->source.name, NULL, 0}, NULL,
                                            "the input is too long; it must be under 4 GiB");
    return status == GLR_OK ? GLR_LIMIT : status;
}

/* A terminal gives at most one line to each read, so none is read past its end. */
static glr_status read_until(Console *console, int descriptor, bool stops_at_line, Input *input) {
    for (;;) {
        size_t length = input->source.length;
        if (stops_at_line && length > 0 && input->bytes[length - 1] == '\n') {
            return GLR_OK;
        }
        if (length >= TOO_LONG) {
            return refuse_length(console, input);
        }
        if (length == input->size) {
            size_t size = length ? length + length / 2 : FIRST_BLOCK_SIZE;
            size = size < TOO_LONG ? size : (size_t)TOO_LONG;
            char *bytes = memory_resize(input->bytes, input->size, size);
            if (!bytes) {
                return GLR_NO_MEMORY;
            }
            input->bytes = bytes;
            input->size = size;
        }
        ssize_t added = read(descriptor, input->bytes + length, input->size - length);
        if (added == 0) {
            return GLR_OK;
        }
        if (added < 0 && errno != EINTR) {
            return cannot_read(console, input);
        }
        input->source.length += added > 0 ? (size_t)added : 0;
    }
}

static glr_status read_to_end(Console *console, int descriptor, Input *input) {
    return read_until(console, descriptor, false, input);
}

/* The system's only way to say that a page of a mapped file is gone. */
static void exit_for_lost_page(int signal_number) {
    (void)signal_number;
    static const char message[] = "error: a file was cut short while it was in use\n";
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    output_remove_temporaries(); /* NOLINT(bugprone-signal-handler): it only calls unlink */
    _exit(EXIT_TROUBLE);
}

static glr_status read_bytes(Console *console, int descriptor, Input *input) {
    struct stat file;
    struct stat results;
    if (fstat(descriptor, &file) != 0 || !S_ISREG(file.st_mode)) {
        return read_to_end(console, descriptor, input);
    }
    if (descriptor != STDOUT_FILENO && fstat(STDOUT_FILENO, &results) == 0 &&
        is_same_regular_file(&file, &results)) {
        return console_error(console, "'%s' is both an input and standard output",
                             input->source.name);
    }
    if (read_files_add(&file) != GLR_OK) {
        return GLR_NO_MEMORY;
    }
    off_t start = lseek(descriptor, 0, SEEK_CUR);
    if (file.st_size - start >= (off_t)TOO_LONG) {
        return refuse_length(console, input);
    }
    if (file.st_size < SMALLEST_MAPPED || start != 0) {
        return read_to_end(console, descriptor, input);
    }
    size_t size = (size_t)file.st_size;
    if (!memory_charge(size)) {
        return GLR_NO_MEMORY;
    }
    signal(SIGBUS, exit_for_lost_page);
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, descriptor, 0);
    if (bytes == MAP_FAILED) {
        memory_refund(size);
        return read_to_end(console, descriptor, input);
    }
    input->bytes = bytes;
    input->size = input->source.length = size;
    input->mapped = true;
    return GLR_OK;
}

static glr_status decode(Console *console, const char *encoding, InputRole role, Input *input) {
    glr_decode_options options = {.size = sizeof options,
                                  .allocator = memory_allocator(),
                                  .flags = role == INPUT_GRAMMAR ? GLR_PREFER_UTF8 : 0,
                                  .encoding = encoding};
    input->source.text = input->bytes;
    glr_status status = glr_decode(&input->source, &options, console->diagnostics, &input->decoded);
    if (status == GLR_OK) {
        input->source = *glr_decoded_source(input->decoded);
    }
    return status == GLR_REJECTED && role == INPUT_GRAMMAR ? GLR_BAD_GRAMMAR : status;
}

glr_status input_read(Console *console, const char *path, const char *encoding, InputRole role,
                      Input *input) {
    bool is_standard = strcmp(path, "-") == 0;
    *input = (Input){.source.name = is_standard ? STANDARD_INPUT_NAME : path};
    int descriptor = is_standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return cannot_read(console, input);
    }
    glr_status status = read_bytes(console, descriptor, input);
    if (!is_standard) {
        close(descriptor);
    }
    return status == GLR_OK ? decode(console, encoding, role, input) : status;
}

bool input_is_terminal(const char *path) {
    return strcmp(path, "-") == 0 && isatty(STDIN_FILENO);
}

glr_status input_read_line(Console *console, const char *encoding, Input *input, bool *more) {
    *input = (Input){.source.name = STANDARD_INPUT_NAME};
    glr_status status = read_until(console, STDIN_FILENO, true, input);
    size_t length = input->source.length;
    *more = status == GLR_OK && length > 0 && input->bytes[length - 1] == '\n';
    return status == GLR_OK ? decode(console, encoding, INPUT_TEXT, input) : status;
}

void input_release(Input *input) {
    glr_decoded_free(input->decoded);
    if (input->mapped) {
        munmap(input->bytes, input->size);
        memory_refund(input->size);
    } else {
        memory_release(input->bytes, input->size);
    }
    *input = (Input){0};
}

void input_explain_rejection(Console *console, const Input *input) {
    const char *text = input->source.text;
    if (input->decoded && input->source.length >= 2 && !text[0] != !text[1]) {
        console_flush(console);
        console_note(console, "'%s' looks like UTF-16; try --encoding UTF-16%s", input->source.name,
                     text[0] ? "LE" : "BE");
    }
}

bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}
