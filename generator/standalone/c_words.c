#include "generator/standalone/c_words.h"

#include "generator/reader/c_text.h"

#include <string.h>

bool c_word_is(const CWord *word, const char *text) {
    return word->text[0] == text[0] && strlen(text) == word->length &&
           memcmp(word->text, text, word->length) == 0;
}

static CWords split(Heap *heap, const char *text) {
    CWords words = {0};
    CWord next = {.starts_line = true};
    bool has_names = true;
    array_push(heap, &words, (CWord){.text = ""});
    for (size_t at = 0, end = strlen(text), after = 0; at < end; at = after) {
        after = c_text_step(text, at, end);
        if (text[at] == '\n') {
            next.is_in_directive &= at > 0 && text[at - 1] == '\\';
            next.starts_line = true;
            next.gap = 0;
        } else if (strchr(" \t\r\\", text[at]) || (text[at] == '/' && after > at + 1)) {
            next.gap++;
        } else {
            next.text = text + at;
            next.length = (uint32_t)(after - at);
            next.starts_directive = next.starts_line && !next.is_in_directive && text[at] == '#';
            next.is_in_directive |= next.starts_directive;
            has_names |= next.starts_directive || !next.is_in_directive;
            bool is_directive = array_last(&words).starts_directive;
            has_names &=
                !is_directive || !(c_word_is(&next, "include") || c_word_is(&next, "pragma"));
            next.is_name = has_names && !is_directive && is_c_letter(text[at]);
            array_push(heap, &words, next);
            next = (CWord){.is_in_directive = next.is_in_directive};
        }
    }
    array_push(heap, &words, (CWord){.text = "", .starts_line = true});
    return words;
}

typedef enum Branch {
    BRANCH_UNDECIDED,
    BRANCH_TAKEN,
    BRANCH_SKIPPED
} Branch;

static Branch decide(const CWord *directive, const char *defined) {
    const CWord *name = directive + 1;
    if (c_word_is(directive, "if") || strncmp(name->text, "GLR_", strlen("GLR_")) != 0) {
        return BRANCH_UNDECIDED;
    }
    bool is_defined = false;
    for (const char *at = defined; *at; at = strchr(at, ' ') + 1) {
        is_defined |= strncmp(at, name->text, name->length) == 0 && at[name->length] == ' ';
    }
    return is_defined == c_word_is(directive, "ifdef") ? BRANCH_TAKEN : BRANCH_SKIPPED;
}

static void apply_conditions(Heap *heap, CWords *words, const char *defined) {
    Array(Branch) open = {0};
    uint32_t skipped = 0; /* of the open ones */
    uint32_t kept = 0;
    for (uint32_t i = 0; i < words->count; i++) {
        const CWord *word = &words->items[i];
        const CWord *directive = word->starts_directive ? word + 1 : &words->items[0];
        if (strncmp(directive->text, "if", 2) == 0) {
            array_push(heap, &open, decide(directive, defined));
            skipped += array_last(&open) == BRANCH_SKIPPED;
            if (array_last(&open) != BRANCH_UNDECIDED) {
                i += 2;
                continue;
            }
        } else if (open.count > 0 &&
                   (c_word_is(directive, "else") || c_word_is(directive, "endif"))) {
            Branch branch = array_pop(&open);
            skipped -= branch == BRANCH_SKIPPED;
            if (c_word_is(directive, "else")) {
                array_push(heap, &open,
                           branch == BRANCH_TAKEN     ? BRANCH_SKIPPED
                           : branch == BRANCH_SKIPPED ? BRANCH_TAKEN
                                                      : branch);
                skipped += branch == BRANCH_TAKEN;
            }
            if (branch != BRANCH_UNDECIDED) {
                i++;
                continue;
            }
        }
        if (skipped == 0) {
            words->items[kept++] = *word;
        }
    }
    words->count = kept;
}

static bool opens_record(const CWord *brace) {
    const CWord *keyword = brace[-1].is_name && brace[-2].is_name ? brace - 2 : brace - 1;
    return c_word_is(keyword, "struct") || c_word_is(keyword, "union") ||
           c_word_is(brace - 1, "struct") || c_word_is(brace - 1, "union");
}

static void mark_members(Heap *heap, CWords *words) {
    Array(bool) in_record = {0}; /* for each open bracket */
    array_push(heap, &in_record, false);
    for (CWord *word = words->items + 1; word->length > 0; word++) {
        if (strchr("{([", word->text[0])) {
            bool is_pointer = word->text[0] == '(' && word[1].text[0] == '*';
            bool holds_member =
                word->text[0] == '{' ? opens_record(word) : is_pointer && array_last(&in_record);
            array_push(heap, &in_record, holds_member);
        } else if (strchr("})]", word->text[0]) && in_record.count > 1) {
            in_record.count--;
        } else if (word->is_name) {
            word->is_member = word[-1].text[0] == '.' ||
                              (word[-1].text[0] == '>' && word[-2].text[0] == '-') ||
                              (array_last(&in_record) && strchr(";[,:)", word[1].text[0]));
        }
    }
}

CWords c_words_read(Heap *heap, const char *text, const char *defined) {
    CWords words = split(heap, text);
    apply_conditions(heap, &words, defined);
    mark_members(heap, &words);
    return words;
}
