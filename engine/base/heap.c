#include "engine/base/heap.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

/* Precedes each block, in a ring through its heap. */
typedef struct Block {
    _Alignas(max_align_t) struct Block *previous;
    struct Block *next;
    size_t size; /* with this header */
} Block;

typedef struct Deferred {
    struct Deferred *next;
    void (*release)(void *resource);
    void *resource;
} Deferred;

typedef struct Run {
    jmp_buf landing;
    volatile glr_status status;
} Run;

struct Heap {
    Block ring;
    glr_allocator allocator;
    Run *run;
    Deferred *deferred;
    Heap *parent;
    Heap *first_child;
    Heap *previous_sibling;
    Heap *next_sibling;
};

static void *resize(const glr_allocator *allocator, void *block, size_t old_size, size_t new_size) {
    return allocator->resize(allocator->context, block, old_size, new_size);
}

Heap *heap_new(const glr_allocator *allocator) {
    glr_allocator chosen = allocator ? *allocator : *glr_default_allocator();
    Heap *heap = (Heap *)resize(&chosen, NULL, 0, sizeof(Heap));
    if (heap) {
        *heap = (Heap){.ring = {&heap->ring, &heap->ring, 0}, .allocator = chosen};
    }
    return heap;
}

Heap *heap_child(Heap *parent) {
    Heap *heap = heap_new(&parent->allocator);
    if (!heap) {
        heap_fail(parent, GLR_NO_MEMORY);
    }
    heap->parent = parent;
    heap->next_sibling = parent->first_child;
    if (parent->first_child) {
        parent->first_child->previous_sibling = heap;
    }
    parent->first_child = heap;
    return heap;
}

void heap_detach(Heap *heap) {
    if (heap->previous_sibling) {
        heap->previous_sibling->next_sibling = heap->next_sibling;
    } else if (heap->parent) {
        heap->parent->first_child = heap->next_sibling;
    }
    if (heap->next_sibling) {
        heap->next_sibling->previous_sibling = heap->previous_sibling;
    }
    heap->parent = heap->previous_sibling = heap->next_sibling = NULL;
}

static void free_childless(Heap *heap) {
    for (Deferred *deferred = heap->deferred; deferred; deferred = deferred->next) {
        deferred->release(deferred->resource);
    }
    glr_allocator allocator = heap->allocator;
    for (Block *block = heap->ring.next; block != &heap->ring;) {
        Block *next = block->next;
        resize(&allocator, block, block->size, 0);
        block = next;
    }
    resize(&allocator, heap, sizeof(Heap), 0);
}

void heap_free(Heap *heap) {
    if (heap) {
        heap_detach(heap);
    }
    while (heap) {
        if (heap->first_child) {
            heap = heap->first_child;
            continue;
        }
        Heap *parent = heap->parent;
        heap_detach(heap);
        free_childless(heap);
        heap = parent;
    }
}

const glr_allocator *heap_allocator(const Heap *heap) {
    return &heap->allocator;
}

glr_status heap_run(Heap *heap, void (*task)(void *context), void *context) {
    Run run;
    run.status = GLR_OK;
    Run *outer = heap->run;
    heap->run = &run;
    if (setjmp(run.landing) == 0) {
        task(context);
    }
    heap->run = outer;
    return run.status;
}

typedef struct ScratchTask {
    Heap *scratch;
    void (*task)(Heap *scratch, void *context);
    void *context;
} ScratchTask;

static void run_scratch_task(void *context) {
    ScratchTask *call = (ScratchTask *)context;
    call->task(call->scratch, call->context);
}

glr_status heap_run_scratch(const glr_allocator *allocator,
                            void (*task)(Heap *scratch, void *context), void *context) {
    ScratchTask call = {heap_new(allocator), task, context};
    if (!call.scratch) {
        return GLR_NO_MEMORY;
    }
    glr_status status = heap_run(call.scratch, run_scratch_task, &call);
    heap_free(call.scratch);
    return status;
}

_Noreturn void heap_fail(Heap *heap, glr_status status) {
    while (!heap->run) {
        heap = heap->parent;
    }
    heap->run->status = status;
    longjmp(heap->run->landing, 1);
}

void heap_check(Heap *heap, glr_status status) {
    if (status != GLR_OK) {
        heap_fail(heap, status);
    }
}

static void *try_resize(Heap *heap, void *items, size_t count, size_t item_size) {
    if (item_size != 0 && count > (SIZE_MAX - sizeof(Block)) / item_size) {
        return NULL;
    }
    size_t size = sizeof(Block) + count * item_size;
    Block *old = items ? (Block *)items - 1 : NULL;
    Block *block = (Block *)resize(&heap->allocator, old, old ? old->size : 0, size);
    if (!block) {
        return NULL;
    }
    if (!items) {
        block->previous = &heap->ring;
        block->next = heap->ring.next;
    }
    block->size = size;
    block->previous->next = block;
    block->next->previous = block;
    return block + 1;
}

void heap_defer(Heap *heap, void (*release)(void *resource), void *resource) {
    Deferred *deferred = (Deferred *)try_resize(heap, NULL, 1, sizeof(Deferred));
    if (!deferred) {
        release(resource);
        heap_fail(heap, GLR_NO_MEMORY);
    }
    *deferred = (Deferred){heap->deferred, release, resource};
    heap->deferred = deferred;
}

void *heap_resize(Heap *heap, void *block, size_t count, size_t item_size) {
    void *resized = try_resize(heap, block, count, item_size);
    if (!resized) {
        heap_fail(heap, GLR_NO_MEMORY);
    }
    return resized;
}

void *heap_allocate(Heap *heap, size_t count, size_t item_size) {
    return memset(heap_resize(heap, NULL, count, item_size), 0, count * item_size);
}

void heap_release(Heap *heap, void *block) {
    if (block) {
        Block *header = (Block *)block - 1;
        header->previous->next = header->next;
        header->next->previous = header->previous;
        resize(&heap->allocator, header, header->size, 0);
    }
}

void *heap_copy(Heap *heap, const void *items, size_t count, size_t item_size) {
    void *copy = heap_resize(heap, NULL, count, item_size);
    return count ? memcpy(copy, items, count * item_size) : copy;
}

char *heap_string(Heap *heap, const char *bytes, size_t length) {
    char *copy = (char *)heap_allocate(heap, length + 1, 1);
    return length ? (char *)memcpy(copy, bytes, length) : copy;
}

char *heap_copy_string(Heap *heap, const char *string) {
    return string ? heap_string(heap, string, strlen(string)) : NULL;
}
