/* yyparse, or yypush_parse: the LR loop over the engine's cells, with the actions inside it.
 *
 * It is one function with labels, because YYERROR and its like are jumps, and an action may return.
 * The top's state is known only once the lookahead has picked a cell of `yyrow`. */

#define YY_MOVE_TOP(yyslots)                                                                       \
    (yyssp += (yyslots), yyvsp += (yyslots)YY_AND_LOCATION(yylsp += (yyslots)))
#define YY_SAVE_TOP() (yyps->yytop = (size_t)(yyssp - yyps->yyss))
#define YY_LOAD_TOP()                                                                              \
    (yyssp = yyps->yyss + yyps->yytop, yyvsp = yyps->yyvs + yyps->yytop,                           \
     yylimit =                                                                                     \
         yyps->yyss + yyps->yystacksize - 1 YY_AND_LOCATION(yylsp = yyps->yyls + yyps->yytop))
#ifdef GLR_YACC_GLR
#define YY_NOTE_TOP()                                                                              \
    (YY_SAVE_TOP() < yyps->yyunchanged ? (void)(yyps->yyunchanged = yyps->yytop) : (void)0)
#else
#define YY_NOTE_TOP() ((void)0)
#endif

#define YY_LOOKAHEAD_PRINT()                                                                       \
    do {                                                                                           \
        if (yychar <= 0) {                                                                         \
            YYDPRINTF((stderr, "Now at end of input.\n"));                                         \
        } else {                                                                                   \
            YY_SYMBOL_PRINT("Next token is", YYTRANSLATE(yychar), &yylval, &yylloc);               \
        }                                                                                          \
    } while (0)

/* In Bison only the plainest parser goes on counting errors from one call to the next. */
#ifdef GLR_YACC_GLR
#define YY_KEEPS_COUNTING 0
#else
#define YY_KEEPS_COUNTING (!YYPURE && !YYPUSH)
#endif

