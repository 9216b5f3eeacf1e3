/* What %define and Bison's other directives say about the parser. */
#include "generator/yacc/yacc.h"

#include <stdlib.h>
#include <string.h>

enum {
    BISON_RELEASE = 30802 /* whose interface this is */
};

static const char *const variables[] = {"api.header.include",
                                        "api.location.type",
                                        "api.prefix",
                                        "api.pure",
                                        "api.push-pull",
                                        "api.symbol.prefix",
                                        "api.token.prefix",
                                        "api.token.raw",
                                        "api.value.type",
                                        "api.value.union.name",
                                        "cex.timeout",
                                        "lr.default-reduction",
                                        "lr.keep-unreachable-state",
                                        "lr.type",
                                        "parse.assert",
                                        "parse.error",
                                        "parse.lac",
                                        "parse.lac.es-capacity-initial",
                                        "parse.lac.memory-trace",
                                        "parse.trace",
                                        "tool.xsltproc"};

/* Older spellings, each with today's. */
static const char *const synonyms[][2] = {
    {"%defines", "%header"},
    {"%fixed-output-files", "%yacc"},
    {"%nondeterministic-parser", "%glr-parser"},
    {"%debug", "parse.trace"},
    {"%pure-parser", "api.pure"},
    {"api.tokens.prefix", "api.token.prefix"},
    {"lr.default-reductions", "lr.default-reduction"},
    {"lr.keep-unreachable-states", "lr.keep-unreachable-state"}};

static const char *name_of(Yacc *yacc, const Code *code) {
    char *name = heap_copy_string(yacc->c.heap, output_string(&yacc->c, code->name));
    for (char *at = strchr(name, '_'); at; at = strchr(at, '_')) {
        *at = '-';
    }
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        if (strcmp(name, synonyms[i][0]) == 0) {
            return synonyms[i][1];
        }
    }
    return name;
}

static const Code *find_setting(Yacc *yacc, const char *name) {
    const glr_grammar *grammar = yacc->c.grammar;
    const Code *found = NULL;
    for (uint32_t i = 0; i < grammar->code.count; i++) {
        const Code *code = &grammar->code.items[i];
        /* -d does not take away the name that %header gave. */
        if (code->kind == CODE_DEFINITION && strcmp(name_of(yacc, code), name) == 0 &&
            !(found && name[0] == '%' && span_is_empty(code->text))) {
            found = code;
        }
    }
    return found;
}

const char *yacc_setting(Yacc *yacc, const char *name, const char *fallback) {
    const Code *code = find_setting(yacc, name);
    return code ? output_string(&yacc->c, output_trimmed(&yacc->c, code->text)) : fallback;
}

#define refuse(yacc, setting, ...)                                                                 \
    report(&(yacc)->c.reporter, GLR_ERROR, "yacc", find_setting(yacc, setting)->name, __VA_ARGS__)

/* The index of the value among `choices`, which stand between bars. No value means "true". */
static uint32_t choice_of(Yacc *yacc, const char *name, const char *choices, uint32_t fallback) {
    const char *value = yacc_setting(yacc, name, NULL);
    value = value && !*value ? "true" : value;
    uint32_t index = 0;
    for (const char *at = choices; value && *at; index++) {
        size_t length = strcspn(at, "|");
        if (length == strlen(value) && strncmp(at, value, length) == 0) {
            return index;
        }
        at += length + (at[length] == '|');
    }
    if (value) {
        refuse(yacc, name, "%s takes %s, not '%s'", name, choices, value);
    }
    return fallback;
}

bool yacc_is_on(Yacc *yacc, const char *name) {
    return choice_of(yacc, name, "false|true", 0) == 1;
}

static void check_variables(Yacc *yacc) {
    const glr_grammar *grammar = yacc->c.grammar;
    for (uint32_t i = 0; i < grammar->code.count; i++) {
        const Code *code = &grammar->code.items[i];
        const char *name = code->kind == CODE_DEFINITION ? name_of(yacc, code) : "%";
        bool is_known = name[0] == '%';
        for (size_t j = 0; j < COUNT_OF(variables); j++) {
            is_known |= strcmp(name, variables[j]) == 0;
        }
        const char *nearest =
            is_known ? NULL : glr_nearest_name(name, variables, COUNT_OF(variables));
        if (!is_known) {
            report(&yacc->c.reporter, GLR_ERROR, "yacc", code->name,
                   "a parser in C has no variable %s%s%s%s", name, nearest ? "; did you mean " : "",
                   nearest ? nearest : "", nearest ? "?" : "");
        }
    }
}

