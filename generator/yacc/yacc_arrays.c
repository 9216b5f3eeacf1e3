/* The arrays that join Yacc's numbers to the engine's, and the names of the symbols. */
#include "generator/reader/c_text.h"
#include "generator/yacc/yacc.h"

#include <string.h>

static uint32_t *zeroes(Yacc *yacc, size_t count) {
    return NEW_ARRAY(yacc->c.heap, uint32_t, count);
}

static void emit_numbers(Yacc *yacc, const char *name, const uint32_t *numbers, uint32_t count) {
    uint32_t all = 0;
    for (uint32_t i = 0; i < count; i++) {
        all |= numbers[i];
    }
    emit(&yacc->c, "__attribute__((unused)) static const %s %s[] = {",
         all <= UINT8_MAX    ? "uint8_t"
         : all <= UINT16_MAX ? "uint16_t"
                             : "int32_t",
         name);
    emit_words(&yacc->c, numbers, count);
}

/* A symbol that has no name gets its number, and what letters and digits it has. */
static void emit_kind_name(Yacc *yacc, KindId id) {
    static const char *const predefined[] = {"YYEOF", "YYerror", "YYUNDEF"};
    const Kind *kind = &yacc->kinds.items[id];
    Text *text = &yacc->c.file->text;
    if (id <= UNDEFINED_KIND || id == yacc->token_count) {
        text_add(text, id == yacc->token_count ? "YYACCEPT" : predefined[id]);
    } else if (kind->identifier) {
        text_add(text, kind->identifier);
    } else {
        text_format(text, "%u_", id);
        for (const char *at = kind->spelling; *at; at++) {
            if (is_c_word_byte(*at) || array_last(&text->bytes) != '_') {
                text_add_bytes(text, is_c_word_byte(*at) ? at : "_", 1);
            }
        }
    }
}

void yacc_emit_kinds(Yacc *yacc) {
    const char *prefix = yacc_setting(yacc, "api.symbol.prefix", "YYSYMBOL_");
    emit(&yacc->c, "enum yysymbol_kind_t {\n    %sYYEMPTY = -2", prefix);
    for (KindId id = 0; id < yacc->kinds.count; id++) {
        emit(&yacc->c, ",\n    %s", prefix);
        emit_kind_name(yacc, id);
        emit(&yacc->c, " = %u", id);
    }
    emit(&yacc->c, "\n};\ntypedef enum yysymbol_kind_t yysymbol_kind_t;\n\n");
}

static void emit_names(Yacc *yacc, const char *array, bool as_spelt) {
    emit(&yacc->c, "__attribute__((unused)) static const char *const %s[] = {", array);
    for (KindId id = 0; id < yacc->kinds.count; id++) {
        emit(&yacc->c, "\n    ");
        emit_quoted(&yacc->c,
                    as_spelt ? yacc->kinds.items[id].spelling : yacc->kinds.items[id].shown);
        emit(&yacc->c, ",");
    }
    emit(&yacc->c, " NULL\n};\n\n");
}

/* Once one alias is to be translated, so are the names of the predefined tokens. */
static void emit_symbol_name(Yacc *yacc) {
    COutput *output = &yacc->c;
    bool is_plain = yacc->errors >= ERRORS_DETAILED;
    bool translates = false;
    emit_names(yacc, "yytname", true);
    emit_names(yacc, "yyplain_names", false);
    emit(output,
         "__attribute__((unused)) static const char *yysymbol_name(yysymbol_kind_t yysymbol) {\n");
    for (KindId id = yacc->token_count; is_plain && id-- > 0;) {
        translates |= yacc->kinds.items[id].is_translated;
        if (yacc->kinds.items[id].is_translated || (translates && id <= UNDEFINED_KIND)) {
            emit(output, "    if ((int)yysymbol == %u) {\n        return _(", id);
            emit_quoted(output, yacc->kinds.items[id].shown);
            emit(output, ");\n    }\n");
        }
    }
    emit(output, "    return %s[yysymbol];\n}\n\n", is_plain ? "yyplain_names" : "yytname");
}

