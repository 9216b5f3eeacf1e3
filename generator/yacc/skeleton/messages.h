/* The message of a syntax error, in the forms of parse.error. */

#ifndef YY_
#if defined YYENABLE_NLS && YYENABLE_NLS && defined ENABLE_NLS && ENABLE_NLS
#include <libintl.h>
#define YY_(yymessage) dgettext("bison-runtime", yymessage)
#else
#define YY_(yymessage) yymessage
#endif
#endif

enum {
    YYENOMEM = -2
};

#ifndef GLR_YACC_SIMPLE
typedef struct yypcontext_t {
    yypstate *yyps;
    yysymbol_kind_t yytoken;
    YY_LOCATED(YYLTYPE *yylocation;)
} yypcontext_t;

/* Returns the number of tokens, or 0 if `yyarg` has no room for them all. */
static int yypstate_expected_tokens(yypstate *yyps, yysymbol_kind_t yyarg[], int yyargn) {
    int yycount = 0;
    int yykind;
    for (yykind = 0; yykind < YYNTOKENS; yykind++) {
        SymbolId yysymbol = yysymbols[yykind];
#ifdef GLR_YACC_LAC
        YaccVerb yyverb = yacc_try(yyps->yytables, yyps->yyss, yyps->yytop + 1, yysymbol);
        int yyis_expected = yyverb == YACC_SHIFT;
        if (yyverb == YACC_NO_MEMORY) {
            return YYENOMEM;
        }
#else
        int yyis_expected = yacc_expects(yyps->yytables, yyps->yyss[yyps->yytop], yysymbol);
#endif
        if (!yyis_expected || yykind == 1) {
            continue;
        }
        if (yyarg && yycount == yyargn) {
            return 0;
        }
        if (yyarg) {
            yyarg[yycount] = (yysymbol_kind_t)yykind;
        }
        yycount++;
    }
    if (yyarg && yycount == 0 && yyargn > 0) {
        yyarg[0] = (yysymbol_kind_t)YY_NO_TOKEN;
    }
    return yycount;
}

YY_ATTRIBUTE_UNUSED static int yypcontext_expected_tokens(const yypcontext_t *yyctx,
                                                          yysymbol_kind_t yyarg[], int yyargn) {
    return yypstate_expected_tokens(yyctx->yyps, yyarg, yyargn);
}

YY_ATTRIBUTE_UNUSED static yysymbol_kind_t yypcontext_token(const yypcontext_t *yyctx) {
    return yyctx->yytoken;
}

#ifdef GLR_YACC_LOCATIONS
YY_ATTRIBUTE_UNUSED static YYLTYPE *yypcontext_location(const yypcontext_t *yyctx) {
    return yyctx->yylocation;
}
#endif

#ifdef GLR_YACC_CUSTOM
static int yyreport_syntax_error(const yypcontext_t *yyctx YY_PARAMETERS);
#else
/* Returns the length of the name, and copies it unless `yytext` is NULL. */
static size_t yycopy_name(char *yytext, yysymbol_kind_t yykind) {
#ifdef GLR_YACC_VERBOSE
    const char *yyname = yyplain_names[yykind];
#ifdef yytnamerr
    return (size_t)yytnamerr(yytext, yytname[yykind]);
#endif
#else
    const char *yyname = yysymbol_name(yykind);
#endif
    if (yytext) {
        memcpy(yytext, yyname, strlen(yyname) + 1);
    }
    return strlen(yyname);
}

/* The message, in `yyroom` if it fits there, and else from YYMALLOC. NULL if there is no memory. */
static char *yyword_error(const yypcontext_t *yyctx, char *yyroom, size_t yyroom_size) {
    const char *const yyformats[] = {
        YY_("syntax error"),
        YY_("syntax error, unexpected %s"),
        YY_("syntax error, unexpected %s, expecting %s"),
        YY_("syntax error, unexpected %s, expecting %s or %s"),
        YY_("syntax error, unexpected %s, expecting %s or %s or %s"),
        YY_("syntax error, unexpected %s, expecting %s or %s or %s or %s")};
    yysymbol_kind_t yyarg[5];
    const char *yyformat;
    char *yymessage;
    size_t yysize;
    int yycount = 0;
    int yyi;
    yyarg[0] = yyctx->yytoken;
    if ((int)yyarg[0] != YY_NO_TOKEN) {
        yycount = 1 + yypcontext_expected_tokens(yyctx, yyarg + 1, 4);
    }
    if (yycount < 0) {
        return NULL;
    }
    yyformat = yyformats[yycount];
    yysize = strlen(yyformat) + 1;
    for (yyi = 0; yyi < yycount; yyi++) {
        yysize += yycopy_name(NULL, yyarg[yyi]);
    }
    yymessage = yysize <= yyroom_size ? yyroom : (char *)YYMALLOC(yysize);
    for (yysize = 0, yyi = 0; yymessage && (yymessage[yysize] = *yyformat) != '\0'; yyformat++) {
        int yyis_name = yyformat[0] == '%' && yyformat[1] == 's' && yyi < yycount;
        yysize += yyis_name ? yycopy_name(yymessage + yysize, yyarg[yyi++]) : 1;
        yyformat += yyis_name;
    }
    return yymessage;
}
#endif
#endif
