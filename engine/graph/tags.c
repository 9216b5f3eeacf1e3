#include "engine/graph/tags.h"

#include <string.h>

#include "engine/lexer/token.h"

/* An interned list of types, from 1, that grows at its end as a helper's repetition does. */
typedef uint32_t TypeList;

enum {
    NO_TYPES = 0,
    SUFFIXES_BETWEEN_WATCHES = 1024
};

typedef struct TypeLink {
    TypeList before;
    glr_type last;
} TypeLink;

typedef struct TagKey {
    EdgeTag edges;
    uint32_t is_helper; /* then `type` is a TypeList, of the operands that it passes on */
    glr_type type;
} TagKey;

typedef struct SuffixKey {
    Tag tag;
    SymbolId symbol;
    Suffix rest;
    glr_partial partial;
} SuffixKey;

typedef struct Question {
    ReductionId reduction;
    Suffix children;
    Offset start;
} Question;

static Tag tag_of(Tagger *tagger, TagKey key) {
    return intern(tagger->heap, &tagger->tags, &key, sizeof key, NULL);
}

static TagKey key_of(const Tagger *tagger, Tag tag) {
    return *(const TagKey *)interner_key(&tagger->tags, tag);
}

static glr_type word_of(Tagger *tagger, glr_result result) {
    if (!tagger->typing.step) {
        return result.type;
    }
    bool is_new = false;
    InternId id = intern(tagger->heap, &tagger->result_ids, &result, sizeof result, &is_new);
    if (is_new) {
        array_push(tagger->tapes->final.heap, &tagger->tapes->results, result);
        tagger->has_costs |= result.cost > 0;
    }
    return id;
}

glr_type tags_own_type(const Tagger *tagger, Tag tag) {
    glr_type word = tags_type(tagger, tag);
    return tagger->typing.step ? tagger->tapes->results.items[word].type : word;
}

glr_type tags_class(const Tagger *tagger, Tag tag) {
    glr_type type = tags_own_type(tagger, tag);
    return tagger->typing.classify ? tagger->typing.classify(tagger->typing.context, type) : type;
}

void tags_forget(Tagger *tagger) {
    interner_clear(&tagger->result_ids);
    tagger->has_costs = false;
    tagger->summaries.count = 0;
    if (interner_count(&tagger->suffixes) > 0 || tagger->typing.step) {
        memset(tagger->recent_prefixes, 0, sizeof tagger->recent_prefixes);
    }
    tagger->has_typed_answers = true;
    tags_start_level(tagger);
    tagger->earlier_suffixes = 0;
    word_of(tagger, (glr_result){0});
    interner_clear(&tagger->tags);
    interner_clear(&tagger->suffixes);
    interner_clear(&tagger->type_lists);
    if (tags_are_used(tagger)) {
        tag_of(tagger, (TagKey){0});
    }
}

Tag tags_of_token(Tagger *tagger, SymbolId symbol, glr_span span) {
    if (!tagger->typing.token) {
        return NO_TAG;
    }
    TagKey key = {0};
    glr_token token = {symbol, span};
    heap_check(tagger->heap,
               tagger->typing.token(tagger->typing.context, tagger->text, &token, &key.type));
    key.type = word_of(tagger, (glr_result){.type = key.type});
    return tag_of(tagger, key);
}

glr_type tags_type(const Tagger *tagger, Tag tag) {
    if (!tags_are_typed(tagger)) {
        return 0;
    }
    TagKey key = key_of(tagger, tag);
    return key.is_helper ? 0 : key.type;
}

static TypeLink link_of(const Tagger *tagger, TypeList list) {
    return *(const TypeLink *)interner_key(&tagger->type_lists, list - 1);
}

static void add_operands(Tagger *tagger, TagKey child) {
    if (!child.is_helper) {
        array_push(tagger->heap, &tagger->operands, child.type);
        return;
    }
    uint32_t length = 0;
    for (TypeList list = child.type; list != NO_TYPES; list = link_of(tagger, list).before) {
        length++;
    }
    array_append(tagger->heap, &tagger->operands, NULL, length);
    uint32_t end = tagger->operands.count;
    for (TypeList list = child.type; list != NO_TYPES; list = link_of(tagger, list).before) {
        tagger->operands.items[--end] = link_of(tagger, list).last;
    }
}

static void gather_operands(Tagger *tagger, uint32_t first_child) {
    tagger->operands.count = 0;
    for (uint32_t i = first_child; i < tagger->children.count; i++) {
        add_operands(tagger, key_of(tagger, tagger->children.items[i]));
    }
}

