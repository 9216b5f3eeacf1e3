/* The engine. The bytes choose a small grammar and a text, and every way of parsing must agree:
 * checking, the forest with and without chain skipping, its trees, actions and recovery. */
#include "tests/fuzz/harness.h"
#include "tests/support/counting.h"

#include <string.h>

enum {
    NONTERMINALS = 4,
    MOST_RULES = 12,
    LONGEST_TEXT = 20,
    MOST_TREES = 20,
    MOST_STATES = 300,
    REPAIR_STEPS = 500,
    METHOD_COUNT = GLR_METHOD_3NF + 1
};

typedef struct Case {
    Trial *trial;
    glr_tables *tables;
    glr_source text;
    bool is_plain;  /* nothing is declared that takes sentences away */
    bool bypasses;  /* then the root may have no rule, and so no action */
    bool owns;      /* values are shared and destroyed by callbacks */
    bool steers;    /* actions see each token, and leave it as it is */
    int64_t values; /* that are alive */
} Case;

static uint8_t below(Trial *trial, size_t bound) {
    return (uint8_t)(take_byte(&trial->input) % bound);
}

static void add_rule(Trial *trial, Text *text, unsigned number) {
    static const char *const symbols[] = {"A",     "B",     "C",     "D", "A",           "B",
                                          "\"a\"", "\"b\"", "\"(\"", "W", "\"a\" \"b\"", "\")\""};
    static const char *const suffixes[] = {"", "", "", "", "", "", "", "", "", "", "?", "*", "+"};
    uint8_t shape = take_byte(&trial->input);
    text_format(text, "%c :", 'A' + (number < NONTERMINALS ? number : shape % NONTERMINALS));
    for (unsigned left = shape / NONTERMINALS % 5; left > 0; left--) {
        uint8_t item = take_byte(&trial->input);
        text_format(text, " %s%s", symbols[item % COUNT_OF(symbols)],
                    suffixes[item / COUNT_OF(symbols) % COUNT_OF(suffixes)]);
    }
    text_format(text, " -> r%u ;\n", number);
}

static void add_declaration(Case *it, Text *text, unsigned rules) {
    static const char *const groups[] = {"left", "right", "nonassoc"};
    unsigned first = below(it->trial, rules);
    unsigned second = below(it->trial, rules);
    uint8_t kind = below(it->trial, 8);
    it->is_plain &= kind >= 4;
    it->bypasses |= kind == 7;
    it->owns &= !it->bypasses;
    if (kind == 0) {
        text_format(text, "%%%s \"%c\"\n", groups[first % 3], "ab()"[second % 4]);
    } else if (kind == 1) {
        text_format(text, "%%priority r%u > r%u\n", first, second);
    } else if (kind == 2) {
        text_format(text, "%%priority %s(r%u)\n", groups[second % 3], first);
    } else if (kind == 3) {
        text_format(text, "%%forbid r%u %u r%u\n", first, 1 + below(it->trial, 3), second);
    } else if (kind == 4) {
        text_add(text, "%fuzzy W\n");
    } else {
        text_format(text, "%%%s r%u\n", kind == 5 ? "prefer" : (kind == 6 ? "avoid" : "bypass"),
                    first);
    }
}

static bool make_case(Case *it) {
    Trial *trial = it->trial;
    uint8_t choices = take_byte(&trial->input);
    unsigned rules = NONTERMINALS + below(trial, MOST_RULES - NONTERMINALS + 1);
    glr_tables_options options = {.size = sizeof options,
                                  .flags = choices % 16 == 15 ? GLR_YACC : 0,
                                  .method = (glr_method)below(trial, METHOD_COUNT),
                                  .max_states = MOST_STATES};
    *it =
        (Case){trial, .is_plain = options.flags == 0, .owns = choices & 16, .steers = choices & 32};
    Text text = {.heap = trial->heap};
    text_add(&text, "%token W /[a-c]/\n");
    for (unsigned left = choices >> 6; left > 0; left--) {
        add_declaration(it, &text, rules);
    }
    text_add(&text, "%%\n");
    for (unsigned number = 0; number < rules; number++) {
        add_rule(trial, &text, number);
    }
    it->text.length = trial->input.size < LONGEST_TEXT ? trial->input.size : LONGEST_TEXT;
    char *letters = heap_allocate(trial->heap, it->text.length, 1);
    for (size_t i = 0; i < it->text.length; i++) {
        letters[i] = "aaabbbcc(())? "[below(trial, 14)];
    }
    it->text.text = letters;
    fuzz_show("%smethod %d, choices %#x, text '%.*s'", text_string(&text), options.method, choices,
              (int)it->text.length, letters);
    glr_grammar *grammar = NULL;
    glr_source source = {"fuzz.glr", text.bytes.items, text.bytes.count};
    if (glr_grammar_read(&source, NULL, NULL, &grammar) == GLR_OK) {
        (void)glr_tables_build(grammar, &options, NULL, &it->tables);
    }
    glr_grammar_free(grammar);
    return it->tables != NULL;
}

