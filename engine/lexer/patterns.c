#include "engine/lexer/patterns.h"

#include "engine/text/utf8.h"

#ifdef GLR_WITHOUT_PCRE2 /* a standalone parser whose patterns all fit the DFA */

void patterns_compile(glr_tables *tables) {
    heap_check(tables->heap, tables->lexer.hard_patterns.count > 0 ? GLR_BAD_GRAMMAR : GLR_OK);
}

PatternMatcher *pattern_matcher_new(Heap *heap, const glr_tables *tables,
                                    uint32_t max_backtracking) {
    heap_check(heap, tables->lexer.hard_patterns.count > 0 ? GLR_BAD_ARGUMENT : GLR_OK);
    return NULL;
}

void pattern_matcher_start(PatternMatcher *matcher, const char *text, size_t length) {
}

size_t pattern_match(PatternMatcher *matcher, uint32_t index, size_t start, size_t length) {
    return start;
}

#else

enum {
    FIRST_VIEW_BYTES = 1 << 12,
    MOST_REREADINGS = 32,
    DEFAULT_MAX_BACKTRACKING = 10000000,
    SPARE_BYTES_PER_STEP = 8,
    STEPS_PER_BYTE = 4,
    FIRST_JIT_STACK = 1 << 15,
    USUAL_JIT_STACK = 1 << 26,
    LARGEST_JIT_STACK = 1 << 29
};

struct CompiledPatterns {
    pcre2_compile_context *context;
    Array(pcre2_code *) codes;
};

struct PatternMatcher {
    Heap *heap;
    const glr_tables *tables;
    const char *text;
    size_t length;
    uint32_t max_steps;
    uint64_t allowance; /* the bytes that patterns may still read beyond their first view */
    pcre2_general_context *memory;
    pcre2_match_data *data;
    pcre2_match_context *context;
    pcre2_jit_stack *stack;
    bool has_largest_stack;
};

/* PCRE2 frees without a size, so each of its blocks starts with one. */
typedef struct SizedBlock {
    _Alignas(max_align_t) size_t size;
} SizedBlock;

static void *allocate_for_pcre2(size_t size, void *context) {
    const glr_allocator *allocator = (const glr_allocator *)context;
    SizedBlock *block =
        (SizedBlock *)allocator->resize(allocator->context, NULL, 0, sizeof *block + size);
    if (!block) {
        return NULL;
    }
    block->size = sizeof *block + size;
    return block + 1;
}

static void free_for_pcre2(void *memory, void *context) {
    const glr_allocator *allocator = (const glr_allocator *)context;
    if (memory) {
        SizedBlock *block = (SizedBlock *)memory - 1;
        allocator->resize(allocator->context, block, block->size, 0);
    }
}

static void *checked(Heap *heap, void *created) {
    if (!created) {
        heap_fail(heap, GLR_NO_MEMORY);
    }
    return created;
}

static void release_memory(void *memory) {
    pcre2_general_context_free((pcre2_general_context *)memory);
}

pcre2_general_context *patterns_memory(Heap *heap) {
    glr_allocator *allocator =
        (glr_allocator *)heap_copy(heap, heap_allocator(heap), 1, sizeof *allocator);
    pcre2_general_context *memory = (pcre2_general_context *)checked(
        heap, pcre2_general_context_create(allocate_for_pcre2, free_for_pcre2, allocator));
    heap_defer(heap, release_memory, memory);
    return memory;
}

static void release_compiled(void *resource) {
    CompiledPatterns *compiled = (CompiledPatterns *)resource;
    for (uint32_t i = 0; i < compiled->codes.count; i++) {
        pcre2_code_free(compiled->codes.items[i]);
    }
    pcre2_compile_context_free(compiled->context);
}

static pcre2_code *compile(const glr_tables *tables, const HardPattern *pattern) {
    int error = 0;
    PCRE2_SIZE offset;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)tables_string(tables, pattern->pattern), PCRE2_ZERO_TERMINATED,
                      pattern->pcre2_options | PCRE2_ANCHORED | PCRE2_UTF, &error, &offset,
                      tables->compiled_patterns->context);
    if (!code) {
        heap_fail(tables->heap, error == PCRE2_ERROR_HEAP_FAILED ? GLR_NO_MEMORY : GLR_BAD_GRAMMAR);
    }
    /* Where the JIT cannot run, the interpreter gives the same matches. */
    (void)pcre2_jit_compile(code, PCRE2_JIT_COMPLETE | PCRE2_JIT_PARTIAL_HARD);
    return code;
}

void patterns_compile(glr_tables *tables) {
    Heap *heap = tables->heap;
    uint32_t count = tables->lexer.hard_patterns.count;
    if (count == 0) {
        return;
    }
    if (!tables->compiled_patterns) {
        CompiledPatterns *created = NEW(heap, CompiledPatterns);
        created->context = (pcre2_compile_context *)checked(
            heap, pcre2_compile_context_create(patterns_memory(heap)));
        heap_defer(heap, release_compiled, created);
        tables->compiled_patterns = created;
    }
    CompiledPatterns *compiled = tables->compiled_patterns;
    for (uint32_t i = compiled->codes.count; i < count; i++) {
        array_push(heap, &compiled->codes, compile(tables, &tables->lexer.hard_patterns.items[i]));
    }
}

