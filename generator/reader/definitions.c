/* From the syntax tree of rules to the grammar: looks up the names, and adds the rules. */
#include <string.h>

#include "generator/reader/syntax.h"

/* The argument that switches off every alternative in which it stands. */
static SymbolId symbol_for_none(Reader *reader, const Word *word) {
    SymbolId symbol = grammar_find_symbol(reader->grammar, word->text);
    return symbol != GLR_NO_SYMBOL ? symbol
                                   : grammar_add_symbol(reader->grammar, word->text, 0, word->span);
}

static SymbolId look_up_word(Reader *reader, Mention mention) {
    const Word *word = mention.word;
    if (word->kind == WORD_DIRECTIVE) {
        return symbol_for_none(reader, word);
    }
    if (!mention.is_after_prec) {
        return reader_use_symbol(reader, word, GLR_ERROR);
    }
    if (reader_find_symbol(reader, word) == GLR_NO_SYMBOL) {
        bool is_dropped = problems_are_full(&reader->problems, GLR_WARNING);
        reader_warn(reader, "undefined-symbol", word->span,
                    "'%s' is not declared, so it has no precedence%s", word->text,
                    is_dropped ? "" : reader_suggest(reader, word->text, NAMES_OF_TOKENS));
    }
    return reader_declare_token(reader, word);
}

/* `stack` has the symbols of the mentions before, less those that were arguments. */
static SymbolId look_up_mention(Reader *reader, Mention mention, const SymbolId *arguments,
                                SymbolList *stack) {
    SymbolId symbol;
    if (mention.template) {
        stack->count -= template_parameter_count(mention.template);
        symbol = template_instantiate(reader, mention.template, stack->items + stack->count);
    } else {
        symbol = mention.parameter && arguments ? arguments[mention.parameter - 1]
                                                : look_up_word(reader, mention);
    }
    if (mention.is_after_prec && mention.parameter &&
        !grammar_symbol_is(reader->grammar, symbol, SYMBOL_TOKEN)) {
        reader_error(reader, "symbol", mention.word->span,
                     "%%prec needs a token, and this parameter is given %s",
                     reader_symbol(reader, symbol)->name);
    }
    symbol = symbol == GLR_NO_SYMBOL ? END_SYMBOL : symbol; /* any will do after an error */
    array_push(reader->heap, stack, symbol);
    return symbol;
}

/* A copy of the alternative, with its symbols. */
static Alternative resolve(Reader *reader, const Alternative *written, const SymbolId *arguments) {
    SymbolList stack = {0};
    SymbolId *symbols = NEW_ARRAY(reader->heap, SymbolId, (size_t)written->mentions.count + 1);
    symbols[0] = GLR_NO_SYMBOL;
    for (uint32_t i = 0; i < written->mentions.count; i++) {
        symbols[i + 1] = look_up_mention(reader, written->mentions.items[i], arguments, &stack);
    }
    Alternative copy = {.top = written->top};
    copy.top.precedence_token = symbols[copy.top.prec];
    array_append(reader->heap, &copy.terms, written->terms.items, written->terms.count);
    array_append(reader->heap, &copy.sequences, written->sequences.items, written->sequences.count);
    for (uint32_t i = 0; i < copy.terms.count; i++) {
        copy.terms.items[i].symbol = symbols[copy.terms.items[i].mention];
    }
    for (uint32_t i = 0; i < copy.sequences.count; i++) {
        copy.sequences.items[i].precedence_token = symbols[copy.sequences.items[i].prec];
    }
    heap_release(reader->heap, symbols);
    array_release(reader->heap, &stack);
    return copy;
}

/* The instances of one alternative share its label. */
void add_label(Reader *reader, RuleId rule, const Word *word) {
    glr_grammar *grammar = reader->grammar;
    const char *label = word->text;
    if (grammar_add_label(grammar, rule, label)) {
        return;
    }
    Meaning taken = grammar_look_up(grammar, label, strlen(label));
    bool is_symbol = taken.symbol != GLR_NO_SYMBOL;
    glr_span other = is_symbol ? reader_symbol(reader, taken.symbol)->span
                               : grammar->rules.items[taken.rule].span;
    Rule *own = &grammar->rules.items[rule];
    if (!is_symbol && other.start == own->span.start) {
        Rule *first = &grammar->rules.items[taken.rule];
        own->label = first->label;
        if (own->number == 0) {
            own->next_instance = first->next_instance;
            first->next_instance = rule;
        }
        return;
    }
    if (reader_is_antlr(reader, word)) {
        own->label = heap_copy_string(grammar->heap, label); /* for trees only */
        return;
    }
    reader_error(reader, "label", word->span, "the label '%s' is also %s", label,
                 is_symbol ? "the name of a symbol" : "that of another rule");
    problems_add(&reader->problems, GLR_NOTE, "label", other, "that %s is here",
                 is_symbol ? "symbol" : "rule");
}

static void add_attributes(Reader *reader, RuleId id, Alternative *written) {
    Rule *rule = &reader->grammar->rules.items[id];
    if (written->number != 0) {
        rule->number = written->number;
        rule->flags |= RULE_INSTANCE;
        reader->grammar->written_rule_count--;
    }
    if (written->last_instance != 0) {
        reader->grammar->rules.items[written->last_instance].next_instance = id;
    }
    written->last_instance = id;
    if (reader_is_antlr(reader, &(Word){.span = rule->span})) {
        rule->flags |=
            RULE_OPAQUE |
            (rule->right.count > 1 && rule->right.items[0] == rule->left ? RULE_ITERATES : 0);
    }
    rule->dprec = written->dprec;
    rule->merge = written->merge;
    rule->expected_shift_reduce = written->expected_shift_reduce;
    rule->expected_reduce_reduce = written->expected_reduce_reduce;
    if (written->top.label) {
        add_label(reader, id, written->top.label);
    }
}

void declare_left_side(Reader *reader) {
    Definition *definition = reader->definition;
    definition->left = template_agrees(reader, definition)
                           ? reader_declare_nonterminal(reader, reader->head)
                           : GLR_NO_SYMBOL;
    if (definition->left != GLR_NO_SYMBOL && definition->parameter_count > 0) {
        Symbol *symbol = reader_symbol(reader, definition->left);
        symbol->node_name = symbol->name;
    }
}

void lower_rules(Reader *reader, Definition *definition, SymbolId left, const SymbolId *arguments) {
    for (uint32_t i = 0; i < definition->alternatives.count; i++) {
        Alternative *written = &definition->alternatives.items[i];
        Alternative copy = resolve(reader, written, arguments);
        if (left != GLR_NO_SYMBOL) {
            add_attributes(reader, lower_alternative(reader, &copy, left, definition->left_name),
                           written);
        }
        array_release(reader->heap, &copy.terms);
        array_release(reader->heap, &copy.sequences);
    }
}

/* A rule with parameters only takes its numbers here, so that those follow the file. */
void lower_definition(Reader *reader) {
    Definition *definition = reader->definition;
    if (definition->parameter_count > 0) {
        for (uint32_t i = 0; i < definition->alternatives.count; i++) {
            definition->alternatives.items[i].number = ++reader->grammar->written_rule_count;
        }
        return;
    }
    if (definition->left != GLR_NO_SYMBOL) {
        reader_offer_start(reader, definition->left, reader->head, false);
    }
    lower_rules(reader, definition, definition->left, NULL);
}
