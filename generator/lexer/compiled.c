#include "generator/lexer/compiled.h"

#include <string.h>

#include "generator/lexer/lexer.h"
#include "generator/lexer/pieces.h"

enum {
    LONGEST_MESSAGE = 256,
    FIRST_LEAD_BYTE = 0xC2,
    CASE_BIT = 0x20
};

static void free_code(void *code) {
    pcre2_code_free(code);
}

static void free_match_data(void *data) {
    pcre2_match_data_free(data);
}

uint32_t compiled_options(uint32_t flags) {
    return PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C | (flags & PATTERN_CASELESS ? PCRE2_CASELESS : 0) |
           (flags & PATTERN_DOT_ALL ? PCRE2_DOTALL : 0) |
           (flags & PATTERN_EXTENDED ? PCRE2_EXTENDED : 0) |
           (flags & PATTERN_UNICODE ? PCRE2_UCP : 0);
}

typedef struct Refusal {
    int error;
    size_t offset;
} Refusal;

static pcre2_code *compile(Heap *heap, const char *text, uint32_t options, Refusal *refusal) {
    pcre2_compile_context *context = pcre2_compile_context_create(patterns_memory(heap));
    if (!context) {
        heap_fail(heap, GLR_NO_MEMORY);
    }
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)text, PCRE2_ZERO_TERMINATED, options,
                                     &refusal->error, &refusal->offset, context);
    pcre2_compile_context_free(context);
    if (code) {
        heap_defer(heap, free_code, code);
    } else if (refusal->error == PCRE2_ERROR_HEAP_FAILED) {
        heap_fail(heap, GLR_NO_MEMORY);
    }
    return code;
}

pcre2_code *compiled_new(Heap *heap, const char *text, uint32_t options) {
    Refusal refusal;
    pcre2_code *code = compile(heap, text, options, &refusal);
    if (!code) {
        heap_fail(heap, GLR_BAD_GRAMMAR);
    }
    return code;
}

pcre2_match_data *compiled_match_data(Heap *heap, const pcre2_code *code) {
    pcre2_match_data *data = pcre2_match_data_create_from_pattern(code, NULL);
    if (!data) {
        heap_fail(heap, GLR_NO_MEMORY);
    }
    heap_defer(heap, free_match_data, data);
    return data;
}

static void add_bytes_from(BitWord *bytes, uint32_t first) {
    for (uint32_t byte = first; byte <= UINT8_MAX; byte++) {
        bitset_add(bytes, byte);
    }
}

void compiled_first_bytes(const pcre2_code *code, BitWord *bytes) {
    uint32_t kind = 0;
    uint32_t first = 0;
    const uint8_t *bitmap = NULL;
    pcre2_pattern_info(code, PCRE2_INFO_FIRSTCODETYPE, &kind);
    pcre2_pattern_info(code, PCRE2_INFO_FIRSTCODEUNIT, &first);
    pcre2_pattern_info(code, PCRE2_INFO_FIRSTBITMAP, (void *)&bitmap);
    if (kind == 1 && first >= FIRST_LEAD_BYTE) {
        add_bytes_from(bytes, FIRST_LEAD_BYTE);
    } else if (kind == 1) {
        /* PCRE2 does not say whether the other case matches too. */
        bitset_add(bytes, first);
        if ((first | CASE_BIT) >= 'a' && (first | CASE_BIT) <= 'z') {
            bitset_add(bytes, first ^ CASE_BIT);
        }
    } else if (bitmap) {
        for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
            if (bitmap[byte / 8] & (1U << byte % 8)) {
                bitset_add(bytes, byte);
            }
        }
    } else {
        add_bytes_from(bytes, 0);
    }
}

bool pattern_read_flags(const char *letters, uint32_t *flags) {
    for (; letters && grammar_pattern_flag(*letters); letters++) {
        *flags |= grammar_pattern_flag(*letters);
    }
    return !letters || *letters == '\0';
}

/* The place that PCRE2 names, which is at the fault or just after it. */
static glr_span span_inside(const Pattern *pattern, size_t offset) {
    glr_span span = pattern->span;
    if (span.start == SIZE_MAX || offset > span.end - span.start ||
        strlen(pattern->text) != span.end - span.start) {
        return span;
    }
    return (glr_span){span.start + offset, span.start + offset};
}

static bool is_accepted(Reporter *reporter, Heap *scratch, const Pattern *pattern,
                        WholePattern whole) {
    Refusal refusal;
    if (compile(scratch, whole.text, whole.options, &refusal)) {
        return true;
    }
    PCRE2_UCHAR message[LONGEST_MESSAGE];
    pcre2_get_error_message(refusal.error, message, sizeof message);
    const char *fault = (const char *)message;
    if (refusal.error == PCRE2_ERROR_BACKSLASH_C_CALLER_DISABLED) {
        fault = "\\C could end a token inside a character";
    } else if (refusal.error == PCRE2_ERROR_BAD_SUBPATTERN_REFERENCE) {
        fault = "no group or %pattern has this name or number";
    }
    report(reporter, GLR_ERROR, "bad-pattern", span_inside(pattern, refusal.offset),
           "bad pattern: %s", fault);
    return false;
}

static bool validate(Reporter *reporter, const glr_grammar *grammar, const Pattern *pattern,
                     bool with_pieces) {
    Heap *scratch = heap_child(reporter->heap);
    WholePattern alone = {pieces_hide(scratch, grammar, pattern), compiled_options(pattern->flags)};
    bool is_valid =
        (pattern->flags & PATTERN_LITERAL) ||
        (is_accepted(reporter, scratch, pattern, alone) &&
         (!with_pieces || strcmp(alone.text, pattern->text) == 0 ||
          is_accepted(reporter, scratch, pattern, pieces_join(scratch, grammar, pattern))));
    heap_free(scratch);
    return is_valid;
}

bool pattern_validate(Reporter *reporter, const glr_grammar *grammar, const Pattern *pattern) {
    return validate(reporter, grammar, pattern, true);
}

void patterns_validate_from(Reporter *reporter, const glr_grammar *grammar, uint32_t first_piece,
                            uint32_t first_pattern) {
    bool are_pieces_valid = true;
    for (uint32_t i = first_piece; i < grammar->pieces.count; i++) {
        are_pieces_valid &= validate(reporter, grammar, &grammar->pieces.items[i], false);
    }
    for (uint32_t i = first_pattern; i < grammar->patterns.count; i++) {
        const Pattern *pattern = &grammar->patterns.items[i];
        if (i == first_pattern || pattern->text != pattern[-1].text) {
            validate(reporter, grammar, pattern, are_pieces_valid);
        }
    }
}
