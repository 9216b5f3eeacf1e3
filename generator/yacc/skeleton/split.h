/* %glr-parser: feeds the engine while the stack is split, and then runs its plan. */

/* With `yyis_planned`, a predicate has been asked already. */
#define yyval (*yyvalp)
#define yyloc (*yylocp)
static int yyact(yypstate *yyps, RuleId yyn, int yyis_planned, YYSTYPE *yyvsp,
                 YYSTYPE *yyvalp YY_AND_LOCATION(YYLTYPE *yylsp) YY_AND_LOCATION(YYLTYPE *yylocp)
                     YY_PARAMETERS) {
    int yylen = yylengths[yyn];
    YY_USE(yyps);
    YY_USE(yyis_planned);
    YY_USE_PARAMETERS;
    yyval = yylen > 0 ? yyvsp[1 - yylen] : yyval_default;
    YY_LOCATED(YYLLOC_DEFAULT(yyloc, (yylsp - yylen), yylen);)
    switch (yyn) {
        YY_INSERT_ACTIONS;
    default:
        break;
    }
    return YY_GOES_ON;
}
#undef yyval
#undef yyloc

static void yymerge(RuleId yyrule, YYSTYPE *yyresult, YYSTYPE const *yysecond) {
    YY_USE(yyresult);
    YY_USE(yysecond);
    switch (yyrule) {
        YY_INSERT_MERGES;
    default:
        break;
    }
}

static const char *yyname_of(SymbolId yysymbol) {
    return yyplain_names[yykinds[yysymbol]];
}

static int yyreserve_held(yypstate *yyps, size_t yywanted) {
    yyheld *yyblock;
    if (yywanted <= yyps->yyheld_room) {
        return 1;
    }
    yyblock = (yyheld *)YYMALLOC(2 * yywanted * sizeof(yyheld));
    if (yyblock && yyps->yyhelds) {
        memcpy((void *)yyblock, yyps->yyhelds, yyps->yyheld_room * sizeof(yyheld));
        YYFREE(yyps->yyhelds);
    }
    if (yyblock) {
        memset((void *)(yyblock + yyps->yyheld_room), 0,
               (2 * yywanted - yyps->yyheld_room) * sizeof(yyheld));
        yyps->yyhelds = yyblock;
        yyps->yyheld_room = 2 * yywanted;
    }
    return yyblock != NULL;
}

static void yyhold(yypstate *yyps, SplitValueId yyid, size_t yyslot) {
    yyps->yyhelds[yyid].yyvalue = yyps->yyvs[yyslot];
    YY_LOCATED(yyps->yyhelds[yyid].yylocation = yyps->yyls[yyslot];)
    yyps->yyhelds[yyid].yyis_owned = 1;
}

static void yyplace(yypstate *yyps, size_t yyslot, SplitValueId yyid) {
    yyps->yyvs[yyslot] = yyps->yyhelds[yyid].yyvalue;
    YY_LOCATED(yyps->yyls[yyslot] = yyps->yyhelds[yyid].yylocation;)
}

/* Runs the action of a rule on the slots up to `yytop`. Its value replaces `yyresult`'s. */
static int yyact_on(yypstate *yyps, RuleId yyrule, int yyis_planned, size_t yytop,
                    size_t yyresult YY_PARAMETERS) {
    YYSTYPE yyval;
    YY_LOCATED(YYLTYPE yyloc;)
    int yyoutcome;
    YY_REDUCE_PRINT(yytop, yyrule);
    yyoutcome =
        yyact(yyps, yyrule, yyis_planned, yyps->yyvs + yytop,
              &yyval YY_AND_LOCATION(yyps->yyls + yytop) YY_AND_LOCATION(&yyloc) YY_ARGUMENTS);
    yyps->yyvs[yyresult] = yyval;
    YY_LOCATED(yyps->yyls[yyresult] = yyloc;)
    return yyoutcome;
}

