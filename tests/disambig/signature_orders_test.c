/* Subtypes, levels and costs against brute force, and the other things that a signature can say. */
#include "tests/disambig/signatures.h"
#include "tests/support/command.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

enum {
    TYPES = 4,
    OVERLOADS = 4,
    LEVELS = 3,
    MOST_WORDS = 5,
    CLOSED = LEVELS /* the level of a constant */
};

typedef struct Overload {
    uint32_t name;
    uint32_t types[3];
    uint32_t levels[3];
    uint32_t cost;
} Overload;

/* Either T0 < T1 < T2, or no subtypes and perhaps conversions. */
typedef struct Model {
    bool has_subtypes;
    Overload overloads[OVERLOADS];
    uint32_t conversion_costs[TYPES]; /* from each type to the next; 0 for none */
    uint32_t constants[MOST_WORDS];
    uint32_t names[MOST_WORDS];
} Model;

/* How many readings have the least cost. */
typedef struct Cheapest {
    uint32_t cost;
    uint64_t count;
} Cheapest;

typedef Cheapest Readings[TYPES][LEVELS + 1];

static void offer(Cheapest *best, uint32_t cost, uint64_t count) {
    if (count > 0 && (best->count == 0 || cost <= best->cost)) {
        *best = (Cheapest){cost, count + (cost == best->cost ? best->count : 0)};
    }
}

static uint32_t kind_of(const Model *model, uint32_t type) {
    return model->has_subtypes && type < 3 ? 0 : type;
}

static bool is_below(const Model *model, uint32_t lower, uint32_t upper) {
    return lower <= upper && kind_of(model, lower) == kind_of(model, upper);
}

static bool applies(const Model *model, const Overload *overload, uint32_t name,
                    const uint32_t *types, const uint32_t *levels) {
    return overload->name == name && is_below(model, types[0], overload->types[0]) &&
           is_below(model, types[1], overload->types[1]) && levels[0] >= overload->levels[0] &&
           levels[1] >= overload->levels[1];
}

static bool counts(const Model *model, uint32_t index, uint32_t name, const uint32_t *types,
                   const uint32_t *levels) {
    const Overload *own = &model->overloads[index];
    bool holds = applies(model, own, name, types, levels);
    for (uint32_t i = 0; i < OVERLOADS; i++) {
        const Overload *rival = &model->overloads[i];
        bool wins_tie = rival->levels[2] != own->levels[2] ? rival->levels[2] > own->levels[2]
                        : rival->cost != own->cost         ? rival->cost < own->cost
                                                           : i < index;
        holds &= !applies(model, rival, name, types, levels) ||
                 !is_below(model, rival->types[2], own->types[2]) ||
                 (rival->types[2] == own->types[2] && !wins_tie);
    }
    return holds;
}

static void combine(const Model *model, uint32_t name, Readings left, Readings right,
                    Readings whole) {
    enum {
        CASES = TYPES * (LEVELS + 1)
    };
    for (uint32_t pair = 0; pair < CASES * CASES; pair++) {
        uint32_t types[] = {pair % TYPES, pair / CASES % TYPES};
        uint32_t levels[] = {pair % CASES / TYPES, pair / CASES / TYPES};
        Cheapest one = left[types[0]][levels[0]];
        Cheapest other = right[types[1]][levels[1]];
        for (uint32_t i = 0; i < OVERLOADS && one.count > 0 && other.count > 0; i++) {
            const Overload *overload = &model->overloads[i];
            if (counts(model, i, name, types, levels)) {
                offer(&whole[overload->types[2]][overload->levels[2]],
                      one.cost + other.cost + overload->cost, one.count * other.count);
            }
        }
    }
}

static void convert(const Model *model, Readings readings) {
    for (uint32_t type = 0; type + 1 < TYPES; type++) {
        for (uint32_t level = 0; level <= LEVELS && model->conversion_costs[type] > 0; level++) {
            offer(&readings[type + 1][level],
                  readings[type][level].cost + model->conversion_costs[type],
                  readings[type][level].count);
        }
    }
}

static uint64_t count_by_spans(const Model *model, uint32_t words) {
    static Readings spans[MOST_WORDS][MOST_WORDS];
    memset(spans, 0, sizeof spans);
    for (uint32_t last = 0; last < words; last++) {
        spans[last][last][model->constants[last]][CLOSED].count = 1;
        for (uint32_t first = last + 1; first-- > 0;) {
            for (uint32_t cut = first; cut < last; cut++) {
                combine(model, model->names[cut], spans[first][cut], spans[cut + 1][last],
                        spans[first][last]);
            }
            convert(model, spans[first][last]);
        }
    }
    Cheapest best = {0};
    for (uint32_t i = 0; i < TYPES * (LEVELS + 1); i++) {
        Cheapest readings = spans[0][words - 1][i % TYPES][i / TYPES];
        offer(&best, readings.cost, readings.count);
    }
    return best.count;
}

