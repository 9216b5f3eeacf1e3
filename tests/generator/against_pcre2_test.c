/* The DFA against PCRE2, on random patterns and on every character. */
#include "generator/lexer/byte_tries.h"
#include "generator/lexer/lexer.h"
#include "tests/generator/lexers.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <string.h>

enum {
    MOST_PATTERNS = 3,
    TEXTS_PER_LEXER = 40
};

static const char *const few_atoms[] = {"a", "a", "b", "b", "c", ".", "[ab]", "[^a]", ""};
static const char *const few_characters[] = {"a", "a", "b", "c"};

/* Not all are valid wherever they land, and some are not regular. */
static const char *const odd_atoms[] = {
    "a",      "b",      "A",         "k",           "S",         "é",        "😀",
    " ",      "\n",     "#",         ".",           "\\.",       "\\d",      "\\W",
    "\\s",    "\\N",    "\\x61",     "\\x{e9}",     "\\o{141}",  "\\012",    "\\cJ",
    "\\n",    "[a-k]",  "[^\\n]",    "[]a]",        "[^]a]",     "[\\]é]",   "[[a]",
    "[ #]",   "[\\c]]", "[^\\W1]",   "[[:upper:]]", "[à-😀]",     "\\Qa.\\E", "\\Q",
    "\\E",    "{",      "}",         "]",           "{,2}",      "{a}",      "(?i)",
    "(?-i)",  "(?s)",   "(?x)",      "(?-x)",       "(?^)",      "(?U)",     "(?#a|b)",
    "\\b",    "$",      "\\1",       "\\R",         "a++",       "\\ ",      "[[:^alpha:]1]",
    "\u2028", "(?xx)",  "\\N{U+61}", "[[:<:]]",     "[\\Qa]\\E]"};
static const char *const odd_characters[] = {"a", "a", "b",  "A", "B", "k", "K",  "\u212A",
                                             "s", "ſ", "é",  "É", "😀", " ", "\n", "#",
                                             ".", "1", "\r", "]", "[", "{", "}",  "\u2028"};

typedef struct Vocabulary {
    const char *const *atoms;
    size_t atom_count;
    const char *const *characters;
    size_t character_count;
    bool has_flags;
} Vocabulary;

static void maybe_add_quantifier(Random *random, Text *pattern) {
    static const char *const quantifiers[] = {"*",   "*",     "+",     "?",    "{2}",
                                              "{0}", "{0,2}", "{1,3}", "{2,}", "{0,}"};
    if (random_one_in(random, 2)) {
        text_add(pattern, RANDOM_ITEM(random, quantifiers));
        text_add(pattern, random_one_in(random, 3) ? "?" : "");
    }
}

static const char *random_pattern(Heap *heap, Random *random, const Vocabulary *vocabulary) {
    static const char *const openers[] = {"(", "(?:", "(", "(?i:", "(?<n>", "(?|", "(?s-i:", "(?="};
    Text pattern = {.heap = heap};
    uint32_t depth = 0;
    for (uint32_t steps = 1 + random_below(random, 10); steps > 0 || depth > 0;
         steps -= steps > 0) {
        uint32_t choice = random_below(random, 10);
        if (depth > 0 && (steps == 0 || choice < 2)) {
            text_add(&pattern, ")");
            maybe_add_quantifier(random, &pattern);
            depth--;
        } else if (choice < 4) {
            text_add(&pattern, vocabulary->has_flags ? RANDOM_ITEM(random, openers) : "(?:");
            depth++;
        } else if (choice == 4) {
            text_add(&pattern, "|");
        } else {
            const char *atom = vocabulary->atoms[random_below(random, vocabulary->atom_count)];
            text_add(&pattern, atom);
            if (*atom) {
                maybe_add_quantifier(random, &pattern);
            }
        }
    }
    return text_string(&pattern);
}

typedef struct Trial {
    glr_grammar *grammar;
    const LexerTables *lexer;
    const pcre2_code *codes[MOST_PATTERNS];
    pcre2_match_data *data[MOST_PATTERNS];
} Trial;

