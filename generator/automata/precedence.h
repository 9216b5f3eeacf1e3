/* Settling conflicts by token precedence, and by Yacc's defaults. */
#ifndef GLR_AUTOMATA_PRECEDENCE_H
#define GLR_AUTOMATA_PRECEDENCE_H

#include "generator/automata/conflicts.h"

typedef enum Settling {
    SETTLE_NOTHING,
    SETTLE_BY_PRECEDENCE,
    SETTLE_AS_YACC /* by precedence, then for the shift, else for the earliest rule */
} Settling;

/* Removes the actions that lose from `conflict`. None may be left. */
void precedence_settle(const ItemTable *table, Settling settling, Conflict *conflict);
/* Does so throughout the automaton, and drops the states that are then out of reach. Returns
 * whether any shift has lost. */
bool precedence_apply(Automaton *automaton, Settling settling);

#endif
