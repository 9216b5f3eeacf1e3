/* Normal forms as grammar files. Auxiliaries are named Z0, Z1 and so on, and an action symbol is a
 * comment that holds its rule's number. */
#include "generator/normal_form/normal_form.h"
#include "generator/normal_form/tokens.h"
#include "generator/tables/build.h"

#include <string.h>

typedef struct Request {
    const glr_grammar *grammar;
    glr_normal_form form;
    glr_tables_options options;
    const glr_writer *writer;
    glr_diagnostics *diagnostics;
} Request;

typedef struct Printer {
    const Analysis *analysis;
    const glr_grammar *grammar;
    const char *prefix; /* of the auxiliaries' names */
    Text text;
    bool has_symbol; /* the production being written has more than actions */
} Printer;

/* "Z", with as many underscores as keep it clear of the grammar's own names. */
static const char *free_prefix(Heap *heap, const glr_grammar *grammar) {
    size_t underscores = 0;
    for (SymbolId id = 0; id < grammar->symbols.count; id++) {
        const char *name = grammar->symbols.items[id].name;
        size_t count = name[0] == 'Z' ? strspn(name + 1, "_") : 0;
        if (name[0] == 'Z' && name[count + 1] >= '0' && name[count + 1] <= '9' &&
            count >= underscores) {
            underscores = count + 1;
        }
    }
    char *prefix = NEW_ARRAY(heap, char, underscores + 2);
    prefix[0] = 'Z';
    memset(prefix + 1, '_', underscores);
    return prefix;
}

static void write_auxiliary(Printer *printer, Ordinal ordinal) {
    text_format(&printer->text, " %s%u", printer->prefix, ordinal);
    printer->has_symbol = true;
}

/* An instance of a rule with parameters needs a plain name. */
static void write_name(Printer *printer, const char *before, SymbolId symbol, const char *after) {
    const char *node_name = printer->grammar->symbols.items[symbol].node_name;
    if (node_name) {
        text_format(&printer->text, "%s%s%u.%s%s", before, printer->prefix, symbol, node_name,
                    after);
    } else {
        text_format(&printer->text, "%s%s%s", before, tokens_spelling(printer->grammar, symbol),
                    after);
    }
}

static void write_symbol(Printer *printer, SymbolId symbol) {
    write_name(printer, " ", symbol, "");
    printer->has_symbol = true;
}

/* Helpers and bypassed rules make no node, so they are Pepper's productions without an action. */
static void write_action(Printer *printer, RuleId id) {
    const Rule *rule = &printer->grammar->rules.items[id];
    if (id == ACCEPT_RULE || (rule->number > 0 && !rule->is_bypassed)) {
        text_format(&printer->text, " /*%u*/", rule->number);
    }
}

static void begin_productions(Printer *printer, Ordinal ordinal) {
    text_format(&printer->text, "\n%s%u\n", printer->prefix, ordinal);
}

static void begin_production(Printer *printer, bool is_first) {
    text_add(&printer->text, is_first ? "    :" : "    |");
    printer->has_symbol = false;
}

static void end_production(Printer *printer, bool is_last) {
    text_add(&printer->text, printer->has_symbol ? "\n" : " %empty\n");
    text_add(&printer->text, is_last ? "    ;\n" : "");
}

static bool settles_conflicts(const glr_grammar *grammar) {
    bool settles = grammar->precedence_count > 0 || grammar->priorities.count > 0 ||
                   grammar->prohibitions.count > 0 ||
                   grammar_symbol_is(grammar, ACCEPT_SYMBOL, SYMBOL_ORDERED);
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.items[id];
        settles |=
            rule->dprec != 0 || (rule->flags & (RULE_PREFERRED | RULE_AVOIDED | RULE_LONGEST)) != 0;
    }
    return settles;
}

static void write_heading(Printer *printer, const char *title) {
    text_format(&printer->text,
                "// %s\n// A number in a comment is an action: that rule is reduced there.\n",
                title);
    if (settles_conflicts(printer->grammar)) {
        text_add(&printer->text, "// The declarations that settle conflicts are left out.\n");
    }
    tokens_write_declarations(printer->grammar, &printer->text);
}

