/* The tokens of a .g4 file. */
#include "generator/antlr/translation.h"

#include "generator/lexer/properties.h"
#include "generator/reader/c_text.h"

typedef struct Scanner {
    Reader *reader;
    const char *text;
    size_t at;
    size_t end;
    bool is_at_rule_start;
    bool is_in_lexer_rule; /* where square brackets hold characters, and do not nest */
    bool is_in_block;      /* of options, tokens or channels */
    Array(G4Token) tokens;
} Scanner;

bool g4_names_token(Reader *reader, const char *name) {
    if ((unsigned char)*name <= INT8_MAX) {
        return *name >= 'A' && *name <= 'Z';
    }
    return character_test(&(CharacterTest){.heap = reader->heap, .atom = "\\p{Lu}"}, name,
                          strlen(name)) > 0;
}

static bool sees(const Scanner *scanner, const char *text) {
    return strncmp(scanner->text + scanner->at, text, strlen(text)) == 0;
}

static void give_up(Scanner *scanner, size_t length, const char *fault) {
    reader_error(scanner->reader, "grammar-syntax", (glr_span){scanner->at, scanner->at + length},
                 "%s", fault);
    scanner->reader->problems.has_lost_text = true;
    scanner->at = scanner->end;
}

static void skip_space(Scanner *scanner) {
    for (size_t before = SIZE_MAX; scanner->at != before && scanner->at < scanner->end;) {
        before = scanner->at;
        const char *rest = scanner->text + before;
        const char *close =
            sees(scanner, "/*") ? memmem(rest + 2, scanner->end - before - 2, "*/", 2) : NULL;
        if (close) {
            scanner->at += (size_t)(close - rest) + 2;
        } else if (sees(scanner, "/*")) {
            give_up(scanner, 2, "this comment is never closed");
        } else if (sees(scanner, "//")) {
            scanner->at += strcspn(rest, "\r\n");
        } else {
            scanner->at +=
                strspn(rest, " \t\r\n\f") + utf8_mark_length(rest, scanner->end - before);
        }
    }
}

static void add(Scanner *scanner, G4Kind kind, size_t end, size_t delimiter) {
    size_t start = scanner->at;
    G4Token token = {
        kind,
        {start, end},
        reader_string(scanner->reader, (glr_span){start + delimiter, end - delimiter})};
    size_t length = end - start - 2 * delimiter;
    size_t valid =
        strlen(token.text) < length ? strlen(token.text) : utf8_valid_length(token.text, length);
    if (kind != G4_ACTION && valid < length) {
        scanner->at += delimiter + valid;
        give_up(scanner, 1,
                token.text[valid] ? "this byte is not UTF-8" : "write a NUL as \\u0000");
        return;
    }
    array_push(scanner->reader->heap, &scanner->tokens, token);
    scanner->at = end;
}

static void scan_quoted(Scanner *scanner, G4Kind kind, char closer) {
    const char *text = scanner->text;
    size_t at = scanner->at + 1;
    while (at < scanner->end && text[at] != closer && text[at] != '\n') {
        at += text[at] == '\\' ? 2 : 1;
    }
    if (at < scanner->end && text[at] == closer) {
        add(scanner, kind, at + 1, 1);
    } else {
        give_up(scanner, 1,
                kind == G4_STRING ? "this literal is never closed" : "this '[' is never closed");
    }
}

static void scan_nested(Scanner *scanner, G4Kind kind, char closer) {
    const char *text = scanner->text;
    size_t depth = 0;
    for (size_t at = scanner->at; at < scanner->end;
         at = text[at] == '\\' ? at + 2 : c_text_step(text, at, scanner->end)) {
        depth += text[at] == text[scanner->at];
        if (text[at] == closer && --depth == 0) {
            add(scanner, kind, at + 1, 1);
            return;
        }
    }
    give_up(scanner, 1, closer == '}' ? "this '{' is never closed" : "this '[' is never closed");
}

static bool is_name_byte(char byte) {
    return is_c_word_byte(byte) || (unsigned char)byte > INT8_MAX;
}

static void scan_name(Scanner *scanner) {
    size_t end = scanner->at;
    while (is_name_byte(scanner->text[end])) {
        end++;
    }
    uint32_t count = scanner->tokens.count;
    add(scanner, is_digit(scanner->text[scanner->at]) ? G4_NUMBER : G4_NAME, end, 0);
    if (scanner->tokens.count == count) {
        return;
    }
    G4Token *name = &array_last(&scanner->tokens);
    skip_space(scanner);
    if (sees(scanner, "{") &&
        (g4_is(name, "options") || g4_is(name, "tokens") || g4_is(name, "channels"))) {
        name->kind = G4_MARK;
        scanner->at++;
        scanner->is_in_block = true;
    } else if (!scanner->is_in_block && scanner->is_at_rule_start &&
               (sees(scanner, ":") || sees(scanner, "[") || sees(scanner, "options"))) {
        scanner->is_in_lexer_rule = g4_names_token(scanner->reader, name->text);
        scanner->is_at_rule_start = false;
    }
}

static void scan_mark(Scanner *scanner) {
    static const char *const marks[] = {"::", "->", "+=", "..", ":", ";", "|", "(", ")", "?", "*",
                                        "+",  "=",  "~",  ".",  ",", "<", ">", "#", "@", "}"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (sees(scanner, marks[i])) {
            scanner->is_at_rule_start |= sees(scanner, ";") && !scanner->is_in_block;
            scanner->is_in_lexer_rule &= !scanner->is_at_rule_start;
            scanner->is_in_block &= !sees(scanner, "}");
            add(scanner, G4_MARK, scanner->at + strlen(marks[i]), 0);
            return;
        }
    }
    give_up(scanner, 1,
            sees(scanner, "\"") ? "ANTLR writes literals in single quotes"
                                : "unexpected character");
}

const G4Token *g4_scan(Reader *reader, glr_span file) {
    Scanner scanner = {reader, grammar_text(reader->grammar), file.start, file.end,
                       .is_at_rule_start = true};
    for (skip_space(&scanner); scanner.at < scanner.end; skip_space(&scanner)) {
        char byte = scanner.text[scanner.at];
        if (byte == '\'') {
            scan_quoted(&scanner, G4_STRING, byte);
        } else if (byte == '[') {
            (scanner.is_in_lexer_rule ? scan_quoted : scan_nested)(&scanner, G4_BRACKETS, ']');
        } else if (byte == '{') {
            scan_nested(&scanner, G4_ACTION, '}');
        } else {
            (is_name_byte(byte) ? scan_name : scan_mark)(&scanner);
        }
    }
    size_t end = scanner.tokens.count > 0 ? array_last(&scanner.tokens).span.end : file.start;
    /* Two more, so that a reader may look ahead without a test. */
    for (int i = 0; i < 3; i++) {
        array_push(reader->heap, &scanner.tokens, (G4Token){G4_END, {end, end}, ""});
    }
    return scanner.tokens.items;
}
