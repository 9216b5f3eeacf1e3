#include "generator/lexer/atoms.h"

#include "generator/lexer/compiled.h"

#include <stdlib.h>
#include <string.h>

enum {
    OCTAL_END = 01000,    /* past all that \ooo, \xhh and PCRE2's tables without Unicode can name */
    KELVIN_SIGN = 0x212A, /* the only other case of an ASCII letter beyond OCTAL_END */
    ALLOCATED_END = 0x34000,  /* beyond it, Unicode has allocated only tags and private use */
    LAST_KNOWN_UNICODE = 17,  /* the last version of which that is known to hold */
    PLANE_SIZE = 0x10000,     /* each plane ends in two noncharacters */
    FIRST_TAG = 0xE0000,      /* tags and variation selectors */
    TAGS_END = 0xE01F0,       /* the first unassigned character after them */
    IGNORABLES_END = 0xE1000, /* up to here those are ignorable by default */
    LONGEST_VERSION = 32
};

typedef Array(CodePoint) Samples;

/* One atom being asked about. */
typedef struct Probe {
    Heap *heap;
    Samples samples; /* those after the first characters */
    bool uses_unicode_data;
    pcre2_code *run; /* matches a run of the atom's characters */
    pcre2_match_data *match;
} Probe;

static void sample_around(Probe *probe, unsigned long character) {
    if (character <= LAST_CHARACTER) {
        array_push(probe->heap, &probe->samples, (CodePoint)character);
        array_push(probe->heap, &probe->samples, (CodePoint)character + 1);
    }
}

/* Notes each character where the atom may start or stop matching. Noting too many is harmless. */
static void inspect(Probe *probe, const char *atom, uint32_t options) {
    bool is_caseless = options & PCRE2_CASELESS;
    size_t length = strlen(atom);
    for (size_t at = 0; at < length;) {
        CodePoint character = 0;
        at += utf8_decode(atom + at, length - at, &character);
        const char *rest = atom + at;
        bool names_number = character == '\\' && *rest && strchr("xoN01234567", *rest);
        bool names_class =
            character == '\\' ? *rest && strchr("dDsSwW", *rest) : character == '[' && *rest == ':';
        probe->uses_unicode_data |= (character == '\\' && *rest && strchr("pPhHvV", *rest)) ||
                                    (names_class && (options & PCRE2_UCP)) ||
                                    (is_caseless && (names_number || character > INT8_MAX));
        sample_around(probe, character);
        if (names_number && rest[1] == '{') {
            const char *digits = rest + 2 + strspn(rest + 2, " \tU+");
            sample_around(probe, strtoul(digits, NULL, *rest == 'o' ? 8 : 16));
        }
    }
    sample_around(probe, KELVIN_SIGN);
}

static bool knows_allocation(void) {
    char version[LONGEST_VERSION] = "";
    pcre2_config(PCRE2_CONFIG_UNICODE_VERSION, version);
    return strtol(version, NULL, 10) <= LAST_KNOWN_UNICODE;
}

static void sample_high_planes(Probe *probe) {
    for (CodePoint end = PLANE_SIZE; end <= LAST_CHARACTER + 1; end += PLANE_SIZE) {
        sample_around(probe, end - 2);
        sample_around(probe, end - 1);
    }
    for (CodePoint tag = FIRST_TAG; tag <= TAGS_END; tag++) {
        array_push(probe->heap, &probe->samples, tag);
    }
    sample_around(probe, IGNORABLES_END);
}

static void add_character(Text *text, CodePoint character) {
    if (character <= LAST_CHARACTER && !is_surrogate(character)) {
        array_reserve(text->heap, &text->bytes, (size_t)text->bytes.count + UTF8_LONGEST);
        text->bytes.count +=
            (uint32_t)utf8_encode(character, text->bytes.items + text->bytes.count);
    }
}

