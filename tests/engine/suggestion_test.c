#include "engine/base/array.h"

#include <criterion/criterion.h>

static const char *nearest(const char *word) {
    static const char *const names[] = {"statement", "statements", "NUM", "nun", "e", "left"};
    const char *name = glr_nearest_name(word, names, COUNT_OF(names));
    return name ? name : "nothing";
}

Test(suggestions, allow_for_a_slip_a_swap_or_the_wrong_case) {
    cr_expect_str_eq(nearest("statment"), "statement");
    cr_expect_str_eq(nearest("lfet"), "left");
    cr_expect_str_eq(nearest("num"), "NUM");
    cr_expect_str_eq(nearest("E"), "e");
}

Test(suggestions, are_not_far_fetched) {
    cr_expect_str_eq(nearest("x"), "nothing");
    cr_expect_str_eq(nearest("state"), "nothing");
    cr_expect_str_eq(nearest(""), "nothing");
}
