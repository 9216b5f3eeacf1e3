/* One run of glryacc. Most of Bison's options stand for a directive, and become a setting. */
#ifndef GLR_TOOLS_GLRYACC_H
#define GLR_TOOLS_GLRYACC_H

#include "tools/common/grammar.h"

/* Bison's categories of warnings, as far as glryacc has any in them. */
typedef enum Category {
    CATEGORY_SHIFT_REDUCE = 1 << 0,
    CATEGORY_REDUCE_REDUCE = 1 << 1,
    CATEGORY_OTHER = 1 << 2,
    ALL_CATEGORIES = (1 << 3) - 1
} Category;

typedef struct Warnings {
    unsigned silenced; /* Category values */
    unsigned fatal;
    bool has_fatal; /* one was met */
} Warnings;

/* Reads the value of -W into a Warnings. */
OptionReader read_warnings;
/* Drops the console's pending warnings that are silenced, and notes if another is fatal. */
void warnings_sift(Warnings *warnings, Console *console);

#endif
