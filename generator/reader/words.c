#include "generator/reader/words.h"

#include "engine/text/utf8.h"
#include "generator/reader/c_text.h"

#include <string.h>

typedef struct Splitter {
    const char *text;
    size_t length;
    size_t at;
    bool has_separator;
    Problems *problems;
    WordList words;
} Splitter;

enum {
    LONGEST_TAG = 4096,
    NO_BREAK_SPACE = 0xA0,
    FIRST_LETTER_PAST_ASCII = 0xAA,
    FIRST_PUNCTUATION = 0x2000, /* typographic quotes and dashes, up to the arrows */
    LAST_PUNCTUATION = 0x21FF,
    BYTE_ORDER_MARK = 0xFEFF
};

static bool sees(const Splitter *splitter, size_t at, const char *wanted) {
    return strncmp(splitter->text + at, wanted, strlen(wanted)) == 0;
}

static bool is_one_of(char byte, const char *bytes) {
    return byte != '\0' && strchr(bytes, byte) != NULL;
}

/* A lone carriage return ends a line too, or one comment would swallow such a file. */
static size_t line_end(const Splitter *splitter, size_t at) {
    while (at < splitter->length && !is_one_of(splitter->text[at], "\r\n")) {
        at++;
    }
    return at;
}

/* A word from the present place up to `end`, with delimiters of the given lengths. */
static Word take(Splitter *splitter, WordKind kind, size_t end, size_t opener, size_t closer) {
    Word word = {kind, {splitter->at, end}, .content = {splitter->at + opener, end - closer}};
    splitter->at = end;
    return word;
}

static Word take_unclosed(Splitter *splitter, const char *what, size_t opener, size_t end) {
    problems_add(splitter->problems, GLR_ERROR, "grammar-syntax",
                 (glr_span){splitter->at, splitter->at + opener}, "this %s is never closed", what);
    splitter->problems->has_lost_text |= end == splitter->length;
    return take(splitter, WORD_INVALID, end, 0, 0);
}

/* Commas count as space, as in Yacc; so do the #line lines of a preprocessed grammar. */
static void skip_space(Splitter *splitter) {
    for (const char *text = splitter->text;;) {
        size_t at = splitter->at;
        if (is_one_of(text[at], " \t\r\n\f\v,")) {
            splitter->at++;
        } else if (sees(splitter, at, "//") || sees(splitter, at, "#line ")) {
            splitter->at = line_end(splitter, at);
        } else if (sees(splitter, at, "/*")) {
            size_t end = c_text_step(text, at, splitter->length);
            if (end < at + 4 || !sees(splitter, end - 2, "*/")) {
                take_unclosed(splitter, "comment", 2, end);
            }
            splitter->at = end;
        } else {
            CodePoint character = 0;
            size_t step = utf8_decode(text + at, splitter->length - at, &character);
            if (step == 0 || (character != NO_BREAK_SPACE && character != BYTE_ORDER_MARK)) {
                return;
            }
            splitter->at += step;
        }
    }
}

/* The length of the character at `at` if a name may start with it, else 0. */
static size_t letter_length(const Splitter *splitter, size_t at) {
    if (is_c_letter(splitter->text[at]) || splitter->text[at] == '.') {
        return 1;
    }
    CodePoint character = 0;
    size_t length = utf8_decode(splitter->text + at, splitter->length - at, &character);
    bool is_punctuation = character >= FIRST_PUNCTUATION && character <= LAST_PUNCTUATION;
    return character >= FIRST_LETTER_PAST_ASCII && !is_punctuation ? length : 0;
}

static size_t name_end(const Splitter *splitter, size_t at) {
    for (size_t step = 1; step > 0; at += step) {
        char byte = splitter->text[at];
        bool is_inner = is_digit(byte) || (byte == '-' && splitter->text[at + 1] != '>');
        step = is_inner ? 1 : letter_length(splitter, at);
    }
    return at;
}

static Word take_name(Splitter *splitter) {
    size_t end = name_end(splitter, splitter->at);
    if (splitter->text[end] == '#' && is_digit(splitter->text[end + 1])) {
        return take(splitter, WORD_NTH_RULE, name_end(splitter, end + 1), 0, 0);
    }
    return take(splitter, WORD_NAME, end, 0, 0);
}

/* The first `wanted` from `at` to `end` that no backslash escapes, or `end`. With
 * `skips_classes`, those in a pattern's [...] do not count. A literal or a class ends with its
 * line. */
static size_t find_unescaped(const char *text, size_t at, size_t end, char wanted,
                             bool skips_classes) {
    size_t class_start = 0; /* where the members of the open class start */
    for (; at < end; at++) {
        if (text[at] == '\\') {
            at++;
        } else if (class_start == 0 && text[at] == wanted) {
            return at;
        } else if (class_start == 0 && skips_classes && text[at] == '[') {
            class_start = at + (text[at + 1] == '^' ? 2 : 1);
        } else if (text[at] == ']' && at > class_start) {
            bool ends_named_class = class_start != 0 && text[at - 1] == ':' &&
                                    is_c_letter(text[at - 2]) &&
                                    memmem(text + class_start, at - class_start, "[:", 2) != NULL;
            class_start = ends_named_class ? at : 0;
        } else if (text[at] == '\n' && (wanted != '/' || class_start != 0)) {
            break;
        }
    }
    return end;
}