/* The values that a predicate may read go above the stack. Those that wait for an action are zero.
 */
static int yyanswer(yypstate *yyps YY_PARAMETERS) {
    Split *yysplit = yyps->yysplit;
    size_t yytop = yyps->yytop + yysplit->question.count - 1;
    size_t yyi;
    int yyoutcome;
    if (!yyreserve(yyps, yytop + 2)) {
        return YY_EXHAUSTED;
    }
    for (yyi = 1; yyi < yysplit->question.count; yyi++) {
        SplitValueId yyid = yysplit->question.items[yyi];
        yyps->yyvs[yyps->yytop + yyi] = yyid < yysplit->height ? yyps->yyvs[yyid] : yyval_default;
        YY_LOCATED(yyps->yyls[yyps->yytop + yyi] =
                       yyid < yysplit->height ? yyps->yyls[yyid] : yylloc;)
        if (yyid >= yysplit->height && yyid != NO_SPLIT_VALUE) {
            yyplace(yyps, yyps->yytop + yyi, yyid);
        }
    }
    yyoutcome = yyact_on(yyps, yysplit->question.items[0], 0, yytop, yytop + 1 YY_ARGUMENTS);
    if (yyoutcome != YY_GOES_ON && yyoutcome != YY_RAISED) {
        return yyoutcome;
    }
    return split_answer(yysplit, yyoutcome == YY_GOES_ON) ? YY_GOES_ON : YY_EXHAUSTED;
}

/* An action sees the lookahead that it would have seen had it not waited. */
static void yyshow_lookahead(yypstate *yyps, const yyheld *yytoken) {
    YY_USE(yyps);
    yychar = yytoken ? yytoken->yycode : YY_NO_TOKEN;
    if (yytoken) {
        yylval = yytoken->yyvalue;
        YY_LOCATED(yylloc = yytoken->yylocation;)
    }
}

static void yyhold_lookahead(yypstate *yyps, yyheld *yytoken) {
    YY_USE(yyps);
    yytoken->yycode = yychar;
    yytoken->yyvalue = yylval;
    YY_LOCATED(yytoken->yylocation = yylloc;)
}

static int yyrun_step(yypstate *yyps, SplitStep yystep YY_PARAMETERS) {
    const Split *yysplit = yyps->yysplit;
    const SplitValue *yyvalue = split_value(yysplit, yystep.value);
    uint32_t yycount = yyvalue->operands.count;
    int yyborrows;
    size_t yyresult;
    uint32_t yyi;
    int yyoutcome = YY_GOES_ON;
    if (!yyreserve(yyps, (size_t)yystep.slot + yycount + 2)) {
        return YY_EXHAUSTED;
    }
    yyps->yytop = yystep.slot <= yyps->yytop ? yystep.slot - 1 : yyps->yytop;
    if (yyvalue->rule == GLR_NO_RULE) {
        yyplace(yyps, yystep.slot, yystep.value);
        return YY_GOES_ON;
    }
    yyborrows = !yyvalue->is_merged && yylengths[yyvalue->rule] == 0;
    yyresult = yystep.slot + (yyborrows ? yycount : 0);
    for (yyi = 0; yyi < yycount; yyi++) {
        SplitValueId yyid = yysplit->operands.items[yyvalue->operands.first + yyi];
        yyplace(yyps, yystep.slot + yyi, yyid);
        yyps->yyhelds[yyid].yyis_owned &= yyborrows;
    }
    yyshow_lookahead(
        yyps, yyvalue->lookahead == NO_SPLIT_VALUE ? NULL : &yyps->yyhelds[yyvalue->lookahead]);
    if (yyvalue->is_merged) {
        yymerge(yyvalue->rule, &yyps->yyvs[yyresult], &yyps->yyvs[yyresult + 1]);
    } else {
        YY_LOCATED(YYLTYPE yybeneath = yyps->yyls[yystep.slot - 1];)
        YY_LOCATED(if (yystep.before != NO_SPLIT_VALUE) {
            yyps->yyls[yystep.slot - 1] = yystep.before < yysplit->lowest
                                              ? yyps->yyls[yystep.before]
                                              : yyps->yyhelds[yystep.before].yylocation;
        })
        yyoutcome = yyact_on(yyps, yyvalue->rule, 1, (size_t)yystep.slot + yycount - 1,
                             yyresult YY_ARGUMENTS);
        YY_LOCATED(yyps->yyls[yystep.slot - 1] = yybeneath;)
    }
    for (yyi = 0; yyborrows && yyi < yycount; yyi++) {
        yyps->yyhelds[yysplit->operands.items[yyvalue->operands.first + yyi]].yyvalue =
            yyps->yyvs[yystep.slot + yyi];
    }
    if (yyoutcome == YY_GOES_ON) {
        yyhold(yyps, yystep.value, yyresult);
    }
    return yyoutcome;
}

