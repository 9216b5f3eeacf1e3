#include "tools/common/memory.h"

#include "tools/common/console.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define MEBIBYTE ((size_t)1 << 20)

enum {
    FIRST_CAPACITY = 16,
    LINE_SIZE = 128
};

/* jemalloc reads this. It crashes if there is no memory for the cache of a new thread, and our few,
 * large blocks have no use for one. */
const char *malloc_conf = "tcache:false";

static size_t limit = SIZE_MAX;
static atomic_size_t held;
/* Why this thread was last refused. */
static _Thread_local const char *refusal;
static char limit_complaint[LINE_SIZE];

/* ---- The limit ---- */

static size_t available_memory(void) {
    size_t bytes = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    FILE *container = fopen("/sys/fs/cgroup/memory.max", "re");
    if (container) {
        char line[LINE_SIZE];
        size_t allowed = fgets(line, sizeof line, container) ? strtoull(line, NULL, 10) : 0;
        bytes = allowed != 0 && allowed < bytes ? allowed : bytes;
        fclose(container);
    }
    return bytes;
}

void memory_set_limit(size_t bytes) {
    limit = bytes ? bytes : available_memory() / 2 / MEBIBYTE * MEBIBYTE;
    size_t amount = limit;
    const char *const *unit = (const char *const[]){" bytes", "K", "M", "G", NULL};
    for (; amount % 1024 == 0 && unit[1]; unit++) {
        amount /= 1024;
    }
    snprintf(limit_complaint, sizeof limit_complaint,
             "this needs more than %zu%s of memory; --max-memory raises the limit", amount, *unit);
}

bool memory_charge(size_t bytes) {
    if (bytes <= limit) {
        if (atomic_fetch_add_explicit(&held, bytes, memory_order_relaxed) <= limit - bytes) {
            return true;
        }
        memory_refund(bytes);
    }
    refusal = limit_complaint;
    return false;
}

void memory_refund(size_t bytes) {
    atomic_fetch_sub_explicit(&held, bytes, memory_order_relaxed);
}

const char *memory_complaint(void) {
    const char *reason = refusal;
    refusal = NULL;
    return reason ? reason : "out of memory";
}

_Noreturn void memory_exhausted(void) {
    fprintf(stderr, "%s: error: %s\n", command_name(), memory_complaint());
    exit(EXIT_LIMIT);
}

/* ---- Blocks ---- */

static void *reallocate(void *block, size_t old_size, size_t new_size) {
    return glr_default_allocator()->resize(NULL, block, old_size, new_size);
}

void memory_release(void *block, size_t size) {
    reallocate(block, size, 0);
    memory_refund(size);
}

void *memory_resize(void *block, size_t old_size, size_t new_size) {
    size_t growth = new_size > old_size ? new_size - old_size : 0;
    if (new_size == 0 || !memory_charge(growth)) {
        return NULL;
    }
    void *resized = reallocate(block, old_size, new_size);
    if (!resized) {
        refusal = "out of memory: the system refused more before --max-memory was reached";
    }
    if (!resized || growth == 0) {
        memory_refund(resized ? old_size - new_size : growth);
    }
    return resized;
}

static void *resize_for_library(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    if (new_size == 0) {
        memory_release(block, old_size);
        return NULL;
    }
    return memory_resize(block, old_size, new_size);
}

const glr_allocator *memory_allocator(void) {
    static const glr_allocator allocator = {resize_for_library, NULL};
    return &allocator;
}

void *list_grown(void *items, size_t count, size_t *capacity, size_t item_size) {
    if (count < *capacity) {
        return items;
    }
    size_t wanted = count ? 2 * count : FIRST_CAPACITY;
    void *grown = memory_resize(items, *capacity * item_size, wanted * item_size);
    if (!grown) {
        return items;
    }
    *capacity = wanted;
    return grown;
}