static const char *make_signature(Random *random, Model *model) {
    const char *text =
        formatted("type T0 T1 T2 T3\n%s", model->has_subtypes ? "subtype T0 < T1 < T2\n" : "");
    for (uint32_t type = 0; type < TYPES; type++) {
        text = formatted("%sop k%u : T%u\n", text, type, type);
        if (!model->has_subtypes && type + 1 < TYPES &&
            (model->conversion_costs[type] = random_below(random, 3)) > 0) {
            text = formatted("%sop _ : T%u -> T%u cost %u\n", text, type, type + 1,
                             model->conversion_costs[type]);
        }
    }
    for (uint32_t i = 0; i < OVERLOADS; i++) {
        Overload *overload = &model->overloads[i];
        *overload = (Overload){.name = i % 2, .cost = random_below(random, 4) / 3};
        for (uint32_t at = 0; at < 3; at++) {
            overload->types[at] =
                at < 2 ? TYPES - 1 - random_below(random, 3) : random_below(random, TYPES);
            overload->levels[at] =
                at < 2 ? random_below(random, 4) / 2 : random_below(random, LEVELS);
        }
        text = formatted("%sop _%c_ : T%u, T%u -> T%u @ %u, %u -> %u cost %u\n", text,
                         "+*"[overload->name], overload -> types[0], overload -> types[1],
                         overload -> types[2], overload -> levels[0], overload -> levels[1],
                         overload -> levels[2], overload -> cost);
    }
    return text;
}

/* They fit no term of the tests, but so many are looked up by type. */
static const char *idle_overloads(void) {
    const char *text = "";
    for (int i = 0; i < 20; i++) {
        text = formatted("%stype Idle%d\nop idle : Idle%d\n", text, i, i);
    }
    return text;
}

Test(signature_orders, leave_the_readings_that_a_table_of_all_spans_does) {
    Random random = {17};
    uint32_t seen[3] = {0};
    for (uint32_t round = 0; round < 150; round++) {
        Model model = {.has_subtypes = round % 2};
        const char *text = make_signature(&random, &model);
        glr_signature *few = test_signature(text);
        glr_signature *many = test_signature(formatted("%s%s", text, idle_overloads()));
        for (uint32_t words = 2; words <= MOST_WORDS; words++) {
            const char *term = "";
            for (uint32_t i = 0; i < words; i++) {
                model.constants[i] = random_below(&random, 3);
                model.names[i] = random_below(&random, 2);
                term = formatted("%s k%u %c", term, model.constants[i],
                                 i + 1 < words ? "+*"[model.names[i]] : ' ');
            }
            const char *readings = readings_text(few, term, NULL);
            uint64_t wanted = count_by_spans(&model, words);
            cr_assert_eq(*readings ? occurrences(readings, " : T") : 0, wanted, "%s%s\n%s", text,
                         term, readings);
            cr_assert_eq(occurrences(readings_text(many, term, NULL), " : T"), wanted, "%s%s", text,
                         term);
            seen[wanted < 2 ? wanted : 2]++;
        }
    }
    cr_expect(seen[0] > 30 && seen[1] > 30 && seen[2] > 30, "%u %u %u", seen[0], seen[1], seen[2]);
}

static const char lambda[] = "type Nat Int Bool\nsubtype Nat < Int\nliteral /[0-9]+/ : "
                             "Nat\nidentifier /[a-z]+/\nidentifier /[A-Z]/ : Nat\n"
                             "op _+_ : Nat, Nat -> Nat\nop _+_ : Int, Int -> Int\nop -_ : Int -> "
                             "Int\nop not_ : Bool -> Bool\n"
                             "op fn_._ : bind a, b -> (a -> b)\nop let_=_in_ : bind a, a, b -> "
                             "b\npriority (-_ not_) > left(_+_) > (fn_._ let_=_in_)\n";

