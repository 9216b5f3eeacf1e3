#include "engine/tables/storage.h"

#include "engine/lexer/patterns.h"
#include "engine/text/diagnostics.h"

#include <string.h>

enum {
    MAGIC = 0x54524C47, /* "GLRT" */
    FORMAT = 2,
    WORD_BYTES = sizeof(uint32_t)
};

enum {
    AT_MAGIC,
    AT_FORMAT,
    AT_WORD_COUNT,
    AT_CHECKSUM,
    HEADER_WORDS
};

typedef struct SectionHeader {
    uint32_t id;
    uint32_t record_words; /* 0 for text, of which four bytes go in a word, lowest first */
    uint32_t count;
} SectionHeader;

enum {
    SECTION_HEADER_WORDS = sizeof(SectionHeader) / WORD_BYTES
};

typedef struct Section {
    size_t offset; /* in glr_tables */
    uint32_t record_words;
    bool is_array;
} Section;

#define ARRAY(field)                                                                               \
    { offsetof(glr_tables, field), sizeof *((glr_tables *)0)->field.items / WORD_BYTES, true }
#define NUMBER(field)                                                                              \
    { offsetof(glr_tables, field), 1, false }

/* A section's id is its index here, for ever. */
static const Section sections[] = {
    NUMBER(start),
    ARRAY(strings),
    ARRAY(symbols),
    ARRAY(rules),
    ARRAY(right_sides),
    ARRAY(reductions),
    ARRAY(states),
    ARRAY(transitions),
    ARRAY(reduce_actions),
    ARRAY(lookahead_words),
    ARRAY(chain_links),
    ARRAY(lexer.lexemes),
    ARRAY(lexer.byte_classes),
    NUMBER(lexer.class_count),
    ARRAY(lexer.next),
    ARRAY(lexer.acceptances),
    ARRAY(lexer.accepted),
    ARRAY(lexer.hard_patterns),
    ARRAY(priorities.rules),
    ARRAY(priorities.levels),
    ARRAY(priorities.level_words),
    ARRAY(priorities.bans),
    NUMBER(settles_by_state),
    ARRAY(fields),
    ARRAY(lexer.modes),
    ARRAY(lexer.commands),
    ARRAY(lexer.supplies),
    NUMBER(lexer.end_class),
    ARRAY(priorities.operands),
    ARRAY(priorities.kernels),
    ARRAY(priorities.kernel_items),
    ARRAY(defaults),
    NUMBER(error_token),
    ARRAY(lexer.lookahead_classes),
};

typedef Array(const void) Records;

static uint64_t words_of(SectionHeader header) {
    return header.record_words == 0 ? ((uint64_t)header.count + WORD_BYTES - 1) / WORD_BYTES
                                    : (uint64_t)header.count * header.record_words;
}

/* FNV-1a, a word at a time, with a rotation so that high bits count as much as low ones. */
static uint32_t checksum(const uint32_t *words, size_t count) {
    uint32_t sum = 2166136261U;
    for (size_t i = HEADER_WORDS; i < count; i++) {
        sum = ((sum << 13 | sum >> 19) ^ words[i]) * 16777619U;
    }
    return sum;
}

/* ---- Storing ---- */

static Records records_of(const glr_tables *tables, Section section) {
    const char *field = (const char *)tables + section.offset;
    Records records = {field, 1, 0};
    if (section.is_array) {
        memcpy(&records, field, sizeof records);
    }
    return records;
}

static void store_section(Heap *heap, StoredWords *words, uint32_t id, Records records) {
    SectionHeader header = {id, sections[id].record_words, records.count};
    array_append(heap, words, &header, SECTION_HEADER_WORDS);
    uint32_t first = words->count;
    array_append(heap, words, header.record_words > 0 ? records.items : NULL, words_of(header));
    const unsigned char *bytes = (const unsigned char *)records.items;
    for (uint32_t i = 0; header.record_words == 0 && i < records.count; i++) {
        words->items[first + i / WORD_BYTES] |= (uint32_t)bytes[i] << (i % WORD_BYTES * 8);
    }
}

void tables_seal(StoredWords *words) {
    words->items[AT_WORD_COUNT] = words->count;
    words->items[AT_CHECKSUM] = checksum(words->items, words->count);
}

StoredWords tables_store(Heap *heap, const glr_tables *tables) {
    heap_check(heap, tables->growth.find_actions ? GLR_BAD_ARGUMENT : GLR_OK);
    const uint32_t header[HEADER_WORDS] = {MAGIC, FORMAT};
    StoredWords words = {0};
    array_append(heap, &words, header, HEADER_WORDS);
    for (uint32_t id = 0; id < COUNT_OF(sections); id++) {
        Records records = records_of(tables, sections[id]);
        if (records.count > 0) {
            store_section(heap, &words, id, records);
        }
    }
    tables_seal(&words);
    return words;
}