static void pass_operands_on(Tagger *tagger, EdgeTag edges) {
    TagKey first = tagger->children.count ? key_of(tagger, tagger->children.items[0]) : (TagKey){0};
    TypeList list = first.is_helper ? first.type : NO_TYPES;
    gather_operands(tagger, first.is_helper);
    for (uint32_t i = 0; i < tagger->operands.count; i++) {
        TypeLink link = {list, tagger->operands.items[i]};
        list = 1 + intern(tagger->heap, &tagger->type_lists, &link, sizeof link, NULL);
    }
    array_push(tagger->heap, &tagger->results, tag_of(tagger, (TagKey){edges, true, list}));
}

static void apply_typing(Tagger *tagger, RuleId rule, glr_span span, EdgeTag edges) {
    gather_operands(tagger, 0);
    glr_application application = {rule, span, tagger->operands.count, tagger->operands.items};
    const glr_type *types = NULL;
    size_t count = 0;
    heap_check(tagger->heap,
               tagger->typing.apply(tagger->typing.context, &application, &types, &count));
    for (size_t i = 0; i < count; i++) {
        array_push(tagger->heap, &tagger->results,
                   tag_of(tagger, (TagKey){edges, false, types[i]}));
    }
}

static bool take_step(Tagger *tagger, RuleId rule, uint32_t index, Tag tag, glr_partial *partial) {
    bool fits = true;
    if (rule != ACCEPT_RULE) {
        glr_operand operand = {rule, index, tags_own_type(tagger, tag), *partial};
        heap_check(tagger->heap,
                   tagger->typing.step(tagger->typing.context, &operand, partial, &fits));
    }
    return fits;
}

static void finish_typing(Tagger *tagger, RuleId rule, glr_span span, glr_partial partial,
                          EdgeTag edges) {
    const glr_result *results = NULL;
    size_t count = 0;
    heap_check(tagger->heap, tagger->typing.finish(tagger->typing.context, rule, span, partial,
                                                   &results, &count));
    for (size_t i = 0; i < count; i++) {
        Tag tag = tag_of(tagger, (TagKey){edges, false, word_of(tagger, results[i])});
        array_push(tagger->heap, &tagger->results, tag);
    }
}

static bool is_accepted(const Tagger *tagger) {
    return !tagger->typing.accepts || tagger->children.count != 1 ||
           tagger->typing.accepts(tagger->typing.context,
                                  tags_own_type(tagger, tagger->children.items[0]));
}

static bool passes_priorities(Tagger *tagger, ReductionId reduction, EdgeTag *edges) {
    tagger->edge_tags.count = 0;
    for (uint32_t i = 0; i < tagger->children.count; i++) {
        array_push(tagger->heap, &tagger->edge_tags,
                   key_of(tagger, tagger->children.items[i]).edges);
    }
    return priority_filter_allows(tagger->priority_filter, reduction, tagger->edge_tags.items,
                                  edges);
}

static void reduce(Tagger *tagger, ReductionId reduction, glr_span span, glr_partial partial) {
    const glr_tables *tables = tagger->tables;
    RuleId rule = tables->reductions.items[reduction].rule;
    EdgeTag edges = 0;
    tagger->results.count = 0;
    if (rule == ACCEPT_RULE) {
        if (is_accepted(tagger)) {
            array_push(tagger->heap, &tagger->results, NO_TAG);
        }
    } else if (tagger->priority_filter && !passes_priorities(tagger, reduction, &edges)) {
        return;
    } else if (!tags_are_typed(tagger)) {
        array_push(tagger->heap, &tagger->results, tag_of(tagger, (TagKey){.edges = edges}));
    } else if (tagger->typing.step) {
        finish_typing(tagger, rule, span, partial, edges);
    } else if (tables_symbol_is(tables, tables->rules.items[rule].left, SYMBOL_HELPER)) {
        pass_operands_on(tagger, edges);
    } else {
        apply_typing(tagger, rule, span, edges);
    }
}

static void reduce_untyped(Tagger *tagger, ReductionId reduction, glr_span span) {
    Suffix suffix = EMPTY_SUFFIX;
    for (uint32_t i = tagger->children.count; i-- > 0;) {
        suffix = tags_prepend(tagger, reduction, i, tagger->children.items[i], 0, suffix);
    }
    Range tags = tags_reduce_suffix(tagger, reduction, suffix, span);
    tagger->results.count = 0;
    if (tags.count > 0) {
        array_push(tagger->heap, &tagger->results, tagger->answered.items[tags.first]);
    }
}

void tags_reduce(Tagger *tagger, ReductionId reduction, glr_span span) {
    if (!tags_are_typed(tagger)) {
        reduce_untyped(tagger, reduction, span);
        return;
    }
    RuleId rule = tagger->tables->reductions.items[reduction].rule;
    glr_partial partial = 0;
    for (uint32_t i = tagger->typing.step ? tagger->children.count : 0; i-- > 0;) {
        if (!take_step(tagger, rule, i, tagger->children.items[i], &partial)) {
            tagger->results.count = 0;
            return;
        }
    }
    reduce(tagger, reduction, span, partial);
}

