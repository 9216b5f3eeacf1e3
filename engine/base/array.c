#include "engine/base/array.h"

#include <string.h>

enum {
    SMALLEST_CAPACITY = 8
};

void *array_grown(Heap *heap, void *items, uint32_t *capacity, size_t wanted, size_t item_size) {
    if (wanted >= UINT32_MAX) {
        heap_fail(heap, GLR_NO_MEMORY);
    }
    uint64_t room = *capacity ? 2 * (uint64_t)*capacity : SMALLEST_CAPACITY;
    room = room < wanted ? wanted : room;
    room = room < UINT32_MAX ? room : UINT32_MAX - 1;
    void *grown = heap_resize(heap, items, (size_t)room, item_size);
    *capacity = (uint32_t)room;
    return grown;
}

void *array_extended(Heap *heap, void *items, uint32_t *count, uint32_t *capacity,
                     const void *source, size_t added, size_t item_size) {
    if (added == 0) {
        return items;
    }
    if (added > *capacity - *count) {
        items = array_grown(heap, items, capacity, *count + added, item_size);
    }
    char *end = (char *)items + *count * item_size;
    if (source) {
        memcpy(end, source, added * item_size);
    } else {
        memset(end, 0, added * item_size);
    }
    *count += (uint32_t)added;
    return items;
}

int compare_ids(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}
