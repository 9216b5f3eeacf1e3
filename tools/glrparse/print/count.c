/* --count. A fold turns the ambiguous part of the forest into a formula: for each node a sum, with
 * a product for each alternative. The formula is evaluated afterwards, when it is known how often
 * each sum is used. A long list of ambiguous items is then one balanced product, where a number
 * for each of its prefixes would take quadratic time and memory. */
#include "tools/common/memory.h"
#include "tools/glrparse/print/numbers.h"
#include "tools/glrparse/print/print.h"

#include <gmp.h>

/* From 1, in the fold's order. 0 stands for a subtree with one tree, and ends a product. */
typedef uint32_t SumId;

enum {
    /* Each partial product is under half the size of the one before it. */
    MOST_PARTIALS = 64
};

typedef struct Sum {
    size_t first_factor;
    uint32_t product_count;
    uint32_t uses;
    mpz_t value;
} Sum;

typedef struct Formula {
    FILE *out;
    glr_value root;
    List(Sum) sums;
    List(SumId) factors;
    bool infinite;
    List(size_t) pending; /* products that are factors of the one being evaluated */
    mpz_t partials[MOST_PARTIALS];
    size_t partial_count;
} Formula;

static Sum *sum_at(const Formula *formula, uint64_t id) {
    return &formula->sums.items[id - 1];
}

/* ---- From the forest to the formula ---- */

static glr_status note_leaf(void *context, glr_node node, glr_value *value) {
    (void)context;
    (void)node;
    value->number = 0;
    return GLR_OK;
}

static glr_status note_cycle(void *context, glr_node node, glr_value *value) {
    ((Formula *)context)->infinite = true;
    return note_leaf(context, node, value);
}

static glr_status note_product(void *context, const glr_derivation *derivation, glr_value *value) {
    Formula *formula = context;
    if (value->number == 0) {
        if (list_push(&formula->sums, (Sum){.first_factor = formula->factors.count}) != GLR_OK) {
            return GLR_NO_MEMORY;
        }
        value->number = formula->sums.count;
    }
    sum_at(formula, value->number)->product_count++;
    for (size_t i = 0; i < derivation->count; i++) {
        SumId factor = (SumId)derivation->values[i].number;
        if (factor != 0) {
            sum_at(formula, factor)->uses++;
            if (list_push(&formula->factors, factor) != GLR_OK) {
                return GLR_NO_MEMORY;
            }
        }
    }
    return list_push(&formula->factors, 0);
}

/* ---- Evaluation ---- */

/* Such a sum has no value of its own: its factors join the product that uses it. */
static bool is_inlined(const Sum *sum) {
    return sum->product_count == 1 && sum->uses == 1;
}

static void merge_last_partials(Formula *formula) {
    mpz_t *last = &formula->partials[--formula->partial_count];
    mpz_mul(last[-1], last[-1], last[0]);
}

static void multiply_by(Formula *formula, Sum *factor) {
    mpz_t *partials = formula->partials;
    mpz_set(partials[formula->partial_count++], factor->value);
    if (--factor->uses == 0) {
        mpz_clear(factor->value);
        mpz_init(factor->value);
    }
    while (formula->partial_count > 1 && 2 * mpz_size(partials[formula->partial_count - 1]) >=
                                             mpz_size(partials[formula->partial_count - 2])) {
        merge_last_partials(formula);
    }
}

/* Leaves the product that starts at `first_factor` in the first partial. */
static glr_status evaluate_product(Formula *formula, size_t first_factor) {
    formula->partial_count = 0;
    glr_status status = list_push(&formula->pending, first_factor);
    while (status == GLR_OK && formula->pending.count > 0) {
        const SumId *id = &formula->factors.items[formula->pending.items[--formula->pending.count]];
        for (; *id != 0 && status == GLR_OK; id++) {
            Sum *factor = sum_at(formula, *id);
            if (is_inlined(factor)) {
                status = list_push(&formula->pending, factor->first_factor);
            } else {
                multiply_by(formula, factor);
            }
        }
    }
    if (formula->partial_count == 0) {
        mpz_set_ui(formula->partials[0], 1);
    }
    while (formula->partial_count > 1) {
        merge_last_partials(formula);
    }
    return status;
}

static glr_status evaluate_sum(Formula *formula, Sum *sum) {
    size_t at = sum->first_factor;
    mpz_init(sum->value);
    for (uint32_t i = 0; i < sum->product_count; i++) {
        if (evaluate_product(formula, at) != GLR_OK) {
            return GLR_NO_MEMORY;
        }
        mpz_add(sum->value, sum->value, formula->partials[0]);
        while (formula->factors.items[at] != 0) {
            at++;
        }
        at++;
    }
    return GLR_OK;
}

static glr_status evaluate(Formula *formula) {
    for (size_t i = 0; i < MOST_PARTIALS; i++) {
        mpz_init(formula->partials[i]);
    }
    glr_status status = GLR_OK;
    for (size_t i = 0; i < formula->sums.count && status == GLR_OK; i++) {
        Sum *sum = &formula->sums.items[i];
        if (!is_inlined(sum)) {
            status = evaluate_sum(formula, sum);
            /* So that it does not look inlined when one of several uses is left. */
            sum->product_count = 0;
        }
    }
    return status;
}

static glr_status print_value(void *context) {
    Formula *formula = context;
    glr_status status = evaluate(formula);
    if (status == GLR_OK) {
        mpz_out_str(formula->out, 10, sum_at(formula, formula->root.number)->value);
        fputc('\n', formula->out);
    }
    return status;
}

glr_status print_count(Job *job) {
    Formula formula = {.out = job->console->out};
    glr_fold fold = {sizeof fold, &formula,     GLR_FOLD_COLLAPSED,
                     note_leaf,   note_product, note_cycle};
    glr_status status =
        glr_forest_fold(job->forest, glr_forest_root(job->forest), &fold, &formula.root);
    if (status == GLR_OK && (formula.infinite || formula.root.number == 0)) {
        fputs(formula.infinite ? "infinite\n" : "1\n", formula.out);
    } else if (status == GLR_OK) {
        status = numbers_run(print_value, &formula);
    }
    list_release(&formula.sums);
    list_release(&formula.factors);
    list_release(&formula.pending);
    return status;
}
