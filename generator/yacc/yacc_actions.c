/* The grammar's code that stands inside the skeleton's functions. */
#include "generator/yacc/yacc.h"

#include <string.h>

static void emit_action(Yacc *yacc, const Rule *rule) {
    COutput *output = &yacc->c;
    Scope scope = output_scope_of_rule(output, rule);
    scope.value = "yyval";
    scope.location = "yyloc";
    const char *text = grammar_text(output->grammar);
    if (text[rule->action.start] != '%') {
        emit_action_code(output, rule->action, scope);
        return;
    }
    size_t start = rule->action.start + strcspn(text + rule->action.start, "{") + 1;
    emit(output, "        if (%s!(", yacc->is_glr ? "!yyis_planned && " : "");
    emit_action_code(output, (glr_span){start, rule->action.end - 1}, scope);
    emit(output, "        )) {\n            YYERROR;\n        }\n");
}

static void emit_actions(Yacc *yacc) {
    const glr_grammar *grammar = yacc->c.grammar;
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        if (!span_is_empty(grammar->rules.items[id].action)) {
            emit(&yacc->c, "    case %u:\n", id);
            emit_action(yacc, &grammar->rules.items[id]);
            emit(&yacc->c, "        break;\n");
        }
    }
}

static void emit_merges(Yacc *yacc) {
    COutput *output = &yacc->c;
    for (RuleId id = 0; id < output->grammar->rules.count; id++) {
        const Rule *rule = &output->grammar->rules.items[id];
        if (!span_is_empty(rule->merge)) {
            emit(output, "    case %u:\n", id);
            emit_enter_grammar(output, rule->merge.start);
            emit(output, "YYMERGE(%s(*yyresult, *yysecond), ", output_string(output, rule->merge));
            emit_typed_value(output, "(*yyresult)", rule->left, output->kinds[rule->left].type);
            emit(output, ");");
            emit_leave_grammar(output);
            emit(output, "        break;\n");
        }
    }
}

/* An action in mid-rule has a value only if it has a type, or some action mentions it. */
static void emit_symbol_code(Yacc *yacc, bool are_printers) {
    COutput *output = &yacc->c;
    for (SymbolId symbol = 0; symbol < output->grammar->symbols.count; symbol++) {
        const ValueKind *kind = &output->kinds[symbol];
        glr_span code = are_printers ? kind->printer : kind->destructor;
        if (!span_is_empty(code) && (!grammar_is_marker(output->grammar, symbol) ||
                                     kind->is_mentioned || !span_is_empty(kind->type))) {
            emit(output, "    case %u:\n", yacc->kind_of[symbol]);
            emit_action_code(
                output, code,
                (Scope){.self = symbol, .value = "(*yyvaluep)", .location = "(*yylocationp)"});
            emit(output, "        break;\n");
        }
    }
}

static void emit_initial_action(COutput *output) {
    for (uint32_t i = 0; i < output->grammar->code.count; i++) {
        const Code *code = &output->grammar->code.items[i];
        if (code->kind == CODE_INITIAL_ACTION) {
            emit_action_code(
                output, code->text,
                (Scope){.self = GLR_NO_SYMBOL, .value = "yylval", .location = "yylloc"});
        }
    }
}

void yacc_emit_insertion(Yacc *yacc, const char *name) {
    if (strcmp(name, "ACTIONS") == 0) {
        emit_actions(yacc);
    } else if (strcmp(name, "MERGES") == 0) {
        emit_merges(yacc);
    } else if (strcmp(name, "INITIAL_ACTION") == 0) {
        emit_initial_action(&yacc->c);
    } else {
        emit_symbol_code(yacc, strcmp(name, "PRINTERS") == 0);
    }
}
