/* The outline of .g4 files: their options, imports, modes and the heads of their rules. */
#include "generator/antlr/translation.h"

typedef struct Outline {
    Translation *translation;
    FileId file;
    const G4Token *at;
    const G4Token *mode;
    bool is_caseless;
    bool is_known;
    Array(const G4Token *) imports;
} Outline;

G4Rule *g4_rule_named(const Translation *translation, const char *name) {
    InternId id = interner_find(&translation->rule_names, name, strlen(name));
    return id == NOT_INTERNED ? NULL : &translation->rules.items[id];
}

void g4_note_code(Translation *translation, const G4Token *code) {
    translation->first_code =
        translation->first_code && translation->first_code->span.start < code->span.start
            ? translation->first_code
            : code;
}

void g4_refuse(Translation *translation, const G4Token *token, const char *wanted) {
    static const char *const kinds[] = {[G4_END] = "the end of the file",
                                        [G4_STRING] = "a literal",
                                        [G4_BRACKETS] = "square brackets",
                                        [G4_ACTION] = "an action",
                                        [G4_MARK] = NULL};
    Reader *reader = translation->reader;
    if (kinds[token->kind] && (token->kind != G4_END || !reader->problems.has_lost_text)) {
        reader_error(reader, "grammar-syntax", token->span, "expected %s, not %s", wanted,
                     kinds[token->kind]);
    } else if (!kinds[token->kind]) {
        reader_error(reader, "grammar-syntax", token->span, "expected %s, not '%s'", wanted,
                     token->text);
    }
    reader->problems.has_lost_text = true;
}

const G4Token *g4_skip_element_options(const G4Token *at) {
    const G4Token *end = at;
    while (g4_is_mark(at, "<") && end->kind != G4_END && !g4_is_mark(end, ";")) {
        if (g4_is_mark(end++, ">")) {
            return end;
        }
    }
    return at;
}

Word *g4_emit(Translation *translation, WordKind kind, const char *text, glr_span span) {
    array_push(translation->heap, &translation->words, (Word){kind, span, span, .text = text});
    return &array_last(&translation->words);
}

Word *g4_emit_literal(Translation *translation, const G4Token *string) {
    const char *text = g4_literal_text(translation, string);
    Word *word = g4_emit(translation, WORD_LITERAL, text ? text : "?", string->span);
    word->content = (glr_span){string->span.start + 1, string->span.end - 1};
    word->fault = text ? NULL : "a literal in a parser rule must have characters, and no NUL";
    word->fault_span = string->span;
    return word;
}

/* ---- One file ---- */

static bool accept(Outline *outline, const char *text) {
    bool is_there = g4_is(outline->at, text);
    outline->at += is_there;
    return is_there;
}

static bool expect(Outline *outline, const char *mark, const char *wanted) {
    bool is_there = accept(outline, mark);
    if (!is_there) {
        g4_refuse(outline->translation, outline->at, wanted);
    }
    return is_there;
}

static const G4Token *expect_name(Outline *outline, const char *wanted) {
    if (outline->at->kind == G4_NAME) {
        return outline->at++;
    }
    g4_refuse(outline->translation, outline->at, wanted);
    return NULL;
}

/* After `options {`. */
static bool read_options(Outline *outline, bool *is_caseless) {
    while (!accept(outline, "}")) {
        const G4Token *name = expect_name(outline, "an option or '}'");
        if (!name || !expect(outline, "=", "'='")) {
            return false;
        }
        const G4Token *value = outline->at;
        while (outline->at->kind != G4_END && !g4_is_mark(outline->at, ";") &&
               !g4_is_mark(outline->at, "}")) {
            outline->at++;
        }
        if (!expect(outline, ";", "';'")) {
            return false;
        }
        *is_caseless = g4_is(name, "caseInsensitive") ? g4_is(value, "true") : *is_caseless;
        if (g4_is(name, "tokenVocab")) {
            array_push(outline->translation->heap, &outline->imports, value);
        }
    }
    return true;
}

