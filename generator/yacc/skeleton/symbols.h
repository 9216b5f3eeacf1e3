/* What the grammar says of each symbol's values: how to print them, and how to destroy them. */

#if YYDEBUG
#include <stdio.h>
#ifndef YYFPRINTF
#define YYFPRINTF fprintf
#endif

int yydebug;

#define YYDPRINTF(yyarguments)                                                                     \
    do {                                                                                           \
        if (yydebug) {                                                                             \
            YYFPRINTF yyarguments;                                                                 \
        }                                                                                          \
    } while (0)

#ifdef GLR_YACC_LOCATIONS
#if !defined YYLOCATION_PRINT && defined YY_LOCATION_PRINT
#define YYLOCATION_PRINT(yyo, yyplace) YY_LOCATION_PRINT(yyo, *(yyplace))
#elif !defined YYLOCATION_PRINT && YY_HAS_OWN_LOCATIONS
#define YYLOCATION_PRINT(yyo, yyplace) ((void)0)
#elif !defined YYLOCATION_PRINT
#define YYLOCATION_PRINT yylocation_print
#define YY_LOCATION_PRINT(yyo, yyplace) yylocation_print(yyo, &(yyplace))
/* As 1.2, 1.2-5 or 1.2-3.4. The last column that is shown is the last one inside. */
static void yylocation_print(FILE *yyo, YYLTYPE const *yyplace) {
    int yylast = yyplace->last_column - (yyplace->last_column != 0);
    if (yyplace->first_line >= 0) {
        YYFPRINTF(yyo, "%d", yyplace->first_line);
    }
    if (yyplace->first_line >= 0 && yyplace->first_column >= 0) {
        YYFPRINTF(yyo, ".%d", yyplace->first_column);
    }
    if (yyplace->last_line > yyplace->first_line) {
        YYFPRINTF(yyo, "-%d.%d", yyplace->last_line, yylast);
    } else if (yyplace->last_line >= 0 && yylast > yyplace->first_column) {
        YYFPRINTF(yyo, "-%d", yylast);
    }
}
#endif
#endif

static void yytrace_symbol(const char *yytitle, int yykind,
                           YYSTYPE const *yyvaluep YY_AND_LOCATION(YYLTYPE const *yylocationp)
                               YY_PARAMETERS) {
    FILE *yyo = stderr;
    FILE *yyoutput = yyo;
    YY_USE(yyoutput);
    YY_USE(yyvaluep);
    YY_LOCATED(YY_USE(yylocationp);)
    YY_USE_PARAMETERS;
    YYFPRINTF(yyo, "%s %s %s (", yytitle, yykind < YYNTOKENS ? "token" : "nterm",
              yysymbol_name((yysymbol_kind_t)yykind));
    YY_LOCATED(YYLOCATION_PRINT(yyo, yylocationp); YYFPRINTF(yyo, ": ");)
    switch (yykind) {
        YY_INSERT_PRINTERS;
    default:
        break;
    }
    YYFPRINTF(yyo, ")\n");
}

#define YY_SYMBOL_PRINT(yytitle, yykind, yyvaluep, yylocationp)                                    \
    (yydebug ? yytrace_symbol(yytitle, yykind, yyvaluep YY_AND_LOCATION(yylocationp) YY_ARGUMENTS) \
             : (void)0)

static void yytrace_stack(const StateId *yybottom, const StateId *yytop) {
    YYFPRINTF(stderr, "Stack now");
    for (; yybottom <= yytop; yybottom++) {
        YYFPRINTF(stderr, " %u", *yybottom);
    }
    YYFPRINTF(stderr, "\n");
}

static void yytrace_reduction(const yypstate *yyps, size_t yytop, RuleId yyrule YY_PARAMETERS) {
    const glr_tables *yytables = yyps->yytables->steps.tables;
    Range yyright = yytables->rules.items[yyrule].right;
    uint32_t yyi;
    YYFPRINTF(stderr, "Reducing stack by rule %u (line %d):\n", yyrule, (int)yyrline[yyrule]);
    for (yyi = 0; yyi < yyright.count; yyi++) {
        size_t yyslot = yytop + 1 + yyi - yyright.count;
        YYFPRINTF(stderr, "   $%u =", yyi + 1);
        YY_SYMBOL_PRINT("", yykinds[yytables->right_sides.items[yyright.first + yyi]],
                        &yyps->yyvs[yyslot], &yyps->yyls[yyslot]);
    }
}

#define YY_STACK_PRINT(yybottom, yytop) (yydebug ? yytrace_stack(yybottom, yytop) : (void)0)
#define YY_REDUCE_PRINT(yytop, yyrule)                                                             \
    (yydebug ? yytrace_reduction(yyps, yytop, yyrule YY_ARGUMENTS) : (void)0)
#else
#define YYDPRINTF(yyarguments) ((void)0)
#define YY_SYMBOL_PRINT(yytitle, yykind, yyvaluep, yylocationp) ((void)0)
#define YY_STACK_PRINT(yybottom, yytop) ((void)0)
#define YY_REDUCE_PRINT(yytop, yyrule) ((void)0)
#endif

static void yydestruct(const char *yymsg, int yykind,
                       YYSTYPE *yyvaluep YY_AND_LOCATION(YYLTYPE *yylocationp) YY_PARAMETERS) {
    YY_USE(yymsg);
    YY_USE(yyvaluep);
    YY_LOCATED(YY_USE(yylocationp);)
    YY_USE_PARAMETERS;
    YY_SYMBOL_PRINT(yymsg, yykind, yyvaluep, yylocationp);
    switch (yykind) {
        YY_INSERT_DESTRUCTORS;
    default:
        break;
    }
}

#define YY_DESTROY(yymsg, yykind, yyvaluep, yylocationp)                                           \
    yydestruct(yymsg, yykind, yyvaluep YY_AND_LOCATION(yylocationp) YY_ARGUMENTS)
