/* The functions that hold the grammar's code: actions, merges, destructors and hooks. */
#include "generator/c_output/c_output.h"

/* Declares the parameters as variables, given a pointer to the context. */
static void begin_function(COutput *output, const char *context) {
    emit(output, "    $p_context *yycontext = ($p_context *)%s;\n", context);
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        const Parameter *parameter = &output->parameters.items[i];
        emit(output, "    %s = yycontext->%s;\n", parameter->declaration, parameter->name);
    }
    emit(output, "    (void)yycontext;\n");
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        emit(output, "    (void)%s;\n", output->parameters.items[i].name);
    }
}

/* What an action assigns to a parameter lasts, as it does in Bison. */
static void keep_parameters(COutput *output) {
    for (uint32_t i = 0; i < output->parameters.count; i++) {
        const Parameter *parameter = &output->parameters.items[i];
        if (!parameter->is_constant) {
            emit(output, "    yycontext->%s = %s;\n", parameter->name, parameter->name);
        }
    }
}

static void begin_action(COutput *output, const char *kind, RuleId rule) {
    emit(output,
         "static glr_status yy%s%u(const glr_call *yycall) {\n"
         "    $p_value *yyvalues = ($p_value *)yycall->values;\n"
         "    $p_value *yyresult = ($p_value *)yycall->result;\n",
         kind, rule);
    begin_function(output, "yycall->context");
    emit(output, "    (void)yyvalues;\n    (void)yyresult;\n");
}

static void end_action(COutput *output) {
    emit(output, "    return GLR_OK;\n}\n\n");
}

Scope output_scope_of_rule(const COutput *output, const Rule *rule) {
    Scope scope = {rule->left, rule, rule->right.count, false, GLR_NO_SYMBOL, NULL, NULL};
    if (rule->flags & RULE_MARKER) {
        scope.rule = &output->grammar->rules.items[rule->user];
        scope.count = rule->host_position;
        scope.is_marker = true;
        ASSERT(scope.rule->right.items[scope.count] == rule->left);
    }
    for (uint32_t i = 0; i < scope.count; i++) {
        if (output->kinds[scope.rule->right.items[i]].is_unfolded) {
            scope.unfolded = scope.rule->right.items[i];
        }
    }
    return scope;
}

/* Whether the engine would pass a first value on to a helper that has no destructor for it. */
static bool must_drop(const COutput *output, const Rule *rule) {
    return span_is_empty(rule->action) && rule->right.count > 0 &&
           grammar_symbol_is(output->grammar, rule->left, SYMBOL_HELPER) &&
           span_is_empty(output->kinds[rule->left].destructor) &&
           !span_is_empty(output->kinds[rule->right.items[0]].destructor) &&
           output_scope_of_rule(output, rule).unfolded == GLR_NO_SYMBOL;
}

static bool has_callback(const COutput *output, const Rule *rule) {
    return !span_is_empty(rule->action) || must_drop(output, rule);
}

static void emit_action(COutput *output, RuleId id) {
    const Rule *rule = &output->grammar->rules.items[id];
    begin_action(output, "action", id);
    if (must_drop(output, rule)) {
        for (uint32_t i = 0; i < rule->right.count; i++) {
            emit(output, "    yydestroy(yycontext, %u, &yyvalues[%u]);\n", rule->right.items[i], i);
        }
    } else {
        emit_action_code(output, rule->action, output_scope_of_rule(output, rule));
        keep_parameters(output);
    }
    end_action(output);
}

static void emit_merge(COutput *output, RuleId id) {
    const Rule *rule = &output->grammar->rules.items[id];
    const char *function = output_string(output, rule->merge);
    begin_action(output, "merge", id);
    emit_enter_grammar(output, rule->merge.start);
    emit(output, "YYMERGE(%s(yyvalues[0], yyvalues[1]), ", function);
    emit_typed_value(output, "(*yyresult)", rule->left, output->kinds[rule->left].type);
    emit(output, ");");
    emit_leave_grammar(output);
    end_action(output);
}

/* An absent optional part, a token from the lexer, and a mid-rule action with no type that sets
 * none have no value, only zero bytes. Code that does not name them is not meant for those. */
static bool may_lack_value(const glr_grammar *grammar, SymbolId id) {
    const Symbol *symbol = &grammar->symbols.items[id];
    return grammar_symbol_is(grammar, id, SYMBOL_HELPER | SYMBOL_TOKEN) &&
           (!grammar_is_marker(grammar, id) || span_is_empty(symbol->type)) &&
           span_is_empty(symbol->destructor);
}

static void emit_destructor(COutput *output, SymbolId symbol) {
    emit(output, "    case %u:\n", symbol);
    if (may_lack_value(output->grammar, symbol)) {
        emit(output, "        if (yyis_zero(yyresult)) {\n            break;\n        }\n");
    }
    emit_action_code(output, output->kinds[symbol].destructor, (Scope){.self = symbol});
    emit(output, "        break;\n");
}

static bool emit_destructors(COutput *output) {
    const glr_grammar *grammar = output->grammar;
    SymbolId symbol = 0;
    while (symbol < grammar->symbols.count && span_is_empty(output->kinds[symbol].destructor)) {
        symbol++;
    }
    if (symbol == grammar->symbols.count) {
        return false;
    }
    emit(output, "static void yydestroy(void *yyuser, glr_symbol yysymbol, void *yyvalue) {\n"
                 "    $p_value *yyresult = ($p_value *)yyvalue;\n");
    begin_function(output, "yyuser");
    emit(output, "    (void)yyresult;\n    switch (yysymbol) {\n");
    for (; symbol < grammar->symbols.count; symbol++) {
        if (!span_is_empty(output->kinds[symbol].destructor)) {
            emit_destructor(output, symbol);
        }
    }
    emit(output, "    default:\n        break;\n    }\n");
    keep_parameters(output);
    emit(output, "}\n\n");
    return true;
}