/* After `tokens {` or `channels {`. */
static bool read_names(Outline *outline, bool are_tokens) {
    while (!accept(outline, "}")) {
        const G4Token *name = expect_name(outline, "a name or '}'");
        if (!name) {
            return false;
        }
        if (are_tokens) {
            array_push(outline->translation->heap, &outline->translation->declared_tokens, name);
        }
        accept(outline, ",");
    }
    return true;
}

static bool read_imports(Outline *outline) {
    do {
        const G4Token *name = expect_name(outline, "a grammar's name");
        name = name && accept(outline, "=") ? expect_name(outline, "a grammar's name") : name;
        if (!name) {
            return false;
        }
        array_push(outline->translation->heap, &outline->imports, name);
    } while (accept(outline, ","));
    return expect(outline, ";", "';'");
}

/* After `@`, `catch` or `finally`. */
static bool skip_code(Outline *outline) {
    while (outline->at->kind == G4_NAME || outline->at->kind == G4_BRACKETS ||
           g4_is_mark(outline->at, "::")) {
        outline->at++;
    }
    if (outline->at->kind != G4_ACTION) {
        g4_refuse(outline->translation, outline->at, "an action");
        return false;
    }
    g4_note_code(outline->translation, outline->at++);
    return true;
}

/* Arguments, results, locals, exceptions, options and actions. */
static bool read_rule_head(Outline *outline, G4Rule *rule) {
    for (bool is_whole = true; is_whole;) {
        if (accept(outline, "throws")) {
            while (expect_name(outline, "a name") &&
                   (accept(outline, ",") || accept(outline, "."))) {
            }
        } else if (outline->at->kind == G4_BRACKETS) {
            outline->at++;
        } else if (g4_is_mark(outline->at, "options")) {
            outline->at++;
            is_whole = read_options(outline, &rule->is_caseless);
        } else if (accept(outline, "@")) {
            is_whole = skip_code(outline);
        } else if (!accept(outline, "returns") && !accept(outline, "locals")) {
            return expect(outline, ":", "':'");
        }
    }
    return false;
}

static void add_rule(Outline *outline, G4Rule rule) {
    Translation *translation = outline->translation;
    Reader *reader = translation->reader;
    const G4Rule *other = g4_rule_named(translation, rule.name->text);
    if (!other) {
        intern(translation->heap, &translation->rule_names, rule.name->text,
               strlen(rule.name->text), NULL);
        array_push(translation->heap, &translation->rules, rule);
    } else if (reader_file_of(reader, other->name->span.start) == outline->file) {
        reader_error(reader, "redeclaration", rule.name->span, "there is already a rule named '%s'",
                     rule.name->text);
        problems_add(&reader->problems, GLR_NOTE, "redeclaration", other->name->span, "it is here");
    }
}

static bool read_rule(Outline *outline) {
    G4Rule rule = {
        .mode = outline->mode, .is_caseless = outline->is_caseless, .is_known = outline->is_known};
    rule.is_fragment = accept(outline, "fragment");
    while (
        outline->at[1].kind == G4_NAME &&
        (accept(outline, "public") || accept(outline, "private") || accept(outline, "protected"))) {
    }
    rule.name = expect_name(outline, "a rule");
    if (!rule.name || !read_rule_head(outline, &rule)) {
        return false;
    }
    rule.is_lexical = g4_names_token(outline->translation->reader, rule.name->text);
    rule.body = outline->at;
    for (bool is_in_options = false;
         outline->at->kind != G4_END && (is_in_options || !g4_is_mark(outline->at, ";"));
         outline->at++) {
        is_in_options =
            g4_is_mark(outline->at, "options") || (is_in_options && !g4_is_mark(outline->at, "}"));
        if (outline->at->kind == G4_NAME && g4_is_mark(outline->at + 1, ":")) {
            break;
        }
    }
    rule.end = outline->at;
    if (!expect(outline, ";", "';'")) {
        return false;
    }
    add_rule(outline, rule);
    return true;
}