static void add_random_token(Trial *trial, Random *random, const Vocabulary *vocabulary) {
    Heap *heap = trial->grammar->heap;
    Reporter silent = {.heap = heap};
    Pattern pattern = {.span = NO_SPAN};
    do {
        pattern.text = random_pattern(heap, random, vocabulary);
        pattern.flags = vocabulary->has_flags ? random_below(random, PATTERN_UNICODE) : 0;
        pattern.flags |= vocabulary->has_flags && random_one_in(random, 40) ? PATTERN_UNICODE : 0;
    } while (!pattern_validate(&silent, NULL, &pattern));
    LexemeId lexeme = trial->grammar->patterns.count;
    SymbolId token = add_token(trial->grammar, pattern.text, pattern.flags);
    trial->grammar->symbols.items[token].is_fuzzy = random_one_in(random, 2);
    trial->codes[lexeme] = compiled_new(heap, pattern.text, compiled_options(pattern.flags));
    trial->data[lexeme] = compiled_match_data(heap, trial->codes[lexeme]);
}

static const HardPattern *hard_pattern_of(const LexerTables *lexer, LexemeId lexeme) {
    for (uint32_t i = 0; i < lexer->hard_patterns.count; i++) {
        if (lexer->hard_patterns.items[i].lexeme == lexeme) {
            return &lexer->hard_patterns.items[i];
        }
    }
    return NULL;
}

static void fail_trial(const Trial *trial, const char *text) {
    Text patterns = {.heap = test_heap()};
    for (uint32_t i = 0; i < trial->grammar->patterns.count; i++) {
        const Pattern *pattern = &trial->grammar->patterns.items[i];
        text_format(&patterns, "/%s/ (flags %u) ", pattern->text, pattern->flags);
    }
    cr_assert_fail("%son \"%s\"", text_string(&patterns), text);
}

/* Returns whether the DFA matched. */
static bool compare_on(const Trial *trial, const char *text) {
    LexemeId wanted[MOST_PATTERNS];
    DfaMatch best = {.lexemes = wanted};
    for (LexemeId lexeme = 0; lexeme < trial->grammar->patterns.count; lexeme++) {
        size_t length = pcre2_length(trial->codes[lexeme], trial->data[lexeme], text, strlen(text));
        const HardPattern *hard = hard_pattern_of(trial->lexer, lexeme);
        if (length == SIZE_MAX) {
            return false;
        }
        if (hard && length && !bitset_has(hard->first_bytes, (unsigned char)*text) &&
            !dfa_announces(trial->lexer, lexeme, text, length)) {
            fail_trial(trial, text);
        }
        if (hard || length == 0 || length < best.length) {
            continue;
        }
        if (length > best.length) {
            best = (DfaMatch){length, wanted, 0};
        }
        if (best.count == 0 || trial->lexer->lexemes.items[lexeme].is_fuzzy) {
            wanted[best.count++] = lexeme;
        }
    }
    DfaMatch found = dfa_match(trial->lexer, text, strlen(text));
    if (found.length != best.length || found.count != best.count ||
        (found.count && memcmp(found.lexemes, wanted, found.count * sizeof *wanted) != 0)) {
        fail_trial(trial, text);
    }
    return found.length > 0;
}

/* Returns how many texts the DFAs matched, so that a lexer that leaves all to PCRE2 fails. */
static size_t run_trials(uint64_t seed, size_t count, const Vocabulary *vocabulary) {
    Random random = {seed};
    size_t matches = 0;
    for (size_t i = 0; i < count; i++) {
        Trial trial = {.grammar = grammar_new(test_heap())};
        trial.grammar->skips_nothing = true;
        for (uint32_t left = 1 + random_below(&random, MOST_PATTERNS); left > 0; left--) {
            add_random_token(&trial, &random, vocabulary);
        }
        trial.lexer = lexer_of(trial.grammar);
        Text text = {.heap = trial.grammar->heap};
        for (size_t j = 0; j < TEXTS_PER_LEXER; j++) {
            text.bytes.count = 0;
            for (uint32_t left = 1 + random_below(&random, 6); left > 0; left--) {
                text_add(
                    &text,
                    vocabulary->characters[random_below(&random, vocabulary->character_count)]);
            }
            matches += compare_on(&trial, text_string(&text));
        }
        heap_free(trial.grammar->heap);
    }
    return matches;
}

