/* Random signatures against typing every bracketing one by one. All share one signature object,
 * each in a scope of its own, so what a closed scope leaves behind is tested too. */
#include "tests/disambig/signatures.h"
#include "tests/oracles/readings.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

enum {
    SIGNATURES = 200,
    TERMS_PER_SIGNATURE = 8,
    CONSTANT_COUNT = 2,
    FIRST_OPERATOR = 1 + CONSTANT_COUNT,
    LEVEL_COUNT = 3
};

typedef struct Trial {
    Heap *heap;
    Random *random;
    ToySignature toy;
    Text text;
    bool is_untyped; /* all has one type, so that priorities alone decide */
    /* Levels fall with it and so do priorities, so there is no cycle. */
    uint32_t height[MOST_NAMES];
} Trial;

static const char *random_type(const Trial *trial) {
    static const char *const types[] = {"I", "I", "I",  "B",  "a",   "a",   "a",
                                        "b", "b", "La", "LI", "Fab", "Faa", "FLab"};
    return trial->is_untyped ? "I" : RANDOM_ITEM(trial->random, types);
}

/* With its variables in order, so that equal declarations are spelled alike. */
static ToyDeclaration random_declaration(const Trial *trial, uint32_t name) {
    ToyDeclaration declaration = {name, {""}};
    char first = 0;
    for (uint32_t i = 0; i <= toy_hole_count(trial->toy.names[name]); i++) {
        (void)snprintf(declaration.types[i], LONGEST_TOY_TYPE, "%s", random_type(trial));
        for (char *at = declaration.types[i]; (at = strpbrk(at, "ab")); at++) {
            first = (char)(first ? first : *at);
            *at = *at == first ? 'a' : 'b';
        }
    }
    return declaration;
}

static void add_declaration(Trial *trial, uint32_t name) {
    ToySignature *toy = &trial->toy;
    ToyDeclaration declaration = random_declaration(trial, name);
    if (memcmp(&declaration, &toy->declarations[toy->declaration_count - 1], sizeof declaration) ==
        0) {
        return;
    }
    toy->declarations[toy->declaration_count++] = declaration;
    uint32_t holes = toy_hole_count(toy->names[name]);
    text_format(&trial->text, "op %s : ", toy->names[name]);
    for (uint32_t i = 0; i <= holes; i++) {
        const char *separator = i + 1 == holes ? " -> " : ", ";
        text_format(&trial->text, "%s%s", toy_type_text(trial->heap, declaration.types[i]),
                    i == holes ? "\n" : separator);
    }
}

static void choose_names(Trial *trial) {
    const char *shapes[] = {"_+_",  "_*_",  "_-_",    "-_",  "~_",    "_!",  "__",    "[_]",
                            "_[_]", "?_:_", "?_:_;_", "_<_", "_<_>_", "|_|", "_+_=_", "_-"};
    ToySignature *toy = &trial->toy;
    *toy = (ToySignature){FIRST_OPERATOR, {"(_)", "#", "@"}, 1, .declarations = {{0, {"a", "a"}}}};
    for (uint32_t left = 2 + random_below(trial->random, 4); left > 0; left--) {
        const char **shape = &RANDOM_ITEM(trial->random, shapes);
        if (*shape) {
            toy->names[toy->name_count++] = *shape;
            *shape = NULL;
        }
    }
    for (uint32_t name = 1; name < toy->name_count; name++) {
        trial->height[name] = random_below(trial->random, 100);
        for (uint32_t left = 1 + random_one_in(trial->random, 2); left > 0; left--) {
            add_declaration(trial, name);
        }
    }
}

static void choose_fixities(Trial *trial) {
    static const char *const keywords[] = {
        [TIE_LEFT] = "infixl", [TIE_RIGHT] = "infixr", [TIE_NEITHER] = "infix"};
    static const Tie choices[] = {0, 0, TIE_LEFT, TIE_LEFT, TIE_RIGHT, TIE_RIGHT, TIE_NEITHER};
    ToySignature *toy = &trial->toy;
    uint32_t levels[MOST_NAMES] = {0};
    for (uint32_t name = FIRST_OPERATOR; name < toy->name_count; name++) {
        Tie tie = toy->ties[name][name] = RANDOM_ITEM(trial->random, choices);
        if (tie && random_one_in(trial->random, 3)) {
            text_format(&trial->text, "%s %s\n", keywords[tie], toy->names[name]);
        } else if (tie) {
            levels[name] = 1 + trial->height[name] * LEVEL_COUNT / 100;
            text_format(&trial->text, "%s %u %s\n", keywords[tie], levels[name], toy->names[name]);
        }
    }
    for (uint32_t one = 0; one < MOST_NAMES; one++) {
        for (uint32_t other = 0; other < MOST_NAMES && levels[one]; other++) {
            toy->is_above[one][other] = levels[other] && levels[one] > levels[other];
            if (levels[one] == levels[other]) {
                toy->ties[one][other] = toy->ties[one][one] | toy->ties[other][other];
            }
        }
    }
}

