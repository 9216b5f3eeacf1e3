#include "tools/glrparse/settings.h"

#include "tools/common/input.h"
#include "tools/common/memory.h"
#include "tools/glrparse/forest/formats.h"

#include <string.h>

static const char *read_tree_count(const char *value, void *field) {
    if (strcmp(value, "all") == 0) {
        *(size_t *)field = ALL_TREES;
        return NULL;
    }
    return read_count(value, field) ? "a number from 1 up, or 'all'" : NULL;
}

static const char *read_forest_path(const char *value, void *field) {
    return forest_format_of(value) ? read_text(value, field)
                                   : "a name that ends in .dot, .json or .html, or '-'";
}

static const char *read_readings(const char *value, void *field) {
    const char *at = value;
    for (size_t digits = 0; (digits = strspn(at, "0123456789")) > 0; at += digits + 1) {
        if (at[digits] != ',') {
            return at[digits] == '\0' ? read_text(value, field) : "numbers between commas";
        }
    }
    return "numbers between commas";
}

#define FIELD(name) offsetof(Settings, name)

static const Option output_options[] = {
    {"tree", 0, NULL, read_flag, FIELD(tree),
     "one tree, with a warning if there are more (the default)"},
    {"trees", 0, "N|all", read_tree_count, FIELD(trees), "up to N trees, one a line"},
    {"postfix", 0, NULL, read_flag, FIELD(postfix), "trees as tokens and rule numbers"},
    {"count", 0, NULL, read_flag, FIELD(count), "the exact number of trees, or 'infinite'"},
    {"explain", 0, NULL, read_flag, FIELD(explain),
     "each ambiguity: its place, readings and rules, and fixes that were seen to work"},
    {"summary", 0, NULL, read_flag, FIELD(summary),
     "with --explain, one report for all files, by cause, with each fix tried on all"},
    {"fix", 0, NULL, read_flag, FIELD(fix),
     "declarations that leave each file one tree; on a terminal, asks for the readings"},
    {"readings", 0, "N,N...", read_readings, FIELD(readings),
     "with --fix, the reading to keep for each cause in turn; 0 leaves it"},
    {"time-limit", 0, "SECONDS", read_seconds, FIELD(time_limit),
     "stop trying fixes after this long (default 5)"},
    {"residue", 0, NULL, read_flag, FIELD(residue),
     "the input with each part that all trees share reduced to its symbol"},
    {"check", 0, NULL, read_flag, FIELD(check), "nothing; builds no forest"},
    {"lex", 0, NULL, read_flag, FIELD(lex),
     "the tokens and skips, with their places, and nothing else"},
    {"stats", 0, NULL, read_flag, FIELD(stats), "figures about the passes and the forest"},
    {"trace", 0, NULL, read_flag, FIELD(trace), "each step of the parser: stack, input, action"},
    {"forest", 0, "FILE", read_forest_path, FIELD(forest_path),
     "the forest as .dot, .json or .html; '-' is DOT on standard output"},
    {"full", 0, NULL, read_flag, FIELD(full),
     "draw every node of the forest; explain every cause, and list all its places"},
    {"with-filename", 'H', NULL, read_flag, FIELD(with_filename),
     "a line 'file: NAME' before each input's results"},
    {0}};

static const Option parsing_options[] = {
    {"text", 'e', "TEXT", read_text, FIELD(text), "parse TEXT instead of a file"},
    {"lines", 0, NULL, read_flag, FIELD(lines),
     "parse each line by itself; on a terminal, prompt for them"},
    {"tokens", 0, NULL, read_flag, FIELD(tokens),
     "the input is symbol names or literals between white space; nonterminals are allowed"},
    {"top-down", 0, NULL, read_flag, FIELD(top_down),
     "run the third normal form as an LL(1) grammar; there must be no conflicts"},
    {"unique", 0, NULL, read_flag, FIELD(unique), "treat ambiguity as an error"},
    {"recover", 0, NULL, read_flag, FIELD(recover), "repair syntax errors, report each, and go on"},
    {"jobs", 'j', "N", read_count, FIELD(jobs), "parse N files at a time; results stay in order"},
    {"no-chain-skipping", 0, NULL, read_flag, FIELD(no_chain_skipping),
     "perform every one-symbol reduction; results are the same, only slower"},
    {"max-backtracking", 0, "N", read_count, FIELD(max_backtracking),
     "stop when one match of a pattern takes more than N steps (default 10000000)"},
    {0}};

static const Option signature_options[] = {
    {"expect", 0, "TYPE", read_text, FIELD(expect), "keep the readings of that type"},
    {"max-types", 0, "N", read_count, FIELD(max_types),
     "stop when one phrase has more than N types (default 1000)"},
    {0}};

/* Whether something is to be printed that only a forest can give. */
static bool shows_forest(const Settings *settings) {
    return settings->tree || settings->trees || settings->count || settings->explain ||
           settings->residue || settings->forest_path;
}

glr_parser_options settings_parser_options(const Settings *settings) {
    glr_parser_options options = {.size = sizeof options, .allocator = memory_allocator()};
    options.flags |= settings->tokens ? GLR_TOKEN_NAMES : 0;
    options.flags |= settings->recover ? GLR_RECOVER : 0;
    options.flags |= settings->stats ? GLR_PROFILE : 0;
    options.flags |= settings->no_chain_skipping ? GLR_NO_CHAIN_SKIPPING : 0;
    options.max_backtracking =
        settings->max_backtracking < UINT32_MAX ? (uint32_t)settings->max_backtracking : UINT32_MAX;
    return options;
}

