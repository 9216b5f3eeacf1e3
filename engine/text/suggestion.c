/* Guessing which name a misspelt word was meant to be. */
#include <glr/engine.h>

#include <string.h>

enum {
    LONGEST_WORD = 96,
    /* A change of case alone is the likeliest slip, so it costs less than any other edit. */
    CASE_COST = 1,
    EDIT_COST = LONGEST_WORD + 1,
    MOST_EDITS = 3
};

static int lower_case(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static size_t least(size_t one, size_t other) {
    return one < other ? one : other;
}

static size_t replacement_cost(char one, char other) {
    if (one == other) {
        return 0;
    }
    return lower_case(one) == lower_case(other) ? CASE_COST : EDIT_COST;
}

/* The cheapest insertions, deletions, replacements and swaps of neighbours, three rows at a time.
 */
static size_t edit_cost(const char *word, size_t word_length, const char *name) {
    size_t rows[3][LONGEST_WORD + 1] = {{0}};
    for (size_t j = 0; j <= word_length; j++) {
        rows[0][j] = j * EDIT_COST;
    }
    size_t i = 1;
    for (; name[i - 1]; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i - 1) % 3];
        row[0] = i * EDIT_COST;
        for (size_t j = 1; j <= word_length; j++) {
            row[j] = least(least(row[j - 1], above[j]) + EDIT_COST,
                           above[j - 1] + replacement_cost(name[i - 1], word[j - 1]));
            if (i > 1 && j > 1 && name[i - 1] == word[j - 2] && name[i - 2] == word[j - 1]) {
                row[j] = least(row[j], rows[(i - 2) % 3][j - 2] + EDIT_COST);
            }
        }
    }
    return rows[(i - 1) % 3][word_length];
}

const char *glr_nearest_name(const char *word, const char *const *names, size_t count) {
    size_t length = strlen(word);
    size_t edits = least((length + 1) / 3, MOST_EDITS);
    size_t best_cost = (edits + 1) * EDIT_COST;
    const char *best = NULL;
    for (size_t i = 0; i < count && length <= LONGEST_WORD; i++) {
        size_t name_length = strlen(names[i]);
        if (name_length > length + edits || length > name_length + edits) {
            continue;
        }
        size_t cost = edit_cost(word, length, names[i]);
        if (cost > 0 && cost < best_cost) {
            best = names[i];
            best_cost = cost;
        }
    }
    return best;
}