static bool read_part(Outline *outline) {
    const G4Token *at = outline->at;
    if (g4_is_mark(at, "options")) {
        outline->at++;
        return read_options(outline, &outline->is_caseless);
    }
    if (g4_is_mark(at, "tokens") || g4_is_mark(at, "channels")) {
        outline->at++;
        return read_names(outline, g4_is(at, "tokens"));
    }
    if (accept(outline, "import")) {
        return read_imports(outline);
    }
    if (accept(outline, "@") || accept(outline, "catch") || accept(outline, "finally")) {
        return skip_code(outline);
    }
    if (at[1].kind == G4_NAME && accept(outline, "mode")) {
        outline->mode = g4_is(outline->at, "DEFAULT_MODE") ? NULL : outline->at;
        outline->at++;
        return expect(outline, ";", "';'");
    }
    return read_rule(outline);
}

static void read_outline(Outline *outline) {
    Reader *reader = outline->translation->reader;
    outline->at = g4_scan(reader, reader->files.items[outline->file].span);
    if (!accept(outline, "lexer")) {
        accept(outline, "parser");
    }
    bool is_whole = expect(outline, "grammar", "'grammar' and a name") &&
                    expect_name(outline, "the grammar's name") && expect(outline, ";", "';'");
    while (outline->at->kind != G4_END) {
        while (!is_whole && outline->at->kind != G4_END && !g4_is_mark(outline->at++, ";")) {
        }
        is_whole = outline->at->kind == G4_END || read_part(outline);
    }
    outline->translation->is_caseless |= outline->is_caseless;
}

/* ---- All files ---- */

typedef struct Wanted {
    FileId importer;
    const G4Token *name;
    bool is_caseless;
} Wanted;

/* Depth first, which is the order in which ANTLR lets rules override others. */
static void read_outlines(Translation *translation, FileId root) {
    Reader *reader = translation->reader;
    Interner seen = {0};
    Array(Wanted) stack = {0};
    array_push(reader->heap, &stack, (Wanted){root, NULL, false});
    while (stack.count > 0) {
        Wanted wanted = array_pop(&stack);
        Outline outline = {translation, root, .is_caseless = wanted.is_caseless};
        if (wanted.name) {
            Text name = {.heap = reader->heap};
            text_format(&name, "%s.g4", wanted.name->text);
            outline.file = reader_load(reader, wanted.importer, text_string(&name),
                                       wanted.name->span, &outline.is_known);
        }
        bool is_new = false;
        intern(reader->heap, &seen, &outline.file, sizeof outline.file, &is_new);
        if (is_new && outline.file != NO_FILE) {
            read_outline(&outline);
        }
        while (outline.imports.count > 0) {
            array_push(reader->heap, &stack,
                       (Wanted){outline.file, array_pop(&outline.imports), outline.is_caseless});
        }
    }
}

/* Returns whether it is new. */
static bool add_to_vocabulary(Translation *translation, const G4Token *token, bool is_listed) {
    const char *text = token->kind == G4_STRING ? g4_literal_text(translation, token) : token->text;
    Text key = {.heap = translation->heap};
    text_add(&key, token->kind == G4_STRING ? "'" : "");
    for (; text && *text; text++) {
        text_add_bytes(&key,
                       &(char){(char)(token->kind == G4_STRING && translation->is_caseless &&
                                              *text >= 'A' && *text <= 'Z'
                                          ? *text - 'A' + 'a'
                                          : *text)},
                       1);
    }
    bool is_new = false;
    if (text) {
        intern(translation->heap, &translation->in_vocabulary, key.bytes.items, key.bytes.count,
               &is_new);
    }
    if (is_new && is_listed) {
        array_push(translation->heap, &translation->vocabulary, token);
    }
    array_release(translation->heap, &key.bytes);
    return is_new;
}

static void declare_token(Translation *translation, const G4Token *name, const G4Token *alias) {
    g4_emit(translation, WORD_DIRECTIVE, "%token", name->span);
    g4_emit(translation, WORD_NAME, name->text, name->span);
    if (alias) {
        g4_emit_literal(translation, alias)->is_alias = true;
    }
}