static Word take_literal(Splitter *splitter, size_t opener) {
    size_t quote = splitter->at + opener - 1;
    size_t close =
        find_unescaped(splitter->text, quote + 1, splitter->length, splitter->text[quote], false);
    size_t closer = opener == 1 ? 1 : 2;
    if (close == splitter->length || (closer == 2 && splitter->text[close + 1] != ')')) {
        return take_unclosed(splitter, "literal", opener, line_end(splitter, quote));
    }
    return take(splitter, WORD_LITERAL, close + closer, opener, closer);
}

static size_t flags_end(const Splitter *splitter, size_t at) {
    while (is_c_word_byte(splitter->text[at])) {
        at++;
    }
    return at;
}

/* Only a pattern with the flag x may go on over several lines. */
static bool may_end_pattern(const Splitter *splitter, size_t close) {
    const char *text = splitter->text;
    if (close == splitter->length || !memchr(text + splitter->at, '\n', close - splitter->at)) {
        return close < splitter->length;
    }
    size_t end = close + 1 + strspn(text + close + 1, "isxul");
    return memchr(text + close, 'x', end - close) && strchr(" \t\r\n;", text[end]);
}

static Word take_pattern(Splitter *splitter) {
    size_t start = splitter->at + 1;
    size_t close = find_unescaped(splitter->text, start, splitter->length, '/', true);
    if (!may_end_pattern(splitter, close)) {
        /* Let PCRE2 say what is wrong with a class that is left open. */
        close = find_unescaped(splitter->text, start, splitter->length, '/', false);
    }
    if (!may_end_pattern(splitter, close)) {
        return take_unclosed(splitter, "pattern", 1, line_end(splitter, start));
    }
    size_t end = flags_end(splitter, close + 1);
    return take(splitter, WORD_PATTERN, end, 1, end - close);
}

static Word take_tag(Splitter *splitter) {
    const char *text = splitter->text;
    size_t depth = 0;
    size_t at = splitter->at;
    size_t end = splitter->length - at > LONGEST_TAG ? at + LONGEST_TAG : splitter->length;
    for (; at < end && !is_one_of(text[at], ";{%"); at++) {
        depth += text[at] == '<';
        if (text[at] == '>' && text[at - 1] != '-' && --depth == 0) {
            return take(splitter, WORD_TAG, at + 1, 1, 1);
        }
    }
    if (text[splitter->at + 1] == ' ') {
        problems_add(splitter->problems, GLR_ERROR, "grammar-syntax",
                     (glr_span){splitter->at, splitter->at + 1},
                     "unexpected '<'; priorities are written from high to low, with '>'");
        return take(splitter, WORD_INVALID, line_end(splitter, splitter->at), 0, 0);
    }
    return take_unclosed(splitter, "type tag", 1, line_end(splitter, splitter->at));
}

static Word take_reference(Splitter *splitter) {
    size_t start = splitter->at + 1 + strspn(splitter->text + splitter->at + 1, " \t");
    size_t end = letter_length(splitter, start) > 0 ? name_end(splitter, start) : start;
    size_t close = end + strspn(splitter->text + end, " \t");
    if (end > start && splitter->text[close] == ']') {
        return take(splitter, WORD_REFERENCE, close + 1, start - splitter->at, close + 1 - end);
    }
    problems_add(splitter->problems, GLR_ERROR, "grammar-syntax",
                 (glr_span){splitter->at, splitter->at + 1},
                 "square brackets hold one name, for use in actions; "
                 "write an optional part as (...)?");
    close += strcspn(splitter->text + close, "];\n");
    return take(splitter, WORD_INVALID, close + (splitter->text[close] == ']'), 0, 0);
}

static Word take_code(Splitter *splitter, WordKind kind, size_t brace) {
    const char *text = splitter->text;
    size_t opener = brace + 1 - splitter->at;
    size_t depth = 0;
    for (size_t at = brace; at < splitter->length; at = c_text_step(text, at, splitter->length)) {
        depth += text[at] == '{';
        if (text[at] == '}' && --depth == 0) {
            return take(splitter, kind, at + 1, opener, 1);
        }
    }
    return take_unclosed(splitter, "'{'", opener, splitter->length);
}

static Word take_prologue(Splitter *splitter) {
    for (size_t at = splitter->at + 2; at < splitter->length;
         at = c_text_step(splitter->text, at, splitter->length)) {
        if (sees(splitter, at, "%}")) {
            return take(splitter, WORD_PROLOGUE, at + 2, 2, 2);
        }
    }
    return take_unclosed(splitter, "'%{'", 2, splitter->length);
}

