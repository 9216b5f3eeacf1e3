#include "engine/base/interner.h"
#include "engine/base/options.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

Test(interner, numbers_keys_in_order_of_arrival_before_and_after_clearing) {
    Random random = {61};
    Interner interner = {0};
    for (uint32_t round = 0; round < 3; round++) {
        InternId ids[500];
        memset(ids, 0xFF, sizeof ids);
        uint32_t faults = 0;
        for (uint32_t i = 0, next = 0; i < 2000; i++) {
            uint32_t length = random_below(&random, COUNT_OF(ids));
            const char *key = repeated("k", length);
            faults += interner_find(&interner, key, length) != ids[length];
            bool is_new = ids[length] == NOT_INTERNED;
            ids[length] = is_new ? next++ : ids[length];
            bool added;
            faults += intern(test_heap(), &interner, key, length, &added) != ids[length];
            faults += added != is_new || strcmp(interner_key(&interner, ids[length]), key) != 0;
        }
        cr_expect_eq(faults, 0);
        interner_clear(&interner);
    }
}

static void count_release(void *count) {
    ++*(int *)count;
}

static void ask_too_much(Heap *scratch, void *releases) {
    Heap *grandchild = heap_child(heap_child(scratch));
    heap_defer(grandchild, count_release, releases);
    heap_allocate(grandchild, SIZE_MAX / 2, 4);
    cr_assert_fail("an overflowing size was allocated");
}

Test(heap, a_failure_in_a_descendant_ends_the_run_and_releases_everything) {
    int releases = 0;
    cr_expect_eq(heap_run_scratch(NULL, ask_too_much, &releases), GLR_NO_MEMORY);
    cr_expect_eq(releases, 1);
}

Test(options, older_structs_are_filled_out_and_newer_ones_refused_only_if_they_ask_for_more) {
    size_t given[] = {2 * sizeof(size_t), 7, 8, 0};
    size_t copy[3];
    cr_expect(options_read(copy, sizeof copy, given) && copy[1] == 7 && copy[2] == 0);
    given[0] = sizeof given;
    cr_expect(options_read(copy, sizeof copy, given) && copy[2] == 8);
    given[3] = 9;
    cr_expect_not(options_read(copy, sizeof copy, given));
    given[0] = 0;
    cr_expect_not(options_read(copy, sizeof copy, given));
}