/* If an action stops it, `yytop` is left at the part of the stack that it has not touched. */
static int yyrun_plan(yypstate *yyps YY_PARAMETERS) {
    const Split *yysplit = yyps->yysplit;
    int yyoutcome = YY_GOES_ON;
    yyheld yyreal;
    uint32_t yyi;
    yyhold_lookahead(yyps, &yyreal);
    if (!yyreserve_held(yyps, (size_t)yysplit->height + yysplit->values.count)) {
        return YY_EXHAUSTED;
    }
    for (yyi = yysplit->lowest; yyi < yysplit->height; yyi++) {
        yyhold(yyps, yyi, yyi);
    }
    for (yyi = 0; yyoutcome == YY_GOES_ON && yyi < yysplit->plan.count; yyi++) {
        yyoutcome = yyrun_step(yyps, yysplit->plan.items[yyi] YY_ARGUMENTS);
    }
    yyshow_lookahead(yyps, &yyreal);
    return yyoutcome;
}

/* Ends a split. Unless its values are now on the stack, those that no action got are destroyed. */
static void yyrelease_held(yypstate *yyps, int yyare_placed YY_PARAMETERS) {
    const Split *yysplit = yyps->yysplit;
    size_t yyid = (size_t)yysplit->height + yysplit->values.count;
    for (yyid = yyid < yyps->yyheld_room ? yyid : yyps->yyheld_room; yyid-- > yysplit->lowest;) {
        yyheld *yyitem = &yyps->yyhelds[yyid];
        if (!yyare_placed && yyitem->yyis_owned && yyid > yyps->yytop) {
            YY_DESTROY("Cleanup: discarding",
                       yyid < yysplit->height
                           ? yystos[yyps->yyss[yyid]]
                           : yykinds[split_value(yysplit, (SplitValueId)yyid)->symbol],
                       &yyitem->yyvalue, &yyitem->yylocation);
        }
        yyitem->yyis_owned = 0;
    }
}

/* Feeds tokens until the stack is no longer split. A token that is not shifted stays in `yychar`.
 */
