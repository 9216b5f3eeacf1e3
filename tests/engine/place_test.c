#include "engine/text/utf8.h"
#include "tests/support/parsing.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

Test(place, moving_in_either_direction_agrees_with_counting_from_the_start) {
    static const char *const pieces[] = {"a", "é", "€", "\n", "\t"};
    Random random = {71};
    Text text = {.heap = test_heap()};
    glr_place wanted[300];
    text_add(&text, "\xEF\xBB\xBF");
    for (size_t i = 0, line = 1, column = 1; i < COUNT_OF(wanted); i++) {
        wanted[i] = (glr_place){text.bytes.count, line, column};
        const char *piece = RANDOM_ITEM(&random, pieces);
        text_add(&text, piece);
        line += *piece == '\n';
        column = *piece == '\n' ? 1 : column + 1;
    }
    glr_source source = source_of(text_string(&text));
    glr_place place = {0};
    for (size_t i = 0, at = 0; i < 500; i++) {
        at = (at + COUNT_OF(wanted) - 6 + random_below(&random, 14)) % COUNT_OF(wanted);
        glr_place_move(&place, &source, wanted[at].offset);
        cr_assert_arr_eq(&place, &wanted[at], sizeof place);
    }
}

Test(place, a_message_shows_its_line_with_nothing_that_a_terminal_would_obey) {
    glr_diagnostics *diagnostics = test_diagnostics();
    glr_source source = source_of("one\r\n\t日\x1b two\r\n");
    glr_span span = {11, 14};
    cr_assert_eq(glr_diagnostics_add(diagnostics, GLR_WARNING, "x", &source, &span, "odd"), GLR_OK);
    cr_expect_str_eq(messages_of(diagnostics), "text:2:5: warning: odd\n"
                                               "    2 | \t日<U+001B> two\n"
                                               "      | \t           ^~~\n");
}

Test(utf8, only_shortest_forms_of_scalar_values_decode) {
    static const char *const bad[] = {
        "\x80", "\xC0\x80", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82", "\xFF"};
    CodePoint decoded = 0;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        const char *text = formatted("%sé%s", repeated("x", 31), bad[i]);
        cr_expect_eq(utf8_valid_length(text, strlen(text)), 33);
    }
    uint32_t faults = 0;
    for (CodePoint point = 0; point <= 0x10FFFF; point += point == 0xD7FF ? 0x801 : 1) {
        char bytes[UTF8_LONGEST];
        size_t length = utf8_encode(point, bytes);
        faults += utf8_decode(bytes, length, &decoded) != length || decoded != point;
    }
    cr_expect_eq(faults, 0);
}

Test(text, quoting_makes_a_json_string_of_any_bytes) {
    Text text = {.heap = test_heap()};
    text_add_quoted(&text, "a\"\\\n\x01\0é\xFF", 9);
    cr_expect_str_eq(text_string(&text), "\"a\\\"\\\\\\n\\u0001\\u0000é\\ufffd\"");
}