/* Adds the atom's characters from the first of the rising `samples` up to `end`. */
static void scan(Atoms *atoms, const Probe *probe, const char *samples, size_t length,
                 CodePoint end) {
    const PCRE2_SIZE *run = pcre2_get_ovector_pointer(probe->match);
    for (size_t at = 0; at < length; at = run[1]) {
        int outcome = pcre2_match(probe->run, (PCRE2_SPTR)samples, length, at, PCRE2_NO_UTF_CHECK,
                                  probe->match, NULL);
        if (outcome == PCRE2_ERROR_NOMATCH) {
            return;
        }
        if (outcome < 0) {
            heap_fail(probe->heap, GLR_NO_MEMORY);
        }
        CharacterRun characters = {0, end};
        utf8_decode(samples + run[0], length - run[0], &characters.first);
        utf8_decode(samples + run[1], length - run[1], &characters.end);
        if (atoms->found.count && array_last(&atoms->found).end == characters.first) {
            array_last(&atoms->found).end = characters.end;
        } else {
            array_push(atoms->heap, &atoms->found, characters);
        }
    }
}

static void scan_first_characters(Atoms *atoms, const Probe *probe, CodePoint end) {
    Text *all = &atoms->first_characters;
    all->heap = atoms->heap;
    for (; atoms->first_count < end; atoms->first_count++) {
        add_character(all, atoms->first_count);
    }
    size_t length = end == OCTAL_END ? 2 * OCTAL_END - (INT8_MAX + 1) : all->bytes.count;
    scan(atoms, probe, all->bytes.items, length, end);
}

static void scan_samples(Atoms *atoms, Probe *probe, CodePoint first) {
    sample_around(probe, first);
    sample_around(probe, SURROGATES_END);
    qsort(probe->samples.items, probe->samples.count, sizeof(CodePoint), compare_ids);
    Text text = {.heap = probe->heap};
    for (uint32_t i = 0; i < probe->samples.count; i++) {
        if (probe->samples.items[i] >= first) {
            add_character(&text, probe->samples.items[i]);
            first = probe->samples.items[i] + 1;
        }
    }
    scan(atoms, probe, text.bytes.items, text.bytes.count, LAST_CHARACTER + 1);
}

static void find_characters(Atoms *atoms, Probe *probe, Text *atom, uint32_t options) {
    inspect(probe, text_string(atom), options);
    text_add(atom, "++");
    probe->run = compiled_new(probe->heap, text_string(atom), options);
    probe->match = compiled_match_data(probe->heap, probe->run);
    CodePoint end = OCTAL_END;
    if (probe->uses_unicode_data) {
        pcre2_jit_compile(probe->run, PCRE2_JIT_COMPLETE); /* without it, merely slower */
        end = knows_allocation() ? ALLOCATED_END : LAST_CHARACTER + 1;
        sample_high_planes(probe);
    }
    atoms->found.count = 0;
    scan_first_characters(atoms, probe, end);
    scan_samples(atoms, probe, end);
}

TrieId atoms_match(Atoms *atoms, const char *spelling, size_t length, uint32_t options) {
    options &= PCRE2_UTF | PCRE2_CASELESS | PCRE2_DOTALL | PCRE2_UCP;
    Probe probe = {.heap = heap_child(atoms->heap)};
    Text key = {.heap = probe.heap};
    text_add_bytes(&key, (const char *)&options, sizeof options);
    text_add_bytes(&key, spelling, length);
    bool is_new;
    InternId id = intern(atoms->heap, &atoms->known, key.bytes.items, key.bytes.count, &is_new);
    if (is_new) {
        Text atom = {.heap = probe.heap};
        text_add_bytes(&atom, spelling, length);
        find_characters(atoms, &probe, &atom, options);
        TrieId trie =
            byte_tries_add(atoms->heap, &atoms->tries, atoms->found.items, atoms->found.count);
        array_push(atoms->heap, &atoms->known_tries, trie);
    }
    heap_free(probe.heap);
    return atoms->known_tries.items[id];
}

TrieId atoms_character(Atoms *atoms, CodePoint character, uint32_t options) {
    if ((options & PCRE2_CASELESS) && (character > INT8_MAX || is_ascii_letter(character))) {
        char bytes[UTF8_LONGEST];
        return atoms_match(atoms, bytes, utf8_encode(character, bytes), options);
    }
    CharacterRun alone = {character, character + 1};
    return byte_tries_add(atoms->heap, &atoms->tries, &alone, 1);
}
