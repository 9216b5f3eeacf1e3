/* Files as people save them, and the ways in which reading and writing fail. */
#include "tests/tools/grammars.h"

#include <stdlib.h>

TestSuite(glrparse_files, .init = write_grammars);

#define TEXT "né\nlà §\n"
#define TREE "(text \"né\" \"là\" \"§\")\n"

Test(glrparse_files, every_way_of_saving_gives_the_same_tree) {
    static const char *const filters[] = {"printf '\\357\\273\\277'; cat",
                                          "printf '\\377\\376'; iconv -f utf-8 -t utf-16le",
                                          "printf '\\376\\377'; iconv -f utf-8 -t utf-16be",
                                          "iconv -f utf-8 -t utf-32",
                                          "sed 's/$/\\r/'",
                                          "sed 's/$/\\r/' | iconv -f utf-8 -t utf-16",
                                          "head -c -1"};
    scratch_file("text", TEXT);
    scratch_file("main", "import \"saved-base.sig\"\nop _§ : Mot -> Mot\n");
    scratch_file("base", "type Mot\nop né : Mot\n");
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        expect_output(formatted("save() { %s; }; save <words.glr >saved.glr; save <text >saved;"
                                "save <main >saved.sig; save <base >saved-base.sig;"
                                "glrparse saved.glr saved && glrparse saved.sig -e 'né §'",
                                filters[i]),
                      TREE "(_§ né) : Mot\n");
    }
}

Test(glrparse_files, a_mark_does_not_move_a_place) {
    expect_message("printf '\\357\\273\\277n n' | glrparse sum.glr", 1, "<stdin>:1:3: error:");
    expect_message("printf 'n\\r\\n n' | iconv -t utf-16 | glrparse sum.glr", 1, ":2:2: error:");
}

Test(glrparse_files, empty_files_are_empty_texts) {
    expect_output(": >empty; printf '\\377\\376' >mark; glrparse words.glr empty mark -",
                  "(text)\n(text)\n(text)\n");
    expect_message("glrparse sum.glr empty", 1, "empty:1:1: error:");
    expect_message("glrparse empty -e n", 2, "error:");
}

Test(glrparse_files, pipes_and_odd_paths_serve_as_files) {
    scratch_file("un café", TEXT);
    expect_output("cp words.glr 'mes mots é.glr'; glrparse 'mes mots é.glr' 'un café'", TREE);
    expect_output("cat words.glr | glrparse - 'un café'", TREE);
    expect_output("mkfifo pipe; cat 'un café' >pipe & glrparse words.glr pipe", TREE);
}

Test(glrparse_files, a_large_file_reads_alike_mapped_and_piped) {
    /* It fills its last page, so a read past the end would fault. */
    scratch_file("large", repeated(" abcdefghijklmnopqrstuvwxyzabcde", 1 << 16));
    expect_output("{ glrparse words.glr --stats large; cat large | glrparse words.glr --stats; } |"
                  "grep ^tokens:",
                  "tokens: 65536\ntokens: 65536\n");
}

/* The full pipe holds the printing back until the file is gone. */
Test(glrparse_files, a_file_that_shrinks_while_in_use_is_status_2) {
    scratch_file("large", repeated(" abcdefghijklmnopqrstuvwxyzabcde", 1 << 17));
    Outcome outcome = expect_output("{ glrparse words.glr large; echo $? >status; } |"
                                    "{ head -c 1 && : >large && cat; } >tree; cat status",
                                    "2\n");
    expect_contains(outcome.err, "cut short");
}

Test(glrparse_files, bytes_that_are_not_utf8_get_a_place_and_a_pointer) {
    scratch_file("latin", "ne\nl\xE0 \xA7\n");
    expect_contains(expect_message("glrparse words.glr latin", 1, "latin:2:2: error:").err,
                    "--encoding");
    scratch_file("latin.glr", "%%\ns : \"\xE0\" ;\n");
    expect_contains(expect_message("glrparse latin.glr -e à", 2, "latin.glr:2:6: error:").err,
                    "--encoding");
    scratch_file("latin.sig", "type A\nop \xE0 : A\n");
    expect_contains(expect_message("glrparse latin.sig -e à", 2, "latin.sig:2:4: error:").err,
                    "--encoding");
    expect_message("printf 'n+n' | iconv -t utf-16le | glrparse sum.glr", 1, "--encoding UTF-16LE");
}

Test(glrparse_files, a_named_encoding_spares_a_grammar_in_utf8) {
    scratch_file("latin", "n\xE9\nl\xE0 \xA7\n");
    expect_output("glrparse --encoding latin1 words.glr latin", TREE);
    expect_output("iconv -f utf-8 -t latin1 words.glr >old.glr;"
                  "glrparse --encoding latin1 old.glr latin",
                  TREE);
    expect_message("glrparse --encoding ascii words.glr latin", 1, "latin:1:2: error:");
}

