/* Numbered things that wait for their turn: the cheapest first, and of those the lowest number. */
#ifndef GLR_BASE_AGENDA_H
#define GLR_BASE_AGENDA_H

#include "engine/base/array.h"

typedef uint32_t Cost;

#define NO_COST UINT32_MAX

typedef struct AgendaItem {
    Cost cost;
    uint32_t id;
} AgendaItem;

/* A binary heap. A zeroed agenda is empty. */
typedef Array(AgendaItem) Agenda;

void agenda_add(Heap *heap, Agenda *agenda, Cost cost, uint32_t id);
/* The agenda must not be empty. */
AgendaItem agenda_take(Agenda *agenda);

#endif