/* ---- The first form ---- */

/* Helpers have no names that a file can hold, so they become the first auxiliaries. */
static Ordinal *number_helpers(Printer *printer, Ordinal *count) {
    Ordinal *ordinals = NEW_ARRAY(printer->text.heap, Ordinal, printer->grammar->symbols.count);
    for (SymbolId id = 0; id < printer->grammar->symbols.count; id++) {
        if (printer->analysis->is_useful_symbol[id] &&
            grammar_symbol_is(printer->grammar, id, SYMBOL_HELPER)) {
            ordinals[id] = (*count)++;
        }
    }
    return ordinals;
}

/* X : Y Z, X : Y action or X : action. `next` is the auxiliary for the rest of the rule. */
static void write_short_production(Printer *printer, const Ordinal *helpers, RuleId id,
                                   uint32_t position, Ordinal next) {
    const SymbolList *right = &printer->grammar->rules.items[id].right;
    if (position < right->count && helpers[right->items[position]]) {
        write_auxiliary(printer, helpers[right->items[position]]);
    } else if (position < right->count) {
        write_symbol(printer, right->items[position]);
    }
    if (position + 1 < right->count) {
        write_auxiliary(printer, next);
    } else {
        write_action(printer, id);
    }
}

static RuleList useful_rules(Printer *printer, SymbolId symbol) {
    const RuleList *rules = &printer->grammar->symbols.items[symbol].rules;
    RuleList useful = {0};
    for (uint32_t i = 0; i < rules->count; i++) {
        if (printer->analysis->is_useful_rule[rules->items[i]]) {
            array_push(printer->text.heap, &useful, rules->items[i]);
        }
    }
    return useful;
}

static void write_short_rules(Printer *printer, const Ordinal *helpers, SymbolId symbol,
                              Ordinal *count) {
    const Rule *rules = printer->grammar->rules.items;
    RuleList useful = useful_rules(printer, symbol);
    if (symbol == ACCEPT_SYMBOL || helpers[symbol]) {
        begin_productions(printer, helpers[symbol]);
    } else {
        write_name(printer, "\n", symbol, "\n");
    }
    Ordinal next = *count;
    for (uint32_t i = 0; i < useful.count; i++) {
        uint32_t length = rules[useful.items[i]].right.count;
        begin_production(printer, i == 0);
        write_short_production(printer, helpers, useful.items[i], 0, next);
        end_production(printer, i + 1 == useful.count);
        next += length > 0 ? length - 1 : 0;
    }
    for (uint32_t i = 0; i < useful.count; i++) {
        for (uint32_t position = 1; position < rules[useful.items[i]].right.count; position++) {
            begin_productions(printer, (*count)++);
            begin_production(printer, true);
            write_short_production(printer, helpers, useful.items[i], position, *count);
            end_production(printer, true);
        }
    }
    array_release(printer->text.heap, &useful);
}

static void write_first_form(Printer *printer) {
    Ordinal count = 1;
    const Ordinal *helpers = number_helpers(printer, &count);
    write_heading(printer, "First normal form: no production has more than two symbols.");
    text_add(&printer->text, "%%\n");
    for (SymbolId symbol = ACCEPT_SYMBOL; symbol < printer->grammar->symbols.count; symbol++) {
        if (printer->analysis->is_useful_symbol[symbol] &&
            !symbol_is_token(printer->grammar, symbol)) {
            write_short_rules(printer, helpers, symbol, &count);
        }
    }
}

/* ---- The second and third forms ---- */

static void write_string(Printer *printer, const NormalForm *form, TrailerId trailer) {
    AuxiliaryString string = factoring_string(form->factoring, trailer);
    for (uint32_t i = 0; i < string.count; i++) {
        ItemId item = 0;
        if (normal_form_is_action(form, string.items[i], &item)) {
            write_action(printer, form->factoring->table->items.items[item].rule);
        } else {
            write_auxiliary(printer, form->ordinals.items[string.items[i]] - 1);
        }
    }
}

