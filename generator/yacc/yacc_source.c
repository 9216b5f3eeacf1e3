/* The source file, in Bison's order: each piece of the grammar's code sees what it would there. */
#include "generator/standalone/engine_files.h"
#include "generator/standalone/joiner.h"
#include "generator/yacc/yacc.h"

#include <string.h>

static const glr_span everywhere = {0, SIZE_MAX};

/* Bison defines these before most of the grammar's code, which has come to use them. */
static const char portability[] =
    "#ifndef YY_CAST\n#define YY_CAST(type, value) ((type)(value))\n"
    "#define YY_REINTERPRET_CAST(type, value) ((type)(value))\n#endif\n"
    "#if !defined YY_NULLPTR && defined __cplusplus\n#define YY_NULLPTR nullptr\n"
    "#elif !defined YY_NULLPTR\n#define YY_NULLPTR ((void *)0)\n#endif\n";

/* Whether yynerrs is a member of the parser's state, and not a variable. */
static bool counts_in_state(const Yacc *yacc) {
    return yacc->purity != IMPURE && (yacc->is_glr || yacc->pushing != PULLS);
}

static void emit_renamings(Yacc *yacc) {
    COutput *output = &yacc->c;
    static const char *const always[] = {"parse", "lex", "error", "debug", "nerrs"};
    static const char *const if_pushed[] = {"push_parse", "pull_parse", "pstate_new",
                                            "pstate_delete", "pstate"};
    static const char *const if_impure[] = {"lval", "char", "lloc"};
    const struct {
        const char *const *names;
        size_t count;
    } groups[] = {
        {always, COUNT_OF(always) - counts_in_state(yacc)},
        {if_pushed, yacc->pushing == PULLS ? 0 : COUNT_OF(if_pushed)},
        {if_impure, yacc->purity == IMPURE ? COUNT_OF(if_impure) - !yacc->has_locations : 0}};
    if (strcmp(yacc->type_prefix, "YY") != 0) {
        emit(output, "#define YYSTYPE $PSTYPE\n");
    }
    if (strcmp(yacc->type_prefix, "YY") != 0 && yacc->has_locations) {
        emit(output, "#define YYLTYPE $PLTYPE\n");
    }
    for (size_t i = 0; strcmp(yacc->name_prefix, "yy") != 0 && i < COUNT_OF(groups); i++) {
        for (size_t j = 0; j < groups[i].count; j++) {
            emit(output, "#define yy%s $p%s\n", groups[i].names[j], groups[i].names[j]);
        }
    }
}

static void emit_lex_call(Yacc *yacc) {
    COutput *output = &yacc->c;
    const char *before = yacc->purity == IMPURE ? "" : ", ";
    emit(output, "#define YY_LEX yylex(%s%s", yacc->purity == IMPURE ? "" : "&yylval",
         yacc->purity != IMPURE && yacc->has_locations ? ", &yylloc" : "");
    for (uint32_t i = 0; i < output->lex_parameters.count; i++) {
        emit(output, "%s%s", i > 0 ? ", " : before, output->lex_parameters.items[i].name);
    }
    emit(output, ")\n");
}

/* What the skeleton needs to know of the grammar's own names. */
static void emit_bindings(Yacc *yacc) {
    COutput *output = &yacc->c;
    bool reports_location =
        yacc->has_locations && yacc->purity != IMPURE &&
        (yacc->purity == FULLY_PURE || yacc->is_glr || output->parameters.count > 0);
    emit(output,
         "#define YY_PARAMETERS $D\n#define YY_ARGUMENTS $A\n#define YY_USE_PARAMETERS (void)0");
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        emit(output, ", (void)%s", output->parameters.items[i].name);
    }
    emit(output, "\n#define YY_REPORT(yymessage) yyerror(%s", reports_location ? "&yylloc, " : "");
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        emit(output, "%s, ", output->parameters.items[i].name);
    }
    emit(output, "yymessage)\n#define YY_OWN_PARAMETERS ");
    yacc_emit_own_parameters(yacc);
    if (yacc->pushing == PULLS) {
        emit(output, "\n#define YY_PARSE_SIGNATURE int yyparse(YY_OWN_PARAMETERS)\n");
    } else {
        emit(output, "\n#define YY_PARSE_SIGNATURE int yypush_parse(yypstate *yyps");
        yacc_emit_pushed(yacc);
        emit(output, "$D)\n");
    }
    emit_lex_call(yacc);
    emit(output,
         "#if defined $PLTYPE_IS_TRIVIAL && $PLTYPE_IS_TRIVIAL\n#define YY_HAS_OWN_LOCATIONS 0\n"
         "#else\n#define YY_HAS_OWN_LOCATIONS 1\n#endif\n");
    if (strcmp(yacc->type_prefix, "YY") != 0) {
        emit(output, "#undef YYDEBUG\n#define YYDEBUG $PDEBUG\n");
    }
    if (yacc->is_glr) {
        emit(output, "#include <stdio.h>\n#include <string.h>\n");
        emit_merge_macro(output, "YYSTYPE");
    }
}

