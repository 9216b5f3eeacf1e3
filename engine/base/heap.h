/* Heaps: the owners of all memory, and the one place where running out of it is handled.
 *
 * A heap remembers its blocks and its child heaps, and frees them with itself. Allocation never
 * returns NULL: it abandons the innermost heap_run of that heap or of an ancestor. So a public
 * function wraps its work in heap_run, and the code inside neither checks nor cleans up. */
#ifndef GLR_BASE_HEAP_H
#define GLR_BASE_HEAP_H

#include "engine/base/hints.h"

#include <glr/engine.h>

typedef struct Heap Heap;

/* A heap with no parent, or NULL if there is no memory for it. */
Heap *heap_new(const glr_allocator *allocator);
/* A heap that fails and is freed with `parent`, and may be freed sooner. */
Heap *heap_child(Heap *parent);
/* Makes a child heap its own owner, once the result that it holds is complete. */
void heap_detach(Heap *heap);
void heap_free(Heap *heap);
const glr_allocator *heap_allocator(const Heap *heap);

/* Runs `task`, and returns GLR_OK or the status that it was abandoned with. */
glr_status heap_run(Heap *heap, void (*task)(void *context), void *context);
/* Runs `task` on a new heap and frees that, with any children that the task has not detached. */
glr_status heap_run_scratch(const glr_allocator *allocator,
                            void (*task)(Heap *scratch, void *context), void *context);
_Noreturn void heap_fail(Heap *heap, glr_status status);
/* Fails unless `status`, from a callback or a public function, is GLR_OK. */
void heap_check(Heap *heap, glr_status status);
/* Calls `release(resource)` when the heap is freed, or at once if that cannot be recorded. */
void heap_defer(Heap *heap, void (*release)(void *resource), void *resource);

/* Zeroed memory for `count` items. */
void *heap_allocate(Heap *heap, size_t count, size_t item_size);
/* As realloc: `block` may be NULL, and added memory is not zeroed. */
void *heap_resize(Heap *heap, void *block, size_t count, size_t item_size);
void heap_release(Heap *heap, void *block);
void *heap_copy(Heap *heap, const void *items, size_t count, size_t item_size);
/* A copy of `length` bytes with a NUL after them. */
char *heap_string(Heap *heap, const char *bytes, size_t length);
/* NULL for NULL. */
char *heap_copy_string(Heap *heap, const char *string);

#define NEW(heap, Type) ((Type *)heap_allocate(heap, 1, sizeof(Type)))
#define NEW_ARRAY(heap, Type, count) ((Type *)heap_allocate(heap, count, sizeof(Type)))

#endif
