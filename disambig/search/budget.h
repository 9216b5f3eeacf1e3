/* The work that a search may still do. A step is about one configuration with short stacks. */
#ifndef GLR_SEARCH_BUDGET_H
#define GLR_SEARCH_BUDGET_H

#include <stdint.h>

enum {
    STEPS_BETWEEN_CHECKS = 4096
};

typedef struct Budget {
    uint64_t steps;
    void (*check)(struct Budget *budget); /* called now and then; it may set `steps` to 0 */
    void *context;
    uint64_t unreported; /* the steps taken since then */
} Budget;

static inline void budget_spend(Budget *budget, uint64_t steps) {
    budget->steps -= steps < budget->steps ? steps : budget->steps;
    budget->unreported += steps;
    if (budget->unreported >= STEPS_BETWEEN_CHECKS) {
        budget->check(budget);
    }
}

#endif
