/* Chains of one-symbol rules that a parser may skip.
 *
 * The skippable rules are chosen so that at most one chain of them leads from any symbol down to
 * any other. A skipped node then needs no record at all: a parent's rule says which symbol it
 * wanted, the stored child says which it is, and the chain between the two is known. */
#ifndef GLR_TABLES_CHAINS_H
#define GLR_TABLES_CHAINS_H

#include "engine/tables/tables.h"

/* Sets RULE_SKIPPABLE and the symbols' chain links. */
void chains_choose(glr_tables *tables);
/* The first rule of the chain from `ancestor` down to `descendant`, which must exist. */
RuleId chains_first_rule(const glr_tables *tables, SymbolId ancestor, SymbolId descendant);

#endif
