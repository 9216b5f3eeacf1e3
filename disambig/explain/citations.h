/* The rules at odds in a finding. */
#ifndef GLR_EXPLAIN_CITATIONS_H
#define GLR_EXPLAIN_CITATIONS_H

#include "disambig/explain/explanation.h"

/* Gives the finding the rules that all its readings use, and each reading its others. */
void cite_place(Explainer *explainer, glr_finding *finding, glr_reading *readings);
/* Gives `reading` the rules of the loop in hand. */
void cite_loop(Explainer *explainer, RuleId host, glr_reading *reading);

#endif
