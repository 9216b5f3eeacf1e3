#include "disambig/search/agenda.h"

static bool is_before(Task first, Task second) {
    return first.cost != second.cost ? first.cost < second.cost : first.id < second.id;
}

void agenda_add(Heap *heap, Agenda *agenda, Cost cost, uint32_t id) {
    Task task = {cost, id};
    uint32_t at = agenda->count;
    array_push(heap, agenda, task);
    for (; at > 0 && is_before(task, agenda->items[(at - 1) / 2]); at = (at - 1) / 2) {
        agenda->items[at] = agenda->items[(at - 1) / 2];
    }
    agenda->items[at] = task;
}

Task agenda_take(Agenda *agenda) {
    Task *tasks = agenda->items;
    Task first = tasks[0];
    Task last = array_pop(agenda);
    size_t at = 0;
    for (size_t child = 1; child < agenda->count; at = child, child = 2 * at + 1) {
        child += child + 1 < agenda->count && is_before(tasks[child + 1], tasks[child]);
        if (!is_before(tasks[child], last)) {
            break;
        }
        tasks[at] = tasks[child];
    }
    tasks[at] = last;
    return first;
}