static void write_member(Printer *printer, NormalForm *form, Ordinal member) {
    normal_form_expand(form, member);
    begin_productions(printer, member);
    for (uint32_t i = 0; i < form->productions.count; i++) {
        Production production = form->productions.items[i].production;
        begin_production(printer, i == 0);
        if (production.symbol == GLR_NO_SYMBOL) {
            write_action(printer, form->factoring->table->items.items[production.action].rule);
        } else {
            write_symbol(printer, production.symbol);
        }
        write_string(printer, form, production.rest);
        write_string(printer, form, form->productions.items[i].trailer);
        end_production(printer, i + 1 == form->productions.count);
    }
}

static void declare_nonterminals_as_tokens(Printer *printer) {
    for (SymbolId id = 0; id < printer->grammar->symbols.count; id++) {
        if (printer->analysis->is_useful_symbol[id] &&
            symbol_is_visible_nonterminal(printer->grammar, id)) {
            write_name(printer, "%token ", id, "\n");
        }
    }
}

static const char *title_of(const NormalForm *form, Reporter *reporter) {
    if (form->tokens == TOKENS_APART) {
        return "Second normal form: every production begins with a token or an action.";
    }
    if (form->unfactored_count == 0) {
        return "Third normal form: no two productions of a nonterminal begin alike.";
    }
    report(reporter, GLR_WARNING, "almost-3nf", NO_SPAN,
           "the grammar printed is almost in third normal form: left factoring showed no end, and "
           "was stopped at %u of %u nonterminals",
           form->unfactored_count, form->members.count);
    return "This is almost in third normal form: left factoring showed no end, so some\n"
           "// nonterminals keep productions that begin alike.";
}

static void write_unfolded_form(Printer *printer, const Request *request, Reporter *reporter) {
    Heap *heap = printer->text.heap;
    bool keeps_nonterminals = (request->options.flags & GLR_SENTENTIAL_FORMS) != 0;
    NormalForm *form =
        normal_form_new(heap, items_of_rules(heap, printer->analysis),
                        request->form == GLR_THIRD_NORMAL_FORM ? TOKENS_FACTORED : TOKENS_APART,
                        keeps_nonterminals, build_recipe(&request->options, reporter).limit);
    write_heading(printer, title_of(form, reporter));
    if (keeps_nonterminals) {
        declare_nonterminals_as_tokens(printer);
    }
    text_add(&printer->text, "%%\n");
    for (Ordinal member = 0; member < form->members.count; member++) {
        write_member(printer, form, member);
    }
}

static void write_normal_form(Heap *heap, void *context) {
    const Request *request = context;
    Reporter reporter = grammar_reporter(request->grammar, heap, request->diagnostics);
    if (tokens_unwritable(request->grammar)) {
        report(&reporter, GLR_ERROR, "normal-form", NO_SPAN,
               "a normal form cannot be written for a grammar with %s",
               tokens_unwritable(request->grammar));
        heap_fail(heap, GLR_BAD_GRAMMAR);
    }
    /* Unfolding keeps the nonterminals themselves, so it needs no stand-ins for them. */
    glr_tables_options options = request->options;
    options.flags &= ~(uint64_t)GLR_SENTENTIAL_FORMS;
    const Analysis *analysis = build_analysis(heap, request->grammar, &options, &reporter);
    Printer printer = {.analysis = analysis,
                       .grammar = &analysis->grammar,
                       .prefix = free_prefix(heap, &analysis->grammar),
                       .text = {.heap = heap, .writer = request->writer}};
    if (request->form == GLR_FIRST_NORMAL_FORM) {
        write_first_form(&printer);
    } else {
        write_unfolded_form(&printer, request, &reporter);
    }
    text_flush(&printer.text);
}

glr_status glr_grammar_write_normal_form(const glr_grammar *grammar, glr_normal_form form,
                                         const glr_tables_options *options,
                                         glr_diagnostics *diagnostics, const glr_writer *writer) {
    Request request = {grammar, form, .writer = writer, .diagnostics = diagnostics};
    if (!writer || form < GLR_FIRST_NORMAL_FORM || form > GLR_THIRD_NORMAL_FORM ||
        !build_read_options(&request.options, options, grammar)) {
        return GLR_BAD_ARGUMENT;
    }
    return heap_run_scratch(request.options.allocator, write_normal_form, &request);
}
