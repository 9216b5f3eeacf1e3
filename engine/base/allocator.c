/* The default allocator. A forest is one block that keeps doubling, and most of what that costs is
 * page faults and copying. So large blocks are mapped: they get huge pages, and grow without a
 * copy. */
#include <glr/engine.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* The address sanitizer can only watch blocks that come from malloc. */
#if defined(MREMAP_MAYMOVE) && defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) &&         \
    !defined(__SANITIZE_THREAD__)

#define HUGE_PAGE ((size_t)2 << 20)

static size_t mapped_size(size_t size) {
    return (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static void *allocate(size_t size) {
    if (size < HUGE_PAGE) {
        return malloc(size);
    }
    void *block =
        mmap(NULL, mapped_size(size), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) {
        return NULL;
    }
    (void)madvise(block, mapped_size(size), MADV_HUGEPAGE);
    return block;
}

static void release(void *block, size_t size) {
    if (size < HUGE_PAGE) {
        free(block);
    } else {
        munmap(block, mapped_size(size));
    }
}

static void *reallocate(void *block, size_t old_size, size_t new_size) {
    if (old_size < HUGE_PAGE && new_size < HUGE_PAGE) {
        return realloc(block, new_size);
    }
    if (old_size >= HUGE_PAGE && new_size >= HUGE_PAGE) {
        void *moved = mremap(block, mapped_size(old_size), mapped_size(new_size), MREMAP_MAYMOVE);
        return moved == MAP_FAILED ? NULL : moved;
    }
    void *copy = allocate(new_size);
    if (copy && block) {
        memcpy(copy, block, old_size < new_size ? old_size : new_size);
        release(block, old_size);
    }
    return copy;
}

#else

static void release(void *block, size_t size) {
    (void)size;
    free(block);
}

static void *reallocate(void *block, size_t old_size, size_t new_size) {
    (void)old_size;
    return realloc(block, new_size);
}

#endif

static void *resize(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    if (new_size == 0) {
        release(block, old_size);
        return NULL;
    }
    return reallocate(block, old_size, new_size);
}

const glr_allocator *glr_default_allocator(void) {
    static const glr_allocator allocator = {resize, NULL};
    return &allocator;
}
