/* -W: which warnings are shown, and which are errors. */
#include "tools/glryacc/glryacc.h"

#include <string.h>

static const struct {
    const char *name;
    unsigned categories;
} names[] = {{"conflicts-sr", CATEGORY_SHIFT_REDUCE},
             {"conflicts-rr", CATEGORY_REDUCE_REDUCE},
             {"other", CATEGORY_OTHER},
             {"all", ALL_CATEGORIES},
             {"everything", ALL_CATEGORIES},
             {"", ALL_CATEGORIES},
             {"cex", 0},
             {"counterexamples", 0},
             {"dangling-alias", 0},
             {"deprecated", 0},
             {"empty-rule", 0},
             {"midrule-values", 0},
             {"precedence", 0},
             {"yacc", 0}};

static bool take_prefix(const char **word, const char *prefix) {
    bool has_it = strncmp(*word, prefix, strlen(prefix)) == 0;
    *word += has_it ? strlen(prefix) : 0;
    return has_it;
}

/* One word of the list, such as no-error=other. False if it is unknown. */
static bool read_word(Warnings *warnings, const char *word) {
    bool is_off = take_prefix(&word, "none") || take_prefix(&word, "no-");
    bool is_about_errors = take_prefix(&word, "error=") || take_prefix(&word, "error");
    size_t length = strcspn(word, ",");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        unsigned named = names[i].categories;
        if (strlen(names[i].name) != length || strncmp(word, names[i].name, length) != 0) {
            continue;
        }
        if (is_about_errors) {
            warnings->fatal = is_off ? warnings->fatal & ~named : warnings->fatal | named;
        }
        if (!is_about_errors || (!is_off && length > 0)) {
            warnings->silenced = is_off ? warnings->silenced | named : warnings->silenced & ~named;
        }
        return true;
    }
    return false;
}

const char *read_warnings(const char *value, void *field) {
    for (const char *word = value ? value : ""; word;
         word = strchr(word, ',') ? strchr(word, ',') + 1 : NULL) {
        if (!read_word(field, word)) {
            return "Bison's categories, such as all, none, error or no-conflicts-sr";
        }
    }
    return NULL;
}

static Category category_of(const glr_diagnostic *message) {
    return strcmp(message->code, "conflicts-sr") == 0   ? CATEGORY_SHIFT_REDUCE
           : strcmp(message->code, "conflicts-rr") == 0 ? CATEGORY_REDUCE_REDUCE
                                                        : CATEGORY_OTHER;
}

static bool is_shown(void *context, const glr_diagnostic *message) {
    Warnings *warnings = context;
    if (message->severity != GLR_WARNING) {
        return true;
    }
    unsigned category = category_of(message) & ~warnings->silenced;
    warnings->has_fatal |= (category & warnings->fatal) != 0;
    return category != 0;
}

void warnings_sift(Warnings *warnings, Console *console) {
    glr_diagnostics_keep(console->diagnostics, is_shown, warnings);
}