static void check_release(Yacc *yacc) {
    const char *wanted = yacc_setting(yacc, "%require", "0");
    char *rest = NULL;
    long release = strtol(wanted, &rest, 10) % 10000;
    for (int part = 0; part < 2; part++) {
        release = release * 100 + (*rest == '.' ? strtol(rest + 1, &rest, 10) % 100 : 0);
    }
    if (release > BISON_RELEASE) {
        refuse(yacc, "%require", "this needs Bison %s, and glryacc follows 3.8.2", wanted);
    }
}

/* Nothing else is worth saying about a grammar for another language. */
static void check_language(Yacc *yacc) {
    const char *language = yacc_setting(yacc, "%language", "c");
    const char *skeleton = yacc_setting(yacc, "%skeleton", "yacc.c");
    yacc->is_glr = strcmp(skeleton, "glr.c") == 0 || yacc_setting(yacc, "%glr-parser", NULL);
    if (strcmp(language, "c") != 0 && strcmp(language, "C") != 0) {
        refuse(yacc, "%language", "glryacc writes only parsers in C, and has no skeleton for %s",
               language);
    } else if (strcmp(skeleton, "yacc.c") != 0 && strcmp(skeleton, "glr.c") != 0) {
        refuse(yacc, "%skeleton",
               "glryacc writes only parsers in C, as yacc.c and glr.c do: it has no "
               "skeleton %s, nor any for C++, Java or D",
               skeleton);
    }
    heap_check(yacc->c.heap, yacc->c.reporter.error_count > 0 ? GLR_BAD_GRAMMAR : GLR_OK);
}

/* Those that need the engine's lexer, or nodes for the whole text. */
static void check_own_declarations(Yacc *yacc) {
    const glr_grammar *grammar = yacc->c.grammar;
    bool has_some = grammar->patterns.count > 0 || grammar->priorities.count > 0 ||
                    grammar->prohibitions.count > 0 || grammar_has_conditions(grammar) ||
                    grammar_symbol_with(grammar, SYMBOL_ORDERED | SYMBOL_SUPPLIED) != GLR_NO_SYMBOL;
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        has_some |= rule->is_bypassed || rule->is_written_out ||
                    (rule->flags & (RULE_LONGEST | RULE_PREFERRED | RULE_AVOIDED));
    }
    if (has_some) {
        report(&yacc->c.reporter, GLR_ERROR, "yacc", NO_SPAN,
               "Yacc's interface has no place for patterns, or for choosing trees by anything but "
               "precedence and %%dprec; use glrgen -o FILE.c --standalone");
    }
}

static void read_prefixes(Yacc *yacc) {
    yacc->api_prefix = yacc_setting(yacc, "api.prefix", "yy");
    yacc->name_prefix = yacc_setting(yacc, "%name-prefix", yacc->api_prefix);
    yacc->type_prefix = output_capitals(&yacc->c, yacc->api_prefix);
}

void yacc_read_settings(Yacc *yacc) {
    static const glr_method methods[] = {GLR_METHOD_LALR, GLR_METHOD_LR1, GLR_METHOD_CANONICAL};
    static const Defaults defaults[] = {DEFAULTS_IN_MOST, DEFAULTS_WHERE_CONSISTENT,
                                        DEFAULTS_NOWHERE};
    check_language(yacc);
    check_release(yacc);
    check_variables(yacc);
    check_own_declarations(yacc);
    read_prefixes(yacc);
    yacc->is_posix = yacc_setting(yacc, "%yacc", NULL);
    yacc->has_locations = yacc_setting(yacc, "%locations", NULL);
    yacc->c.has_no_lines = yacc_setting(yacc, "%no-lines", NULL);
    yacc->has_traces = yacc_is_on(yacc, "parse.trace");
    yacc->has_lac = choice_of(yacc, "parse.lac", "none|full", 0) == 1;
    yacc->purity = choice_of(yacc, "api.pure", "false|true|full", IMPURE);
    yacc->errors =
        choice_of(yacc, "parse.error", "simple|verbose|detailed|custom",
                  yacc_setting(yacc, "%error-verbose", NULL) ? ERRORS_VERBOSE : ERRORS_SIMPLE);
    yacc->pushing = choice_of(yacc, "api.push-pull", "pull|push|both", PULLS);
    yacc->method = methods[choice_of(yacc, "lr.type", "lalr|ielr|canonical-lr", 0)];
    yacc->defaults = defaults[choice_of(yacc, "lr.default-reduction", "most|consistent|accepting",
                                        yacc->method == GLR_METHOD_CANONICAL ? 2 : 0)];
    if (yacc->is_glr && yacc->pushing != PULLS) {
        refuse(yacc, "api.push-pull", "a %%glr-parser cannot be a push parser");
    }
    if (yacc->is_glr && yacc->has_lac) {
        refuse(yacc, "parse.lac", "a %%glr-parser has no lookahead correction");
    }
}
