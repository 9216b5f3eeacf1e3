/* From lexer rules to %pattern, %token and %skip. */
#include <strings.h>

#include "generator/antlr/translation.h"

/* One outermost alternative. */
typedef struct Branch {
    const char *pattern;
    glr_span span;
    const G4Token *commands; /* after the arrow; NULL if there is none */
} Branch;

typedef Array(Branch) BranchList;

static bool ends_branch(const G4Token *at) {
    return at->kind == G4_END || g4_is_mark(at, "|") || g4_is_mark(at, ")") ||
           g4_is_mark(at, ";") || g4_is_mark(at, "->");
}

static bool is_one_character(const G4Token *string) {
    const char *text = string->text;
    if (string->kind != G4_STRING || !*text) {
        return false;
    }
    if (strncmp(text, "\\u", 2) == 0) {
        return text[2] == '{' ? strlen(text) == strcspn(text, "}") + 1
                              : strlen(text) == strlen("\\u0000");
    }
    CodePoint ignored;
    text += *text == '\\';
    return utf8_decode(text, strlen(text), &ignored) == strlen(text);
}

/* The tokens of a set, a character or a range at `at`; 0 if there is none. */
static uint32_t set_length(const G4Token *at) {
    if (!is_one_character(at)) {
        return at->kind == G4_BRACKETS;
    }
    return g4_is_mark(at + 1, "..") && is_one_character(at + 2) ? 3 : 1;
}

static CodePoint character_of(Translation *translation, const G4Token *string) {
    return g4_take_character(translation, string, &(const char *){string->text});
}

static const G4Token *add_member(Translation *translation, const G4Token *at, Text *members) {
    const G4Token *last = at + set_length(at) - 1;
    if (at->kind == G4_BRACKETS) {
        g4_add_set(translation, at, members);
        return at + 1;
    }
    CodePoint low = character_of(translation, at);
    CodePoint high = last == at ? low : character_of(translation, last);
    if (high < low) {
        reader_error(translation->reader, "pattern", (glr_span){at->span.start, last->span.end},
                     "this range is empty");
    }
    g4_add_range(members, low, high);
    return last + 1;
}

/* With `joins`, the alternatives that follow go into the same class while they are sets too. A
 * rule for letters may have hundreds, and the DFA would have to follow each. */
static const G4Token *add_class(Translation *translation, const G4Token *at, bool is_negated,
                                bool joins, Text *pattern) {
    Text members = {.heap = translation->heap};
    at = add_member(translation, at, &members);
    while (joins && g4_is_mark(at, "|") && set_length(at + 1) > 0 &&
           ends_branch(at + 1 + set_length(at + 1)) &&
           !g4_is_mark(at + 1 + set_length(at + 1), "->")) {
        at = add_member(translation, at + 1, &members);
    }
    bool is_empty = members.bytes.count == 0;
    text_format(pattern, "[%s%s]", is_negated != is_empty ? "^" : "",
                is_empty ? "\\s\\S" : text_string(&members));
    array_release(translation->heap, &members.bytes);
    return at;
}

/* After `~`. NULL after an error. */
static const G4Token *add_complement(Translation *translation, const G4Token *at, Text *pattern) {
    bool is_block = g4_is_mark(at, "(");
    at += is_block;
    if (set_length(at) == 0) {
        g4_refuse(translation, at, "a character or a set");
        return NULL;
    }
    at = add_class(translation, at, true, is_block, pattern);
    if (is_block && !g4_is_mark(at, ")")) {
        g4_refuse(translation, at + g4_is_mark(at, "|"), "only characters and sets after '~'");
        return NULL;
    }
    return at + is_block;
}

static void add_reference(Translation *translation, const G4Token *name, Text *pattern) {
    const G4Rule *rule = g4_rule_named(translation, name->text);
    if (g4_is(name, "EOF")) {
        text_add(pattern, "(?:\\z)");
    } else if (rule && rule->is_lexical) {
        text_format(pattern, "(?&%s)", name->text);
    } else if (!translation->reader->problems.has_lost_text) {
        reader_error(translation->reader, "undefined-symbol", name->span,
                     rule ? "a lexer rule cannot use the parser rule '%s'"
                          : "no lexer rule is named '%s'",
                     name->text);
    }
}

