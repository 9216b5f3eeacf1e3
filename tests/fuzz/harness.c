#include "tests/fuzz/harness.h"

#include "engine/text/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BYTES_HELD = 32 << 20,
    MOST_BYTES_WRITTEN = 1 << 20,
    SEPARATOR = 0xFF
};

void fuzz_fail(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: broken promise: %s\n", file, line, condition);
    abort();
}

void fuzz_show(const char *format, ...) {
    if (getenv("FUZZ_SHOW")) {
        va_list arguments;
        va_start(arguments, format);
        vfprintf(stderr, format, arguments);
        va_end(arguments);
        fputc('\n', stderr);
    }
}

uint8_t take_byte(Bytes *bytes) {
    return bytes->size > 0 ? bytes->data[--bytes->size] : 0;
}

glr_source take_source(Trial *trial, const char *name) {
    Bytes *input = &trial->input;
    size_t length = 0;
    while (length < input->size && input->data[length] != SEPARATOR) {
        length++;
    }
    glr_source source = {name, heap_copy(trial->heap, input->data, length, 1), length};
    length += length < input->size;
    *input = (Bytes){input->data + length, input->size - length};
    return source;
}

static bool is_clean_text(const char *text) {
    return utf8_valid_length(text, strlen(text)) == strlen(text) && !strchr(text, '\033');
}

bool check_outcome(Trial *trial, glr_status status, glr_status refusal) {
    size_t errors = 0;
    for (size_t i = 0; i < glr_diagnostics_count(trial->diagnostics); i++) {
        const glr_diagnostic *diagnostic = glr_diagnostics_at(trial->diagnostics, i);
        fuzz_show("%s", diagnostic->message);
        REQUIRE(*diagnostic->code && *diagnostic->message && is_clean_text(diagnostic->message));
        REQUIRE(diagnostic->line == 0 ||
                (diagnostic->column > 0 && diagnostic->span.start <= diagnostic->span.end &&
                 is_clean_text(diagnostic->excerpt) && strchr(diagnostic->underline, '^')));
        errors += diagnostic->severity == GLR_ERROR;
    }
    glr_diagnostics_clear(trial->diagnostics);
    if (status == GLR_NO_MEMORY) {
        REQUIRE(trial->was_refused);
    } else if (status != GLR_ABORTED) {
        REQUIRE(status == GLR_OK || status == refusal || status == GLR_LIMIT);
        REQUIRE((errors > 0) == (status != GLR_OK));
    }
    return status == GLR_OK;
}

static glr_status keep_written(void *context, const char *bytes, size_t length) {
    Text *text = context;
    text_add_bytes(text, bytes, length);
    return text->bytes.count < MOST_BYTES_WRITTEN ? GLR_OK : GLR_ABORTED;
}

glr_writer writer_into(Text *text) {
    return (glr_writer){keep_written, text};
}

static void *resize_rationed(void *context, void *block, size_t old_size, size_t new_size) {
    Trial *trial = context;
    if (new_size == 0) {
        trial->bytes_held -= old_size;
        free(block);
        return NULL;
    }
    if (new_size > MOST_BYTES_HELD - (trial->bytes_held - old_size) ||
        trial->allocations_left-- == 0) {
        trial->was_refused = true;
        return NULL;
    }
    trial->bytes_held += new_size - old_size;
    return realloc(block, new_size);
}

static void run_trial(Heap *scratch, void *context) {
    Trial *trial = context;
    trial->heap = scratch;
    fuzz(trial);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* One input in sixteen has one allocation fail, and the byte before its last says which. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Trial trial = {.input = {data, size}, .allocations_left = SIZE_MAX};
    trial.allocator = (glr_allocator){resize_rationed, &trial};
    uint8_t mishap = take_byte(&trial.input);
    if (mishap >= 0xF0) {
        trial.allocations_left = (size_t)(mishap & 0x0F) << 8 | take_byte(&trial.input);
    }
    REQUIRE(glr_diagnostics_new(NULL, &trial.diagnostics) == GLR_OK);
    REQUIRE(heap_run_scratch(NULL, run_trial, &trial) == GLR_OK);
    glr_diagnostics_free(trial.diagnostics);
    REQUIRE(trial.bytes_held == 0);
    return 0;
}