Test(signature_binders, give_an_identifier_one_type_and_the_least_overload) {
    glr_signature *signature = test_signature(lambda);
    expect_readings(signature, "let x = 1 in x + 1", "(let_=_in_ x 1 (_+_ x 1)) : Nat");
    expect_readings(signature, "let x = - 1 in 1 + x", "(let_=_in_ x (-_ 1) (_+_ 1 x)) : Int");
    expect_readings(signature, "fn x . let x = not x in x",
                    "(fn_._ x (let_=_in_ x (not_ x) x)) : (Bool -> Bool)");
    expect_readings(signature, "X + (let X = - X in X)", "(_+_ X (let_=_in_ X (-_ X) X)) : Int");
    expect_readings(signature, "fn x . - x + not x", "");
    expect_readings(signature, "fn 1 . 1", "");
    scratch_file("l.sig", lambda);
    expect_message("glrparse l.sig -e '(fn x . x + 1) + x'", 1, "error");
    expect_message("glrparse l.sig -e 'let x = 1 in (let y = x in y) + y'", 1,
                   ":1:33: error: y is neither declared nor bound");
}

enum {
    NODES = 7,
    NAMES = 2
};

/* A complete binary tree, root first. An inner node is `f`, or binds a name; a leaf is a name. */
typedef struct BoundTerm {
    uint32_t names[NODES]; /* NAMES for `f` */
    uint32_t overloads[3][3];
} BoundTerm;

/* By node, by the types of the names, and by its own type. */
static uint64_t count_by_environments(const BoundTerm *term) {
    uint64_t table[NODES][1 << NAMES][2] = {0};
    for (uint32_t node = NODES; node-- > 0;) {
        uint32_t name = term->names[node];
        for (uint32_t types = 0; types < 1 << NAMES; types++) {
            uint64_t *own = table[node][types];
            if (node >= NODES / 2) {
                own[types >> name & 1] = 1;
                continue;
            }
            const uint64_t *left = table[2 * node + 1][types];
            for (uint32_t i = 0; i < 3 && name == NAMES; i++) {
                const uint32_t *overload = term->overloads[i];
                own[overload[2]] += left[overload[0]] * table[2 * node + 2][types][overload[1]];
            }
            for (uint32_t i = 0; i < 4 && name < NAMES; i++) {
                own[i / 2] += left[i % 2] *
                              table[2 * node + 2][(types & ~(1U << name)) | i % 2 << name][i / 2];
            }
        }
    }
    return table[0][0][0] + table[0][0][1];
}

Test(signature_binders, leave_the_readings_that_trying_every_environment_does) {
    Random random = {18};
    uint32_t typed = 0;
    for (uint32_t round = 0; round < 200; round++) {
        BoundTerm term = {0};
        const char *text =
            "type T0 T1\nidentifier /[xy]/ : T0\nop let_=_in_end : bind a, a, b -> b\n";
        for (uint32_t i = 0, first = random_below(&random, 8); i < 3; i++) {
            uint32_t *overload = term.overloads[i];
            for (uint32_t at = 0; at < 3; at++) {
                overload[at] = (first + i * (round % 2 ? 3 : 1)) >> at & 1;
            }
            text = formatted("%sop f : T%u, T%u -> T%u\n", text, overload[0], overload[1],
                             overload[2]);
        }
        const char *texts[NODES];
        for (uint32_t node = NODES; node-- > 0;) {
            uint32_t name = term.names[node] =
                random_below(&random, NAMES + (node < NODES / 2 ? 2 : 0));
            term.names[node] = name < NAMES ? name : NAMES;
            texts[node] = node >= NODES / 2 ? formatted("%c", "xy"[name])
                          : name < NAMES
                              ? formatted("let %c = %s in %s end", "xy"[name], texts[2 * node + 1],
                                          texts[2 * node + 2])
                              : formatted("f(%s, %s)", texts[2 * node + 1], texts[2 * node + 2]);
        }
        uint64_t wanted = count_by_environments(&term);
        cr_assert_eq(occurrences(readings_text(test_signature(text), texts[0], NULL), " : T"),
                     wanted, "%s%s", text, texts[0]);
        glr_signature *many = test_signature(formatted("%s%s", text, idle_overloads()));
        cr_assert_eq(occurrences(readings_text(many, texts[0], NULL), " : T"), wanted, "%s%s", text,
                     texts[0]);
        typed += wanted > 0;
    }
    cr_expect_gt(typed, 60);
}