static Word take_stray(Splitter *splitter) {
    const char *bytes = splitter->text + splitter->at;
    CodePoint character = 0;
    size_t length = utf8_decode(bytes, splitter->length - splitter->at, &character);
    Word word = take(splitter, WORD_INVALID, splitter->at + (length ? length : 1), 0, 0);
    if (splitter->words.count > 0 && array_last(&splitter->words).kind == WORD_INVALID) {
        return word;
    }
    if (length == 0) {
        problems_add(splitter->problems, GLR_ERROR, "encoding", word.span,
                     "byte 0x%02X is not UTF-8", (unsigned char)*bytes);
    } else if (character <= ' ' || (character >= 0x7F && character < NO_BREAK_SPACE)) {
        problems_add(splitter->problems, GLR_ERROR, "grammar-syntax", word.span,
                     "unexpected control character U+%04X", character);
    } else {
        problems_add(splitter->problems, GLR_ERROR, "grammar-syntax", word.span,
                     "unexpected character '%.*s'", (int)length, bytes);
    }
    return word;
}

static Word take_after_percent(Splitter *splitter) {
    size_t next = splitter->at + 1;
    if (splitter->text[next] == '%') {
        bool is_second = splitter->has_separator;
        splitter->has_separator = true;
        return is_second ? take(splitter, WORD_EPILOGUE, splitter->length, 2, 0)
                         : take(splitter, WORD_SEPARATOR, next + 1, 0, 0);
    }
    if (splitter->text[next] == '{') {
        return take_prologue(splitter);
    }
    if (splitter->text[next] == '?') {
        size_t brace = next + 1 + strspn(splitter->text + next + 1, " \t\r\n");
        if (splitter->text[brace] == '{') {
            return take_code(splitter, WORD_PREDICATE, brace);
        }
    }
    return is_c_letter(splitter->text[next])
               ? take(splitter, WORD_DIRECTIVE, name_end(splitter, next), 0, 0)
               : take_stray(splitter);
}

static Word take_word(Splitter *splitter) {
    static const char punctuation[] = ":;|()?*+>="; /* in the order of their kinds */
    size_t at = splitter->at;
    char byte = splitter->text[at];
    switch (byte) {
    case '%':
        return take_after_percent(splitter);
    case '{':
        return take_code(splitter, WORD_CODE, at);
    case '"':
    case '\'':
        return take_literal(splitter, 1);
    case '/':
        return take_pattern(splitter);
    case '<':
        return take_tag(splitter);
    case '[':
        return take_reference(splitter);
    default:
        break;
    }
    if (is_one_of(byte, punctuation)) {
        ptrdiff_t index = strchr(punctuation, byte) - punctuation;
        return take(splitter, (WordKind)(WORD_COLON + index), at + 1, 0, 0);
    }
    if (sees(splitter, at, "->")) {
        return take(splitter, WORD_ARROW, at + 2, 0, 0);
    }
    if (sees(splitter, at, "_(\"")) {
        return take_literal(splitter, 3);
    }
    if (is_digit(byte)) {
        return take(splitter, WORD_NUMBER, flags_end(splitter, at), 0, 0);
    }
    return letter_length(splitter, at) > 0 ? take_name(splitter) : take_stray(splitter);
}

/* Semicolons are optional, so only the colon after a name shows that a rule starts there. */
static void mark_rule_head(WordList *words) {
    uint32_t count = words->count;
    if (count > 0 && words->items[count - 1].kind == WORD_REFERENCE) {
        count--;
    }
    if (count > 1 && words->items[count - 1].kind == WORD_CLOSE &&
        words->items[count - 2].kind == WORD_NAME) {
        for (count--; count > 0 && words->items[count - 1].kind == WORD_NAME; count--) {
        }
        count = count > 0 && words->items[count - 1].kind == WORD_OPEN ? count - 1 : 0;
    }
    if (count > 0 && words->items[count - 1].kind == WORD_NAME) {
        words->items[count - 1].kind = WORD_RULE_HEAD;
    }
}

WordList words_split(Heap *heap, const char *text, glr_span file, Problems *problems) {
    Splitter splitter = {.text = text, .at = file.start, .length = file.end, .problems = problems};
    for (skip_space(&splitter); splitter.at < splitter.length; skip_space(&splitter)) {
        Word word = take_word(&splitter);
        if (word.kind == WORD_LITERAL) {
            words_decode_literal(heap, text, &word);
        } else {
            word.text =
                heap_string(heap, text + word.content.start, word.content.end - word.content.start);
        }
        if (word.kind == WORD_PATTERN) {
            word.flags = heap_string(heap, text + word.content.end + 1,
                                     word.span.end - word.content.end - 1);
        }
        if (word.kind == WORD_COLON) {
            mark_rule_head(&splitter.words);
        }
        array_push(heap, &splitter.words, word);
    }
    array_push(heap, &splitter.words, take(&splitter, WORD_END, splitter.length, 0, 0));
    return splitter.words;
}
