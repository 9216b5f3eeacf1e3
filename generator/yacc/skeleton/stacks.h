/* The parser's three stacks, and the tables that it borrows.
 *
 * The files of this folder are written into each parser, in the order that yacc_source.c gives.
 * The joiner decides the conditions on GLR_YACC_ names. A line YY_INSERT_NAME stands for code that
 * comes from the grammar. */

#ifndef YYINITDEPTH
#define YYINITDEPTH 200
#endif
#ifdef YYMAXDEPTH
#define YY_LONGEST_SPLIT ((size_t)(YYMAXDEPTH))
#else
#define YY_LONGEST_SPLIT ((size_t)INT32_MAX)
#define YYMAXDEPTH 10000
#endif
#ifndef YYMALLOC
#define YYMALLOC malloc
#endif
#ifndef YYFREE
#define YYFREE free
#endif
#ifndef YY_USE
#define YY_USE(yyname) ((void)(yyname))
#endif
#ifndef YY_ATTRIBUTE_UNUSED
#define YY_ATTRIBUTE_UNUSED __attribute__((unused))
#endif
#ifndef YYSIZE_T
#define YYSIZE_T size_t
#endif
#ifndef YYPTRDIFF_T
#define YYPTRDIFF_T ptrdiff_t
#endif

#ifdef GLR_YACC_LOCATIONS
#define YY_LOCATED(yycode) yycode
#define YY_AND_LOCATION(yycode) , yycode
#ifndef YYRHSLOC
#define YYRHSLOC(yyright, yyindex) ((yyright)[yyindex])
#endif
#ifdef YYLLOC_DEFAULT
#define YY_SKIPS_CHAINS 0 /* the grammar's own macro must see every reduction */
#else
#define YYLLOC_DEFAULT(yyleft, yyright, yycount)                                                   \
    do {                                                                                           \
        (yyleft).first_line =                                                                      \
            (yycount) ? YYRHSLOC(yyright, 1).first_line : YYRHSLOC(yyright, 0).last_line;          \
        (yyleft).first_column =                                                                    \
            (yycount) ? YYRHSLOC(yyright, 1).first_column : YYRHSLOC(yyright, 0).last_column;      \
        (yyleft).last_line = YYRHSLOC(yyright, yycount).last_line;                                 \
        (yyleft).last_column = YYRHSLOC(yyright, yycount).last_column;                             \
    } while (0)
#endif
#else
#define YY_LOCATED(yycode)
#define YY_AND_LOCATION(yycode)
#endif

#ifdef GLR_YACC_LAC
#undef YY_SKIPS_CHAINS
#define YY_SKIPS_CHAINS 0
#endif
#ifndef YY_SKIPS_CHAINS
#define YY_SKIPS_CHAINS (!YYDEBUG)
#endif

#ifndef GLR_YACC_PUSH
typedef struct yypstate yypstate;
#endif

#ifdef GLR_YACC_GLR
/* A value of a split, by its id. */
typedef struct yyheld {
    YYSTYPE yyvalue;
    YY_LOCATED(YYLTYPE yylocation;)
    int yycode; /* of a token */
    int yyis_owned;
} yyheld;
#endif

struct yypstate {
    YaccTables *yytables;
    StateId *yyss;
    YYSTYPE *yyvs;
    YY_LOCATED(YYLTYPE *yyls;)
    size_t yystacksize;
    size_t yytop; /* set only while the parser's loop is left */
    int yyerrstatus;
#ifdef GLR_YACC_OWN_COUNT
#undef yynerrs /* the grammar may have renamed it */
    int yynerrs;
#endif
#ifdef GLR_YACC_PUSH
    int yyis_running;
#endif
#ifdef GLR_YACC_GLR
#ifdef GLR_YACC_PURE
    int yylookahead;
    YYSTYPE yylookahead_value;
    YY_LOCATED(YYLTYPE yylookahead_location;)
#endif
    Split *yysplit;
    yyheld *yyhelds;
    size_t yyheld_room;
    size_t yyunchanged; /* the slots below it are as the last split left them */
#endif
    StateId yyssa[YYINITDEPTH];
    YYSTYPE yyvsa[YYINITDEPTH];
    YY_LOCATED(YYLTYPE yylsa[YYINITDEPTH];)
};

