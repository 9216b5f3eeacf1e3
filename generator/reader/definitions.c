/* From the syntax tree of rules to the grammar: looks up the names, and adds the rules. */
#include "generator/reader/syntax.h"

static SymbolId look_up_mention(Reader *reader, Mention mention) {
    const Word *word = mention.word;
    if (!mention.is_after_prec) {
        SymbolId symbol = reader_use_symbol(reader, word, GLR_ERROR);
        return symbol == GLR_NO_SYMBOL ? END_SYMBOL : symbol; /* any will do after an error */
    }
    if (reader_find_symbol(reader, word) == GLR_NO_SYMBOL) {
        bool is_dropped = problems_are_full(&reader->problems, GLR_WARNING);
        reader_warn(reader, "undefined-symbol", word->span,
                    "'%s' is not declared, so it has no precedence%s", word->text,
                    is_dropped ? "" : reader_suggest(reader, word->text, NAMES_OF_TOKENS));
    }
    return reader_declare_token(reader, word);
}

/* A copy of the alternative, with its symbols. */
static Alternative resolve(Reader *reader, const Alternative *written) {
    SymbolId *symbols = NEW_ARRAY(reader->heap, SymbolId, (size_t)written->mentions.count + 1);
    symbols[0] = GLR_NO_SYMBOL;
    for (uint32_t i = 0; i < written->mentions.count; i++) {
        symbols[i + 1] = look_up_mention(reader, written->mentions.items[i]);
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
    return copy;
}

static void add_label(Reader *reader, RuleId rule, const Word *word) {
    glr_grammar *grammar = reader->grammar;
    const char *label = word->text;
    if (grammar_add_label(grammar, rule, label)) {
        return;
    }
    Meaning taken = grammar_look_up(grammar, label, word->span.end - word->span.start);
    bool is_symbol = taken.symbol != GLR_NO_SYMBOL;
    reader_error(reader, "label", word->span, "the label '%s' is also %s", label,
                 is_symbol ? "the name of a symbol" : "that of another rule");
    glr_span other = is_symbol ? reader_symbol(reader, taken.symbol)->span
                               : grammar->rules.items[taken.rule].span;
    problems_add(&reader->problems, GLR_NOTE, "label", other, "that %s is here",
                 is_symbol ? "symbol" : "rule");
}

static void add_attributes(Reader *reader, RuleId id, const Alternative *written) {
    Rule *rule = &reader->grammar->rules.items[id];
    rule->dprec = written->dprec;
    rule->merge = written->merge;
    rule->expected_shift_reduce = written->expected_shift_reduce;
    rule->expected_reduce_reduce = written->expected_reduce_reduce;
    if (written->label) {
        add_label(reader, id, written->label);
    }
}

void declare_left_side(Reader *reader) {
    reader->definition->left = reader_declare_nonterminal(reader, reader->head);
}

void lower_definition(Reader *reader) {
    const Definition *definition = reader->definition;
    for (uint32_t i = 0; i < definition->alternatives.count; i++) {
        const Alternative *written = &definition->alternatives.items[i];
        Alternative copy = resolve(reader, written);
        if (definition->left != GLR_NO_SYMBOL) {
            RuleId rule = lower_alternative(reader, &copy, definition->left, definition->left_name);
            add_attributes(reader, rule, written);
        }
        array_release(reader->heap, &copy.terms);
        array_release(reader->heap, &copy.sequences);
    }
}
