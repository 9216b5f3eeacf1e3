/* Causes: the conflicts that have one verdict and the same two rules at odds. One declaration
 * settles them all, so they are reported together, with one example. */
#ifndef GLR_SEARCH_CAUSES_H
#define GLR_SEARCH_CAUSES_H

#include "disambig/search/survey.h"

typedef struct CauseKey {
    uint32_t verdict;
    uint32_t lookahead; /* if harmless */
    RuleId rules[2];    /* written ones, the lower first */
} CauseKey;

typedef struct Cause {
    CauseKey key;
    Array(uint32_t) cases;
    uint32_t shown;          /* the case whose example is shown */
    const char *explanation; /* of that example: its readings and fixes */
} Cause;

/* A zeroed list is empty. */
typedef struct Causes {
    Interner keys;
    Array(Cause) causes;
    Array(bool) is_filed; /* by case */
} Causes;

/* Files the survey's cases that have this verdict and are not filed yet. */
void causes_file(Causes *causes, Survey *survey, glr_verdict verdict);
/* Explains the examples of the causes that have no explanation yet. Fixes are left out once half
 * of the time that is now left has gone. */
void causes_explain(Causes *causes, Survey *survey);
/* Puts the causes in the order of the report, and gives each case the number of its own. */
void causes_finish(Causes *causes, Survey *survey);

void causes_write(const Causes *causes, const Survey *survey, Text *text);

#endif