static void emit_steer(COutput *output) {
    emit(output, "static glr_status yysteer(void *yyuser, const char *yytext, "
                 "glr_token *yytoken) {\n");
    begin_function(output, "yyuser");
    emit_enter_grammar(output, output->steer.start);
    emit(output,
         "yytoken->symbol = %s(yytoken->symbol, yytext + yytoken->span.start, "
         "yytoken->span.end - yytoken->span.start$A);",
         output_string(output, output->steer));
    emit_leave_grammar(output);
    end_action(output);
}

/* The user's function knows no helpers, and must not get the stale bytes of one with no value. */
static void emit_share_case(COutput *output, SymbolId symbol) {
    const ValueKind *kind = &output->kinds[symbol];
    if (kind->is_dropped) {
        emit(output, "    case %u:\n        return GLR_OK;\n", symbol);
    } else if (may_lack_value(output->grammar, symbol)) {
        emit(output,
             "    case %u:\n"
             "        if (yyis_zero(yyresult)) {\n            return GLR_OK;\n        }\n"
             "        yysymbol = %u;\n"
             "        break;\n",
             symbol, kind->owner);
    }
}

static void emit_share(COutput *output) {
    emit(output, "static glr_status yyshare(void *yyuser, glr_symbol yysymbol, void *yyvalue) {\n"
                 "    $p_value *yyresult = ($p_value *)yyvalue;\n");
    begin_function(output, "yyuser");
    emit(output, "    switch (yysymbol) {\n");
    for (SymbolId symbol = 0; symbol < output->grammar->symbols.count; symbol++) {
        emit_share_case(output, symbol);
    }
    emit(output, "    default:\n        break;\n    }\n");
    emit_enter_grammar(output, output->share.start);
    emit(output, "return %s(yysymbol, yyresult$A);", output_string(output, output->share));
    emit_leave_grammar(output);
    emit(output, "}\n\n");
}

static void emit_initial_action(COutput *output) {
    emit(output,
         "static glr_status yybegin(void *yyuser) {\n"
         "    glr_recovery yyrecovery = {0, false};\n"
         "    struct {\n        glr_recovery *recovery;\n    } yycall[] = {{&yyrecovery}};\n"
         "    $p_value yyunused;\n"
         "    $p_value *yyresult = &yyunused;\n");
    begin_function(output, "yyuser");
    emit(output,
         "    (void)yycall;\n    (void)yyresult;\n    (void)yynowhere;\n    (void)yyis_zero;\n");
    for (uint32_t i = 0; i < output->grammar->code.count; i++) {
        const Code *code = &output->grammar->code.items[i];
        if (code->kind == CODE_INITIAL_ACTION) {
            emit_action_code(output, code->text, (Scope){.self = GLR_NO_SYMBOL});
        }
    }
    keep_parameters(output);
    end_action(output);
}

static void emit_attach(COutput *output, bool has_destructors) {
    const glr_grammar *grammar = output->grammar;
    emit(output, "static const struct yybinding {\n"
                 "    glr_status (*bind)(glr_parser *, glr_rule, glr_action);\n"
                 "    glr_rule rule;\n"
                 "    glr_action action;\n"
                 "} yybindings[] = {\n");
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        if (has_callback(output, &grammar->rules.items[id])) {
            emit(output, "    {glr_parser_on_rule, %u, yyaction%u},\n", id, id);
        }
        if (!span_is_empty(grammar->rules.items[id].merge)) {
            emit(output, "    {glr_parser_on_merge, %u, yymerge%u},\n", id, id);
        }
    }
    emit(output,
         "    {NULL, 0, NULL}};\n\n"
         "glr_status $p_attach(glr_parser *yyparser, $p_context *yycontext) {\n"
         "    const struct yybinding *yynext = yybindings;\n"
         "    glr_actions yyactions;\n"
         "    glr_status yystatus;\n"
         "    memset(&yyactions, 0, sizeof yyactions);\n"
         "    yyactions.size = sizeof yyactions;\n"
         "    yyactions.context = yycontext;\n"
         "    yyactions.value_size = sizeof($p_value);\n"
         "%s%s%s"
         "    yystatus = glr_parser_set_actions(yyparser, &yyactions);\n"
         "    for (; yystatus == GLR_OK && yynext->bind; yynext++) {\n"
         "        yystatus = yynext->bind(yyparser, yynext->rule, yynext->action);\n"
         "    }\n"
         "    return yystatus;\n"
         "}\n\n",
         span_is_empty(output->steer) ? "" : "    yyactions.steer = yysteer;\n",
         has_destructors ? "    yyactions.destroy = yydestroy;\n" : "",
         span_is_empty(output->share) ? "" : "    yyactions.share = yyshare;\n");
}

void emit_callbacks(COutput *output) {
    const glr_grammar *grammar = output->grammar;
    emit_initial_action(output);
    bool has_destructors = emit_destructors(output);
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        if (has_callback(output, &grammar->rules.items[id])) {
            emit_action(output, id);
        }
        if (!span_is_empty(grammar->rules.items[id].merge)) {
            emit_merge(output, id);
        }
    }
    if (!span_is_empty(output->steer)) {
        emit_steer(output);
    }
    if (!span_is_empty(output->share)) {
        emit_share(output);
    }
    emit_attach(output, has_destructors);
}
