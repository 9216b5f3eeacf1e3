#include "tools/glrparse/print/numbers.h"

#include "tools/common/memory.h"

#include <gmp.h>
#include <setjmp.h>

/* Stands before each block, and links it into the ring of its thread. */
typedef struct Header {
    _Alignas(max_align_t) struct Header *previous;
    struct Header *next;
    size_t size;
} Header;

static _Thread_local Header ring;
/* GMP has no state outside its numbers, so it is safe to leave if they are never used again. */
static _Thread_local jmp_buf refusal;

static void *resize_number(void *block, size_t old_size, size_t new_size) {
    (void)old_size;
    Header *old = block ? (Header *)block - 1 : NULL;
    Header *header = memory_resize(old, old ? old->size : 0, sizeof *header + new_size);
    if (!header) {
        longjmp(refusal, 1);
    }
    if (!block) {
        *header = (Header){.previous = &ring, .next = ring.next};
    }
    header->size = sizeof *header + new_size;
    header->previous->next = header->next->previous = header;
    return header + 1;
}

static void *allocate_number(size_t size) {
    return resize_number(NULL, 0, size);
}

static void release_number(void *block, size_t size) {
    (void)size;
    Header *header = (Header *)block - 1;
    header->previous->next = header->next;
    header->next->previous = header->previous;
    memory_release(header, header->size);
}

void numbers_set_up(void) {
    mp_set_memory_functions(allocate_number, resize_number, release_number);
}

static glr_status attempt(glr_status (*task)(void *context), void *context) {
    if (setjmp(refusal) != 0) {
        return GLR_NO_MEMORY;
    }
    return task(context);
}

glr_status numbers_run(glr_status (*task)(void *context), void *context) {
    ring.previous = ring.next = &ring;
    glr_status status = attempt(task, context);
    for (Header *header = ring.next, *next; header != &ring; header = next) {
        next = header->next;
        memory_release(header, header->size);
    }
    return status;
}
