/* Numbered things that wait for their turn: the cheapest first, and of those the lowest number. */
#ifndef GLR_SEARCH_AGENDA_H
#define GLR_SEARCH_AGENDA_H

#include "engine/base/array.h"

typedef uint32_t Cost;

#define NO_COST UINT32_MAX

typedef struct Task {
    Cost cost;
    uint32_t id;
} Task;

/* A binary heap. A zeroed agenda is empty. */
typedef Array(Task) Agenda;

void agenda_add(Heap *heap, Agenda *agenda, Cost cost, uint32_t id);
/* The agenda must not be empty. */
Task agenda_take(Agenda *agenda);

#endif