static bool changes_type(const G4Rule *rule) {
    const G4Token *at = rule->body;
    while (at < rule->end && !g4_is(at, "type")) {
        at++;
    }
    return at < rule->end;
}

/* A rule that is just a literal gives that literal its token. */
static void declare_lexer_rule(Translation *translation, G4Rule *rule) {
    const G4Token *after = rule->body + 1;
    while (after < rule->end &&
           (after->kind == G4_ACTION || (after[-1].kind == G4_ACTION && g4_is_mark(after, "?")))) {
        after++;
    }
    bool is_literal = rule->body->kind == G4_STRING &&
                      (after == rule->end || g4_is_mark(after, "->")) && !changes_type(rule);
    rule->alias =
        is_literal && add_to_vocabulary(translation, rule->body, false) ? rule->body : NULL;
    add_to_vocabulary(translation, rule->name, true);
    if (!rule->is_known) {
        declare_token(translation, rule->name, rule->alias);
    }
}

static void survey_body(Translation *translation, const G4Rule *rule) {
    for (const G4Token *at = rule->body; at < rule->end; at++) {
        at = g4_skip_element_options(at);
        bool is_symbol = at->kind == G4_NAME && !g4_is_mark(at - 1, "#") &&
                         !g4_is_mark(at + 1, "=") && !g4_is_mark(at + 1, "+=") &&
                         !g4_is_mark(at - 1, "options");
        G4Rule *used = is_symbol ? g4_rule_named(translation, at->text) : NULL;
        if (used && used->is_lexical == rule->is_lexical && (used != rule || rule->is_lexical)) {
            used->is_used = true;
        }
        if (rule->is_lexical) {
            continue;
        }
        if (at->kind == G4_STRING) {
            add_to_vocabulary(translation, at, true);
        } else if (is_symbol && !g4_is(at, "EOF") &&
                   g4_names_token(translation->reader, at->text) &&
                   add_to_vocabulary(translation, at, true)) {
            declare_token(translation, at, NULL);
            if (!translation->reader->problems.has_lost_text) {
                reader_warn(translation->reader, "undefined-symbol", at->span,
                            "no lexer rule makes the token %s", at->text);
            }
        }
    }
}

static void declare_tokens(Translation *translation, glr_span place) {
    g4_emit(translation, WORD_DIRECTIVE, "%token-order", place);
    if (translation->is_caseless) {
        g4_emit(translation, WORD_DIRECTIVE, "%case-insensitive", place);
    }
    declare_token(translation, &(G4Token){G4_NAME, place, "EOF"}, NULL);
    g4_emit(translation, WORD_NUMBER, "0", place);
    for (uint32_t i = 0; i < translation->declared_tokens.count; i++) {
        add_to_vocabulary(translation, translation->declared_tokens.items[i], true);
        declare_token(translation, translation->declared_tokens.items[i], NULL);
    }
    for (uint32_t i = 0; i < translation->rules.count; i++) {
        if (translation->rules.items[i].is_lexical && !translation->rules.items[i].is_fragment) {
            declare_lexer_rule(translation, &translation->rules.items[i]);
        }
    }
    for (uint32_t i = 0; i < translation->rules.count; i++) {
        survey_body(translation, &translation->rules.items[i]);
    }
}

WordList antlr_translate(Reader *reader, FileId file) {
    Translation translation = {.reader = reader, .heap = reader->heap};
    glr_span whole = reader->files.items[file].span;
    glr_span place = {whole.start, whole.start};
    read_outlines(&translation, file);
    declare_tokens(&translation, place);
    g4_write_lexer_rules(&translation);
    reader->grammar->has_antlr_file = true;
    g4_write_parser_rules(&translation, whole);
    g4_emit(&translation, WORD_END, "", (glr_span){whole.end, whole.end});
    if (translation.first_code) {
        reader_warn(reader, "target-code", translation.first_code->span,
                    "code in the target language is ignored, and predicates count as true");
    }
    return translation.words;
}
