/* The declarations that a lexer needs. The source file has them too, under the same guard. */
#include "generator/reader/c_text.h"
#include "generator/yacc/yacc.h"

#include <string.h>

static const glr_span everywhere = {0, SIZE_MAX};

static void emit_debug_switch(Yacc *yacc) {
    COutput *output = &yacc->c;
    emit(output, "#ifndef $PDEBUG\n");
    if (strcmp(yacc->type_prefix, "YY") != 0) {
        emit(output,
             "#if defined YYDEBUG && YYDEBUG\n#define $PDEBUG 1\n"
             "#elif defined YYDEBUG\n#define $PDEBUG 0\n#else\n#define $PDEBUG %d\n#endif\n",
             yacc->has_traces);
    } else {
        emit(output, "#define $PDEBUG %d\n", yacc->has_traces);
    }
    emit(output, "#endif\n#if $PDEBUG\nextern int $pdebug;\n#endif\n\n");
}

/* Programs such as awk's maketab read this part, so it has Bison's layout. */
static void emit_tokens(Yacc *yacc) {
    COutput *output = &yacc->c;
    const char *prefix = yacc_setting(yacc, "api.token.prefix", "");
    emit(output,
         "#ifndef $PTOKENTYPE\n# define $PTOKENTYPE\n  enum %stokentype\n  {\n    %s$PEMPTY = -2",
         yacc->api_prefix, prefix);
    for (const Kind *kind = yacc->kinds.items; kind < yacc->kinds.items + yacc->token_count;
         kind++) {
        if (kind->identifier) {
            emit(output, ",\n    %s%s = %u", prefix, kind->identifier, kind->code);
        }
    }
    emit(output, "\n  };\n  typedef enum %stokentype %stoken_kind_t;\n#endif\n", yacc->api_prefix,
         yacc->api_prefix);
    if (yacc->is_posix) {
        emit(output, "#define %s$PEMPTY -2\n", prefix);
    }
    for (KindId id = 0; yacc->is_posix && id < yacc->token_count; id++) {
        const Kind *kind = &yacc->kinds.items[id];
        if (kind->identifier) {
            emit(output, "#define %s%s %u\n", prefix, kind->identifier, kind->code);
        }
    }
}

static void emit_value_type(Yacc *yacc) {
    COutput *output = &yacc->c;
    if (output->style == VALUES_OF_ONE_TYPE && output->needs_tags &&
        span_is_empty(output->value_type)) {
        return; /* the tags name members of a type that the grammar's own code declares */
    }
    emit(output, "\n#if !defined $PSTYPE && !defined $PSTYPE_IS_DECLARED\n");
    if (output->style == VALUES_OF_ONE_TYPE) {
        emit(output, "typedef %s $PSTYPE;\n",
             span_is_empty(output->value_type) ? "int" : output_string(output, output->value_type));
    } else {
        const char *name =
            output->first_union ? output_string(output, output->first_union->name) : "";
        name = *name ? name : yacc_setting(yacc, "api.value.union.name", NULL);
        emit(output, "union %s%s\n{\n", name ? name : yacc->type_prefix, name ? "" : "STYPE");
        emit_code(output, CODE_UNION, everywhere);
        for (SymbolId id = 0;
             output->style == VALUES_BY_TYPE && id < output->grammar->symbols.count; id++) {
            const char *type = output_string(output, output->grammar->symbols.items[id].type);
            if (*type) {
                emit(output, "  %s %s;\n", type, output->members[id]);
            }
        }
        emit(output, "};\ntypedef union %s%s $PSTYPE;\n", name ? name : yacc->type_prefix,
             name ? "" : "STYPE");
    }
    emit(output, "# define $PSTYPE_IS_TRIVIAL 1\n# define $PSTYPE_IS_DECLARED 1\n#endif\n\n");
}

