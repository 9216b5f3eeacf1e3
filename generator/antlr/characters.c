/* ANTLR's literals and sets of characters, as PCRE2 spells them. */
#include "generator/antlr/translation.h"

#include "generator/lexer/byte_tries.h"
#include "generator/lexer/lexer.h"
#include "generator/reader/c_text.h"

#include <stdlib.h>
#include <strings.h>

enum {
    FIRST_LOW_SURROGATE = 0xDC00,
    SURROGATE_BITS = 10,
    FIRST_ASTRAL = 0x10000
};

static glr_span span_within(const G4Token *token, const char *start, const char *end) {
    size_t origin = token->span.start + 1;
    return (glr_span){origin + (size_t)(start - token->text), origin + (size_t)(end - token->text)};
}

/* After `\u`. Past LAST_CHARACTER if it is malformed. */
static CodePoint take_number(const char **at) {
    bool is_braced = **at == '{';
    const char *digits = *at + is_braced;
    size_t count = strspn(digits, "0123456789abcdefABCDEF");
    count = !is_braced && count > 4 ? 4 : count;
    if (is_braced ? count == 0 || count > 6 || digits[count] != '}' : count < 4) {
        return UINT32_MAX;
    }
    char copy[8] = "";
    memcpy(copy, digits, count);
    *at = digits + count + is_braced;
    return (CodePoint)strtoul(copy, NULL, 16);
}

/* ANTLR only warns of an unknown escape, and grammars in use have them. */
CodePoint g4_take_character(Translation *translation, const G4Token *token, const char **at) {
    static const char letters[] = "nrtbf";
    const char *start = *at;
    bool is_escape = *start == '\\' && start[1];
    CodePoint character = 0;
    *at += is_escape;
    *at += utf8_decode(*at, strnlen(*at, UTF8_LONGEST), &character);
    const char *named = is_escape && character <= INT8_MAX ? strchr(letters, (int)character) : NULL;
    if (named) {
        return (CodePoint) "\n\r\t\b\f"[named - letters];
    }
    character = is_escape && character == 'u' ? take_number(at) : character;
    if (character > LAST_CHARACTER) {
        reader_error(translation->reader, "literal", span_within(token, start, *at),
                     "\\u takes four hexadecimal digits, or a character's number in braces");
        return '?';
    }
    return character;
}

static CodePoint take_whole_character(Translation *translation, const G4Token *string,
                                      const char **at) {
    CodePoint high = g4_take_character(translation, string, at);
    if (high < FIRST_SURROGATE || high >= FIRST_LOW_SURROGATE || strncmp(*at, "\\u", 2) != 0) {
        return high;
    }
    const char *after = *at + 2;
    CodePoint low = take_number(&after);
    if (low < FIRST_LOW_SURROGATE || low >= SURROGATES_END) {
        return high;
    }
    *at = after;
    return FIRST_ASTRAL + ((high - FIRST_SURROGATE) << SURROGATE_BITS) +
           (low - FIRST_LOW_SURROGATE);
}

const char *g4_literal_text(Translation *translation, const G4Token *string) {
    Text text = {.heap = translation->heap};
    for (const char *at = string->text; *at;) {
        char bytes[UTF8_LONGEST];
        CodePoint character = take_whole_character(translation, string, &at);
        if (character == 0 || is_surrogate(character)) {
            return NULL;
        }
        text_add_bytes(&text, bytes, utf8_encode(character, bytes));
    }
    return *string->text ? text_string(&text) : NULL;
}

static void add_character(Text *pattern, CodePoint character) {
    static const char controls[] = "\n\r\t";
    const char *control = character && character < ' ' ? strchr(controls, (int)character) : NULL;
    if (control) {
        text_format(pattern, "\\%c", "nrt"[control - controls]);
    } else if (character < ' ' || character >= INT8_MAX) {
        text_format(pattern, "\\x{%x}", character);
    } else {
        text_format(pattern, "%s%c", is_c_word_byte((char)character) ? "" : "\\", (char)character);
    }
}

void g4_add_string(Translation *translation, const G4Token *string, Text *pattern) {
    if (!*string->text) {
        reader_error(translation->reader, "literal", string->span, "a literal cannot be empty");
    }
    for (const char *at = string->text; *at;) {
        CodePoint character = take_whole_character(translation, string, &at);
        if (is_surrogate(character)) {
            text_add(pattern, "[^\\s\\S]");
        } else {
            add_character(pattern, character);
        }
    }
}

