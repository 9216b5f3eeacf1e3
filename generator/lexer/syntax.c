#include "generator/lexer/syntax.h"

#include "generator/lexer/byte_tries.h"
#include "generator/lexer/compiled.h"

#include <stdlib.h>
#include <string.h>

static const char decimal_digits[] = "0123456789";

static bool starts_with(const PatternCursor *cursor, const char *prefix) {
    return strncmp(cursor->at, prefix, strlen(prefix)) == 0;
}

static bool take(PatternCursor *cursor, const char *prefix) {
    bool is_there = starts_with(cursor, prefix);
    cursor->at += is_there ? strlen(prefix) : 0;
    return is_there;
}

static bool is_at_one_of(const PatternCursor *cursor, const char *characters) {
    return *cursor->at && strchr(characters, *cursor->at);
}

static void take_up_to(PatternCursor *cursor, unsigned count, const char *characters) {
    for (; count > 0 && is_at_one_of(cursor, characters); count--) {
        cursor->at++;
    }
}

static void take_through(PatternCursor *cursor, char last) {
    const char *found = strchr(cursor->at, last);
    cursor->at = found ? found + 1 : cursor->end;
}

static CodePoint take_character(PatternCursor *cursor) {
    CodePoint character = 0;
    cursor->at += utf8_decode(cursor->at, (size_t)(cursor->end - cursor->at), &character);
    return character;
}

static bool take_layout(PatternCursor *cursor) {
    static const char *const spaces[] = {" ",        "\t",     "\n",     "\v",     "\f",    "\r",
                                         "\xC2\x85", "\u200E", "\u200F", "\u2028", "\u2029"};
    if (take(cursor, "#")) {
        take_through(cursor, '\n');
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(spaces); i++) {
        if (take(cursor, spaces[i])) {
            return true;
        }
    }
    return false;
}

static bool take_ignored(PatternCursor *cursor, uint32_t options) {
    if (take(cursor, "\\E")) {
        cursor->is_quoting = false;
        return true;
    }
    if (cursor->is_quoting) {
        return false;
    }
    if (take(cursor, "\\Q")) {
        cursor->is_quoting = true;
        return true;
    }
    if (take(cursor, "(?#")) {
        take_through(cursor, ')');
        return true;
    }
    return (options & PCRE2_EXTENDED) && take_layout(cursor);
}

static PieceKind irregular(Piece *piece, PieceKind kind, const char *what) {
    piece->irregularity = what;
    return kind;
}

/* After `\g` or `\k`. */
static PieceKind read_reference(PatternCursor *cursor, Piece *piece) {
    static const char openers[] = "{<'";
    const char *opener = *cursor->at ? strchr(openers, *cursor->at) : NULL;
    cursor->at += opener != NULL;
    piece->number = is_at_one_of(cursor, decimal_digits) ? cursor->at : NULL;
    if (opener) {
        take_through(cursor, "}>'"[opener - openers]);
    } else {
        cursor->at += strspn(cursor->at, "+-");
        cursor->at += strspn(cursor->at, decimal_digits);
    }
    return irregular(piece, PIECE_REFERENCE, "a back-reference");
}

/* After a backslash. */
static PieceKind read_escape(PatternCursor *cursor, Piece *piece) {
    piece->character = take_character(cursor);
    if (!is_ascii_letter(piece->character) && (piece->character < '0' || piece->character > '9')) {
        return PIECE_CHARACTER;
    }
    char letter = (char)piece->character;
    if ((strchr("xopP", letter) && take(cursor, "{")) || (letter == 'N' && take(cursor, "{U+"))) {
        take_through(cursor, '}');
    } else if (strchr("cpP", letter)) {
        take_character(cursor);
    } else if (letter == 'x') {
        take_up_to(cursor, 2, "0123456789abcdefABCDEF");
    } else if (letter == '0') {
        take_up_to(cursor, 2, "01234567");
    } else if (strchr("bBAzZG", letter)) {
        return irregular(piece, PIECE_ASSERTION,
                         strchr("bB", letter) ? "a word boundary" : "an anchor");
    } else if (strchr("gk", letter)) {
        return read_reference(cursor, piece);
    } else if (strchr(decimal_digits, letter) && !is_at_one_of(cursor, decimal_digits)) {
        piece->number = cursor->at - 1;
        return irregular(piece, PIECE_REFERENCE, "a back-reference");
    } else if (!strchr("aefnrtdDhHsSvVwWN", letter)) {
        return PIECE_HARD;
    }
    return PIECE_ATOM;
}

static void take_posix_name(PatternCursor *cursor) {
    PatternCursor name = *cursor;
    if (take(&name, ":")) {
        take(&name, "^");
        name.at += strspn(name.at, "abcdefghijklmnopqrstuvwxyz");
        if (take(&name, ":]")) {
            *cursor = name;
        }
    }
}

/* After `[`. Only the end is looked for. */
static PieceKind read_class(PatternCursor *cursor) {
    if (starts_with(cursor, "[:<:]]") || starts_with(cursor, "[:>:]]")) {
        return PIECE_HARD;
    }
    take(cursor, "^");
    take(cursor, "]");
    while (!take(cursor, "]")) {
        if (!*cursor->at || starts_with(cursor, "\\Q") || starts_with(cursor, "\\E")) {
            return PIECE_HARD;
        }
        if (take(cursor, "[")) {
            take_posix_name(cursor);
            continue;
        }
        if (take(cursor, "\\")) {
            take(cursor, "c");
        }
        take_character(cursor);
    }
    return PIECE_ATOM;
}

