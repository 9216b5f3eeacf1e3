#include "generator/lexer/byte_tries.h"

enum {
    CONTINUATION_BITS = 6,
    FIRST_CONTINUATION = 0x80,
    LAST_CONTINUATION = 0xBF
};

/* Characters arrive in rising order, so only the nodes along the last one's path are unfinished. */
typedef struct OpenNode {
    TrieEdge edges[UINT8_MAX + 1];
    uint32_t count;
    uint8_t byte; /* that leads to the next open node */
} OpenNode;

typedef struct TrieBuilder {
    Heap *heap;
    ByteTries *tries;
    OpenNode path[UTF8_LONGEST];
    uint32_t depth; /* of the last open node */
} TrieBuilder;

static void add_edge(OpenNode *node, TrieEdge edge) {
    TrieEdge *last = node->count ? &node->edges[node->count - 1] : NULL;
    if (last && last->target == edge.target && last->last_byte + 1 == edge.first_byte) {
        last->last_byte = edge.last_byte;
    } else {
        node->edges[node->count++] = edge;
    }
}

static TrieId share(TrieBuilder *builder, const TrieEdge *edges, uint32_t count) {
    return intern(builder->heap, &builder->tries->nodes, edges, count * sizeof *edges, NULL);
}

static void close_to_depth(TrieBuilder *builder, uint32_t depth) {
    while (builder->depth > depth) {
        const OpenNode *node = &builder->path[builder->depth--];
        OpenNode *parent = &builder->path[builder->depth];
        add_edge(parent,
                 (TrieEdge){parent->byte, parent->byte, share(builder, node->edges, node->count)});
    }
}

static void open_path(TrieBuilder *builder, const uint8_t *bytes, uint32_t depth) {
    uint32_t common = 0;
    while (common < depth && common < builder->depth &&
           builder->path[common].byte == bytes[common]) {
        common++;
    }
    close_to_depth(builder, common);
    while (builder->depth < depth) {
        builder->path[builder->depth].byte = bytes[builder->depth];
        builder->path[++builder->depth].count = 0;
    }
}

/* Adds the longest stretch from `first` that one edge can hold, and returns its end. The
 * characters up to `end` all have the same length in bytes. */
static CodePoint add_stretch(TrieBuilder *builder, CodePoint first, CodePoint end) {
    uint8_t bytes[UTF8_LONGEST];
    uint32_t depth = (uint32_t)utf8_encode(first, (char *)bytes) - 1;
    TrieId rest = CHARACTER_END;
    uint32_t step = 1; /* the characters under each byte of the edge */
    while (depth > 0 && bytes[depth] == FIRST_CONTINUATION &&
           end - first >= step << CONTINUATION_BITS) {
        rest = share(builder, &(TrieEdge){FIRST_CONTINUATION, LAST_CONTINUATION, rest}, 1);
        step <<= CONTINUATION_BITS;
        depth--;
    }
    uint32_t last = bytes[depth] + (end - first) / step - 1;
    if (depth > 0 && last > LAST_CONTINUATION) {
        last = LAST_CONTINUATION;
    }
    open_path(builder, bytes, depth);
    add_edge(&builder->path[depth], (TrieEdge){bytes[depth], (uint16_t)last, rest});
    return first + (last - bytes[depth] + 1) * step;
}

static void add_run(TrieBuilder *builder, CharacterRun run) {
    static const CharacterRun same_length[] = {{0, 0x80},
                                               {0x80, 0x800},
                                               {0x800, FIRST_SURROGATE},
                                               {SURROGATES_END, 0x10000},
                                               {0x10000, LAST_CHARACTER + 1}};
    for (size_t i = 0; i < COUNT_OF(same_length); i++) {
        CodePoint first = run.first > same_length[i].first ? run.first : same_length[i].first;
        CodePoint end = run.end < same_length[i].end ? run.end : same_length[i].end;
        while (first < end) {
            first = add_stretch(builder, first, end);
        }
    }
}

TrieId byte_tries_add(Heap *heap, ByteTries *tries, const CharacterRun *runs, uint32_t run_count) {
    TrieBuilder builder; /* too large to zero for every character of a literal */
    builder.heap = heap;
    builder.tries = tries;
    builder.depth = builder.path[0].count = 0;
    for (uint32_t i = 0; i < run_count; i++) {
        add_run(&builder, runs[i]);
    }
    close_to_depth(&builder, 0);
    return share(&builder, builder.path[0].edges, builder.path[0].count);
}