/* ---- Counting trees by actions ---- */

static glr_status multiply_values(const glr_call *call) {
    uint64_t trees = 1;
    for (size_t i = 0; i < call->count; i++) {
        trees = saturating_product(trees, ((const uint64_t *)call->values)[i]);
    }
    *(uint64_t *)call->result = trees;
    ((Case *)call->context)->values += 1 - (int64_t)call->count;
    return GLR_OK;
}

static glr_status add_values(const glr_call *call) {
    const uint64_t *values = call->values;
    *(uint64_t *)call->result = saturating_sum(values[0], values[1]);
    ((Case *)call->context)->values--;
    return GLR_OK;
}

static void destroy_value(void *context, glr_symbol symbol, void *value) {
    (void)symbol;
    REQUIRE(*(uint64_t *)value > 0 && ((Case *)context)->values-- > 0);
}

static glr_status share_value(void *context, glr_symbol symbol, void *value) {
    (void)symbol;
    (void)value;
    ((Case *)context)->values++;
    return GLR_OK;
}

static glr_status leave_token(void *context, const char *text, glr_token *token) {
    (void)context;
    (void)text;
    (void)token;
    return GLR_OK;
}

static glr_status evaluate(Case *it, glr_parser *parser, uint64_t *trees) {
    glr_actions actions = {sizeof actions,
                           it,
                           sizeof *trees,
                           it->steers ? leave_token : NULL,
                           it->owns ? destroy_value : NULL,
                           it->owns ? share_value : NULL};
    glr_status status = glr_parser_set_actions(parser, &actions);
    for (glr_rule rule = 1; rule < glr_rule_count(it->tables) && status == GLR_OK; rule++) {
        status = glr_parser_on_rule(parser, rule, multiply_values);
        status = status == GLR_OK ? glr_parser_on_merge(parser, rule, add_values) : status;
    }
    for (glr_symbol token = 1; token < glr_symbol_count(it->tables) && status == GLR_OK; token++) {
        if (glr_symbol_is_token(it->tables, token)) {
            status = glr_parser_on_token(parser, token, multiply_values);
        }
    }
    it->values = 0;
    status = status == GLR_OK ? glr_evaluate(parser, &it->text, NULL, trees) : status;
    REQUIRE(!it->owns || it->trial->was_refused ||
            it->values == (status == GLR_OK || status == GLR_REPAIRED));
    return status;
}

/* ---- Reading trees ---- */

typedef struct Reading {
    const glr_forest *forest;
    Text kept;     /* the text of the tokens that were in the input */
    Text repaired; /* with a letter for each inserted token too */
} Reading;

static glr_status read_token(void *context, glr_node node) {
    Reading *reading = context;
    const glr_forest *forest = reading->forest;
    const char *letter = glr_forest_source(forest)->text + glr_node_span(forest, node).start;
    if (glr_node_is_inserted(forest, node)) {
        letter = glr_symbol_literal(glr_forest_tables(forest), glr_node_symbol(forest, node));
    } else {
        text_add_bytes(&reading->kept, letter, 1);
    }
    text_add_bytes(&reading->repaired, letter ? letter : "c", 1);
    return GLR_OK;
}

/* The text but for spaces and what was deleted. */
static const char *kept_text(const Case *it, const glr_forest *forest) {
    char *letters = heap_string(it->trial->heap, it->text.text, it->text.length);
    for (size_t i = 0; glr_forest_repair(forest, i); i++) {
        glr_span span = glr_forest_repair(forest, i)->span;
        memset(letters + span.start, ' ', span.end - span.start);
    }
    Text kept = {.heap = it->trial->heap};
    for (size_t i = 0; i < it->text.length; i++) {
        text_add_bytes(&kept, letters + i, letters[i] != ' ');
    }
    return text_string(&kept);
}

