/* The names that the engine takes from C and its library. The joiner gives every other name a
 * prefix, so if joined code lacks `yyg_NAME`, then NAME is missing from system_names.c. */
#ifndef GLR_STANDALONE_SYSTEM_NAMES_H
#define GLR_STANDALONE_SYSTEM_NAMES_H

#include "generator/standalone/c_words.h"

typedef struct SystemNames {
    const char *names;       /* each between spaces; one that ends in * is a prefix */
    const char *declaration; /* what must stand before their use */
    const char *spelling;    /* with $ for the name */
} SystemNames;

enum {
    MOST_SYSTEM_GROUPS = 32
};

/* NULL past the end. */
const SystemNames *system_names_at(uint32_t index);
/* The index of the word's group, or MOST_SYSTEM_GROUPS. */
uint32_t system_names_find(const CWord *word);
bool is_c_keyword(const CWord *word);

#endif
