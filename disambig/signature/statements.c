#include "disambig/signature/statements.h"

#include "disambig/signature/declare.h"
#include "disambig/signature/schemes.h"
#include "disambig/types/type_reader.h"
#include "generator/lexer/lexer.h"

#include <string.h>

typedef struct Statement {
    Declarer declarer;
    Line *line;
    Associativity associativity; /* that its keyword gives */
} Statement;

/* The end of a name in quotes that starts at `start`, or 0. It has a space, as any other that
 * starts with a quote is written bare. */
static size_t quoted_name_end(const Line *line, size_t start) {
    const char *text = line->reporter->source->text;
    bool has_space = false;
    for (size_t at = start + 1; at < line->end && text[start] == '"';
         at += text[at] == '\\' ? 2 : 1) {
        if (text[at] == '"') {
            return has_space ? at + 1 : 0;
        }
        has_space |= text[at] == ' ';
    }
    return 0;
}

static Mention mention(const Line *line, glr_span span) {
    const char *text = line_text(line, span);
    if (span_is_empty(span) || quoted_name_end(line, span.start) != span.end) {
        return (Mention){text, span_length(span), span};
    }
    char *name = heap_string(line->reporter->heap, text, span_length(span));
    size_t length = 0;
    for (size_t at = 1; at + 1 < span_length(span); at++) {
        at += text[at] == '\\';
        name[length++] = text[at];
    }
    return (Mention){name, length, span};
}

static glr_span take_name(Line *line) {
    Line ahead = *line;
    size_t start = line_take_run(&ahead).start;
    size_t end = quoted_name_end(line, start);
    if (end == 0) {
        return line_take_word(line);
    }
    line->at = end;
    /* A comma or a bracket may follow at once, as after a bare name. */
    line->at += end < line->end && strchr(",)", *line_text(line, (glr_span){end, end})) != NULL;
    return (glr_span){start, line->at};
}

static bool is_operator(const Statement *statement, glr_span span) {
    Mention name = mention(statement->line, span);
    return signature_find(statement->declarer.signature, name.text, name.length) != NO_NAME;
}

static bool expect_end(Line *line) {
    return line_is_over(line) || line_expected(line, "the end of the line");
}

static bool expect_name(Line *line, glr_span *name) {
    *name = take_name(line);
    return !span_is_empty(*name) || line_expected(line, "an operator's name");
}

/* Takes a word if it is a whole number that a BindingPower can hold. */
static bool take_number(Line *line, int32_t *number) {
    Line after = *line;
    Line digits = *line;
    int32_t value = 0;
    if (!line_take_integer(&digits, &value) || line_take_word(&after).end != digits.at) {
        return false;
    }
    *number = value;
    *line = after;
    return true;
}

/* import "PATH" */
static bool read_path(Line *line, glr_span *path) {
    if (!line_take(line, "\"")) {
        return line_expected(line, "a file's name in double quotes");
    }
    *path = (glr_span){line->at, line->end};
    const char *quote = memchr(line_text(line, *path), '"', span_length(*path));
    if (!quote) {
        line->at = line->end;
        return line_expected(line, "a closing quote");
    }
    path->end = path->start + (size_t)(quote - line_text(line, *path));
    line->at = path->end + 1;
    return expect_end(line);
}

static bool check_import(const Statement *statement) {
    glr_span path;
    return read_path(statement->line, &path);
}

bool statement_is_import(Line line, glr_span *path) {
    return line_spells(&line, line_take_identifier(&line), "import") && read_path(&line, path);
}

/* [a, b] */
static bool read_parameters(Line *line, uint32_t *count) {
    if (!line_take(line, "[")) {
        return true;
    }
    do {
        glr_span parameter = line_take_identifier(line);
        if (span_is_empty(parameter) || !line_is_lower_case(line, parameter)) {
            line->at = parameter.start;
            return line_expected(line, "a type variable, in lower case");
        }
        ++*count;
    } while (line_take(line, ","));
    return line_take(line, "]") || line_expected(line, "\"]\" or \",\"");
}