/* NULL after an error. */
static const G4Token *add_atom(Translation *translation, const G4Token *at, Text *pattern) {
    if (set_length(at) > 0) {
        bool starts_branch =
            g4_is_mark(at - 1, "|") || g4_is_mark(at - 1, "(") || g4_is_mark(at - 1, ":");
        return add_class(translation, at, false, starts_branch, pattern);
    }
    if (g4_is_mark(at, "~")) {
        return add_complement(translation, at + 1, pattern);
    }
    if (at->kind == G4_STRING) {
        text_add(pattern, "(?:");
        g4_add_string(translation, at, pattern);
        text_add(pattern, ")");
    } else if (at->kind == G4_NAME) {
        add_reference(translation, at, pattern);
    } else if (g4_is_mark(at, ".")) {
        text_add(pattern, ".");
    } else {
        g4_refuse(translation, at, "a literal, a set, a rule's name, '|' or ';'");
        return NULL;
    }
    return at + 1;
}

static const G4Token *add_suffix(const G4Token *at, Text *pattern) {
    at = g4_skip_element_options(at);
    if (!g4_is_mark(at, "?") && !g4_is_mark(at, "*") && !g4_is_mark(at, "+")) {
        return at;
    }
    bool is_lazy = g4_is_mark(at + 1, "?");
    text_format(pattern, "%s%s", at->text, is_lazy ? "?" : "");
    return at + 1 + is_lazy;
}

/* Returns where the branch ends, or NULL after an error. */
static const G4Token *add_branch(Translation *translation, const G4Token *at, Text *pattern) {
    for (uint32_t depth = 0; at && (depth > 0 || !ends_branch(at));) {
        if (at->kind == G4_ACTION) {
            g4_note_code(translation, at);
            at = g4_skip_element_options(at + 1 + g4_is_mark(at + 1, "?"));
        } else if (at->kind == G4_NAME && (g4_is_mark(at + 1, "=") || g4_is_mark(at + 1, "+="))) {
            at += 2;
        } else if (g4_is_mark(at, "(") || g4_is_mark(at, "|")) {
            depth += g4_is_mark(at, "(");
            text_add(pattern, g4_is_mark(at++, "(") ? "(?:" : "|");
        } else if (g4_is_mark(at, ")")) {
            depth--;
            text_add(pattern, ")");
            at = add_suffix(at + 1, pattern);
        } else if (ends_branch(at)) {
            g4_refuse(translation, at, "')'");
            return NULL;
        } else {
            at = add_atom(translation, at, pattern);
            at = at ? add_suffix(at, pattern) : NULL;
        }
    }
    return at;
}

/* Empty after an error. */
static BranchList read_branches(Translation *translation, const G4Rule *rule) {
    BranchList branches = {0};
    for (const G4Token *at = rule->body; at <= rule->end; at++) {
        Text pattern = {.heap = translation->heap};
        size_t start = at->span.start;
        at = add_branch(translation, at, &pattern);
        if (at && g4_is_mark(at, ")")) {
            g4_refuse(translation, at, "'|' or ';'");
            at = NULL;
        }
        if (!at) {
            return (BranchList){0};
        }
        Branch branch = {text_string(&pattern),
                         {start, at[-1].span.end > start ? at[-1].span.end : start},
                         g4_is_mark(at, "->") ? at + 1 : NULL};
        array_push(translation->heap, &branches, branch);
        while (at < rule->end && !g4_is_mark(at, "|")) {
            at++;
        }
    }
    return branches;
}

/* ---- Commands ---- */

typedef struct Commands {
    const G4Token *type;
    bool is_skipped;
    WordList words;
} Commands;

/* Ours is the only name that could clash. */
static const char *mode_name(const G4Token *mode) {
    if (!mode || g4_is(mode, "DEFAULT_MODE") || strcmp(mode->text, "0") == 0) {
        return MAIN_MODE_NAME;
    }
    return g4_is(mode, MAIN_MODE_NAME) ? MAIN_MODE_NAME "'" : mode->text;
}

static void add_command(Translation *translation, Commands *commands, const char *name,
                        const G4Token *at, const G4Token *mode) {
    const Word words[] = {{WORD_NAME, at->span, at->span, .text = name},
                          {WORD_OPEN, at->span, at->span, .text = "("},
                          {WORD_NAME, (mode ? mode : at)->span, at->span, .text = mode_name(mode)},
                          {WORD_CLOSE, at->span, at->span, .text = ")"}};
    array_append(translation->heap, &commands->words, words, mode ? COUNT_OF(words) : 1);
}

/* ANTLR takes them in either case. */
static bool is_command(const G4Token *at, const char *name) {
    return at->kind == G4_NAME && strcasecmp(at->text, name) == 0;
}