bool settings_need_forest(const Settings *settings) {
    return shows_forest(settings) || settings->unique || (settings->stats && !settings->check);
}

static void choose_inputs(Console *console, Operands operands, Settings *settings) {
    static char *const standard_input[] = {"-"};
    if (operands.count == 0) {
        usage_error(console, "no grammar is named");
    }
    settings->grammar_path = operands.items[0];
    bool has_files = operands.count > 1;
    if (has_files && settings->text) {
        usage_error(console, "give either -e or files, not both");
    }
    settings->paths = has_files ? operands.items + 1 : standard_input;
    settings->input_count = has_files ? operands.count - 1 : 1;
    size_t standard_readers = strcmp(settings->grammar_path, "-") == 0;
    for (size_t i = 0; i < settings->input_count && !settings->text; i++) {
        standard_readers += strcmp(settings->paths[i], "-") == 0;
    }
    if (standard_readers > 1) {
        usage_error(console, "standard input can be read only once");
    }
}

/* These look at all the inputs together, so no result of one input can go with them. */
static void check_joint_outputs(Console *console, Settings *settings) {
    Settings others = *settings;
    others.explain = settings->explain && !settings->summary;
    if (settings->readings && !settings->fix) {
        usage_error(console, "--readings needs --fix");
    }
    if ((settings->summary || settings->fix) &&
        (shows_forest(&others) || (settings->summary && settings->fix) || settings->check ||
         settings->stats || settings->trace || settings->lex || settings->postfix ||
         settings->unique || settings->lines || settings->top_down)) {
        usage_error(console,
                    "--%s reports on all files at once, so it cannot go with other results, "
                    "--lines, --unique or --top-down",
                    settings->fix ? "fix" : "summary");
    }
    settings->explain |= settings->summary || settings->fix;
}

static void choose_outputs(Console *console, Settings *settings) {
    check_joint_outputs(console, settings);
    bool prints_any =
        shows_forest(settings) || settings->check || settings->stats || settings->trace;
    if (settings->lex && (prints_any || settings->postfix || settings->unique ||
                          settings->recover || settings->top_down)) {
        usage_error(console, "--lex does not parse, so it cannot go with an option that does");
    }
    prints_any |= settings->lex;
    settings->tree = !settings->trees && (settings->tree || settings->postfix || !prints_any);
    if (settings->check && shows_forest(settings)) {
        usage_error(console, "--check builds no forest, so it cannot go with an option that "
                             "prints trees or the forest");
    }
    if (settings->top_down && settings->trace) {
        usage_error(console, "--trace shows the LR engine, so it cannot go with --top-down");
    }
    if (settings->top_down && settings->recover) {
        usage_error(console, "--recover needs the LR engine, so it cannot go with --top-down");
    }
    if ((settings->input_count > 1 || settings->lines) && settings->forest_path &&
        strcmp(settings->forest_path, "-") != 0) {
        usage_error(console, "--forest writes one file, so it takes one input%s",
                    settings->lines ? ", not --lines" : "");
    }
    settings->with_filename |= settings->stats && settings->input_count > 1;
}

static void check_signature_options(Console *console, Settings *settings) {
    const struct {
        const char *name;
        bool is_given;
        bool is_for_signatures;
    } options[] = {
        {"expect", settings->expect, true},      {"max-types", settings->max_types, true},
        {"tokens", settings->tokens, false},     {"lex", settings->lex, false},
        {"top-down", settings->top_down, false}, {"start", settings->grammar.start, false},
        {"yacc", settings->grammar.yacc, false}, {"ordered", settings->grammar.ordered, false}};
    settings->is_signature = has_extension(settings->grammar_path, ".sig");
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        if (options[i].is_given && options[i].is_for_signatures != settings->is_signature) {
            usage_error(console, "--%s needs a %s", options[i].name,
                        settings->is_signature ? "grammar, not a signature"
                                               : "signature, whose name ends in .sig");
        }
    }
    if (settings->is_signature && (settings->grammar.method != GLR_METHOD_LR1 ||
                                   settings->grammar.max_states || settings->no_chain_skipping)) {
        console_note(console, "a signature builds its tables as it goes, so --method, --max-states "
                              "and --no-chain-skipping are ignored");
    }
}

void settings_read(Console *console, int argc, char **argv, Settings *settings) {
    *settings = (Settings){.jobs = 1};
    const OptionGroup groups[] = {{"What to print", output_options, settings},
                                  {"How to parse", parsing_options, settings},
                                  {"With a signature", signature_options, settings},
                                  grammar_option_group(&settings->grammar),
                                  {0}};
    const Usage usage = {
        "GRAMMAR [FILE]...",
        "Parse each FILE, or standard input, with any context-free grammar, or with a\n"
        "signature (.sig) of typed operators.",
        groups};
    choose_inputs(console, read_command_line(console, &usage, argc, argv), settings);
    choose_outputs(console, settings);
    check_signature_options(console, settings);
}