/* type NAME NAME[a] ... */
static bool read_types(const Statement *statement) {
    Line *line = statement->line;
    do {
        glr_span name = line_take_identifier(line);
        uint32_t arity = 0;
        if (span_is_empty(name) || strchr("0123456789_'", *line_text(line, name))) {
            line->at = name.start;
            return line_expected(line, "a type's name");
        }
        if (!read_parameters(line, &arity)) {
            return false;
        }
        if (line_is_lower_case(line, name)) {
            report(line->reporter, GLR_ERROR, "type-name", name,
                   "a type's name is capitalised; %.*s would be a type variable",
                   SPELLING(line, name));
        } else {
            declare_type(statement->declarer, mention(line, name), arity);
        }
        line_take(line, ",");
    } while (!line_is_over(line));
    return true;
}

/* The slash that ends a pattern is the last one before any comment. Returns its offset. */
static size_t find_pattern_end(const Line *line) {
    const char *text = line->reporter->source->text;
    size_t found = line->end;
    bool has_colon = false;
    for (size_t at = line->at; at < line->end; at++) {
        if (text[at] == '\\') {
            at++;
        } else if (text[at] == '/' && has_colon && at + 1 < line->end && text[at + 1] == '/') {
            break;
        } else if (text[at] == '/') {
            Line rest = {line->reporter, line->letters, at + 1, line->end};
            line_take_identifier(&rest);
            has_colon = line_is_over(&rest) || line_take(&rest, ":");
            found = has_colon || found == line->end ? at : found;
        }
    }
    return found;
}

/* /PATTERN/FLAGS */
static bool read_pattern(Line *line, Pattern *result) {
    Heap *heap = line->reporter->heap;
    if (line_is_over(line) || !line_take(line, "/")) {
        return line_expected(line, "a pattern between slashes");
    }
    Pattern pattern = {.span = {line->at, find_pattern_end(line)}};
    pattern.text = heap_string(heap, line_text(line, pattern.span), span_length(pattern.span));
    line->at = pattern.span.end;
    if (!line_take(line, "/")) {
        return line_expected(line, "a slash to end the pattern");
    }
    glr_span flags = line_take_identifier(line);
    if (!pattern_read_flags(heap_string(heap, line_text(line, flags), span_length(flags)),
                            &pattern.flags)) {
        line->at = flags.start;
        return line_expected(line, "\":\", or flags from i, s, x and u");
    }
    *result = pattern;
    return true;
}

/* literal /PATTERN/FLAGS : TYPE */
static bool read_literal(const Statement *statement) {
    Line *line = statement->line;
    Pattern pattern = {0};
    if (!read_pattern(line, &pattern) || !(line_take(line, ":") || line_expected(line, "\":\""))) {
        return false;
    }
    Scheme scheme = read_scheme(statement->declarer.signature, line, false);
    return scheme.type != NO_TERM &&
           declare_literal(statement->declarer, &pattern, scheme) != GLR_NO_RULE;
}

/* identifier /PATTERN/FLAGS, and perhaps : TYPE */
static bool read_identifier(const Statement *statement) {
    Line *line = statement->line;
    Pattern pattern = {0};
    if (!read_pattern(line, &pattern)) {
        return false;
    }
    bool may_be_free = line_take(line, ":");
    Terms *terms = &statement->declarer.signature->terms;
    TermId type = may_be_free ? read_type(terms, line) : NO_TERM;
    return (may_be_free ? type != NO_TERM : expect_end(line)) &&
           declare_identifier(statement->declarer, &pattern, type) != GLR_NO_RULE;
}

/* subtype NAME... < NAME... < ... */
static bool read_subtypes(const Statement *statement) {
    Line *line = statement->line;
    Array(glr_span) names = {0};
    Range lower = {0};
    for (uint32_t first = 0;;) {
        glr_span name = line_take_identifier(line);
        if (span_is_empty(name)) {
            return line_expected(line, "a type's name");
        }
        bool is_good = read_parameters(line, &(uint32_t){0});
        for (uint32_t i = 0; is_good && i < lower.count; i++) {
            is_good =
                declare_subtype(statement->declarer, mention(line, names.items[lower.first + i]),
                                mention(line, name));
        }
        array_push(line->reporter->heap, &names, name);
        line_take(line, ",");
        if (!is_good || line_is_over(line)) {
            return is_good && (lower.count > 0 || line_expected(line, "\"<\" and a supertype"));
        }
        if (line_take(line, "<")) {
            lower = (Range){first, names.count - first};
            first = names.count;
        }
    }
}