typedef struct Storing {
    const glr_tables *tables;
    const glr_writer *writer;
} Storing;

static void write_words(Heap *scratch, void *context) {
    const Storing *storing = (const Storing *)context;
    StoredWords words = tables_store(scratch, storing->tables);
    heap_check(scratch, storing->writer->write(storing->writer->context, (const char *)words.items,
                                               (size_t)words.count * WORD_BYTES));
}

glr_status glr_tables_store(const glr_tables *tables, const glr_writer *writer) {
    if (!tables || !writer) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(heap_allocator(tables->heap), write_words,
                            TEMPORARY(Storing, tables, writer));
}

/* ---- Loading ---- */

typedef struct Loading {
    const uint32_t *words;
    size_t count;
    Reporter reporter;
    glr_tables **result;
} Loading;

static void require(Loading *loading, bool condition, const char *fault) {
    if (!condition) {
        report(&loading->reporter, GLR_ERROR, "stored-tables", NO_SPAN, "%s", fault);
        heap_fail(loading->reporter.heap, GLR_BAD_GRAMMAR);
    }
}

static const char damaged[] = "the stored tables are damaged";
static const char too_new[] = "the stored tables need a later release of glr than " GLR_VERSION;

/* Records are used where they lie, unless they are text or lack fields. */
static const void *load_records(Heap *heap, SectionHeader header, const uint32_t *words) {
    uint32_t wanted = sections[header.id].record_words;
    if (wanted == 0) {
        char *bytes = NEW_ARRAY(heap, char, header.count);
        for (uint32_t i = 0; i < header.count; i++) {
            bytes[i] = (char)(words[i / WORD_BYTES] >> (i % WORD_BYTES * 8) & UINT8_MAX);
        }
        return bytes;
    }
    if (header.record_words == wanted) {
        return words;
    }
    uint32_t *widened = NEW_ARRAY(heap, uint32_t, (size_t)header.count * wanted);
    for (size_t i = 0; i < header.count; i++) {
        memcpy(widened + i * wanted, words + i * header.record_words,
               (size_t)header.record_words * WORD_BYTES);
    }
    return widened;
}

/* Returns where the next section starts. */
static size_t load_section(Loading *loading, glr_tables *tables, size_t at) {
    SectionHeader header;
    require(loading, loading->count - at >= SECTION_HEADER_WORDS, damaged);
    memcpy(&header, loading->words + at, sizeof header);
    at += SECTION_HEADER_WORDS;
    require(loading, header.count > 0 && words_of(header) <= loading->count - at, damaged);
    require(loading,
            header.id < COUNT_OF(sections) &&
                header.record_words <= sections[header.id].record_words,
            too_new);
    Section section = sections[header.id];
    require(loading, (header.record_words == 0) == (section.record_words == 0), damaged);
    Records records = {load_records(tables->heap, header, loading->words + at), header.count, 0};
    memcpy((char *)tables + section.offset, section.is_array ? &records : records.items,
           section.is_array ? sizeof records : WORD_BYTES);
    return at + (size_t)words_of(header);
}

static void load_tables(Heap *scratch, void *context) {
    Loading *loading = (Loading *)context;
    const uint32_t *words = loading->words;
    loading->reporter.heap = scratch;
    require(loading, loading->count >= HEADER_WORDS && words[AT_MAGIC] == MAGIC,
            "these are not stored tables, or they have another machine's byte order");
    require(loading, words[AT_FORMAT] > 0, damaged);
    require(loading, words[AT_FORMAT] <= FORMAT, too_new);
    require(loading,
            words[AT_WORD_COUNT] == loading->count &&
                words[AT_CHECKSUM] == checksum(words, loading->count),
            damaged);
    glr_tables *tables = tables_new(scratch);
    for (size_t at = HEADER_WORDS; at < loading->count;) {
        at = load_section(loading, tables, at);
    }
    require(loading, tables->states.count > 0 && tables->start < tables->symbols.count, damaged);
    patterns_compile(tables);
    heap_detach(tables->heap);
    *loading->result = tables;
}

glr_status glr_tables_load(const uint32_t *words, size_t count, const glr_allocator *allocator,
                           glr_diagnostics *diagnostics, glr_tables **result) {
    if (!result || (!words && count > 0)) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(allocator, load_tables,
                            TEMPORARY(Loading, words, count, {.list = diagnostics}, result));
}
