#include "tools/common/options.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    HELP_COLUMN = 26,
    HELP_WIDTH = 80,
    MESSAGE_SIZE = 512,
    MOST_SUGGESTED = 96
};

/* ---- Values ---- */

const char *read_flag(const char *value, void *field) {
    (void)value;
    *(bool *)field = true;
    return NULL;
}

const char *read_text(const char *value, void *field) {
    *(const char **)field = value;
    return NULL;
}

/* Returns what follows a positive number, or NULL if there is none. */
static const char *scan_number(const char *value, size_t *number) {
    char *end = NULL;
    errno = 0;
    *number = strtoull(value, &end, 10);
    return isdigit((unsigned char)*value) && errno == 0 && *number > 0 ? end : NULL;
}

const char *read_count(const char *value, void *field) {
    const char *rest = scan_number(value, field);
    return rest && !*rest ? NULL : "a number from 1 up";
}

const char *read_size(const char *value, void *field) {
    static const char units[] = "KMG";
    static const char wanted[] = "a size such as 4096, 64K, 512M or 2G";
    size_t size = 0;
    const char *rest = scan_number(value, &size);
    if (!rest) {
        return wanted;
    }
    const char *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    size_t shift = unit ? 10 * (size_t)(unit - units + 1) : 0;
    if (rest[unit != NULL] != '\0' || size > SIZE_MAX >> shift) {
        return wanted;
    }
    *(size_t *)field = size << shift;
    return NULL;
}

const char *read_seconds(const char *value, void *field) {
    char *end = NULL;
    double seconds = strtod(value, &end);
    *(double *)field = seconds;
    return !*end && seconds > 0 ? NULL : "a number of seconds above 0";
}

/* ---- Help ---- */

static const Option standard_options[] = {{"help", 'h', NULL, NULL, 0, "show this help"},
                                          {"version", 'V', NULL, NULL, 0, "show the version"},
                                          {0}};
static const OptionGroup standard_group = {"General", standard_options, NULL};

/* The groups of the command, then the standard one, then NULL. */
static const OptionGroup *next_group(const OptionGroup *group) {
    if (group == &standard_group) {
        return NULL;
    }
    return group[1].options ? group + 1 : &standard_group;
}

static void print_option(FILE *out, const Option *option) {
    int column = option->letter ? fprintf(out, "  -%c, --%s", option->letter, option->name)
                                : fprintf(out, "      --%s", option->name);
    if (option->value_name) {
        column += fprintf(out, "%s%s", option->value_name[0] == '[' ? "" : " ", option->value_name);
    }
    for (const char *word = option->help; *word; word += strspn(word, " ")) {
        int length = (int)strcspn(word, " ");
        if (column + 1 + length > HELP_WIDTH || (word == option->help && column >= HELP_COLUMN)) {
            fputc('\n', out);
            column = 0;
        }
        int gap = column < HELP_COLUMN ? HELP_COLUMN - column + 1 : 1;
        column += fprintf(out, "%*s%.*s", gap, "", length, word);
        word += length;
    }
    fputc('\n', out);
}

static void print_help(FILE *out, const Usage *usage) {
    fprintf(out, "Usage: %s [OPTION]... %s\n%s\n", command_name(), usage->operands, usage->summary);
    for (const OptionGroup *group = usage->groups; group; group = next_group(group)) {
        fprintf(out, "\n%s:\n", group->heading);
        for (const Option *option = group->options; option->name; option++) {
            print_option(out, option);
        }
    }
    fputs("\nExit status: 0 done; 1 the input was rejected; 2 bad usage, a bad grammar, or a\n"
          "file that cannot be read or written; 3 a limit was reached.\n",
          out);
}

_Noreturn void usage_error(Console *console, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    console_error(console, "%s", message);
    fprintf(console->err, "Try '%s --help' for more information.\n", command_name());
    exit((int)console_close(console, EXIT_TROUBLE));
}

/* ---- The command line ---- */

typedef struct Match {
    const OptionGroup *group;
    const Option *option;
    const char *value; /* if it is part of the same argument */
} Match;