/* A name may have colons in it. So the last one ends it only if no other follows by itself. */
static bool read_operator_name(Line *line, glr_span *name) {
    if (line_is_over(line)) {
        Line ahead = *line;
        *name = line_take_word(&ahead);
        if (span_is_empty(*name)) {
            return line_expected(line, "an operator's name");
        }
    }
    *name = line_take_run(line);
    size_t end = quoted_name_end(line, name->start);
    Line quoted = {line->reporter, line->letters, end, line->end};
    if (end != 0 && line_take(&quoted, ":")) {
        name->end = end;
        *line = quoted;
        return true;
    }
    if (line_take(line, ":")) {
        return true;
    }
    const char *colon = memrchr(line_text(line, *name), ':', span_length(*name));
    if (!colon) {
        return line_expected(line, "\":\" after the name, which needs quotes if it has spaces");
    }
    name->end = name->start + (size_t)(colon - line_text(line, *name));
    line->at = name->end + 1;
    return true;
}

/* op NAME : TYPES -> TYPE */
static bool read_operator(const Statement *statement) {
    Line *line = statement->line;
    glr_span name;
    if (!read_operator_name(line, &name)) {
        return false;
    }
    Scheme scheme = read_scheme(statement->declarer.signature, line, true);
    return scheme.type != NO_TERM &&
           declare_operator(statement->declarer, mention(line, name), scheme) != GLR_NO_RULE;
}

static void add_member(const Statement *statement, LevelList *group, glr_span name) {
    NameId id = find_operator(statement->declarer, mention(statement->line, name));
    if (id != NO_NAME) {
        array_push(statement->line->reporter->heap, group,
                   statement->declarer.signature->operators.items[id].level);
    }
}

static void tie_group(const Statement *statement, const LevelList *group,
                      Associativity associativity) {
    if (associativity != ASSOCIATIVITY_UNSET) {
        ordering_add_group(growing_change_ordering(statement->declarer.signature->growing), group,
                           associativity);
    }
}

/* infixl LEVEL NAME...   Without a level, the names are one group. */
static bool read_fixity(const Statement *statement) {
    Line *line = statement->line;
    BindingPower power = NO_POWER;
    LevelList group = {0};
    take_number(line, &power);
    do {
        glr_span name;
        if (!expect_name(line, &name)) {
            return false;
        }
        if (line_text(line, name)[span_length(name) - 1] == ',' && !is_operator(statement, name)) {
            name.end--;
        }
        if (declare_fixity(statement->declarer, mention(line, name), statement->associativity,
                           power) &&
            power == NO_POWER) {
            add_member(statement, &group, name);
        }
    } while (!line_is_over(line));
    tie_group(statement, &group, group.count > 1 ? statement->associativity : ASSOCIATIVITY_UNSET);
    return true;
}

/* Takes `(`, `left(` or their like, unless a name starts so. */
static bool take_group_start(const Statement *statement, Associativity *associativity) {
    static const char *const words[] = {[ASSOCIATIVITY_UNSET] = "",
                                        [ASSOCIATIVITY_LEFT] = "left",
                                        [ASSOCIATIVITY_RIGHT] = "right",
                                        [ASSOCIATIVITY_NONE] = "nonassoc"};
    Line ahead = *statement->line;
    if (is_operator(statement, line_take_word(&ahead))) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        ahead = *statement->line;
        if (line_take(&ahead, words[i]) && line_take(&ahead, "(")) {
            *statement->line = ahead;
            *associativity = (Associativity)i;
            return true;
        }
    }
    return false;
}

