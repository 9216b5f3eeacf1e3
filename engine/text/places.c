/* Lines and columns in any order: the place of every so many bytes is kept, to move on from. */
#include "engine/base/heap.h"

enum {
    STRIDE = 256
};

struct glr_places {
    Heap *heap;
    glr_source source;
    glr_place *milestones;
};

typedef struct Survey {
    const glr_source *source;
    glr_places **result;
} Survey;

static void survey_source(Heap *scratch, void *context) {
    const Survey *survey = (const Survey *)context;
    size_t count = survey->source->length / STRIDE + 1;
    Heap *heap = heap_child(scratch);
    glr_places *places = NEW(heap, glr_places);
    *places = (glr_places){heap, *survey->source, NEW_ARRAY(heap, glr_place, count)};
    glr_place place = {0};
    for (size_t i = 0; i < count; i++) {
        glr_place_move(&place, survey->source, i * STRIDE);
        places->milestones[i] = place;
    }
    heap_detach(heap);
    *survey->result = places;
}

glr_status glr_places_new(const glr_source *source, const glr_allocator *allocator,
                          glr_places **result) {
    if (!source || !result) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(allocator, survey_source, TEMPORARY(Survey, source, result));
}

void glr_places_free(glr_places *places) {
    if (places) {
        heap_free(places->heap);
    }
}

glr_place glr_places_find(const glr_places *places, size_t offset) {
    offset = offset < places->source.length ? offset : places->source.length;
    glr_place place = places->milestones[offset / STRIDE];
    glr_place_move(&place, &places->source, offset);
    return place;
}