/* After `(?`: the likes of `i-s)` and `^x:`. */
static PieceKind read_options(PatternCursor *cursor, Piece *piece) {
    static const char letters[] = "isxUmnJ";
    static const uint32_t options[sizeof letters] = {PCRE2_CASELESS, PCRE2_DOTALL, PCRE2_EXTENDED,
                                                     PCRE2_UNGREEDY, PCRE2_MULTILINE};
    if (take(cursor, "^")) {
        piece->options &= ~(PCRE2_CASELESS | PCRE2_DOTALL | PCRE2_EXTENDED | PCRE2_MULTILINE);
    }
    for (; is_at_one_of(cursor, letters) && !starts_with(cursor, "xx"); cursor->at++) {
        piece->options |= options[strchr(letters, *cursor->at) - letters];
    }
    if (take(cursor, "-")) {
        for (; is_at_one_of(cursor, letters); cursor->at++) {
            piece->options &= ~options[strchr(letters, *cursor->at) - letters];
        }
    }
    if (take(cursor, ":")) {
        return PIECE_OPEN;
    }
    return take(cursor, ")") ? PIECE_OPTIONS : PIECE_HARD;
}

/* After `(?`: a call of a group by its number or name. */
static PieceKind read_call(PatternCursor *cursor, Piece *piece) {
    bool is_named = take(cursor, "&");
    piece->number = !is_named && is_at_one_of(cursor, "0123456789R") ? cursor->at : NULL;
    const char *what = starts_with(cursor, "P=") ? "a back-reference" : "a call of a group";
    take_through(cursor, ')');
    return irregular(piece, is_named ? PIECE_CALL : PIECE_REFERENCE, what);
}

/* After `(`. */
static PieceKind read_group(PatternCursor *cursor, Piece *piece) {
    if (take(cursor, "?=") || take(cursor, "?!") || take(cursor, "?<=") || take(cursor, "?<!")) {
        return irregular(piece, PIECE_LOOK, A_LOOK_AROUND);
    }
    if (take(cursor, "?>")) {
        return irregular(piece, PIECE_OPEN, "an atomic group");
    }
    if (take(cursor, "*") || take(cursor, "?<*")) {
        return PIECE_HARD;
    }
    if (take(cursor, "?'")) {
        take_through(cursor, '\'');
    } else if (take(cursor, "?<") || take(cursor, "?P<")) {
        take_through(cursor, '>');
    } else if (!take(cursor, "?|") && take(cursor, "?")) {
        bool is_call = is_at_one_of(cursor, "&RP+0123456789") ||
                       (*cursor->at == '-' && cursor->at[1] >= '0' && cursor->at[1] <= '9');
        return is_call ? read_call(cursor, piece) : read_options(cursor, piece);
    }
    return PIECE_OPEN;
}

/* After a quantifier's bounds. */
static PieceKind read_greed(PatternCursor *cursor, Piece *piece, uint32_t least, uint32_t most) {
    if (take(cursor, "+")) {
        piece->repeat = (Repeat){least, most, false, true};
        return irregular(piece, PIECE_REPEAT, "a possessive repeat");
    }
    bool is_ungreedy = piece->options & PCRE2_UNGREEDY;
    piece->repeat = (Repeat){least, most, take(cursor, "?") != is_ungreedy, false};
    return PIECE_REPEAT;
}

static uint32_t take_number(PatternCursor *cursor) {
    char *end;
    unsigned long number = strtoul(cursor->at, &end, 10);
    cursor->at = end;
    return (uint32_t)number;
}

/* After `{`, which is a character unless it starts a quantifier. */
static PieceKind read_brace(PatternCursor *cursor, Piece *piece) {
    if (cursor->at[strspn(cursor->at, "0123456789, \t")] != '}' || *cursor->at == '}') {
        return PIECE_CHARACTER;
    }
    if (!is_at_one_of(cursor, decimal_digits)) {
        return PIECE_HARD;
    }
    uint32_t least = take_number(cursor);
    uint32_t most = least;
    if (take(cursor, ",")) {
        most = is_at_one_of(cursor, decimal_digits) ? take_number(cursor) : UNBOUNDED;
    }
    return take(cursor, "}") ? read_greed(cursor, piece, least, most) : PIECE_HARD;
}

static PieceKind read_piece(PatternCursor *cursor, Piece *piece) {
    if (cursor->at == cursor->end) {
        return PIECE_END;
    }
    piece->character = take_character(cursor);
    if (cursor->is_quoting) {
        return PIECE_CHARACTER;
    }
    switch (piece->character) {
    case '\\':
        return read_escape(cursor, piece);
    case '[':
        return read_class(cursor);
    case '.':
        return PIECE_ATOM;
    case '(':
        return read_group(cursor, piece);
    case '|':
        return PIECE_BAR;
    case ')':
        return PIECE_CLOSE;
    case '?':
        return read_greed(cursor, piece, 0, 1);
    case '*':
        return read_greed(cursor, piece, 0, UNBOUNDED);
    case '+':
        return read_greed(cursor, piece, 1, UNBOUNDED);
    case '{':
        return read_brace(cursor, piece);
    case '^':
    case '$':
        return irregular(piece, PIECE_ASSERTION, "an anchor");
    default:
        return PIECE_CHARACTER;
    }
}

Piece syntax_next(PatternCursor *cursor, uint32_t options) {
    while (take_ignored(cursor, options)) {
    }
    Piece piece = {.start = cursor->at, .options = options};
    piece.kind = read_piece(cursor, &piece);
    return piece;
}

PatternCursor syntax_start(const char *text) {
    return (PatternCursor){text, text + strlen(text), false};
}