static void emit_location_type(Yacc *yacc) {
    const char *type = yacc_setting(yacc, "api.location.type", NULL);
    if (type) {
        emit(&yacc->c, "typedef %s $PLTYPE;\n\n", type);
        return;
    }
    emit(&yacc->c, "#if !defined $PLTYPE && !defined $PLTYPE_IS_DECLARED\n"
                   "typedef struct $PLTYPE\n{\n"
                   "  int first_line;\n  int first_column;\n  int last_line;\n  int last_column;\n"
                   "} $PLTYPE;\n"
                   "# define $PLTYPE_IS_DECLARED 1\n# define $PLTYPE_IS_TRIVIAL 1\n#endif\n\n");
}

void yacc_emit_own_parameters(Yacc *yacc) {
    COutput *output = &yacc->c;
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        emit(output, "%s%s", i > 0 ? ", " : "", output->parameters.items[i].declaration);
    }
    emit(output, "%s", output->parameters.count == 0 ? "void" : "");
}

void yacc_emit_pushed(Yacc *yacc) {
    if (yacc->purity != IMPURE) {
        emit(&yacc->c, ", int yypushed_char, $PSTYPE const *yypushed_val");
    }
    if (yacc->purity != IMPURE && yacc->has_locations) {
        emit(&yacc->c, ", $PLTYPE *yypushed_loc");
    }
}

static void emit_prototypes(Yacc *yacc) {
    COutput *output = &yacc->c;
    if (yacc->purity == IMPURE) {
        emit(output, "extern $PSTYPE $plval;\n");
    }
    if (yacc->purity == IMPURE && yacc->has_locations) {
        emit(output, "extern $PLTYPE $plloc;\n");
    }
    if (yacc->pushing != PUSHES) {
        emit(output, "int $pparse (");
        yacc_emit_own_parameters(yacc);
        emit(output, ");\n");
    }
    if (yacc->pushing == PULLS) {
        return;
    }
    emit(output, "#ifndef YYPUSH_MORE_DEFINED\n# define YYPUSH_MORE_DEFINED\nenum { YYPUSH_MORE = "
                 "4 };\n#endif\n"
                 "typedef struct $ppstate $ppstate;\n"
                 "$ppstate *$ppstate_new (void);\nvoid $ppstate_delete ($ppstate *yyps);\n"
                 "int $ppush_parse ($ppstate *yyps");
    yacc_emit_pushed(yacc);
    emit(output, "$D);\n");
    if (yacc->pushing == PULLS_AND_PUSHES) {
        emit(output, "int $ppull_parse ($ppstate *yyps$D);\n");
    }
}

/* Each run of other characters becomes one underscore. */
static const char *guard_of(Yacc *yacc) {
    Text text = {.heap = yacc->c.heap};
    text_format(&text, "YY_%s_", yacc->name_prefix);
    for (const char *at = yacc->files.header; *at; at++) {
        bool is_kept = is_c_word_byte(*at) && *at != '_';
        if (is_kept || array_last(&text.bytes) != '_') {
            text_add_bytes(&text, is_kept ? at : "_", 1);
        }
    }
    text_add(&text, "_INCLUDED");
    return output_capitals(&yacc->c, text_string(&text));
}

void yacc_emit_declarations(Yacc *yacc) {
    COutput *output = &yacc->c;
    if (yacc->files.header) {
        emit(output, "#ifndef %s\n# define %s\n", guard_of(yacc), guard_of(yacc));
    }
    emit_debug_switch(yacc);
    emit_code(output, CODE_REQUIRES, everywhere);
    emit_tokens(yacc);
    emit_value_type(yacc);
    if (yacc->has_locations) {
        emit_location_type(yacc);
    }
    emit_prototypes(yacc);
    emit_code(output, CODE_PROVIDES, everywhere);
    emit(output, "%s\n", yacc->files.header ? "#endif\n" : "");
}

void yacc_emit_header(Yacc *yacc) {
    emit(&yacc->c,
         "/* Written by glryacc " GLR_VERSION ". Change the grammar, not this file. */\n");
    yacc_emit_declarations(yacc);
}
