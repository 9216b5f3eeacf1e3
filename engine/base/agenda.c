#include "engine/base/agenda.h"

static bool is_before(AgendaItem first, AgendaItem second) {
    return first.cost != second.cost ? first.cost < second.cost : first.id < second.id;
}

void agenda_add(Heap *heap, Agenda *agenda, Cost cost, uint32_t id) {
    AgendaItem turn = {cost, id};
    uint32_t at = agenda->count;
    array_push(heap, agenda, turn);
    for (; at > 0 && is_before(turn, agenda->items[(at - 1) / 2]); at = (at - 1) / 2) {
        agenda->items[at] = agenda->items[(at - 1) / 2];
    }
    agenda->items[at] = turn;
}

AgendaItem agenda_take(Agenda *agenda) {
    AgendaItem *waiting = agenda->items;
    AgendaItem first = waiting[0];
    AgendaItem last = array_pop(agenda);
    size_t at = 0;
    for (size_t child = 1; child < agenda->count; at = child, child = 2 * at + 1) {
        child += child + 1 < agenda->count && is_before(waiting[child + 1], waiting[child]);
        if (!is_before(waiting[child], last)) {
            break;
        }
        waiting[at] = waiting[child];
    }
    waiting[at] = last;
    return first;
}
