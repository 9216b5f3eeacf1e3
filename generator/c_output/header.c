/* The generated header. */
#include "generator/c_output/c_output.h"

static const glr_span everywhere = {0, SIZE_MAX};

static void emit_members_by_type(COutput *output) {
    const glr_grammar *grammar = output->grammar;
    emit(output, "    char yyempty;\n");
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        const Symbol *symbol = &grammar->symbols.items[id];
        const char *type = output_string(output, symbol->type);
        if (*type && is_c_identifier(symbol->name)) {
            emit(output, "    %s as_%s;\n", type, symbol->name);
        } else if (*type) {
            emit(output, "    %s as_%u;\n", type, id);
        }
    }
}

static void emit_value_type(COutput *output) {
    if (output->style == VALUES_IN_UNION) {
        const char *name = output_string(output, output->first_union->name);
        emit(output, "typedef union %s%s {\n", *name ? name : output->prefix,
             *name ? "" : "_value");
        emit_code(output, CODE_UNION, everywhere);
        emit(output, "} $p_value;\n");
    } else if (output->style == VALUES_BY_TYPE) {
        emit(output, "typedef union $p_value {\n");
        emit_members_by_type(output);
        emit(output, "} $p_value;\n");
    } else if (!span_is_empty(output->value_type)) {
        emit_enter_grammar(output, output->value_type.start);
        emit(output, "typedef ");
        emit_span(output, output->value_type);
        emit(output, "\n$p_value;");
        emit_leave_grammar(output);
    } else {
        emit(output, "#ifdef YYSTYPE\ntypedef YYSTYPE $p_value;\n"
                     "#else\ntypedef int $p_value;\n#endif\n");
    }
}

static void emit_symbols(COutput *output) {
    const glr_grammar *grammar = output->grammar;
    bool is_first = true;
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        const Symbol *symbol = &grammar->symbols.items[id];
        if (is_c_identifier(symbol->name)) {
            emit(output, "%s\n    $P_%s = %u",
                 is_first ? "/* The symbols. glr_symbol_find gives the literals. */\nenum {" : ",",
                 symbol->name, id);
            is_first = false;
        }
    }
    emit(output, "%s", is_first ? "" : "\n};\n\n");
}

static void emit_types(COutput *output) {
    emit_value_type(output);
    emit(output,
         "\n/* Lines and columns count from 1. The last column is the first one outside. */\n"
         "typedef struct $p_location {\n"
         "    int first_line;\n"
         "    int first_column;\n"
         "    int last_line;\n"
         "    int last_column;\n"
         "    glr_span span;\n"
         "} $p_location;\n\n"
         "#if !defined YYSTYPE && !defined YYSTYPE_IS_DECLARED\n"
         "#define YYSTYPE_IS_DECLARED 1\n"
         "typedef $p_value YYSTYPE;\n"
         "#endif\n"
         "#if !defined YYLTYPE && !defined YYLTYPE_IS_DECLARED\n"
         "#define YYLTYPE_IS_DECLARED 1\n"
         "typedef $p_location YYLTYPE;\n"
         "#endif\n\n"
         "/* What the actions work with. */\n"
         "typedef struct $p_context {\n"
         "    const glr_places *yyplaces; /* if NULL, lines and columns are 0 */\n"
         "    bool yyaccepted; /* set when YYACCEPT stops the parse with GLR_ABORTED */\n");
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        emit(output, "    %s;\n", output->parameters.items[i].declaration);
    }
    emit(output, "} $p_context;\n\n");
}

static void emit_prototypes(COutput *output) {
    emit(
        output,
        "#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n"
        "/* Parses one text and runs the actions. The diagnostics and the value may be NULL. */\n"
        "glr_status $p_parse(const glr_source *yysource, glr_diagnostics *yydiagnostics,\n"
        "    $p_value *yyvalue$D);\n\n"
        "/* The same in steps, for many texts or threads: load the tables, make parsers with\n"
        " * glr_parser_new, and evaluate. The allocator may be NULL. */\n"
        "glr_status $p_tables(const glr_allocator *yyallocator, glr_diagnostics *yydiagnostics,\n"
        "    glr_tables **yytables);\n"
        "glr_status $p_evaluate(glr_parser *yyparser, const glr_source *yysource,\n"
        "    glr_diagnostics *yydiagnostics, $p_value *yyvalue$D);\n\n"
        "/* Only gives a parser the actions, as for pushing tokens. The context is not copied. */\n"
        "glr_status $p_attach(glr_parser *yyparser, $p_context *yycontext);\n\n"
        "#ifdef __cplusplus\n}\n#endif\n");
}

void emit_header(COutput *output, const glr_tables *tables) {
    emit(output, "/* Written by glrgen " GLR_VERSION ". Change the grammar, not this file. */\n"
                 "#ifndef YY_$P_H_INCLUDED\n#define YY_$P_H_INCLUDED\n\n");
    if (output->joiner) {
        emit_engine_declarations(output, tables->lexer.hard_patterns.count > 0);
    } else {
        emit(output, "#include <glr/engine.h>\n\n");
    }
    emit_code(output, CODE_REQUIRES, everywhere);
    emit_symbols(output);
    emit_types(output);
    emit_prototypes(output);
    emit_code(output, CODE_PROVIDES, everywhere);
    emit(output, "\n#endif\n");
}