Test(signature_names, may_have_spaces_a_prefix_form_and_parts_that_overlap) {
    glr_signature *signature =
        test_signature("type N\nop n : N\nop _[[_]] : N, N -> N\nop _[_] : N, N -> N\nop \"_is "
                       "in_\" : N, N -> N\ninfixr \"_is in_\"\n");
    expect_readings(signature, "n[n[n]]", "(_[_] n (_[_] n n)) : N");
    expect_readings(signature, "n is in n is\nin n", "(\"_is in_\" n (\"_is in_\" n n)) : N");
    cr_assert_eq(glr_signature_open_scope(signature), GLR_OK);
    expect_readings(signature, "_[_](n, n[n])", "(_[_] n (_[_] n n)) : N");
    cr_assert_eq(glr_signature_hide(signature, "_[_]"), GLR_OK);
    expect_readings(signature, "_[_](n, n)", "");
    cr_assert_eq(glr_signature_close_scope(signature), GLR_OK);
    expect_readings(signature, "_[_](n, n)", "(_[_] n n) : N");
}

Test(signature_subtypes, end_with_their_scope_and_make_no_cycle) {
    glr_signature *signature = test_signature("type A B\nop a : A\nop f : B -> B\n");
    cr_assert_eq(glr_signature_open_scope(signature), GLR_OK);
    cr_expect_eq(glr_signature_add_subtype(signature, "A", "B", NULL), GLR_OK);
    cr_expect_eq(glr_signature_add_subtype(signature, "B", "A", NULL), GLR_BAD_GRAMMAR);
    expect_readings(signature, "f(a)", "(f a) : B");
    cr_assert_eq(glr_signature_close_scope(signature), GLR_OK);
    expect_readings(signature, "f(a)", "");
}

Test(signature_limits, a_tuple_of_overloads_is_settled_by_what_is_asked_of_it) {
    const char *type = formatted("%sA%s", repeated("P[B,", 11), repeated("]", 11));
    scratch_file("t.sig",
                 formatted("type A B C P[a,b]\nop z : A\nop z : B\nop z : C\nop _,_ : a, b -> "
                           "P[a,b]\ninfixr 2 _,_\nop <_> : %s -> A\nop |_| : a -> A\n",
                           type));
    const char *tuple = formatted("%sz", repeated("z,", 11));
    expect_output(formatted("glrparse t.sig --count -e '<%s>'", tuple), "1\n");
    expect_output(formatted("glrparse t.sig --count -e '%s' --expect '%s'", tuple, type), "1\n");
    expect_message(formatted("glrparse t.sig --count -e '|%s|'", tuple), 3, "more than 1000 types");
    expect_message(formatted("glrparse t.sig --count -e '%s'", tuple), 3, "more than 1000 types");
}

Test(signature_limits, an_operator_whose_token_a_call_uses_too_stays_on_one_stack) {
    scratch_file("t.sig",
                 "type N\nop n : N\nop _,_ : N, N -> N\nop max : N, N -> N\ninfixr 2 _,_\n");
    scratch_file("in", formatted("%smax(n, (%sn))", repeated("n, ", 400), repeated("n, ", 400)));
    const char *out = run_command("glrparse t.sig in --stats --unique").out;
    cr_expect_lt(strtoul(strstr(out, "\nsplits: ") + strlen("\nsplits: "), NULL, 10), 20, "%s",
                 out);
}

Test(signature_files, an_import_is_not_written_over_and_an_idle_option_is_named) {
    scratch_file("base.json", "type N\nop n : N\n");
    scratch_file("t.sig", "import \"base.json\"\n");
    expect_message("glrparse t.sig -e n --forest base.json", 2, "base.json");
    expect_output("cat base.json", "type N\nop n : N\n");
    expect_message("glrparse t.sig -e n --method lalr", 0, "are ignored");
}

Test(signature_limits, many_overloads_keep_every_reading) {
    const char *text = "op _+_ : T3, T4 -> T5\n";
    for (int i = 0; i < 40; i++) {
        text = formatted("%stype T%d\nop z : T%d\nop _+_ : T%d, T%d -> T%d\n", text, i, i, i, i, i);
    }
    scratch_file("t.sig", text);
    scratch_file("open.sig", formatted("%sop never : a\n", text));
    expect_output("glrparse t.sig --count -e 'z + z'", "41\n");
    expect_output("glrparse open.sig --count -e 'never + z'", "41\n");
    expect_output("glrparse open.sig --count -e 'z + never'", "41\n");
    /* Both bracketings have one reading for each type. To the left there are also (T3 + T4) + T5
     * and (T3 + T3) + T4, and likewise to the right. */
    expect_output("glrparse t.sig --count -e 'z + z + z'", "84\n");
}