Test(lexer_against_pcre2, loops_and_choices) {
    Vocabulary few = {few_atoms, COUNT_OF(few_atoms), few_characters, COUNT_OF(few_characters),
                      false};
    cr_assert_gt(run_trials(1, 1500, &few), 1500 * TEXTS_PER_LEXER / 3);
}

Test(lexer_against_pcre2, a_look_at_one_character) {
    static const char *const atoms[] = {
        "a",       "b",      " ",         "\\w",     ".",        "[^a]",      "a\\b",
        ".\\b",    ".\\B",   "\\b",       "\\z",     "(?=a)",    "(?!b)",     "(?![^a])",
        "(?=\\W)", "(?!é)",  "(a*+)",     "(\\w++)", "([^b]?+)", "(.{1,3}+)", "(a{2}+)",
        "(?=ab)",  "(?<=a)", "(?<![^b])", "\\A",     "^",        "(?m:^)"};
    static const char *const characters[] = {"a", "a", "b", " ", "é"};
    Vocabulary looking = {atoms, COUNT_OF(atoms), characters, COUNT_OF(characters), false};
    cr_assert_gt(run_trials(3, 1500, &looking), 1500 * TEXTS_PER_LEXER / 8);
}

Test(lexer_against_pcre2, syntax_and_flags) {
    Vocabulary odd = {odd_atoms, COUNT_OF(odd_atoms), odd_characters, COUNT_OF(odd_characters),
                      true};
    cr_assert_gt(run_trials(2, 500, &odd), 500 * TEXTS_PER_LEXER / 30);
}

/* The generator asks PCRE2 about samples only. This asks about all. */
Test(lexer_against_pcre2, every_character) {
    static const char *const atoms[] = {
        "\\w",        "[\\p{Cn}\\h]", "[\\p{NChar}\\p{DI}]",
        "(?i)[^k-s]", "(?i)[σǆ𐐀]",    "[\\x{7ff}-\\x{d7ff}\\x{e001}\\x{fffff}-\\x{10fffe}]"};
    Text all = {.heap = test_heap()};
    for (CodePoint character = 0; character <= LAST_CHARACTER; character++) {
        char bytes[UTF8_LONGEST];
        text_add_bytes(&all, bytes, is_surrogate(character) ? 0 : utf8_encode(character, bytes));
    }
    for (size_t i = 0; i < COUNT_OF(atoms); i++) {
        glr_grammar *grammar = grammar_new(test_heap());
        grammar->skips_nothing = true;
        add_token(grammar, atoms[i], PATTERN_UNICODE);
        const LexerTables *lexer = lexer_of(grammar);
        pcre2_code *code = compiled_new(grammar->heap, formatted("(?:%s+)?", atoms[i]),
                                        compiled_options(PATTERN_UNICODE));
        pcre2_match_data *data = compiled_match_data(grammar->heap, code);
        pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
        CodePoint character = 0;
        for (size_t at = 0, run_end = 0, length = 0; at < all.bytes.count; at += length) {
            length = utf8_decode(all.bytes.items + at, all.bytes.count - at, &character);
            if (at >= run_end) {
                pcre2_match(code, (PCRE2_SPTR)all.bytes.items, all.bytes.count, at,
                            PCRE2_NO_UTF_CHECK, data, NULL);
                run_end = pcre2_get_ovector_pointer(data)[1];
            }
            if ((dfa_match(lexer, all.bytes.items + at, length).length > 0) != (at < run_end)) {
                cr_assert_fail("%s on U+%04X", atoms[i], character);
            }
        }
    }
}
