/* The generated source file, apart from the callbacks. */
#include "generator/c_output/c_output.h"

static void emit_tables(COutput *output, const glr_tables *tables) {
    emit_stored_tables(output, tables);
    emit(output,
         "glr_status $p_tables(const glr_allocator *yyallocator, glr_diagnostics *yydiagnostics,\n"
         "    glr_tables **yytables) {\n"
         "    return glr_tables_load(yywords, sizeof yywords / sizeof *yywords, yyallocator,\n"
         "        yydiagnostics, yytables);\n"
         "}\n\n");
}

/* A location is an lvalue, so that its address can be passed on. */
static void emit_support(COutput *output) {
    emit(output,
         "\n#include <string.h>\n\n"
         "#define YYABORT return GLR_ABORTED\n"
         "#define YYACCEPT return (yycontext->yyaccepted = true, GLR_ABORTED)\n"
         "#define YYERROR return GLR_REJECTED\n"
         "#define YYNOMEM return GLR_NO_MEMORY\n"
         "#define yyerrok (yycall->recovery->quiet_tokens = 0)\n"
         "#define yyclearin (yycall->recovery->drops_lookahead = true)\n"
         "#define YYRECOVERING() (yycall->recovery->quiet_tokens > 0)\n"
         "#ifdef __cplusplus\n"
         "#define YYLOCATION(span) static_cast<const $p_location &>(yylocate(yycontext, span))\n"
         "#else\n"
         "#define YYLOCATION(span) (*($p_location[]){yylocate(yycontext, span)})\n"
         "#endif\n");
    Text type = {.heap = output->heap};
    text_format(&type, "%s_value", output->prefix);
    emit_merge_macro(output, text_string(&type));
    emit(output, "static const glr_span yynowhere = {0, 0};\n\n"
                 "static bool yyis_zero(const $p_value *yyvalue) {\n"
                 "    static const char yyzero[sizeof *yyvalue] = {0};\n"
                 "    return memcmp(yyvalue, yyzero, sizeof yyzero) == 0;\n"
                 "}\n\n"
                 "static $p_location yylocate(const $p_context *yycontext, glr_span yyspan) {\n"
                 "    $p_location yylocation = {0, 0, 0, 0, yyspan};\n"
                 "    if (yycontext->yyplaces) {\n"
                 "        glr_place yyfirst = glr_places_find(yycontext->yyplaces, yyspan.start);\n"
                 "        glr_place yylast = glr_places_find(yycontext->yyplaces, yyspan.end);\n"
                 "        yylocation.first_line = (int)yyfirst.line;\n"
                 "        yylocation.first_column = (int)yyfirst.column;\n"
                 "        yylocation.last_line = (int)yylast.line;\n"
                 "        yylocation.last_column = (int)yylast.column;\n"
                 "    }\n"
                 "    return yylocation;\n"
                 "}\n\n");
}

static void emit_parse(COutput *output) {
    emit(output,
         "glr_status $p_evaluate(glr_parser *yyparser, const glr_source *yysource,\n"
         "    glr_diagnostics *yydiagnostics, $p_value *yyvalue$D) {\n"
         "    glr_places *yyplaces = NULL;\n"
         "    glr_status yystatus = %s;\n"
         "    $p_context yycontext = {yyplaces, false$A};\n"
         "    (void)yylocate;\n"
         "    if (yystatus == GLR_OK) {\n"
         "        yystatus = $p_attach(yyparser, &yycontext);\n"
         "    }\n"
         "    if (yystatus == GLR_OK) {\n"
         "        yystatus = yybegin(&yycontext);\n"
         "    }\n"
         "    if (yystatus == GLR_OK) {\n"
         "        yystatus = glr_evaluate(yyparser, yysource, yydiagnostics, yyvalue);\n"
         "    }\n"
         "    glr_places_free(yyplaces);\n"
         "    if (yycontext.yyaccepted && yyvalue) {\n"
         "        memset((void *)yyvalue, 0, sizeof *yyvalue);\n"
         "    }\n"
         "    return yycontext.yyaccepted ? GLR_OK : yystatus;\n"
         "}\n\n",
         output->uses_locations ? "glr_places_new(yysource, NULL, &yyplaces)" : "GLR_OK");
    emit(output, "glr_status $p_parse(const glr_source *yysource, glr_diagnostics *yydiagnostics,\n"
                 "    $p_value *yyvalue$D) {\n"
                 "    glr_tables *yytables = NULL;\n"
                 "    glr_parser *yyparser = NULL;\n"
                 "    glr_parser_options yyoptions;\n"
                 "    glr_status yystatus = $p_tables(NULL, yydiagnostics, &yytables);\n"
                 "    memset(&yyoptions, 0, sizeof yyoptions);\n"
                 "    yyoptions.size = sizeof yyoptions;\n"
                 "    yyoptions.flags = GLR_ERROR_RULES;\n"
                 "    if (yystatus == GLR_OK) {\n"
                 "        yystatus = glr_parser_new(yytables, &yyoptions, &yyparser);\n"
                 "    }\n"
                 "    if (yystatus == GLR_OK) {\n"
                 "        yystatus = $p_evaluate(yyparser, yysource, yydiagnostics, yyvalue$A);\n"
                 "    }\n"
                 "    glr_parser_free(yyparser);\n"
                 "    glr_tables_free(yytables);\n"
                 "    return yystatus;\n"
                 "}\n");
}

/* The order is Bison's: a prologue after %union sees the value type. */
void emit_source(COutput *output, const glr_tables *tables, const char *header_name,
                 bool with_main) {
    const glr_span everywhere = {0, SIZE_MAX};
    size_t union_start = output->first_union ? output->first_union->text.start : SIZE_MAX;
    emit(output, "/* Written by glrgen " GLR_VERSION ". Change the grammar, not this file. */\n");
    emit_code(output, CODE_TOP, everywhere);
    emit_code(output, CODE_PROLOGUE, (glr_span){0, union_start});
    emit(output, "#include \"%s\"\n", header_name);
    emit_code(output, CODE_PROLOGUE, (glr_span){union_start, SIZE_MAX});
    emit_code(output, CODE_PLAIN, everywhere);
    if (output->joiner) {
        emit_engine(output);
    }
    emit_support(output);
    emit_tables(output, tables);
    emit_callbacks(output);
    emit_parse(output);
    if (with_main) {
        emit_main(output);
    }
    emit_code(output, CODE_EPILOGUE, everywhere);
}