static void release_matcher(void *resource) {
    PatternMatcher *matcher = (PatternMatcher *)resource;
    pcre2_match_data_free(matcher->data);
    pcre2_match_context_free(matcher->context);
    pcre2_jit_stack_free(matcher->stack);
}

PatternMatcher *pattern_matcher_new(Heap *heap, const glr_tables *tables,
                                    uint32_t max_backtracking) {
    pcre2_general_context *memory = patterns_memory(heap);
    PatternMatcher *matcher = NEW(heap, PatternMatcher);
    *matcher = (PatternMatcher){.heap = heap,
                                .tables = tables,
                                .max_steps =
                                    max_backtracking ? max_backtracking : DEFAULT_MAX_BACKTRACKING};
    matcher->memory = memory;
    heap_defer(heap, release_matcher, matcher);
    matcher->data = (pcre2_match_data *)checked(heap, pcre2_match_data_create(1, memory));
    matcher->context = (pcre2_match_context *)checked(heap, pcre2_match_context_create(memory));
    pcre2_set_match_limit(matcher->context, matcher->max_steps);
    pcre2_set_depth_limit(matcher->context, matcher->max_steps);
    matcher->stack = pcre2_jit_stack_create(FIRST_JIT_STACK, USUAL_JIT_STACK, memory);
    pcre2_jit_stack_assign(matcher->context, NULL, matcher->stack);
    return matcher;
}

void pattern_matcher_start(PatternMatcher *matcher, const char *text, size_t length) {
    matcher->text = text;
    matcher->length = length;
    matcher->allowance =
        (uint64_t)length * MOST_REREADINGS + (uint64_t)matcher->max_steps * SPARE_BYTES_PER_STEP;
}

/* Only the part in use takes memory, and far less than the interpreter would. */
static bool enlarge_stack(PatternMatcher *matcher) {
    if (matcher->has_largest_stack) {
        return false;
    }
    pcre2_jit_stack *larger = (pcre2_jit_stack *)checked(
        matcher->heap, pcre2_jit_stack_create(FIRST_JIT_STACK, LARGEST_JIT_STACK, matcher->memory));
    pcre2_jit_stack_assign(matcher->context, NULL, larger);
    pcre2_jit_stack_free(matcher->stack);
    matcher->stack = larger;
    matcher->has_largest_stack = true;
    return true;
}

/* Matches within the text before `stop`. Reaching that, unless it is the end, is a partial match.
 */
static int match_before(PatternMatcher *matcher, uint32_t index, size_t start, size_t stop) {
    const pcre2_code *code = matcher->tables->compiled_patterns->codes.items[index];
    PCRE2_SPTR text = (PCRE2_SPTR)matcher->text;
    uint32_t options = PCRE2_NO_UTF_CHECK | (stop < matcher->length ? PCRE2_PARTIAL_HARD : 0);
    /* A long token takes steps in proportion, with no backtracking at all. */
    uint64_t steps =
        matcher->max_steps +
        ((stop - start) / 2 > FIRST_VIEW_BYTES ? (uint64_t)(stop - start) * STEPS_PER_BYTE : 0);
    pcre2_set_match_limit(matcher->context, steps < UINT32_MAX ? (uint32_t)steps : UINT32_MAX);
    int result = pcre2_match(code, text, stop, start, options, matcher->data, matcher->context);
    if (result == PCRE2_ERROR_JIT_STACKLIMIT && enlarge_stack(matcher)) {
        result = pcre2_match(code, text, stop, start, options, matcher->data, matcher->context);
    }
    if (result == PCRE2_ERROR_NOMEMORY) {
        heap_fail(matcher->heap, GLR_NO_MEMORY);
    }
    return result;
}

/* PCRE2 does not say how far it read, so it is shown more and more of the text. */
size_t pattern_match(PatternMatcher *matcher, uint32_t index, size_t start, size_t length) {
    matcher->length = length;
    for (size_t view = FIRST_VIEW_BYTES;; view *= 4) {
        size_t stop = matcher->length - start > view ? start + view : matcher->length;
        while (stop < matcher->length && utf8_is_continuation(matcher->text[stop])) {
            stop++;
        }
        int result = match_before(matcher, index, start, stop);
        if (result >= 0) {
            return pcre2_get_ovector_pointer(matcher->data)[1];
        }
        if (result != PCRE2_ERROR_PARTIAL || matcher->allowance < view) {
            return result == PCRE2_ERROR_NOMATCH ? start : MATCH_GAVE_UP;
        }
        matcher->allowance -= view;
    }
}

#endif
