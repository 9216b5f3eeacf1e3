/* The commands' allocator. It counts what the whole process holds against --max-memory, and maps
 * big blocks itself, on huge pages, so that they grow without being copied. */
#ifndef GLR_TOOLS_MEMORY_H
#define GLR_TOOLS_MEMORY_H

#include <glr/engine.h>

/* Pass it to everything in the library that takes an allocator. */
const glr_allocator *memory_allocator(void);
/* 0 means the default: half of the memory that the machine or its container has. */
void memory_set_limit(size_t bytes);

/* As realloc, to a size above 0. */
void *memory_resize(void *block, size_t old_size, size_t new_size);
void memory_release(void *block, size_t size);
/* Counts memory that comes from elsewhere. Returns false if it does not fit. */
bool memory_charge(size_t bytes);
void memory_refund(size_t bytes);

/* What to say once memory has been refused. */
const char *memory_complaint(void);
/* Says it and exits, for callers that cannot return a status. */
_Noreturn void memory_exhausted(void);

/* A growable array for the commands, which cannot see the library's. A zeroed list is empty. */
#define List(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* Returns `items` with room for one more than `count`, or as they were if that is refused. */
void *list_grown(void *items, size_t count, size_t *capacity, size_t item_size);

/* Gives GLR_OK or GLR_NO_MEMORY. The macros evaluate `list` more than once. */
#define list_push(list, ...)                                                                       \
    ((list)->items =                                                                               \
         list_grown((list)->items, (list)->count, &(list)->capacity, sizeof *(list)->items),       \
     (list)->count < (list)->capacity                                                              \
         ? ((list)->items[(list)->count] = (__VA_ARGS__), (list)->count++, (glr_status)GLR_OK)     \
         : (glr_status)GLR_NO_MEMORY)

#define list_release(list) memory_release((list)->items, (list)->capacity * sizeof *(list)->items)

#endif
