#include "tests/tools/grammars.h"

TestSuite(glrparse_json, .init = write_grammars);

Test(glrparse_json, spans_count_bytes_and_texts_are_escaped) {
    scratch_file("in", "é\"\\\n\001<");
    expect_output("glrparse any.glr in --forest f.json && cat f.json",
                  "{\"format\":\"glr-forest\",\"version\":1,\"file\":\"in\",\"length\":7,"
                  "\"ambiguous\":false,\"repairs\":[],\"root\":0,\"nodes\":[\n"
                  "{\"id\":0,\"kind\":\"symbol\",\"symbol\":\"s\",\"start\":0,\"end\":7,"
                  "\"alternatives\":[{\"rule\":2,\"children\":[1]}]},\n"
                  "{\"id\":1,\"kind\":\"token\",\"symbol\":\"ANY\",\"start\":0,\"end\":7,"
                  "\"text\":\"é\\\"\\\\\\n\\u0001<\"}\n]}\n");
}

Test(glrparse_json, a_forest_is_json_with_each_node_once) {
    expect_output("glrparse sum.glr -e n+n+n+n --forest f.json &&"
                  "glrparse --check \"$EXAMPLES/json.glr\" f.json && grep -c '^{\"id\"' f.json &&"
                  "grep -o '\"label\":\"add\"' f.json | wc -l",
                  "17\n10\n");
    expect_output("glrparse cycle.glr -e a --forest f.json && grep -o '\"children\":[^}]*' f.json",
                  "\"children\":[1]\n\"children\":[0]\n");
}

Test(glrparse_json, a_file_name_that_is_not_utf8_leaves_it_valid) {
    scratch_file("caf\xE9", "n");
    expect_output(
        "glrparse sum.glr caf* --forest f.json && glrparse --check \"$EXAMPLES/json.glr\" f.json",
        "");
}

Test(glrparse_json, a_signature_gives_nodes_their_types) {
    scratch_file("s.sig", "type Int Bool\nop one : Int\nop _<_ : Int, Int -> Bool\n");
    expect_output(
        "glrparse s.sig -e 'one < one' --forest f.json && grep -o '\"type\":[^,]*' f.json",
        "\"type\":\"Bool\"\n\"type\":\"Int\"\n\"type\":\"Int\"\n");
    expect_contains(run_command("glrparse s.sig -e 'one < one' --forest -").out,
                    "\"_&lt;_ : Bool\"");
}

Test(glrparse_json, repairs_are_shown) {
    const char *command = "glrparse sum.glr --recover -e '(n@@+n+n+n+n+n' --forest";
    expect_message(formatted("%s f.json", command), 1, "error:");
    const char *json = file_source("f.json").text;
    expect_contains(json,
                    "\"repairs\":[{\"kind\":\"deleted\",\"start\":2,\"end\":4},"
                    "{\"kind\":\"inserted\",\"start\":14,\"end\":14,\"symbol\":\"\\\")\\\"\"}]");
    cr_expect_eq(occurrences(json, "\"inserted\":true"), 1);
    const char *dot = run_command(formatted("%s -", command)).out;
    expect_contains(dot, "missing &quot;)&quot;");
    expect_contains(dot, "deleted from line 1: @@");
}