YY_PARSE_SIGNATURE { /* NOLINT(readability-function-size): see above */
#ifdef GLR_YACC_PUSH
#ifndef GLR_YACC_PURE
    int yypushed_char = yychar;
    YYSTYPE yypushed_value = yylval;
    YYSTYPE const *yypushed_val = &yypushed_value;
    YY_LOCATED(YYLTYPE yypushed_location = yylloc; YYLTYPE *yypushed_loc = &yypushed_location;)
#endif
    int yyhas_pushed = 1;
#else
    yypstate yyinstance;
    yypstate *const yyps = &yyinstance;
    const int yyis_outermost = !yytables_in_use;
#endif
#ifdef GLR_YACC_PURE
#ifndef GLR_YACC_GLR
    int yychar;
#ifndef GLR_YACC_PUSH
    int yynerrs = 0;
#endif
    YYSTYPE yylval = yyval_default;
    YY_LOCATED(YYLTYPE yylloc = yyloc_default;)
#endif
#endif
    const Steps *yysteps;
    StateId *yyssp;
    const StateId *yylimit;
    YYSTYPE *yyvsp;
    YYSTYPE yyval;
    YY_LOCATED(YYLTYPE * yylsp; YYLTYPE yyloc; YYLTYPE yyerror_range[3];)
    Row yyrow;
    SymbolId yycolumn = YY_ANY_TOKEN;
    int yycolumn_code = YY_NO_TOKEN; /* the `yychar` that it was found for */
    YaccAction yyaction;
    Cell yycell;
    RuleId yyn = 0;
    int yylen = 0;
    int yyresult;
#ifdef GLR_YACC_LAC
    int yyis_tried = 0;
#endif

#ifdef GLR_YACC_PUSH
    yysteps = &yyps->yytables->steps;
    yychar = YY_NO_TOKEN;
    if (yyps->yyis_running) {
        YY_LOAD_TOP();
        yyrow = yysteps->plain_rows.items[*yyssp];
        goto yyread;
    }
    yyps->yyis_running = 1;
    yyps->yytop = 0;
    YY_LOCATED(yylloc = yypushed_loc ? *yypushed_loc : yylloc;)
#else
    yystart_stacks(yyps);
#ifdef GLR_YACC_GLR
    yyps->yysplit = NULL;
    yyps->yyhelds = NULL;
    yyps->yyheld_room = yyps->yyunchanged = 0;
    yylval = yyval_default;
    YY_LOCATED(yylloc = yyloc_default;)
#endif
    yychar = YY_NO_TOKEN;
    yyps->yytables = yytables_in_use = yyis_outermost ? yytake_tables() : yytables_in_use;
    if (!yyps->yytables) {
        YY_REPORT(YY_("memory exhausted"));
        return YY_EXHAUSTED;
    }
    yysteps = &yyps->yytables->steps;
#endif
    YY_LOAD_TOP();
    YYDPRINTF((stderr, "Starting parse\n"));
    yyerrstatus = 0;
    yynerrs = YY_KEEPS_COUNTING ? yynerrs : 0;
    YY_INSERT_INITIAL_ACTION;
    *yyvsp = yylval;
    YY_LOCATED(*yylsp = yylloc; yyerror_range[1] = yylloc;)

yyresume: /* the top's state is on the stack */
    YY_NOTE_TOP();
    yyrow = yysteps->plain_rows.items[*yyssp];
yyenter:
    if (!LIKELY(yychar == yycolumn_code)) {
        yycolumn_code = yychar;
        yycolumn = yychar == YY_NO_TOKEN ? YY_ANY_TOKEN : YY_SYMBOL_OF(yychar);
#ifdef GLR_YACC_LAC
        yyis_tried = 0;
#endif
    }
yyenter_known:
    if (YYDEBUG || !LIKELY(yyssp < yylimit)) {
        *yyssp = yyrow == NO_ROW ? *yyssp : steps_row_state(yysteps, yyrow);
        YYDPRINTF((stderr, "Entering state %u\n", *yyssp));
        YY_STACK_PRINT(yyps->yyss, yyssp);
        if (!yyreserve(yyps, YY_SAVE_TOP() + 2)) {
            yylen = 0;
            goto yyexhaustedlab;
        }
        YY_LOAD_TOP();
        if (yychar != YY_NO_TOKEN && !yysteps->tables->defaults.items[*yyssp].is_immediate) {
            YY_LOOKAHEAD_PRINT();
        }
    }
    yycell = yysteps->cells.items[yyrow + yycolumn];
    if (yycell.move & MOVE_REDUCE) {
        *yyssp = yycell.state;
        yyn = yycell.move >> MOVE_KIND_BITS;
        goto yyreduce;
    }
    if (yycolumn != YY_ANY_TOKEN || !LIKELY(yycell.move == MOVE_NONE)) {
        goto yydecide;
    }
    *yyssp = yycell.state;

yyread:
#ifdef GLR_YACC_PUSH
    if (!yyhas_pushed) {
        YYDPRINTF((stderr, "Return for a new token:\n"));
        YY_SAVE_TOP();
        return YYPUSH_MORE;
    }
    YYDPRINTF((stderr, "Reading a token\n"));
    yyhas_pushed = 0;
    yychar = yypushed_char;
    yylval = yypushed_val ? *yypushed_val : yylval;
    YY_LOCATED(yylloc = yypushed_loc ? *yypushed_loc : yylloc;)
#else
    YYDPRINTF((stderr, "Reading a token\n"));
    yychar = (int)YY_LEX;
#endif
    if (LIKELY((unsigned)yychar <= (unsigned)YYMAXUTOK && yychar != YY_ERROR_CODE)) {
        yycolumn = yysymbols_by_code[yychar];
    } else if (yychar == YY_ERROR_CODE) { /* the lexer has reported it */
        yychar = YY_UNDEFINED_CODE;
        YY_LOCATED(yyerror_range[1] = yylloc;)
        goto yyrecover;
    } else {
        yychar = yychar < 0 ? 0 : yychar;
        yycolumn = YY_SYMBOL_OF(yychar);
    }
    yycolumn_code = yychar;
    YY_LOOKAHEAD_PRINT();
    yycell = yysteps->cells.items[yyrow + yycolumn];
    if (yycell.move & MOVE_REDUCE) {
        *yyssp = yycell.state;
        yyn = yycell.move >> MOVE_KIND_BITS;
        goto yyreduce;
    }

yydecide:
    if (LIKELY(yycell.move & MOVE_SHIFT)) {
        *yyssp = yycell.state;
        yyrow = yycell.move >> MOVE_KIND_BITS;
        goto yyshift;
    }
    yyaction = yacc_action(yyps->yytables, yyrow, *yyssp, yycolumn);
    *yyssp = yyaction.state;
    yyrow = yyaction.row;
    yyn = yyaction.target;
    yylen = 0;
    switch (yyaction.verb) {
    case YACC_SHIFT:
        yyssp[1] = yyaction.target;
        goto yyshift;
    case YACC_REDUCE:
        goto yyreduce;
    case YACC_READ:
        goto yyread;
    case YACC_ACCEPT:
        YY_SYMBOL_PRINT("Shifting", 0, &yylval, &yylloc);
        yychar = YY_NO_TOKEN;
        YYDPRINTF((stderr, "Entering state %d\n", YYNSTATES));
        YY_STACK_PRINT(yyps->yyss, yyssp);
        YY_DESTROY("Cleanup: popping", 0, &yylval, &yylloc);
        goto yyacceptlab;
    case YACC_NO_MEMORY:
        goto yyexhaustedlab;
    case YACC_CONFLICT:
#ifdef GLR_YACC_GLR
        YY_SAVE_TOP();
        yyresult = yyparse_split(yyps YY_ARGUMENTS);
        YY_LOAD_TOP();
        YY_LOCATED(yyerror_range[1] = yylloc;)
        if (yyresult == YY_GOES_ON && yychar != YY_ERROR_CODE) {
            goto yyresume;
        }
        if (yyresult == YY_GOES_ON) {
            yychar = YY_UNDEFINED_CODE;
            goto yyrecover;
        }
        goto yystopped;
#endif
    case YACC_ERROR:
    default:
        goto yyerrlab;
    }

yyshift:
    yyerrstatus -= yyerrstatus > 0;
    YY_SYMBOL_PRINT("Shifting", YYTRANSLATE(yychar), &yylval, &yylloc);
    YY_MOVE_TOP(1);
    *yyvsp = yylval;
    YY_LOCATED(*yylsp = yylloc;)
    yycolumn_code = yychar = YY_NO_TOKEN;
    yycolumn = YY_ANY_TOKEN;
#ifdef GLR_YACC_LAC
    yyis_tried = 0;
#endif
    goto yyenter_known;

yyreduce:
#ifdef GLR_YACC_LAC
    if (!yyis_tried && !yysteps->tables->defaults.items[*yyssp].is_immediate) {
        yyaction.verb = yacc_try(yyps->yytables, yyps->yyss, YY_SAVE_TOP() + 1, yycolumn);
        yyis_tried = 1;
        yylen = 0;
        if (yyaction.verb == YACC_NO_MEMORY) {
            goto yyexhaustedlab;
        }
        if (yyaction.verb == YACC_ERROR) {
            goto yyerrlab;
        }
    }
#endif
    yylen = yylengths[yyn];
    YY_REDUCE_PRINT(YY_SAVE_TOP(), yyn);
#ifdef GLR_YACC_GLR
    yyresult = yyact(yyps, yyn, 0, yyvsp,
                     &yyval YY_AND_LOCATION(yylsp) YY_AND_LOCATION(&yyloc) YY_ARGUMENTS);
    if (yyresult != YY_GOES_ON) {
        YY_LOCATED(yyerror_range[1] = yyloc;)
        goto yystopped;
    }
#else
    yyval = yyvsp[1 - yylen];
    YY_LOCATED(YYLLOC_DEFAULT(yyloc, (yylsp - yylen), yylen); yyerror_range[1] = yyloc;)
    switch (yyn) {
        YY_INSERT_ACTIONS;
    default:
        break;
    }
#endif
    YY_SYMBOL_PRINT("-> $$ =", yykinds[yylefts[yyn]], &yyval, &yyloc);
    YY_MOVE_TOP(1 - yylen);
    YY_NOTE_TOP();
    *yyvsp = yyval;
    YY_LOCATED(*yylsp = yyloc;)
    yyrow = steps_known_goto(yysteps, yyssp[-1], yylefts[yyn]);
    if (LIKELY(yyrow != NO_ROW)) {
        goto yyenter;
    }
    yyaction = yacc_action(yyps->yytables, NO_ROW, yyssp[-1], yylefts[yyn]);
    if (yyaction.verb == YACC_NO_MEMORY) {
        YY_DESTROY("Cleanup: popping", yykinds[yylefts[yyn]], yyvsp, yylsp);
        yylen = 1;
        goto yyexhaustedlab;
    }
    *yyssp = yyaction.target;
    yyrow = yyaction.row;
    goto yyenter;

#ifdef GLR_YACC_GLR
yystopped:
    if (yyresult == YY_EXHAUSTED) {
        goto yyexhaustedlab;
    }
    if (yyresult == YY_RAISED) {
        goto yyerrorlab;
    }
    if (yyresult != YY_REFUSED) {
        goto yyreturnlab;
    }
#endif

yyerrlab:
    if (yyerrstatus == 0) {
#ifdef GLR_YACC_SIMPLE
        ++yynerrs;
        YY_REPORT(YY_("syntax error"));
#else
        yypcontext_t yyctx;
        yyctx.yyps = yyps;
        yyctx.yytoken = yychar == YY_NO_TOKEN ? (yysymbol_kind_t)YY_NO_TOKEN : YYTRANSLATE(yychar);
        YY_LOCATED(yyctx.yylocation = &yylloc;)
        YY_SAVE_TOP();
        ++yynerrs;
#ifdef GLR_YACC_CUSTOM
        if (yyreport_syntax_error(&yyctx YY_ARGUMENTS) == YY_EXHAUSTED) {
            goto yyexhaustedlab;
        }
#else
        {
            char yyroom[256];
            char *yymessage = yyword_error(&yyctx, yyroom, sizeof yyroom);
            YY_REPORT(yymessage ? yymessage : YY_("syntax error"));
            if (!yymessage) {
                goto yyexhaustedlab;
            }
            if (yymessage != yyroom) {
                YYFREE(yymessage);
            }
        }
#endif
#endif
    }
    YY_LOCATED(yyerror_range[1] = yylloc;)
    if (yyerrstatus == 3 && yychar == 0) {
        goto yyabortlab;
    }
    if (yyerrstatus == 3 && yychar > 0) {
        YY_DESTROY("Error: discarding", YYTRANSLATE(yychar), &yylval, &yylloc);
        yychar = YY_NO_TOKEN;
    }
    goto yyrecover;

yyerrorlab: /* the symbols of the rule belong to its action */
    YY_ATTRIBUTE_UNUSED;
#ifndef GLR_YACC_GLR
    ++yynerrs;
#endif
    YY_MOVE_TOP(-yylen);

yyrecover:
    yyerrstatus = 3;
    yylen = 0;
    while (tables_error_target(yysteps->tables, *yyssp) == NO_STATE) {
        if (yyssp == yyps->yyss) {
            goto yyabortlab;
        }
        YY_LOCATED(yyerror_range[1] = *yylsp;)
        YY_DESTROY("Error: popping", yystos[*yyssp], yyvsp, yylsp);
        YY_MOVE_TOP(-1);
        YY_STACK_PRINT(yyps->yyss, yyssp);
    }
    YY_MOVE_TOP(1);
    *yyssp = tables_error_target(yysteps->tables, yyssp[-1]);
    *yyvsp = yylval;
    YY_LOCATED(yyerror_range[2] = yylloc; YYLLOC_DEFAULT(*yylsp, yyerror_range, 2);)
    YY_SYMBOL_PRINT("Shifting", 1, yyvsp, yylsp);
#ifdef GLR_YACC_LAC
    yyis_tried = 0;
#endif
    goto yyresume;

yyacceptlab:
    yyresult = YY_ACCEPTED;
    goto yyreturnlab;
yyabortlab:
    yyresult = YY_ABORTED;
    goto yyreturnlab;
yyexhaustedlab:
    YY_REPORT(YY_("memory exhausted"));
    yyresult = YY_EXHAUSTED;
yyreturnlab:
    if (yychar != YY_NO_TOKEN) {
        YY_DESTROY("Cleanup: discarding lookahead", YYTRANSLATE(yychar), &yylval, &yylloc);
    }
    YY_MOVE_TOP(-yylen);
    YY_STACK_PRINT(yyps->yyss, yyssp);
    for (; yyssp > yyps->yyss; YY_MOVE_TOP(-1)) {
        YY_DESTROY("Cleanup: popping", yystos[*yyssp], yyvsp, yylsp);
    }
#ifdef GLR_YACC_PUSH
    yyps->yyis_running = 0;
    yyps->yytop = 0;
#else
#ifdef GLR_YACC_GLR
    split_free(yyps->yysplit);
    if (yyps->yyhelds) {
        YYFREE(yyps->yyhelds);
    }
#endif
    yyrelease_stacks(yyps);
    if (yyis_outermost) {
        yytables_in_use = NULL;
        yyexchange_tables(yyps->yytables);
    }
#endif
    return yyresult;
}

#undef yyerrstatus
#ifdef GLR_YACC_OWN_COUNT
#undef yynerrs
#ifdef GLR_YACC_GLR
#undef yychar
#undef yylval
#undef yylloc
#endif
#endif
