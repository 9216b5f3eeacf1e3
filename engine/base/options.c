#include "engine/base/options.h"

#include <string.h>

bool options_read(void *copy, size_t size, const void *given) {
    memset(copy, 0, size);
    if (!given) {
        return true;
    }
    size_t given_size = *(const size_t *)given;
    for (size_t i = size; i < given_size; i++) {
        if (((const unsigned char *)given)[i] != 0) {
            return false;
        }
    }
    memcpy(copy, given, given_size < size ? given_size : size);
    return given_size >= sizeof given_size;
}