/* A lexer's YYerror is no token to shift, so to the tables it is one that they do not know. */
static void emit_by_symbol(Yacc *yacc) {
    uint32_t count = yacc->highest_code + 1;
    uint32_t *kinds = zeroes(yacc, count);
    uint32_t *symbols = zeroes(yacc, count);
    uint32_t *by_kind = zeroes(yacc, yacc->token_count);
    for (TokenCode code = 0; code < count; code++) {
        kinds[code] = UNDEFINED_KIND;
        symbols[code] = yacc->kinds.items[UNDEFINED_KIND].symbol;
    }
    for (KindId id = 0; id < yacc->token_count; id++) {
        const Kind *kind = &yacc->kinds.items[id];
        kinds[kind->code] = id;
        symbols[kind->code] = id == ERROR_KIND ? symbols[kind->code] : kind->symbol;
        by_kind[id] = kind->symbol;
    }
    emit_numbers(yacc, "yytranslate", kinds, count);
    emit_numbers(yacc, "yysymbols_by_code", symbols, count);
    emit_numbers(yacc, "yysymbols", by_kind, yacc->token_count);
    emit_numbers(yacc, "yykinds", yacc->kind_of, yacc->c.grammar->symbols.count);
}

static void emit_by_state(Yacc *yacc) {
    const glr_tables *tables = yacc->tables;
    uint32_t *entered_by = zeroes(yacc, tables->states.count);
    for (uint32_t i = 0; i < tables->transitions.count; i++) {
        entered_by[tables->transitions.items[i].target] =
            yacc->kind_of[tables->transitions.items[i].symbol];
    }
    emit_numbers(yacc, "yystos", entered_by, tables->states.count);
}

static void emit_by_rule(Yacc *yacc) {
    const glr_grammar *grammar = yacc->c.grammar;
    uint32_t count = grammar->rules.count;
    uint32_t *lengths = zeroes(yacc, count);
    uint32_t *lefts = zeroes(yacc, count);
    uint32_t *lines = zeroes(yacc, count);
    uint32_t *mergers = zeroes(yacc, count);
    Interner functions = {0};
    for (RuleId id = 0; id < count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        const char *merger = output_string(&yacc->c, rule->merge);
        lengths[id] = rule->right.count;
        lefts[id] = rule->left;
        lines[id] = id == ACCEPT_RULE
                        ? 0
                        : (uint32_t)glr_places_find(yacc->c.places, rule->span.start).line;
        mergers[id] =
            *merger ? 1 + intern(yacc->c.heap, &functions, merger, strlen(merger), NULL) : 0;
    }
    emit_numbers(yacc, "yylengths", lengths, count);
    emit_numbers(yacc, "yylefts", lefts, count);
    emit_numbers(yacc, "yyrline", lines, count);
    if (yacc->is_glr) {
        emit(&yacc->c, "static const uint32_t yymergers[] = {");
        emit_words(&yacc->c, mergers, count);
    }
}

void yacc_emit_tables(Yacc *yacc) {
    const glr_tables *tables = yacc->tables;
    emit(&yacc->c,
         "#define YYNTOKENS %u\n#define YYNNTS %u\n#define YYNRULES %u\n#define YYNSTATES %u\n"
         "#define YYMAXUTOK %u\n#define YY_NO_TOKEN (-2)\n#define YY_ERROR_CODE %u\n"
         "#define YY_UNDEFINED_CODE %u\n#define YY_ANY_TOKEN %uU\n#define YY_FINAL_STATE %uU\n"
         "#define YY_IS_CODE(yycode) ((unsigned)(yycode) <= (unsigned)YYMAXUTOK)\n"
         "#define YYTRANSLATE(yycode) ((yysymbol_kind_t)(YY_IS_CODE(yycode) ? yytranslate[yycode] "
         ": 2))\n"
         "#define YY_SYMBOL_OF(yycode) \\\n"
         "    ((uint32_t)yysymbols_by_code[YY_IS_CODE(yycode) ? (yycode) : YY_UNDEFINED_CODE])\n\n",
         yacc->token_count, yacc->kinds.count - yacc->token_count, tables->rules.count,
         tables->states.count, yacc->highest_code, yacc->kinds.items[ERROR_KIND].code,
         yacc->kinds.items[UNDEFINED_KIND].code, tables->symbols.count,
         tables_target(tables, tables->states.items[START_STATE], tables->start));
    emit_stored_tables(&yacc->c, tables);
    emit_by_symbol(yacc);
    emit_by_state(yacc);
    emit_by_rule(yacc);
    emit_symbol_name(yacc);
}
