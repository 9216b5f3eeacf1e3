/* The one growable array. A zeroed array is empty; its memory belongs to the heap that grows it.
 * Counts are 32-bit, as are all ids. The macros evaluate `array` more than once. */
#ifndef GLR_BASE_ARRAY_H
#define GLR_BASE_ARRAY_H

#include "engine/base/heap.h"

#define Array(Type)                                                                                \
    struct {                                                                                       \
        Type *items;                                                                               \
        uint32_t count;                                                                            \
        uint32_t capacity;                                                                         \
    }

/* A run of items in some array. */
typedef struct Range {
    uint32_t first;
    uint32_t count;
} Range;

/* Returns `items` with room for at least `wanted`, and updates `capacity`. */
void *array_grown(Heap *heap, void *items, uint32_t *capacity, size_t wanted, size_t item_size);
/* Returns `items` with `added` more, copied from `source` or zeroed, and updates the counts. */
void *array_extended(Heap *heap, void *items, uint32_t *count, uint32_t *capacity,
                     const void *source, size_t added, size_t item_size);

/* For qsort: orders anything that begins with a 32-bit id. */
int compare_ids(const void *left, const void *right);

/* Makes room for `wanted` items in all. */
#define array_reserve(heap, array, wanted)                                                         \
    ((size_t)(wanted) > (array)->capacity                                                          \
         ? (void)((array)->items = (__typeof__((array)->items))array_grown(                        \
                      heap, (array)->items, &(array)->capacity, wanted, sizeof *(array)->items))   \
         : (void)0)

/* The item must not itself change the array. */
#define array_push(heap, array, ...)                                                               \
    (array_reserve(heap, array, (size_t)(array)->count + 1),                                       \
     (array)->items[(array)->count] = (__VA_ARGS__), (void)(array)->count++)

/* Appends `added` items from `source`, which must lie outside the array; zeroed ones if NULL. */
#define array_append(heap, array, source, added)                                                   \
    ((void)((array)->items = (__typeof__((array)->items))array_extended(                           \
                heap, (array)->items, &(array)->count, &(array)->capacity, source, added,          \
                sizeof *(array)->items)))

/* Appends zeroed items until there are at least `wanted`. */
#define array_fill_to(heap, array, wanted)                                                         \
    ((size_t)(wanted) > (array)->count                                                             \
         ? array_append(heap, array, NULL, (size_t)(wanted) - (array)->count)                      \
         : (void)0)

#define array_pop(array) ((array)->items[--(array)->count])
#define array_last(array) ((array)->items[(array)->count - 1])
#define array_release(heap, array)                                                                 \
    (heap_release(heap, (array)->items), (array)->items = NULL,                                    \
     (void)((array)->count = (array)->capacity = 0))

#define COUNT_OF(fixed_array) (sizeof(fixed_array) / sizeof *(fixed_array))

#endif