Test(glrparse_files, a_bison_file_may_have_latin1_in_its_comments_and_code) {
    scratch_file("old.y", "/* \xA9 1987 */\n%%\ns : 'a' { puts(\"\xE9\"); } ;\n");
    expect_output("glrparse old.y -e a", "(s \"a\")\n");
}

Test(glrparse_files, what_cannot_be_read_is_status_2) {
    expect_message("mkdir folder; glrparse sum.glr folder", 2, "'folder': Is a directory");
    expect_message("glrparse folder -e n", 2, "'folder': Is a directory");
    expect_message("glrparse sum.glr absent", 2, "'absent': No such file");
    expect_message("glrparse absent.glr -e n", 2, "'absent.glr': No such file");
}

Test(glrparse_files, a_full_disk_is_status_2) {
    file_or_skip("/dev/full");
    expect_message("glrparse sum.glr -e n >/dev/full", 2, "No space left");
    expect_message("glrparse sum.glr -e n --forest - >/dev/full", 2, "No space left");
    expect_message("ln -s /dev/full f.dot; glrparse sum.glr -e n --forest f.dot", 2,
                   "No space left");
    expect_message("echo n >a; glrparse sum.glr --jobs 2 a a a >/dev/full", 2, "No space left");
}

Test(glrparse_files, a_closed_pipe_ends_the_work_quietly) {
    scratch_file("endless", formatted("n%s", repeated("+n", 40)));
    for (int jobs = 1; jobs <= 2; jobs++) {
        Outcome outcome = expect_output(
            formatted("{ glrparse sum.glr -j %d --trees all endless endless; echo $? >status; } |"
                      "head -c 3; cat status",
                      jobs),
            "(e:2\n");
        cr_expect_str_empty(outcome.err);
    }
}

/* Status 127 is the loader's, where even the libraries do not fit. */
Test(glrparse_files, a_system_that_refuses_memory_gives_status_3) {
    const char *sanitizers = getenv("SANITIZE");
    if (sanitizers && *sanitizers) {
        cr_skip_test("sanitizers need a vast address space");
    }
    scratch_file("long", formatted("n%s", repeated("+n", 1000)));
    expect_output("for size in $(seq 8000 1000 40000); do"
                  "  (ulimit -v $size; glrparse sum.glr -j 2 long long); echo $?;"
                  "done | grep -v 127 | uniq",
                  "3\n");
}

Test(glrparse_files, a_failed_forest_leaves_the_old_file) {
    expect_output("mkdir out; echo old >out/f.dot", "");
    expect_message("glrparse sum.glr -e n+ --forest out/f.dot", 1, "error:");
    expect_message("ulimit -f 1; glrparse sum.glr -e n+n+n+n+n+n --forest out/f.dot", 2,
                   "'out/f.dot': File too large");
    expect_message("glrparse sum.glr -e n --forest out/none/f.dot", 2, "No such file");
    expect_output("ls -A out; cat out/f.dot", "f.dot\nold\n");
}

Test(glrparse_files, a_replaced_forest_keeps_its_link_and_its_mode) {
    expect_output("echo old >real; chmod 640 real; ln -s real f.dot;"
                  "glrparse sum.glr -e n --forest f.dot; head -1 real; stat -c %a real",
                  "digraph forest {\n640\n");
    expect_output("echo old >log; glrparse sum.glr -e n --forest /dev/stdout >>log; head -2 log",
                  "old\ndigraph forest {\n");
    expect_output("umask 022; glrparse sum.glr -e n --forest new.dot; stat -c %a new.dot", "644\n");
}

Test(glrparse_files, one_bad_file_does_not_stop_the_rest) {
    scratch_file("good", "n+n+n");
    scratch_file("bad", "n+");
    cr_expect_str_eq(expect_message("glrparse sum.glr --count bad good", 1, "bad:1:3:").out, "2\n");
    cr_expect_str_eq(expect_message("glrparse sum.glr --count absent bad good", 2, "absent").out,
                     "2\n");
}

Test(glrparse_files, jobs_print_what_one_thread_prints) {
    for (size_t i = 10; i < 50; i++) {
        const char *end = i % 7 == 0 ? "n+;" : "n+n+n;";
        scratch_file(formatted("in%zu", i),
                     formatted("%s%s", repeated("n+n;\n", i % 10 == 0 ? 5000 : i), end));
    }
    const char *wanted = run_command("glrparse sums.glr in* absent 2>&1; echo $?").out;
    cr_expect_eq(occurrences(wanted, ": error:"), 7);
    expect_output("glrparse --jobs 2 sums.glr in* absent 2>&1; echo $?", wanted);
    expect_output("glrparse --jobs 99 sums.glr in* absent 2>&1; echo $?", wanted);
}