static void choose_relation(Trial *trial) {
    ToySignature *toy = &trial->toy;
    uint32_t one = FIRST_OPERATOR + random_below(trial->random, toy->name_count - FIRST_OPERATOR);
    uint32_t other = FIRST_OPERATOR + random_below(trial->random, toy->name_count - FIRST_OPERATOR);
    uint32_t choice = random_below(trial->random, 8);
    if (choice == 0) {
        uint32_t hole = random_below(trial->random, toy_hole_count(toy->names[one]));
        toy->forbids[one][hole][other] = true;
        text_format(&trial->text, "forbid %s %u %s\n", toy->names[one], hole + 1,
                    toy->names[other]);
    } else if (choice == 1) {
        toy->ties[one][one] |= TIE_LEFT;
        toy->ties[one][other] |= TIE_LEFT;
        toy->ties[other][one] |= TIE_LEFT;
        toy->ties[other][other] |= TIE_LEFT;
        text_format(&trial->text, "priority left(%s %s)\n", toy->names[one], toy->names[other]);
    } else if (trial->height[one] > trial->height[other]) {
        toy->is_above[one][other] = true;
        text_format(&trial->text, "priority %s > %s\n", toy->names[one], toy->names[other]);
    }
}

static void close_order(ToySignature *toy) {
    for (uint32_t middle = 0; middle < MOST_NAMES; middle++) {
        for (uint32_t top = 0; top < MOST_NAMES; top++) {
            for (uint32_t bottom = 0; bottom < MOST_NAMES; bottom++) {
                toy->is_above[top][bottom] |=
                    toy->is_above[top][middle] && toy->is_above[middle][bottom];
            }
        }
    }
}

/* Fills holes with operators while there is room, and the rest with constants. */
static const char *random_term(const Trial *trial) {
    const char *term = "_";
    for (uint32_t left = random_below(trial->random, 7); left > 0; left--) {
        const char *name = trial->toy.names[random_below(trial->random, trial->toy.name_count)];
        const char *hole = strchr(term + random_below(trial->random, strlen(term)), '_');
        if (hole && toy_hole_count(name) && strlen(term) + strlen(name) <= LONGEST_TERM + 1) {
            term = formatted("%.*s%s%s", (int)(hole - term), term, name, hole + 1);
        } else {
            left += random_one_in(trial->random, 2);
        }
    }
    char *filled = heap_string(trial->heap, term, strlen(term));
    for (char *hole = filled; (hole = strchr(hole, '_'));) {
        *hole = *trial->toy.names[1 + random_below(trial->random, CONSTANT_COUNT)];
    }
    return filled;
}

typedef struct Tally {
    size_t unique;
    size_t ambiguous;
    size_t clashes;
} Tally;

static void compare_on_term(Trial *trial, glr_signature *signature, Tally *tally) {
    const char *term = random_term(trial);
    const char *expected = random_one_in(trial->random, 4) ? random_type(trial) : NULL;
    Readings wanted = readings_of(trial->heap, &trial->toy, term, expected);
    if (wanted.are_too_many) {
        return;
    }
    const char *found =
        readings_text(signature, term, expected ? toy_type_text(trial->heap, expected) : NULL);
    bool is_clash = wanted.bracketings > 0 && wanted.typed.count == 0;
    if (strcmp(found, sorted_lines(wanted.typed)) != 0 ||
        (is_clash && !glr_resolver_clash(glr_signature_resolver(signature)))) {
        cr_assert_fail("%s%s expecting %s gave\n%s\nand not\n%s", text_string(&trial->text), term,
                       expected, found, is_clash ? "a clash" : sorted_lines(wanted.typed));
    }
    tally->unique += wanted.typed.count == 1;
    tally->ambiguous += wanted.typed.count > 1;
    tally->clashes += is_clash;
}

static Tally run_trials(uint64_t seed, bool is_untyped) {
    Random random = {seed};
    Tally tally = {0};
    glr_signature *signature = test_signature("type I B L[a]");
    for (size_t i = 0; i < SIGNATURES; i++) {
        Heap *heap = heap_child(test_heap());
        Trial trial = {heap, &random, .text.heap = heap, .is_untyped = is_untyped};
        choose_names(&trial);
        choose_fixities(&trial);
        for (uint32_t left = random_below(&random, 8); left > 0; left--) {
            choose_relation(&trial);
        }
        close_order(&trial.toy);
        cr_assert_eq(glr_signature_open_scope(signature), GLR_OK);
        read_declarations(signature, text_string(&trial.text));
        for (size_t j = 0; j < TERMS_PER_SIGNATURE; j++) {
            compare_on_term(&trial, signature, &tally);
        }
        cr_assert_eq(glr_signature_close_scope(signature), GLR_OK);
        heap_free(heap);
    }
    return tally;
}

Test(signature_readings, agree_with_typing_every_bracketing) {
    Tally tally = run_trials(1, false);
    cr_expect(tally.unique > SIGNATURES && tally.ambiguous > SIGNATURES &&
                  tally.clashes > SIGNATURES,
              "%zu, %zu, %zu", tally.unique, tally.ambiguous, tally.clashes);
}

Test(signature_readings, agree_with_the_definition_of_priorities) {
    Tally tally = run_trials(2, true);
    cr_expect(tally.unique > SIGNATURES && tally.ambiguous > SIGNATURES / 2, "%zu, %zu",
              tally.unique, tally.ambiguous);
}