static const char *conditions_of(Yacc *yacc) {
    static const char *const styles[] = {"SIMPLE", "VERBOSE", "DETAILED", "CUSTOM"};
    Text text = {.heap = yacc->c.heap};
    text_format(&text, "GLR_WITHOUT_PCRE2 GLR_YACC_%s %s%s%s%s%s%s%s", styles[yacc->errors],
                yacc->is_glr ? "GLR_YACC_GLR " : "", yacc->has_lac ? "GLR_YACC_LAC " : "",
                yacc->has_locations ? "GLR_YACC_LOCATIONS " : "",
                yacc->purity != IMPURE ? "GLR_YACC_PURE " : "",
                yacc->pushing != PULLS ? "GLR_YACC_PUSH " : "",
                yacc->pushing != PUSHES ? "GLR_YACC_PULL " : "",
                counts_in_state(yacc) ? "GLR_YACC_OWN_COUNT " : "");
    return text_string(&text);
}

static const char *join_skeleton(Yacc *yacc, Joiner *joiner) {
    const char *const files[] = {"skeleton/stacks.h",
                                 "skeleton/symbols.h",
                                 "skeleton/messages.h",
                                 "skeleton/variables.h",
                                 yacc->is_glr ? "skeleton/split.h" : NULL,
                                 "skeleton/parse.h",
                                 yacc->pushing != PULLS ? "skeleton/push.h" : NULL};
    Text text = {.heap = yacc->c.heap};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (files[i]) {
            text_add(&text,
                     joiner_translate(joiner, engine_file_find(files[i], strlen(files[i]))->text));
        }
    }
    return text_string(&text);
}

static void emit_skeleton(Yacc *yacc, const char *skeleton) {
    static const char mark[] = "YY_INSERT_";
    Text *text = &yacc->c.file->text;
    for (const char *found = strstr(skeleton, mark); found; found = strstr(skeleton, mark)) {
        const char *name = found + strlen(mark);
        text_add_bytes(text, skeleton, (size_t)(found - skeleton));
        text_add(text, "\n");
        skeleton = strchr(name, ';') + 1;
        yacc_emit_insertion(yacc, heap_string(yacc->c.heap, name, (size_t)(skeleton - 1 - name)));
    }
    text_add(text, skeleton);
}

void yacc_emit_source(Yacc *yacc) {
    COutput *output = &yacc->c;
    size_t union_start = output->first_union ? output->first_union->text.start : SIZE_MAX;
    const char *include = yacc->files.header ? yacc_setting(yacc, "api.header.include", "") : "";
    emit(output,
         "/* Written by glryacc " GLR_VERSION ". Change the grammar, not this file. */\n"
         "#define YYGLRYACC 1\n#define YYBISON 30802\n#define YYBISON_VERSION \"3.8.2\"\n"
         "#define YYPURE %d\n#define YYPUSH %d\n#define YYPULL %d\n",
         (int)yacc->purity, yacc->pushing != PULLS, yacc->pushing != PUSHES);
    emit_code(output, CODE_TOP, everywhere);
    emit_renamings(yacc);
    emit_code(output, CODE_PROLOGUE, (glr_span){0, union_start});
    emit(output, "%s", portability);
    if (*include) {
        emit(output, "#include %s\n", include);
    } else {
        yacc_emit_declarations(yacc);
    }
    yacc_emit_kinds(yacc);
    emit_code(output, CODE_PROLOGUE, (glr_span){union_start, SIZE_MAX});
    emit_code(output, CODE_PLAIN, everywhere);
    Joiner *joiner = joiner_new(output->heap, conditions_of(yacc), NULL);
    const char *skeleton = join_skeleton(yacc, joiner);
    joiner_write(joiner, &output->file->text);
    yacc_emit_tables(yacc);
    emit_bindings(yacc);
    emit_skeleton(yacc, skeleton);
    emit_code(output, CODE_EPILOGUE, everywhere);
}
