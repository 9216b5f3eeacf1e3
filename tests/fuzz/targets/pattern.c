/* The pattern compiler and the scanner, against PCRE2's interpreter.
 * The input is two patterns, a text, and a byte with the flags of both. */
#include "engine/lexer/token_source.h"
#include "engine/text/utf8.h"
#include "tests/fuzz/harness.h"

#include <string.h>

enum {
    PATTERN_COUNT = 2,
    FLAG_COUNT = 4,
    LONGEST_TEXT = 48,
    MOST_BACKTRACKS = 20000,
    STREAMED_BYTES = 12000
};

typedef struct Rival {
    SymbolId token;
    pcre2_code *code;
} Rival;

typedef struct Oracle {
    Rival rivals[PATTERN_COUNT];
    size_t count;
    pcre2_match_data *data;
    pcre2_match_context *context;
} Oracle;

/* Returns false if memory ran out. */
static bool add_pattern(Trial *trial, glr_grammar *grammar, Oracle *oracle, unsigned flags) {
    static const uint32_t flag_options[] = {PCRE2_CASELESS, PCRE2_DOTALL, PCRE2_EXTENDED,
                                            PCRE2_UCP};
    char letters[FLAG_COUNT + 1] = {0};
    uint32_t options = PCRE2_UTF | PCRE2_ANCHORED | PCRE2_NO_START_OPTIMIZE;
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        if (flags >> i & 1) {
            letters[strlen(letters)] = "isxu"[i];
            options |= flag_options[i];
        }
    }
    glr_source source = take_source(trial, NULL);
    const char *pattern = heap_string(trial->heap, source.text, source.length);
    Rival *rival = &oracle->rivals[oracle->count];
    glr_status status = glr_grammar_add_token(grammar, oracle->count ? "B" : "A", &rival->token);
    if (status == GLR_OK && *pattern) {
        status =
            glr_grammar_add_pattern(grammar, rival->token, pattern, letters, trial->diagnostics);
    }
    if (check_outcome(trial, status, GLR_BAD_GRAMMAR) && *pattern) {
        int error;
        PCRE2_SIZE offset;
        rival->code = pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, options, &error,
                                    &offset, NULL);
        REQUIRE(rival->code);
        oracle->count++;
    }
    return status != GLR_NO_MEMORY;
}

/* The longest match, of kind KIND_UNMATCHED if there is none and KIND_GAVE_UP if none is known. */
static Token wanted_at(const Oracle *oracle, glr_source text, Offset start) {
    Token best = token_of_kind(KIND_UNMATCHED, start, start);
    for (size_t i = 0; i < oracle->count; i++) {
        int outcome = pcre2_match(oracle->rivals[i].code, (PCRE2_SPTR)text.text, text.length, start,
                                  0, oracle->data, oracle->context);
        if (outcome < 0 && outcome != PCRE2_ERROR_NOMATCH) {
            return token_of_kind(KIND_GAVE_UP, start, start);
        }
        size_t end = outcome < 0 ? start : pcre2_get_ovector_pointer(oracle->data)[1];
        best = end > best.end ? token_of_kind(oracle->rivals[i].token, start, (Offset)end) : best;
    }
    return best;
}

static void compare_with_pcre2(TokenSource *scanner, const Oracle *oracle, glr_source text) {
    source_start(scanner, text.text, (Offset)text.length);
    for (Offset at = 0; at < text.length; at++) {
        if (utf8_is_continuation(text.text[at])) {
            continue;
        }
        Token wanted = wanted_at(oracle, text, at);
        if (wanted.kind == KIND_GAVE_UP) {
            return;
        }
        Token found = matcher_next(&scanner->matcher, at);
        REQUIRE(wanted.kind == KIND_UNMATCHED
                    ? found.kind >= KIND_GAVE_UP
                    : (found.kind == wanted.kind && found.end == wanted.end));
    }
}

/* A long text takes the scanner's fast way, which must cut it as the matcher does. */
static void compare_stream_with_matcher(Trial *trial, TokenSource *scanner, glr_source piece) {
    Text text = {.heap = trial->heap};
    while (text.bytes.count < STREAMED_BYTES) {
        text_add_bytes(&text, piece.text, piece.length);
    }
    source_start(scanner, text.bytes.items, text.bytes.count);
    Offset at = scanner->at.position;
    while (scanner->at.position < text.bytes.count) {
        uint32_t count;
        const Token *found = source_buffered(scanner, &count);
        source_pass(scanner, count);
        for (; found->kind != KIND_EXHAUSTED && found->kind != END_SYMBOL; found++) {
            Token wanted;
            do {
                wanted = matcher_next(&scanner->matcher, at);
                at = wanted.end;
            } while (wanted.kind == KIND_SKIPPED);
            REQUIRE(memcmp(found, &wanted, sizeof wanted) == 0);
        }
    }
}

static glr_tables *tables_of(Trial *trial, glr_grammar *grammar) {
    static const char no_skip[] = "%skip none";
    glr_grammar *amended = NULL;
    glr_tables *tables = NULL;
    SymbolId start;
    glr_status status = glr_grammar_add_nonterminal(grammar, "s", &start);
    if (status == GLR_OK) {
        status = glr_grammar_add_rule(grammar, start, NULL, 0, NULL, NULL);
    }
    if (status == GLR_OK) {
        status = glr_grammar_amend(grammar, &(glr_source){"", no_skip, sizeof no_skip - 1}, NULL,
                                   &amended);
    }
    if (status == GLR_OK) {
        status = glr_tables_build(amended, NULL, trial->diagnostics, &tables);
    }
    check_outcome(trial, status, GLR_OK);
    glr_grammar_free(amended);
    return tables;
}

static void scan(Trial *trial, const glr_tables *tables, const Oracle *oracle, bool streams) {
    glr_source text = take_source(trial, NULL);
    text.length =
        utf8_valid_length(text.text, text.length < LONGEST_TEXT ? text.length : LONGEST_TEXT);
    Heap *heap = heap_child(trial->heap);
    TokenSource scanner;
    source_init(&scanner, heap, tables, &(glr_parser_options){0});
    compare_with_pcre2(&scanner, oracle, text);
    if (streams && text.length > 0 && tables->lexer.hard_patterns.count == 0) {
        compare_stream_with_matcher(trial, &scanner, text);
    }
    heap_free(heap);
}

void fuzz(Trial *trial) {
    uint8_t flags = take_byte(&trial->input);
    Oracle oracle = {.data = pcre2_match_data_create(1, NULL),
                     .context = pcre2_match_context_create(NULL)};
    pcre2_set_match_limit(oracle.context, MOST_BACKTRACKS);
    glr_grammar *grammar = NULL;
    if (glr_grammar_new(&trial->allocator, &grammar) == GLR_OK &&
        add_pattern(trial, grammar, &oracle, flags) &&
        add_pattern(trial, grammar, &oracle, flags >> FLAG_COUNT) && oracle.count > 0) {
        glr_tables *tables = tables_of(trial, grammar);
        if (tables) {
            scan(trial, tables, &oracle, flags % 32 == 1);
        }
        glr_tables_free(tables);
    }
    glr_grammar_free(grammar);
    for (size_t i = 0; i < oracle.count; i++) {
        pcre2_code_free(oracle.rivals[i].code);
    }
    pcre2_match_context_free(oracle.context);
    pcre2_match_data_free(oracle.data);
}