static bool read_command(Translation *translation, Commands *commands, const G4Token *at,
                         const G4Token *argument) {
    if (!argument && is_command(at, "skip")) {
        commands->is_skipped = true;
    } else if (!argument && (is_command(at, "more") || is_command(at, "popMode"))) {
        add_command(translation, commands, is_command(at, "more") ? "more" : "pop", at, NULL);
    } else if (argument && (is_command(at, "mode") || is_command(at, "pushMode"))) {
        add_command(translation, commands, is_command(at, "mode") ? "mode" : "push", at, argument);
    } else if (argument && is_command(at, "channel")) {
        commands->is_skipped |=
            !g4_is(argument, "DEFAULT_TOKEN_CHANNEL") && strcmp(argument->text, "0") != 0;
    } else if (argument && argument->kind == G4_NAME && is_command(at, "type")) {
        commands->type = argument;
    } else {
        return false;
    }
    return true;
}

static Commands read_commands(Translation *translation, const G4Token *at) {
    Commands commands = {0};
    while (at) {
        const G4Token *argument =
            g4_is_mark(at + 1, "(") && at[2].kind != G4_END && g4_is_mark(at + 3, ")") ? at + 2
                                                                                       : NULL;
        if (!read_command(translation, &commands, at, argument)) {
            g4_refuse(
                translation, at,
                "skip, more, popMode, mode(NAME), pushMode(NAME), type(NAME) or channel(NAME)");
            break;
        }
        at += argument ? 4 : 1;
        if (!g4_is_mark(at, ",") && !g4_is_mark(at, "|") && !g4_is_mark(at, ";")) {
            g4_refuse(translation, at, "',' or ';'");
        }
        at = g4_is_mark(at, ",") ? at + 1 : NULL;
    }
    return commands;
}

/* ---- Declarations ---- */

static void emit_pattern(Translation *translation, const G4Rule *rule, Branch branch,
                         bool is_piece) {
    static const char *const flags[2][2] = {{"sl", "s"}, {"isl", "is"}};
    g4_emit(translation, WORD_PATTERN, branch.pattern, branch.span)->flags =
        flags[rule->is_caseless][is_piece];
}

static void emit_lexeme(Translation *translation, const G4Rule *rule, Branch branch) {
    Commands commands = read_commands(translation, branch.commands);
    const G4Token *token = commands.type ? commands.type : rule->name;

    g4_emit(translation, WORD_DIRECTIVE, commands.is_skipped ? "%skip" : "%token",
            rule->name->span);
    if (!commands.is_skipped) {
        g4_emit(translation, WORD_NAME, token->text, token->span);
    }
    emit_pattern(translation, rule, branch, false);
    if (commands.words.count > 0) {
        g4_emit(translation, WORD_ARROW, "->", branch.commands[-1].span);
        array_append(translation->heap, &translation->words, commands.words.items,
                     commands.words.count);
    }
}

static void write_rule(Translation *translation, const G4Rule *rule) {
    BranchList branches = read_branches(translation, rule);
    Text all = {.heap = translation->heap};
    Branch whole = {.span = {rule->body->span.start, rule->end->span.start}};
    bool has_commands = false;
    for (uint32_t i = 0; i < branches.count; i++) {
        text_format(&all, "%s%s", i > 0 ? "|" : "", branches.items[i].pattern);
        has_commands |= branches.items[i].commands != NULL;
    }
    whole.pattern = text_string(&all);
    if (rule->is_used) {
        g4_emit(translation, WORD_DIRECTIVE, "%pattern", rule->name->span);
        g4_emit(translation, WORD_NAME, rule->name->text, rule->name->span);
        emit_pattern(translation, rule, whole, true);
    }
    for (uint32_t i = 0; i < branches.count && !rule->is_fragment && (has_commands || i == 0);
         i++) {
        emit_lexeme(translation, rule, has_commands ? branches.items[i] : whole);
    }
}

void g4_write_lexer_rules(Translation *translation) {
    const char *mode = MAIN_MODE_NAME;
    for (uint32_t i = 0; i < translation->rules.count; i++) {
        const G4Rule *rule = &translation->rules.items[i];

        if (!rule->is_lexical || rule->is_known) {
            continue;
        }
        if (strcmp(mode, mode_name(rule->mode)) != 0) {
            mode = mode_name(rule->mode);
            g4_emit(translation, WORD_DIRECTIVE, "%mode", rule->name->span);
            g4_emit(translation, WORD_NAME, mode, rule->name->span);
        }
        write_rule(translation, rule);
    }
}