static void yystart_stacks(yypstate *yyps) {
    yyps->yyss = yyps->yyssa;
    yyps->yyvs = yyps->yyvsa;
    YY_LOCATED(yyps->yyls = yyps->yylsa;)
    yyps->yystacksize = YYINITDEPTH;
    yyps->yytop = 0;
    yyps->yyss[0] = START_STATE;
}

/* The larger stacks are one block, which starts with the values. */
static void yyrelease_stacks(yypstate *yyps) {
    if (yyps->yyvs != yyps->yyvsa) {
        YYFREE(yyps->yyvs);
    }
}

/* Makes room for so many slots. Returns 0 past YYMAXDEPTH, or if there is no memory. */
static int yyreserve(yypstate *yyps, size_t yywanted) {
    const size_t yymost = (size_t)(YYMAXDEPTH);
    const size_t yyold = yyps->yystacksize;
    size_t yyroom = 2 * yywanted < yymost ? 2 * yywanted : yymost;
    size_t yyaligned = (yyroom + 15) / 16 * 16;
    size_t yyslot_size = sizeof(YYSTYPE) + sizeof(StateId) YY_LOCATED(+sizeof(YYLTYPE));
    YYSTYPE *yyblock;
    StateId *yystates;
    if (yywanted <= yyold || yywanted > yymost) {
        return yywanted <= yyold;
    }
    yyblock = (YYSTYPE *)YYMALLOC(yyaligned * yyslot_size);
    if (!yyblock) {
        return 0;
    }
    yystates = (StateId *)(void *)(yyblock + yyaligned);
    memcpy((void *)yyblock, yyps->yyvs, yyold * sizeof(YYSTYPE));
    memcpy(yystates, yyps->yyss, yyold * sizeof(StateId));
    YY_LOCATED(memcpy(yystates + yyaligned, yyps->yyls, yyold * sizeof(YYLTYPE));)
    yyrelease_stacks(yyps);
    yyps->yyvs = yyblock;
    yyps->yyss = yystates;
    YY_LOCATED(yyps->yyls = (YYLTYPE *)(void *)(yystates + yyaligned);)
    yyps->yystacksize = yyroom;
    return 1;
}

/* Tables grow quicker as they are used, so those that no parse has are kept for the next. */
static YaccTables *yyspare_tables;
static char yyspare_lock;

/* Gives some back, or takes some if given none. */
static YaccTables *yyexchange_tables(YaccTables *yyreturned) {
    YaccTables *yytaken;
    while (__atomic_test_and_set(&yyspare_lock, __ATOMIC_ACQUIRE)) {
    }
    yytaken = yyreturned ? NULL : yyspare_tables;
    if (yyreturned) {
        yyreturned->next = yyspare_tables;
    }
    yyspare_tables = yytaken ? yytaken->next : yyreturned;
    __atomic_clear(&yyspare_lock, __ATOMIC_RELEASE);
    return yytaken;
}

static YaccTables *yytake_tables(void) {
    YaccTables *yyspare = yyexchange_tables(NULL);
    return yyspare ? yyspare : yacc_tables_new(yywords, COUNT_OF(yywords), YY_SKIPS_CHAINS);
}

__attribute__((destructor)) static void yyfree_spare_tables(void) {
    YaccTables *yyspare;
    while ((yyspare = yyexchange_tables(NULL)) != NULL) {
        yacc_tables_free(yyspare);
    }
}

#ifndef GLR_YACC_PUSH
/* Those of this thread's parse. If an action has jumped out of it, the next one finds them here. */
#ifdef GLR_YACC_PURE
static __thread YaccTables *yytables_in_use;
#else
static YaccTables *yytables_in_use;
#endif
#endif
