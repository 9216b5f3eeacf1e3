#include "tests/support/counting.h"

static glr_status count_leaf(void *context, glr_node node, glr_value *value) {
    (void)context;
    (void)node;
    value->number = 1;
    return GLR_OK;
}

static glr_status count_cycle(void *context, glr_node node, glr_value *value) {
    (void)context;
    (void)node;
    value->number = COUNTLESS;
    return GLR_OK;
}

static glr_status count_derivation(void *context, const glr_derivation *derivation,
                                   glr_value *value) {
    (void)context;
    uint64_t product = 1;
    for (size_t i = 0; i < derivation->count; i++) {
        product = saturating_product(product, derivation->values[i].number);
    }
    value->number = saturating_sum(value->number, product);
    return GLR_OK;
}

uint64_t count_trees(const glr_forest *forest, uint64_t fold_flags) {
    glr_fold fold = {sizeof fold, NULL, fold_flags, count_leaf, count_derivation, count_cycle};
    glr_value count = {.number = 0};
    if (forest) {
        (void)glr_forest_fold(forest, glr_forest_root(forest), &fold, &count);
    }
    return count.number;
}
