#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    OPEN_FOLDERS = 16
};

static Heap *heap;
static char *folder;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void release_all(void) {
    if (folder) {
        (void)nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    }
    heap_free(heap);
}

Heap *test_heap(void) {
    if (!heap) {
        heap = heap_new(NULL);
        cr_assert(heap && atexit(release_all) == 0);
    }
    return heap;
}

const char *formatted(const char *format, ...) {
    Text text = {.heap = test_heap()};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    return text_string(&text);
}

const char *repeated(const char *piece, size_t count) {
    Text text = {.heap = test_heap()};
    for (size_t i = 0; i < count; i++) {
        text_add(&text, piece);
    }
    return text_string(&text);
}

size_t occurrences(const char *text, const char *part) {
    const char *end = text + strlen(text);
    size_t length = strlen(part);
    size_t count = 0;
    for (const char *at = text; (size_t)(end - at) >= length;) {
        bool found = memcmp(at, part, length) == 0;
        count += found;
        at += found ? length : 1;
    }
    return count;
}

const char *scratch_folder(void) {
    if (!folder) {
        const char *base = getenv("TMPDIR");
        const char *pattern = formatted("%s/glr-test-XXXXXX", base ? base : "/tmp");
        folder = mkdtemp(heap_string(test_heap(), pattern, strlen(pattern)));
        cr_assert_not_null(folder, "cannot make %s", pattern);
    }
    return folder;
}

static const char *scratch_path(const char *path) {
    return path[0] == '/' ? path : formatted("%s/%s", scratch_folder(), path);
}

const char *scratch_bytes(const char *name, const void *bytes, size_t length) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    cr_assert(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0,
              "cannot write %s", path);
    return path;
}

const char *scratch_file(const char *name, const char *text) {
    return scratch_bytes(name, text, strlen(text));
}

glr_source file_source(const char *path) {
    FILE *file = fopen(scratch_path(path), "rb");
    cr_assert_not_null(file, "cannot read %s", path);
    Text text = {.heap = test_heap()};
    char block[BUFSIZ];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;) {
        text_add_bytes(&text, block, length);
    }
    cr_assert(!ferror(file) && fclose(file) == 0, "cannot read %s", path);
    const char *bytes = text_string(&text);
    return (glr_source){path, bytes, text.bytes.count};
}

const char *project_path(const char *relative) {
    return formatted("%s/%s", SOURCE_ROOT, relative);
}

const char *file_or_skip(const char *path) {
    if (access(path, R_OK) != 0) {
        cr_skip_test("%s is absent", path);
    }
    return path;
}

const char *real_grammar_path(const char *name) {
    return file_or_skip(formatted("%s/../shared/grammars/%s", SOURCE_ROOT, name));
}
