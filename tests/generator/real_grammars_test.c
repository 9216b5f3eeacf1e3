/* Real Yacc grammars beside the figures that Bison gives for them. */
#include "tests/support/command.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static unsigned long next_field(char **line) {
    return strtoul(strsep(line, "\t"), NULL, 10);
}

static void check_grammar(const char *path, char *fields) {
    const char *const keys[] = {"rules", "states", "shift/reduce", "reduce/reduce"};
    const char *lalr = run_command(formatted("glrgen --method lalr '%s'", path)).out;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *wanted = formatted("\n%s: %lu\n", keys[i], next_field(&fields));
        cr_expect(strstr(lalr, wanted), "%s lacks%sin:\n%s", path, wanted, lalr);
    }
    const char *states = strstr(run_command(formatted("glrgen '%s'", path)).out, "states: ");
    cr_assert_not_null(states, "%s", path);
    cr_expect_leq(strtoul(states + strlen("states: "), NULL, 10), next_field(&fields) * 11 / 10,
                  "%s", path);
}

Test(real_grammars, have_the_states_and_conflicts_that_bison_finds) {
    const char *table = real_grammar_path("expected.tsv");
    glr_source source = file_source(table);
    char *lines = heap_string(test_heap(), source.text, source.length);
    size_t checked = 0;
    for (char *line = NULL; (line = strsep(&lines, "\n"));) {
        int folder_length = (int)(strrchr(table, '/') - table);
        const char *path = formatted("%.*s/%s.y", folder_length, table, strsep(&line, "\t"));
        if (access(path, R_OK) == 0) {
            check_grammar(path, line);
            checked++;
        }
    }
    cr_assert_geq(checked, 10);
}