static _Noreturn void unknown_option(Console *console, const Usage *usage, const char *argument) {
    const char *names[MOST_SUGGESTED];
    size_t count = 0;
    for (const OptionGroup *group = usage->groups; group; group = next_group(group)) {
        for (const Option *option = group->options; option->name && count < MOST_SUGGESTED;
             option++) {
            names[count++] = option->name;
        }
    }
    char name[MESSAGE_SIZE / 2];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
    const char *nearest = glr_nearest_name(name + strspn(name, "-"), names, count);
    if (nearest) {
        usage_error(console, "unknown option '%s'; did you mean --%s?", name, nearest);
    }
    usage_error(console, "unknown option '%s'", name);
}

/* `--o` and `--f` meant these in a release, and options added since do not take that away. */
static bool keeps_abbreviation(const Option *option, size_t length) {
    return length == 1 &&
           (strcmp(option->name, "output") == 0 || strcmp(option->name, "free-positions") == 0);
}

static Match match_long(Console *console, const Usage *usage, const char *name) {
    size_t length = strcspn(name, "=");
    const char *value = name[length] ? name + length + 1 : NULL;
    Match first = {0};
    const Option *rival = NULL;
    for (const OptionGroup *group = usage->groups; group; group = next_group(group)) {
        for (const Option *option = group->options; option->name; option++) {
            if (length == 0 || strncmp(option->name, name, length) != 0) {
                continue;
            }
            if (option->name[length] == '\0' || keeps_abbreviation(option, length)) {
                return (Match){group, option, value};
            }
            if (first.option) {
                rival = option;
            } else {
                first = (Match){group, option, value};
            }
        }
    }
    if (!first.option) {
        unknown_option(console, usage, name - 2);
    }
    if (rival) {
        usage_error(console, "'--%.*s' could be --%s or --%s", (int)length, name,
                    first.option->name, rival->name);
    }
    return first;
}

static Match match_letter(Console *console, const Usage *usage, const char *argument,
                          const char *letters) {
    for (const OptionGroup *group = usage->groups; group; group = next_group(group)) {
        for (const Option *option = group->options; option->name; option++) {
            if (option->letter == letters[0]) {
                return (Match){group, option,
                               letters[1] && option->value_name ? letters + 1 : NULL};
            }
        }
    }
    unknown_option(console, usage, argument);
}

static _Noreturn void serve_standard_option(Console *console, const Usage *usage,
                                            const Option *option) {
    if (strcmp(option->name, "help") == 0) {
        print_help(console->out, usage);
    } else {
        fprintf(console->out, "%s %s\n", command_name(), glr_version());
    }
    exit((int)console_close(console, EXIT_DONE));
}

/* Returns the last argument that the option used. */
static char **apply_option(Console *console, const Usage *usage, char **argument, Match match) {
    const Option *option = match.option;
    if (match.value && !option->value_name) {
        usage_error(console, "--%s takes no value", option->name);
    }
    if (option->value_name && option->value_name[0] != '[' && !match.value) {
        if (!argument[1]) {
            usage_error(console, "%s needs a value: %s", *argument, option->value_name);
        }
        match.value = *++argument;
    }
    if (match.group == &standard_group) {
        serve_standard_option(console, usage, option);
    }
    const char *wanted = option->read(match.value, (char *)match.group->settings + option->offset);
    if (wanted) {
        usage_error(console, "--%s takes %s, not '%s'", option->name, wanted, match.value);
    }
    return argument;
}

/* All the letters must be known before any takes effect, as in -help. */
static char **read_option(Console *console, const Usage *usage, char **argument) {
    if ((*argument)[1] == '-') {
        return apply_option(console, usage, argument, match_long(console, usage, *argument + 2));
    }
    const char *last = *argument + 1;
    while (!match_letter(console, usage, *argument, last).option->value_name && last[1]) {
        last++;
    }
    for (const char *letter = *argument + 1; letter < last; letter++) {
        apply_option(console, usage, argument, match_letter(console, usage, *argument, letter));
    }
    return apply_option(console, usage, argument, match_letter(console, usage, *argument, last));
}

Operands read_command_line(Console *console, const Usage *usage, int argc, char **argv) {
    Operands operands = {argv + 1, 0};
    bool options_ended = false;
    for (char **argument = argv + 1; argument < argv + argc; argument++) {
        if (options_ended || (*argument)[0] != '-' || (*argument)[1] == '\0') {
            operands.items[operands.count++] = *argument;
        } else if (strcmp(*argument, "--") == 0) {
            options_ended = true;
        } else {
            argument = read_option(console, usage, argument);
        }
    }
    return operands;
}
