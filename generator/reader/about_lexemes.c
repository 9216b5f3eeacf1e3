/* The declarations of patterns, their pieces, and the modes in which they are matched. */
#include "engine/text/utf8.h"
#include "generator/reader/declarations.h"

#include <string.h>

static uint32_t read_pattern_flags(Reader *reader, const Word *word) {
    uint32_t flags = 0;
    for (size_t i = 0; word->flags[i]; i++) {
        uint32_t flag = grammar_pattern_flag(word->flags[i]);
        if (flag == 0) {
            size_t at = word->content.end + 1 + i;
            reader_error(reader, "pattern", (glr_span){at, at + 1},
                         "unknown pattern flag '%c'; the flags are i, s, x, u and l",
                         word->flags[i]);
            break;
        }
        flags |= flag;
    }
    return flags;
}

/* Its text is NULL after an error. */
static Pattern read_pattern(Reader *reader, SymbolId symbol, const Word *word) {
    const char *source = grammar_text(reader->grammar);
    const char *nul =
        memchr(source + word->content.start, 0, word->content.end - word->content.start);
    size_t length = strlen(word->text);
    Pattern pattern = {symbol, .span = word->content};
    if (nul) {
        size_t at = (size_t)(nul - source);
        reader_error(reader, "pattern", (glr_span){at, at + 1}, "write a NUL in a pattern as \\0");
    } else if (utf8_valid_length(word->text, length) == length) { /* else that has been reported */
        pattern.text = heap_copy_string(reader->grammar->heap, word->text);
        pattern.flags = read_pattern_flags(reader, word);
    }
    return pattern;
}

void read_piece(Reader *reader) {
    glr_grammar *grammar = reader->grammar;
    const Word *name = reader_expect(reader, WORD_NAME, "a name");
    const Word *word = name ? reader_expect(reader, WORD_PATTERN, "a pattern") : NULL;
    Pattern piece = word ? read_pattern(reader, GLR_NO_SYMBOL, word) : (Pattern){0};
    if (!piece.text) {
        return;
    }
    const Pattern *other = grammar_find_piece(grammar, name->text, strlen(name->text));
    if (other) {
        reader_error(reader, "redeclaration", name->span, "there is already a pattern named %s",
                     name->text);
        problems_add(&reader->problems, GLR_NOTE, "redeclaration", other->span, "it is here");
        return;
    }
    if (piece.flags & PATTERN_LONGEST) {
        reader_error(reader, "pattern", word->span,
                     "the flag l belongs to a whole token, not to a piece");
    }
    piece.name = heap_copy_string(grammar->heap, name->text);
    array_push(grammar->heap, &grammar->pieces, piece);
}

void read_token_order(Reader *reader) {
    reader->grammar->is_in_token_order = true;
}

/* ---- Modes ---- */

#define NO_MODE UINT32_MAX

static ModeId find_mode(const glr_grammar *grammar, const char *name) {
    for (ModeId mode = 0; mode < grammar->modes.count; mode++) {
        if (strcmp(grammar->modes.items[mode], name) == 0) {
            return mode;
        }
    }
    return strcmp(name, MAIN_MODE_NAME) == 0 ? MAIN_MODE : NO_MODE;
}

void read_mode(Reader *reader) {
    glr_grammar *grammar = reader->grammar;
    if (grammar->modes.count == 0) {
        array_push(grammar->heap, &grammar->modes, MAIN_MODE_NAME);
    }
    for (const Word *word = reader_expect(reader, WORD_NAME, "a mode's name"); word;
         word = reader_accept(reader, WORD_NAME)) {
        if (find_mode(grammar, word->text) == NO_MODE) {
            const char *name = heap_copy_string(grammar->heap, word->text);
            array_push(grammar->heap, &grammar->modes, name);
        }
    }
}

static ModeId read_mode_argument(Reader *reader) {
    const glr_grammar *grammar = reader->grammar;
    const Word *word = reader_expect(reader, WORD_OPEN, "'(' and a mode's name")
                           ? reader_expect(reader, WORD_NAME, "a mode's name")
                           : NULL;
    if (!word || !reader_expect(reader, WORD_CLOSE, "')'")) {
        return MAIN_MODE;
    }
    ModeId mode = find_mode(grammar, word->text);
    if (mode == NO_MODE) {
        reader_error(
            reader, "mode", word->span, "there is no mode named '%s'%s", word->text,
            reader_suggest_among(reader, word->text, grammar->modes.items, grammar->modes.count));
    }
    return mode == NO_MODE ? MAIN_MODE : mode;
}

static bool read_command(Reader *reader) {
    static const char *const names[] = {[COMMAND_PUSH] = "push",
                                        [COMMAND_POP] = "pop",
                                        [COMMAND_SET] = "mode",
                                        [COMMAND_MORE] = "more"};
    for (uint32_t kind = 0; kind < COUNT_OF(names) && reader_peek(reader) == WORD_NAME; kind++) {
        if (word_is(reader->next, names[kind])) {
            reader->next++;
            ModeCommand command = {kind, kind == COMMAND_PUSH || kind == COMMAND_SET
                                             ? read_mode_argument(reader)
                                             : MAIN_MODE};
            array_push(reader->grammar->heap, &reader->grammar->commands, command);
            return true;
        }
    }
    return false;
}

/* commands: "->" ("push" "(" mode ")" | "pop" | "mode" "(" mode ")" | "more")+ */
static Range read_commands(Reader *reader) {
    Range commands = {reader->grammar->commands.count, 0};
    if (reader_accept(reader, WORD_ARROW)) {
        while (read_command(reader)) {
            commands.count++;
        }
        if (commands.count == 0) {
            reader_refuse(reader, "push(MODE), pop, mode(MODE) or more");
        }
    }
    return commands;
}

void add_lexeme(Reader *reader, SymbolId symbol, const Word *word) {
    glr_grammar *grammar = reader->grammar;
    Pattern pattern = {symbol, .flags = PATTERN_LITERAL, .span = reader->next[-1].span};
    if (word) {
        pattern = read_pattern(reader, symbol, word);
    }
    pattern.commands = read_commands(reader);
    if (!word && (reader->section || pattern.commands.count > 0 || grammar->is_in_token_order)) {
        pattern.text = heap_copy_string(grammar->heap, reader_symbol(reader, symbol)->literal);
    }
    if (pattern.text && !reader->section) {
        array_push(grammar->heap, &grammar->patterns, pattern);
    }
    for (const Word *name = reader->section; pattern.text && name && name[1].kind == WORD_NAME;
         name++) {
        pattern.mode = find_mode(grammar, name[1].text);
        array_push(grammar->heap, &grammar->patterns, pattern);
    }
}