static SuffixKey suffix_key(const Tagger *tagger, Suffix suffix) {
    return suffix == EMPTY_SUFFIX ? (SuffixKey){0}
                                  : *(const SuffixKey *)interner_key(&tagger->suffixes, suffix - 1);
}

static Suffix suffix_of(Tagger *tagger, SuffixKey key) {
    bool is_new = false;
    InternId id = intern(tagger->heap, &tagger->suffixes, &key, sizeof key, &is_new);
    if (is_new && id % SUFFIXES_BETWEEN_WATCHES == SUFFIXES_BETWEEN_WATCHES - 1) {
        tagger->watch(tagger->watch_context, id - tagger->earlier_suffixes);
    }
    return 1 + id;
}

Suffix tags_prepend_anew(Tagger *tagger, ReductionId reduction, uint32_t index, Tag tag,
                         SymbolId symbol, Suffix rest) {
    SuffixKey key = {tag, symbol, rest, 0};
    if (tagger->typing.step) {
        key.partial = suffix_key(tagger, rest).partial;
        if (!take_step(tagger, tagger->tables->reductions.items[reduction].rule, index, tag,
                       &key.partial)) {
            return ILL_TYPED_SUFFIX;
        }
    }
    return suffix_of(tagger, key);
}

glr_type tags_expected(const Tagger *tagger, ReductionId reduction, uint32_t index, Suffix rest) {
    glr_operand operand = {tagger->tables->reductions.items[reduction].rule, index, 0,
                           suffix_key(tagger, rest).partial};
    return operand.rule == ACCEPT_RULE ? 0
                                       : tagger->typing.expect(tagger->typing.context, &operand);
}

static Suffix without_type(Tagger *tagger, SuffixKey key) {
    key.tag = tag_of(tagger, (TagKey){.edges = key_of(tagger, key.tag).edges});
    return suffix_of(tagger, key);
}

/* Its rest is a summary already, or one child. */
Suffix tags_summarize(Tagger *tagger, Suffix suffix) {
    if (!tagger->typing.step) {
        return suffix;
    }
    array_fill_to(tagger->heap, &tagger->summaries, (size_t)suffix + 1);
    if (tagger->summaries.items[suffix] == EMPTY_SUFFIX) {
        SuffixKey key = suffix_key(tagger, suffix);
        SuffixKey rest = suffix_key(tagger, key.rest);
        rest.partial = 0;
        key.rest = without_type(tagger, rest);
        tagger->summaries.items[suffix] = without_type(tagger, key);
    }
    return tagger->summaries.items[suffix];
}

static void unpack(Tagger *tagger, Suffix suffix) {
    tagger->children.count = 0;
    while (suffix != EMPTY_SUFFIX) {
        const SuffixKey *key = (const SuffixKey *)interner_key(&tagger->suffixes, suffix - 1);
        array_push(tagger->heap, &tagger->children, key->tag);
        suffix = key->rest;
    }
}

Range tags_reduce_anew(Tagger *tagger, ReductionId reduction, Suffix suffix, glr_span span) {
    Question question = {reduction, suffix, (Offset)span.start};
    bool is_new;
    InternId id = intern(tagger->heap, &tagger->questions, &question, sizeof question, &is_new);
    if (is_new) {
        unpack(tagger, suffix);
        reduce(tagger, reduction, span, suffix_key(tagger, suffix).partial);
        Range answer = {tagger->answered.count, tagger->results.count};
        array_append(tagger->heap, &tagger->answered, tagger->results.items, answer.count);
        array_push(tagger->heap, &tagger->answers, answer);
    }
    return tagger->answers.items[id];
}

void tags_start_level(Tagger *tagger) {
    if (tagger->has_typed_answers || tags_are_typed(tagger)) {
        interner_clear(&tagger->questions);
        tagger->answers.count = tagger->answered.count = 0;
        tagger->level++;
    }
    tagger->has_typed_answers = tags_are_typed(tagger);
    tagger->earlier_suffixes = interner_count(&tagger->suffixes);
}

bool tags_allow_shift(const Tagger *tagger, StateId state, SymbolId token, const Tag *highest,
                      uint32_t count) {
    EdgeTag edges[DEEPEST_SHIFT_CHECK];
    EdgeTag any = 0;
    for (uint32_t i = 0; i < count; i++) {
        any |= edges[i] = highest[i] == NO_TAG ? 0 : key_of(tagger, highest[i]).edges;
    }
    return any == 0 ||
           priority_filter_allows_shift(tagger->priority_filter, state, token, edges, count);
}
