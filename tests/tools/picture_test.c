/* The picture, as Graphviz lays it out. */
#include "tests/tools/grammars.h"

static void set_up(void) {
    program_or_skip("dot");
    write_grammars();
}

TestSuite(glrparse_picture, .init = set_up);

/* Draws a forest as f.dot and f.svg, which must go without a complaint from dot. */
static const char *draw(const char *arguments) {
    Outcome outcome = expect_output(
        formatted("glrparse %s --forest f.dot && dot -Tsvg -o f.svg -Tplain -o f.txt f.dot",
                  arguments),
        "");
    expect_lacks(outcome.err, "Warning");
    expect_lacks(outcome.err, "Error");
    return file_source("f.svg").text;
}

/* The labels of the lowest nodes, from left to right. */
static void expect_row(const char *labels) {
    expect_output(
        "grep ^node f.txt | sort -k4,4g -k3,3g | awk 'NR == 1 { y = $4 } $4 == y { print $7 }' |"
        "tr -d '\"' | xargs",
        formatted("%s\n", labels));
}

Test(glrparse_picture, tokens_stand_in_one_row_in_source_order) {
    static const char *const cases[][2] = {
        {"english", "I saw the old man on a hill with my telescope"},
        {"arithmetic", "- 1 + 2 * 3 ^ 4 - 5 / ( 6 + 7 )"},
        {"c", "int f ( ) { T * x ; g ( y ) ; }"},
        {"json", "[ 1 , [ [ 2 ] , 3 ] , 4 ]"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        draw(formatted("\"$EXAMPLES/%s.glr\" -e '%s'", cases[i][0], cases[i][1]));
        expect_row(cases[i][1]);
    }
}

Test(glrparse_picture, shared_nodes_appear_once_and_alternatives_apart) {
    const char *svg = draw("sum.glr -e n+n+n+n");
    cr_expect_eq(occurrences(svg, "class=\"node token\""), 7);
    /* One e for each of the ten runs of operands; three of them have 3, 2 and 2 alternatives. */
    cr_expect_eq(occurrences(svg, "class=\"node\""), 7);
    cr_expect_eq(occurrences(svg, "class=\"node ambiguous\""), 3);
    cr_expect_eq(occurrences(svg, "class=\"node alternative\""), 7);
    cr_expect_eq(occurrences(svg, ">3 add<"), 1);
}

Test(glrparse_picture, cycles_and_empty_texts_can_be_drawn) {
    cr_expect_eq(occurrences(draw("cycle.glr -e a"), "class=\"node alternative\""), 2);
    expect_contains(draw("sums.glr -e ''"), ">list<");
}

Test(glrparse_picture, one_ambiguity_in_a_long_file_is_legible) {
    scratch_file("flat.glr", "%%\nlist : (e \";\")* ;\ne : e \"+\" e | \"n\" ;\n");
    scratch_file("right.glr", "%%\nlist : e \";\" list | %empty ;\ne : e \"+\" e | \"n\" ;\n");
    const char *lines = repeated("n+n;\n", 5000);
    scratch_file("long", formatted("%sn+n+n;\n%s", lines, lines));
    static const char *const grammars[] = {"sums", "flat", "right"};
    for (size_t i = 0; i < COUNT_OF(grammars); i++) {
        const char *svg = draw(formatted("%s.glr long", grammars[i]));
        cr_expect_lt(occurrences(svg, "class=\"node"), 40, "%s", grammars[i]);
        cr_expect_eq(occurrences(svg, "class=\"node ambiguous\""), 1);
        expect_contains(svg, "line 5001");
        cr_expect_eq(occurrences(svg, "lines "), 2, "a box for the lines before, and one after");
    }
}

Test(glrparse_picture, boxes_begin_past_300_nodes_unless_full_is_given) {
    /* The root, and a node for each word. */
    expect_lacks(draw(formatted("words.glr -e '%s'", repeated("w ", 299))), "node box");
    const char *words = repeated("w ", 300);
    expect_contains(draw(formatted("words.glr -e '%s'", words)), "node box");
    cr_expect_eq(occurrences(draw(formatted("words.glr --full -e '%s'", words)), "node token"),
                 300);
}

Test(glrparse_picture, any_token_text_stays_text) {
    const char *odd = "<b>&lt;\\N\"]\\ a\nb\001\xEF\xBF\xBF";
    const char *first = ">&lt;b&gt;&amp;lt;\\N&quot;]\\";
    scratch_file("odd", formatted("%s %s", odd, repeated("é", 20000)));
    const char *svg = draw("any.glr odd");
    expect_contains(svg, formatted("%s<", first));
    expect_contains(svg, ">a\\nb\\u0001\\uffff<");
    expect_contains(svg, "éé…<");

    scratch_file("boxed.glr", "%token ANY /[^ ]+/\n%skip / /\n%%\ns : t ;\nt : ANY+ ;\n");
    scratch_file("odd", formatted("%s%s", odd, repeated(" w", 400)));
    expect_contains(draw("boxed.glr odd"), formatted("%s a b", first));
}

static void expect_rows_at_most(int most) {
    expect_output(formatted("awk '/^node/ { rows[$4] } END { for (y in rows) n++; "
                            "print (n <= %d ? \"few\" : n) }' f.txt",
                            most),
                  "few\n");
}

Test(glrparse_picture, chains_are_folded_unless_full_is_given) {
    scratch_file("chain.glr", "%%\na : b ; b : c -> down ; c : d ; d : e \"!\" ;\n"
                              "e : f ; f : \"x\" ;\n");
    const char *svg = draw("chain.glr -e 'x !'");
    cr_expect_eq(occurrences(svg, "class=\"node\""), 2);
    expect_contains(svg, "a › b:down › c › d");
    expect_contains(svg, ">› f<");
    cr_expect_eq(occurrences(draw("chain.glr --full -e 'x !'"), "class=\"node\""), 6);
}

Test(glrparse_picture, has_at_most_25_rows) {
    draw("\"$EXAMPLES/c.glr\" -e 'int f() { T * x; return g(a, b + 1)[2]; }'");
    expect_rows_at_most(12);
    draw(formatted("\"$EXAMPLES/json.glr\" -e '%s%s'", repeated("[", 40), repeated("]", 40)));
    expect_rows_at_most(25);
    scratch_file("deep.glr", "%%\ne : \"(\" e \")\" | e \"+\" e | \"n\" ;\n");
    const char *svg =
        draw(formatted("deep.glr -e '%sn+n+n%s'", repeated("(", 40), repeated(")", 40)));
    expect_rows_at_most(25);
    cr_expect_eq(occurrences(svg, "class=\"node ambiguous\""), 1);
}

Test(glrparse_picture, a_huge_ambiguity_is_summarised_and_says_so) {
    expect_message(formatted("glrparse sum.glr -e n%s --forest f.dot", repeated("+n", 40)), 0,
                   ".html");
    const char *svg = draw(formatted("sum.glr -e n%s", repeated("+n", 40)));
    cr_expect_lt(occurrences(svg, "class=\"edge\""), 100);
    expect_contains(svg, "6 of 40 readings");
    expect_contains(svg, "left out: 34 readings");
}

Test(glrparse_picture, of_many_ambiguities_the_first_are_drawn) {
    scratch_file("many", repeated("n+n+n;\n", 3000));
    const char *svg = draw("sums.glr many");
    cr_expect_eq(occurrences(svg, "class=\"node ambiguous\""), 12);
    expect_contains(svg, "–2999, ambiguous");
    expect_contains(svg, "left out: the ambiguities inside");
}

Test(glrparse_picture, long_rivals_that_share_their_tokens_stay_small) {
    scratch_file("rivals.glr", "%%\ns : a | b ; a : \"n\"* ; b : \"n\"+ ;\n");
    const char *svg = draw(formatted("rivals.glr -e '%s'", repeated("n ", 3000)));
    cr_expect_lt(occurrences(svg, "class=\"edge\""), 100);
    cr_expect_eq(occurrences(svg, "class=\"node alternative\""), 2);
}
