#include <glr/engine.h>

const char *glr_version(void) {
    return GLR_VERSION;
}

const char *glr_status_text(glr_status status) {
    switch (status) {
    case GLR_OK:
        return "success";
    case GLR_REJECTED:
        return "the input was rejected";
    case GLR_BAD_GRAMMAR:
        return "the grammar is not valid";
    case GLR_BAD_ARGUMENT:
        return "an argument is not valid";
    case GLR_LIMIT:
        return "a limit was reached";
    case GLR_NO_MEMORY:
        return "out of memory";
    case GLR_ABORTED:
        return "stopped by a callback";
    case GLR_REPAIRED:
        return "the input was repaired";
    }
    return "unknown status";
}