/* NAME, or left(NAME...) */
static bool read_group(const Statement *statement, LevelList *group) {
    Line *line = statement->line;
    Associativity associativity = ASSOCIATIVITY_UNSET;
    bool is_open = take_group_start(statement, &associativity);
    do {
        glr_span name;
        if (is_open && line_is_over(line)) {
            return line_expected(line, "\")\"");
        }
        if (!expect_name(line, &name)) {
            return false;
        }
        if (is_open && line_text(line, name)[span_length(name) - 1] == ')' &&
            !is_operator(statement, name)) {
            name.end--;
            is_open = false;
        }
        if (!span_is_empty(name)) {
            add_member(statement, group, name);
        }
    } while (is_open);
    tie_group(statement, group, associativity);
    return true;
}

/* priority GROUP > GROUP ... */
static bool read_priority(const Statement *statement) {
    Line *line = statement->line;
    LevelList higher = {0};
    do {
        LevelList lower = {0};
        size_t start = line_is_over(line) ? line->end : line->at;
        if (!read_group(statement, &lower) ||
            (higher.count && lower.count &&
             !declare_priority(statement->declarer, &higher, &lower,
                               (glr_span){start, line->at}))) {
            return false;
        }
        higher = lower;
    } while (line_take(line, ">"));
    return line_is_over(line) || line_expected(line, "\">\"");
}

/* forbid NAME HOLE NAME */
static bool read_ban(const Statement *statement) {
    Line *line = statement->line;
    glr_span parent;
    glr_span child;
    int32_t hole = 0;
    if (!expect_name(line, &parent)) {
        return false;
    }
    glr_span number = {line_is_over(line) ? line->end : line->at, 0};
    if (!take_number(line, &hole) || hole < 0) {
        line->at = number.start;
        return line_expected(line, "the number of a hole");
    }
    number.end = line->at;
    return expect_name(line, &child) && expect_end(line) &&
           declare_ban(statement->declarer, mention(line, parent), (size_t)hole, number,
                       mention(line, child));
}

static const struct {
    const char *keyword;
    bool (*read)(const Statement *statement);
    Associativity associativity;
} kinds[] = {{"op", read_operator, ASSOCIATIVITY_UNSET},
             {"infixl", read_fixity, ASSOCIATIVITY_LEFT},
             {"infixr", read_fixity, ASSOCIATIVITY_RIGHT},
             {"infix", read_fixity, ASSOCIATIVITY_NONE},
             {"type", read_types, ASSOCIATIVITY_UNSET},
             {"import", check_import, ASSOCIATIVITY_UNSET},
             {"literal", read_literal, ASSOCIATIVITY_UNSET},
             {"priority", read_priority, ASSOCIATIVITY_UNSET},
             {"forbid", read_ban, ASSOCIATIVITY_UNSET},
             {"subtype", read_subtypes, ASSOCIATIVITY_UNSET},
             {"identifier", read_identifier, ASSOCIATIVITY_UNSET}};

static void report_keyword(Line *line, glr_span word) {
    const char *keywords[COUNT_OF(kinds)];
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        keywords[i] = kinds[i].keyword;
    }
    const char *text = heap_string(line->reporter->heap, line_text(line, word), span_length(word));
    const char *nearest = glr_nearest_name(text, keywords, COUNT_OF(keywords));
    if (nearest) {
        report(line->reporter, GLR_ERROR, "signature-syntax", word,
               "unknown declaration %s; did you mean %s?", text, nearest);
    } else {
        line->at = word.start;
        line_expected(line, "import, type, subtype, literal, identifier, op, infixl, infixr, "
                            "infix, priority or forbid");
    }
}

void statement_read(glr_signature *signature, Line line) {
    glr_span word = line_take_identifier(&line);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (line_spells(&line, word, kinds[i].keyword)) {
            kinds[i].read(&(Statement){{signature, line.reporter}, &line, kinds[i].associativity});
            return;
        }
    }
    report_keyword(&line, word);
}

void statement_preview(glr_signature *signature, Line line) {
    Statement statement = {{signature, line.reporter}, &line, ASSOCIATIVITY_UNSET};
    glr_span word = line_take_identifier(&line);
    glr_span name;
    if (line_spells(&line, word, "type")) {
        read_types(&statement);
    } else if (line_spells(&line, word, "op") && read_operator_name(&line, &name)) {
        declare_name(statement.declarer, mention(&line, name));
    }
}