static int yyfeed_split(yypstate *yyps, SplitOutcome *yylast YY_PARAMETERS) {
    Split *yysplit = yyps->yysplit;
    for (;;) {
        size_t yyid = (size_t)yysplit->height + yysplit->values.count;
        int yyoutcome = YY_GOES_ON;
        if (yysplit->values.count > YY_LONGEST_SPLIT || !yyreserve_held(yyps, yyid + 1)) {
            return YY_EXHAUSTED;
        }
        yyhold_lookahead(yyps, &yyps->yyhelds[yyid]);
        *yylast = split_feed(yysplit, YY_SYMBOL_OF(yychar));
        if (*yylast == SPLIT_ASKS && (yyoutcome = yyanswer(yyps YY_ARGUMENTS)) == YY_GOES_ON) {
            continue;
        }
        if (*yylast != SPLIT_OPEN && *yylast != SPLIT_SHIFTED && *yylast != SPLIT_ACCEPTED) {
            return *yylast == SPLIT_NO_MEMORY ? YY_EXHAUSTED : yyoutcome;
        }
        YY_SYMBOL_PRINT("Shifting", YYTRANSLATE(yychar), &yylval, &yylloc);
        yyps->yyhelds[yyid].yyis_owned = 1;
        yyerrstatus -= yyerrstatus > 0;
        yychar = YY_NO_TOKEN;
        if (*yylast != SPLIT_OPEN) {
            return YY_GOES_ON;
        }
        YYDPRINTF((stderr, "Reading a token\n"));
        yychar = (int)YY_LEX;
        yychar = yychar < 0 ? 0 : yychar;
    }
}

static void yyreport_ambiguity(yypstate *yyps YY_PARAMETERS) {
    const Split *yysplit = yyps->yysplit;
#ifdef GLR_YACC_LOCATIONS
    YYLTYPE yyends[3];
    size_t yyi;
    for (yyi = 0; yyi < 3 && yysplit->ambiguous.start < yysplit->ambiguous.end; yyi++) {
        size_t yyid = yyi < 2 ? yysplit->ambiguous.start : yysplit->ambiguous.end - 1;
        yyends[yyi] = yyid < yysplit->height ? yyps->yyls[yyid] : yyps->yyhelds[yyid].yylocation;
    }
    if (yyi > 0) {
        YYLLOC_DEFAULT(yylloc, yyends, 2);
    }
#endif
    YY_REPORT(yysplit->explanation.bytes.count > 0
                  ? yysplit->explanation.bytes.items
                  : "the input is ambiguous, with infinitely many readings");
}

/* From a conflict to one stack again. YY_REFUSED means that no stack takes the token at hand. */
static int yyparse_split(yypstate *yyps YY_PARAMETERS) {
    SplitOutcome yylast = SPLIT_OPEN;
    Split *yysplit = yyps->yysplit;
    uint32_t yyslot;
    int yyoutcome;
    if (!yysplit) {
        yysplit = yyps->yysplit = split_new(yyps->yytables->steps.tables, yymergers, yyname_of);
    }
    if (!yysplit ||
        !split_begin(yysplit, yyps->yyss, (uint32_t)yyps->yytop + 1, (uint32_t)yyps->yyunchanged)) {
        return YY_EXHAUSTED;
    }
    YYDPRINTF((stderr, "Splitting the stack\n"));
    yyoutcome = yyfeed_split(yyps, &yylast YY_ARGUMENTS);
    if (yylast == SPLIT_AMBIGUOUS) {
        yyreport_ambiguity(yyps YY_ARGUMENTS);
        yyoutcome = YY_ABORTED;
    }
    yyoutcome = yyoutcome == YY_GOES_ON ? yyrun_plan(yyps YY_ARGUMENTS) : yyoutcome;
    yyrelease_held(yyps, yyoutcome == YY_GOES_ON YY_ARGUMENTS);
    if (yyoutcome == YY_GOES_ON) {
        YYDPRINTF((stderr, "Returning to deterministic operation.\n"));
        yyps->yytop = split_final_height(yysplit) - 1;
        for (yyslot = yysplit->lowest; yyslot <= yyps->yytop; yyslot++) {
            yyps->yyss[yyslot] =
                yylast == SPLIT_ACCEPTED ? YY_FINAL_STATE : split_final_state(yysplit, yyslot);
        }
        yyoutcome = yylast == SPLIT_ACCEPTED ? YY_ACCEPTED : yyoutcome;
        yyoutcome = yylast == SPLIT_REFUSED && yysplit->plan.count == 0 ? YY_REFUSED : yyoutcome;
    }
    yyps->yyunchanged = yyps->yytop;
    return yyoutcome;
}
