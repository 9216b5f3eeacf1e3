/* GNU-style command lines, read from the same tables that make --help.
 *
 * Options may stand anywhere before `--`, as `--name VALUE`, `--name=VALUE` or `-x VALUE`, and a
 * long name may be shortened while it stays unique. Letters may share one dash. */
#ifndef GLR_TOOLS_OPTIONS_H
#define GLR_TOOLS_OPTIONS_H

#include "tools/common/console.h"

/* Stores `value` in `field`. Returns NULL, or what was wanted instead, such as "a number". */
typedef const char *OptionReader(const char *value, void *field);

OptionReader read_flag;    /* bool; the option takes no value */
OptionReader read_text;    /* const char * */
OptionReader read_count;   /* size_t, at least 1 */
OptionReader read_size;    /* size_t, with a suffix K, M or G */
OptionReader read_seconds; /* double, above 0 */

typedef struct Option {
    const char *name;
    char letter;            /* 0 if it has none */
    const char *value_name; /* NULL if it takes no value; in brackets if it takes one only after =
                               or its letter */
    OptionReader *read;
    size_t offset; /* of its field in the group's settings */
    const char *help;
} Option;

typedef struct OptionGroup {
    const char *heading;
    const Option *options; /* ends with a zeroed one */
    void *settings;
} OptionGroup;

typedef struct Usage {
    const char *operands;      /* such as "GRAMMAR [FILE]..." */
    const char *summary;       /* printed before the options */
    const OptionGroup *groups; /* ends with a zeroed one */
} Usage;

typedef struct Operands {
    char **items;
    size_t count;
} Operands;

/* Fills the groups' settings and returns the operands, which it gathers within `argv`. It exits
 * after --help, --version or bad usage. */
Operands read_command_line(Console *console, const Usage *usage, int argc, char **argv);
/* Says what is wrong, points to --help and exits. */
_Noreturn void usage_error(Console *console, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
