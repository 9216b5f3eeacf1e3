#include "tests/support/parsing.h"

#include <criterion/criterion.h>

Test(places, are_found_in_any_order) {
    const size_t lines = 40;
    const size_t width = 100; /* in characters of three bytes, so that milestones split some */
    glr_source source = source_of(repeated(formatted("%s\n", repeated("€", width)), lines));
    glr_places *places = NULL;
    cr_assert_eq(glr_places_new(&source, NULL, &places), GLR_OK);
    for (size_t line = lines; line-- > 0;) {
        for (size_t column = 0; column <= width; column += 5) {
            glr_place place = glr_places_find(places, line * (3 * width + 1) + 3 * column);
            cr_assert(place.line == line + 1 && place.column == column + 1);
        }
    }
    cr_expect_eq(glr_places_find(places, SIZE_MAX).line, lines + 1);
    glr_places_free(places);
}
