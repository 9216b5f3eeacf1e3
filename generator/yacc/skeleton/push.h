/* The state of a push parser, and the functions that pull tokens for one. */

static int yyis_taken; /* an impure parser's variables serve one state at a time */

yypstate *yypstate_new(void) {
    yypstate *yyps = yyis_taken ? NULL : (yypstate *)YYMALLOC(sizeof(yypstate));
    if (!yyps) {
        return NULL;
    }
    yyps->yytables = yytake_tables();
    if (!yyps->yytables) {
        YYFREE(yyps);
        return NULL;
    }
    yyps->yyis_running = 0;
#ifdef GLR_YACC_PURE
    yyps->yynerrs = 0;
#else
    yyis_taken = 1;
#endif
    yystart_stacks(yyps);
    return yyps;
}

void yypstate_delete(yypstate *yyps) {
    if (yyps) {
        yyexchange_tables(yyps->yytables);
        yyrelease_stacks(yyps);
        YYFREE(yyps);
#ifndef GLR_YACC_PURE
        yyis_taken = 0;
#endif
    }
}

#ifdef GLR_YACC_PULL
int yypull_parse(yypstate *yyps YY_PARAMETERS) {
    int yystatus;
#ifdef GLR_YACC_PURE
    YYSTYPE yylval = yyval_default;
    YY_LOCATED(YYLTYPE yylloc = yyloc_default;)
    do {
        int yytoken = (int)YY_LEX;
        yystatus = yypush_parse(yyps, yytoken, &yylval YY_AND_LOCATION(&yylloc) YY_ARGUMENTS);
    } while (yystatus == YYPUSH_MORE);
#else
    do {
        yychar = (int)YY_LEX;
        yystatus = yypush_parse(yyps YY_ARGUMENTS);
    } while (yystatus == YYPUSH_MORE);
#endif
    return yystatus;
}

int yyparse(YY_OWN_PARAMETERS) {
    yypstate *yyps = yypstate_new();
    int yystatus = yyps ? yypull_parse(yyps YY_ARGUMENTS) : YY_EXHAUSTED;
    if (!yyps && !yyis_taken) {
#ifdef GLR_YACC_PURE
        YY_LOCATED(YYLTYPE yylloc = yyloc_default; YY_USE(yylloc);)
#endif
        YY_REPORT(YY_("memory exhausted"));
    }
    yypstate_delete(yyps);
    return yystatus;
}
#endif