/* Each tree spells the text, and there are as many as were counted. Returns the repaired text. */
static glr_source check_trees(Case *it, const glr_forest *forest, uint64_t count) {
    Reading reading = {forest, {.heap = it->trial->heap}, {.heap = it->trial->heap}};
    glr_visitor visitor = {.size = sizeof visitor, .context = &reading, .token = read_token};
    glr_writer writer = writer_into(&(Text){.heap = it->trial->heap});
    glr_trees *trees = NULL;
    uint64_t seen = 0;
    bool more = glr_trees_new(forest, glr_forest_root(forest), &trees) == GLR_OK;
    for (; more && seen < MOST_TREES && !it->trial->was_refused; seen++) {
        reading.kept.bytes.count = reading.repaired.bytes.count = 0;
        if (glr_trees_visit(trees, &visitor) == GLR_OK) {
            REQUIRE(strcmp(text_string(&reading.kept), kept_text(it, forest)) == 0);
            (void)glr_trees_write(trees, (glr_tree_style)(seen % 3), &writer);
            (void)glr_trees_next(trees, &more);
        }
    }
    REQUIRE(it->trial->was_refused || count > MOST_TREES || (seen == count && !more));
    glr_trees_free(trees);
    return (glr_source){"repaired", text_string(&reading.repaired), reading.repaired.bytes.count};
}

/* ---- The ways of parsing ---- */

typedef struct Outcome {
    glr_status status;
    uint64_t trees;
    glr_source repaired;
} Outcome;

static Outcome parse_every_way(Case *it, uint64_t flags) {
    Trial *trial = it->trial;
    glr_parser_options options = {.size = sizeof options,
                                  .allocator = &trial->allocator,
                                  .flags = flags,
                                  .repair_steps = REPAIR_STEPS};
    glr_parser *parser = NULL;
    glr_forest *forest = NULL;
    Outcome outcome = {.status = glr_parser_new(it->tables, &options, &parser)};
    if (outcome.status != GLR_OK) {
        return outcome;
    }
    outcome.status = glr_parse(parser, &it->text, trial->diagnostics, &forest);
    check_outcome(trial, outcome.status == GLR_REPAIRED ? GLR_REJECTED : outcome.status,
                  GLR_REJECTED);
    outcome.trees = count_trees(forest, 0);
    if (forest) {
        REQUIRE(count_trees(forest, GLR_FOLD_COLLAPSED) == outcome.trees || trial->was_refused);
        REQUIRE(!glr_forest_repair(forest, 0) == (outcome.status == GLR_OK));
        outcome.repaired = check_trees(it, forest, outcome.trees);
    }
    glr_forest_free(forest);
    REQUIRE(glr_parse(parser, &it->text, NULL, NULL) == outcome.status || trial->was_refused);
    uint64_t trees = 0;
    glr_status evaluated = evaluate(it, parser, &trees);
    if (!trial->was_refused && !it->bypasses && outcome.status == GLR_OK &&
        outcome.trees != COUNTLESS) {
        REQUIRE(evaluated == GLR_OK && trees == outcome.trees);
    }
    REQUIRE(evaluated != GLR_OK || outcome.status == GLR_OK || trial->was_refused);
    glr_parser_free(parser);
    return outcome;
}

void fuzz(Trial *trial) {
    Case it = {.trial = trial};
    if (!make_case(&it)) {
        return;
    }
    Outcome plain = parse_every_way(&it, GLR_NO_CHAIN_SKIPPING);
    Outcome recovered = parse_every_way(&it, GLR_RECOVER);
    if (!trial->was_refused && plain.status == GLR_OK) {
        REQUIRE(recovered.status == GLR_OK && recovered.trees == plain.trees);
    } else if (!trial->was_refused) {
        REQUIRE(recovered.status == GLR_REPAIRED ||
                (recovered.status == GLR_REJECTED && !it.is_plain));
    }
    if (!trial->was_refused && recovered.status == GLR_REPAIRED &&
        recovered.repaired.length <= LONGEST_TEXT) {
        it.text = recovered.repaired;
        REQUIRE(parse_every_way(&it, 0).status == GLR_OK || trial->was_refused);
    }
    glr_tables_free(it.tables);
}
