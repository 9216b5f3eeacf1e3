/* The web page, in Chromium. The steps of each test are in page_steps.js. */
#include "tests/tools/grammars.h"

static void set_up(void) {
    program_or_skip("chromium");
    write_grammars();
}

TestSuite(glrparse_page, .init = set_up);

/* The steps are appended to the page, and leave their verdict in its title. */
static void expect_steps_pass(const char *arguments, const char *steps) {
    expect_output(
        formatted("glrparse %s --forest page.html && {"
                  "  echo '<script>'; cat \"$SOURCE_ROOT/tests/tools/page_steps.js\";"
                  "  echo 'run(%s)</script>'; } >>page.html &&"
                  "HOME=$PWD chromium --headless --disable-gpu --disable-quic --no-first-run"
                  "  --disable-background-networking --disable-component-update --disable-sync"
                  "  --no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND'"
                  "  $(test \"$(id -u)\" = 0 && echo --no-sandbox) --user-data-dir=profile"
                  "  --window-size=1200,800 --dump-dom \"file://$PWD/page.html\" |"
                  "grep -m1 -o '<title>.*</title>'",
                  arguments, steps),
        "<title>passed</title>\n");
}

Test(glrparse_page, a_long_file_can_be_explored_by_mouse_and_keyboard) {
    scratch_file("list.glr", "%token WORD /\\p{L}+/\n%%\nlist : (e \";\")* ;\n"
                             "e : e \"+\" e -> add | \"(\" e \")\" | WORD ;\n");
    const char *lines = repeated("né + 𝒳;\r\n", 4999);
    scratch_file("long", formatted("%s(a + b) + c + d;\n%sé; x + y + z;\n", lines, lines));
    expect_steps_pass("list.glr long", "exploreLongFile");
}

Test(glrparse_page, source_text_stays_text) {
    scratch_file("<img>", "</script><img> <!--<script> &amp;\\\"");
    expect_steps_pass("any.glr '<img>'", "readMarkupAsText");
}

Test(glrparse_page, shows_an_ambiguity_at_the_end_of_an_ebnf_group) {
    scratch_file("runs.glr", "%%\ns : ('y' run run)* ;\nrun : 'a' | run 'a' ;\n");
    expect_steps_pass("runs.glr -e yaaa", "readPartOfRepetition");
}
