/* Yacc's variables and macros, as the grammar's actions see them. */

/* The first three are also what yyparse returns. */
enum {
    YY_ACCEPTED,
    YY_ABORTED,
    YY_EXHAUSTED,
    YY_RAISED,
    YY_REFUSED,
    YY_GOES_ON
};

YY_ATTRIBUTE_UNUSED static YYSTYPE yyval_default;
#ifdef GLR_YACC_LOCATIONS
#if YY_HAS_OWN_LOCATIONS
#define YY_FIRST_LOCATION
#else
#define YY_FIRST_LOCATION = {1, 1, 1, 1}
#endif
YY_ATTRIBUTE_UNUSED static YYLTYPE yyloc_default YY_FIRST_LOCATION;
#endif

#ifdef GLR_YACC_OWN_COUNT
#define yynerrs (yyps->yynerrs)
#endif
#ifdef GLR_YACC_PURE
#ifdef GLR_YACC_GLR
#undef yychar
#undef yylval
#undef yylloc
#define yychar (yyps->yylookahead)
#define yylval (yyps->yylookahead_value)
#define yylloc (yyps->yylookahead_location)
#endif
#else
int yychar;
YYSTYPE yylval;
YY_LOCATED(YYLTYPE yylloc YY_FIRST_LOCATION;)
int yynerrs;
#endif

#define yyerrstatus (yyps->yyerrstatus)
#define yyerrok (yyerrstatus = 0)
#define yyclearin (yychar = YY_NO_TOKEN)
#define YYRECOVERING() (yyerrstatus != 0)

#ifdef GLR_YACC_GLR
#define YYACCEPT return YY_ACCEPTED
#define YYABORT return YY_ABORTED
#define YYNOMEM return YY_EXHAUSTED
#define YYERROR return YY_RAISED
#define YYBACKUP(yytoken, yyvalue)                                                                 \
    do {                                                                                           \
        YY_REPORT(YY_("syntax error: cannot back up"));                                            \
        YYERROR;                                                                                   \
    } while (0)
#else
#define YYACCEPT goto yyacceptlab
#define YYABORT goto yyabortlab
#define YYNOMEM goto yyexhaustedlab
#define YYERROR goto yyerrorlab
#define YYBACKUP(yytoken, yyvalue)                                                                 \
    do {                                                                                           \
        if (yychar != YY_NO_TOKEN) {                                                               \
            YY_REPORT(YY_("syntax error: cannot back up"));                                        \
            YYERROR;                                                                               \
        }                                                                                          \
        yychar = (yytoken);                                                                        \
        yylval = (yyvalue);                                                                        \
        YY_MOVE_TOP(-yylen);                                                                       \
        goto yyresume;                                                                             \
    } while (0)
#endif