/* Text has no surrogates, and PCRE2 will not have a range start or end in them. */
void g4_add_range(Text *pattern, CodePoint first, CodePoint last) {
    first = is_surrogate(first) ? SURROGATES_END : first;
    last = is_surrogate(last) ? FIRST_SURROGATE - 1 : last;
    if (first <= last) {
        add_character(pattern, first);
    }
    if (first < last) {
        text_add(pattern, "-");
        add_character(pattern, last);
    }
}

/* PCRE2 knows the general categories only by their short names. */
static const char *short_name(const char *name) {
    static const char *const names[][2] = {{"Letter", "L"},
                                           {"Cased_Letter", "L&"},
                                           {"LC", "L&"},
                                           {"Uppercase_Letter", "Lu"},
                                           {"Lowercase_Letter", "Ll"},
                                           {"Titlecase_Letter", "Lt"},
                                           {"Modifier_Letter", "Lm"},
                                           {"Other_Letter", "Lo"},
                                           {"Mark", "M"},
                                           {"Combining_Mark", "M"},
                                           {"Nonspacing_Mark", "Mn"},
                                           {"Spacing_Mark", "Mc"},
                                           {"Enclosing_Mark", "Me"},
                                           {"Number", "N"},
                                           {"Decimal_Number", "Nd"},
                                           {"Digit", "Nd"},
                                           {"Letter_Number", "Nl"},
                                           {"Other_Number", "No"},
                                           {"Punctuation", "P"},
                                           {"Punct", "P"},
                                           {"Connector_Punctuation", "Pc"},
                                           {"Dash_Punctuation", "Pd"},
                                           {"Open_Punctuation", "Ps"},
                                           {"Close_Punctuation", "Pe"},
                                           {"Initial_Punctuation", "Pi"},
                                           {"Final_Punctuation", "Pf"},
                                           {"Other_Punctuation", "Po"},
                                           {"Symbol", "S"},
                                           {"Math_Symbol", "Sm"},
                                           {"Currency_Symbol", "Sc"},
                                           {"Modifier_Symbol", "Sk"},
                                           {"Other_Symbol", "So"},
                                           {"Separator", "Z"},
                                           {"Space_Separator", "Zs"},
                                           {"Line_Separator", "Zl"},
                                           {"Paragraph_Separator", "Zp"},
                                           {"Other", "C"},
                                           {"Control", "Cc"},
                                           {"Cntrl", "Cc"},
                                           {"Format", "Cf"},
                                           {"Surrogate", "Cs"},
                                           {"Private_Use", "Co"},
                                           {"Unassigned", "Cn"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(name, names[i][0]) == 0) {
            return names[i][1];
        }
    }
    return name;
}

/* At `\p{`. */
static void add_property(Translation *translation, const G4Token *set, const char **at,
                         Text *pattern) {
    const char *start = *at;
    size_t length = strcspn(start + 3, "}");
    const char *name = heap_string(translation->heap, start + 3, length);
    *at += 3 + length + (start[3 + length] != '\0');
    if (strncasecmp(name, "General_Category=", strlen("General_Category=")) == 0 ||
        strncasecmp(name, "gc=", 3) == 0) {
        name = strchr(name, '=') + 1;
    }
    size_t before = pattern->bytes.count;
    /* To ANTLR a script's bare name does not mean its extensions too. */
    const char *prefixes[] = {"sc=", ""};
    name = short_name(name);
    for (size_t i = strlen(name) <= 2; i < COUNT_OF(prefixes); i++) {
        text_format(pattern, "\\%c{%s%s}", start[1], prefixes[i], name);
        if (pattern_validate(&(Reporter){.heap = translation->heap}, NULL,
                             &(Pattern){.text = text_string(pattern) + before, .span = NO_SPAN})) {
            return;
        }
        pattern->bytes.count = (uint32_t)before;
    }
    reader_error(translation->reader, "pattern", span_within(set, start, *at),
                 "the Unicode property '%s' is not known here; categories, scripts and binary "
                 "properties are",
                 name);
}

void g4_add_set(Translation *translation, const G4Token *set, Text *pattern) {
    if (!*set->text) {
        reader_error(translation->reader, "pattern", set->span, "a set cannot be empty");
    }
    for (const char *at = set->text; *at;) {
        if (strncmp(at, "\\p{", 3) == 0 || strncmp(at, "\\P{", 3) == 0) {
            add_property(translation, set, &at, pattern);
            continue;
        }
        const char *start = at;
        CodePoint first = g4_take_character(translation, set, &at);
        CodePoint last = first;
        if (*at == '-' && at[1]) {
            at++;
            last = g4_take_character(translation, set, &at);
        }
        if (last < first) {
            reader_error(translation->reader, "pattern", span_within(set, start, at),
                         "this range is empty");
        }
        g4_add_range(pattern, first, last);
    }
}
