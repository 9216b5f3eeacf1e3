/* The library's only use of files: imports, unless the caller supplies those. */
#include "generator/reader/imports.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LONGEST_REASON = 128
};

/* Returns errno, or 0. It must not allocate, as a failure would leave the file open. */
static int read_whole(const char *path, char *bytes, size_t size, size_t *length) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    int error = descriptor < 0 ? errno : 0;
    for (ssize_t added = 1; !error && added != 0 && *length < size;) {
        added = read(descriptor, bytes + *length, size - *length);
        *length += added > 0 ? (size_t)added : 0;
        error = added < 0 && errno != EINTR ? errno : 0;
    }
    if (descriptor >= 0) {
        close(descriptor);
    }
    return error;
}

void read_from_file_system(Heap *heap, glr_import *request) {
    struct stat file;
    int error = stat(request->path, &file) == 0 ? 0 : errno;
    if (!error && (!S_ISREG(file.st_mode) || file.st_size >= UINT32_MAX)) {
        request->refusal = S_ISREG(file.st_mode) ? "it is too large" : "it is not a regular file";
        return;
    }
    if (!error) {
        char *bytes = heap_resize(heap, NULL, (size_t)file.st_size, 1);
        error = read_whole(request->path, bytes, (size_t)file.st_size, &request->length);
        request->text = bytes;
    }
    if (error) {
        request->refusal = strerror_r(error, NEW_ARRAY(heap, char, LONGEST_REASON), LONGEST_REASON);
    }
}
