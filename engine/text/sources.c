#include "engine/text/sources.h"

glr_span sources_add(Heap *heap, Sources *sources, const glr_source *source) {
    size_t start = sources->text.count;
    const char *old_text = sources->text.items;
    SourceFile added = {{heap_copy_string(heap, source->name), NULL, source->length}, start};
    array_append(heap, &sources->text, source->text, source->length);
    array_push(heap, &sources->text, '\0');
    array_push(heap, &sources->files, added);
    uint32_t first_moved = sources->text.items == old_text ? sources->files.count - 1 : 0;
    for (uint32_t i = first_moved; i < sources->files.count; i++) {
        sources->files.items[i].source.text = sources->text.items + sources->files.items[i].start;
    }
    return (glr_span){start, start + source->length};
}

const SourceFile *sources_file_at(const Sources *sources, size_t offset) {
    uint32_t index = offset < sources->text.count ? sources->files.count - 1 : 0;
    while (index > 0 && sources->files.items[index].start > offset) {
        index--;
    }
    return index < sources->files.count ? &sources->files.items[index] : NULL;
}
