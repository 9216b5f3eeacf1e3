#include "generator/standalone/engine_files.h"

#include "engine/base/array.h"

#include <string.h>

static const EngineFile files[] = {
#include "engine_files.inc"
};

const EngineFile *engine_file_at(size_t index) {
    return index < COUNT_OF(files) ? &files[index] : NULL;
}

const EngineFile *engine_file_find(const char *path, size_t length) {
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        size_t own = strlen(files[i].path);
        if (own >= length && memcmp(files[i].path + own - length, path, length) == 0 &&
            (own == length || files[i].path[own - length - 1] == '/')) {
            return &files[i];
        }
    }
    return NULL;
}
