/* Turns EBNF constructs and mid-rule actions into helpers, of linear size in all:
 *
 *     (a | b)    G : a | b            (a | b)+   P : a | b | P a | P b
 *     (a | b)?   H : | a | b          (a | b)*   H : | P
 *
 * A star reduces nothing before its first element, and equal constructs share one helper, so two
 * rules that start alike do not conflict. But where the next term starts as the star does, as in
 * `("," x)* ","?`, that form would have to choose too early, and the star is `S : | S a | S b`.
 *
 * Helpers leave no node, so nesting that would only give the same children in several ways is
 * removed first: `(a+ | b? c?)*` becomes `(a | b | c)*`. */
#include "generator/reader/syntax.h"

#include "engine/text/utf8.h"

/* The precedence that a construct at the end of a rule takes over from the rule. In
 *
 *     s : "if" s ("else" s)? %prec LOW        s : "if" s H ;  H : %empty | "else" s
 *
 * it is the empty rule of H, not the rule of s, that conflicts with shifting "else". */
typedef struct Inheritance {
    SymbolId token;
    bool is_by_prec; /* so it overrides the construct's own tokens */
} Inheritance;

static const Inheritance no_inheritance = {GLR_NO_SYMBOL, false};

typedef struct Helper {
    Range sequences;
    bool is_optional;
    bool is_repeated;
    Inheritance inheritance;
    glr_span span;
    bool is_lazy;
} Helper;

static Term *term_of(const Alternative *alternative, const Sequence *sequence, uint32_t index) {
    return &alternative->terms.items[sequence->terms.first + index];
}

static const Sequence *sequence_of(const Alternative *alternative, Range range, uint32_t index) {
    return &alternative->sequences.items[range.first + index];
}

/* ---- Removing needless nesting ---- */

static void push_reversed(Reader *reader, SequenceList *stack, Range sequences) {
    for (uint32_t i = sequences.count; i-- > 0;) {
        array_push(reader->heap, stack, *sequence_of(reader->alternative, sequences, i));
    }
}

/* A group that is dissolved leaves its name to the terms in it. */
static void pass_name_down(const Alternative *alternative, const Term *group) {
    for (uint32_t i = 0; i < group->sequences.count && !span_is_empty(group->name); i++) {
        const Sequence *sequence = sequence_of(alternative, group->sequences, i);
        for (uint32_t j = 0; j < sequence->terms.count; j++) {
            Term *term = term_of(alternative, sequence, j);
            term->name = span_is_empty(term->name) ? group->name : term->name;
        }
    }
}

/* Replaces a sequence of `group` by its parts, if that gives the same children. Lowered as it
 * stands, `s : (a? b?)*` would give "a b" as one round or two, among any number of empty ones. The
 * trees would all look alike, so the sequence `a? b?` gives way to `a` and `b`. */
static bool dissolve(Reader *reader, const Term *group, const Sequence *sequence,
                     SequenceList *stack) {
    const Alternative *alternative = reader->alternative;
    bool is_nullable = sequence_is_nullable(alternative, sequence);
    if (sequence->terms.count == 1 && sequence_is_plain(sequence)) {
        Term *only = term_of(alternative, sequence, 0);
        if (only->kind == TERM_GROUP && (group->is_lazy || !only->is_lazy) &&
            (group->is_repeated || !only->is_repeated)) {
            pass_name_down(alternative, only);
            push_reversed(reader, stack, only->sequences);
            return true;
        }
        only->is_optional = only->is_nullable = false; /* the group is optional in its place */
        return false;
    }
    for (uint32_t i = sequence->terms.count; is_nullable && group->is_repeated && i-- > 0;) {
        pass_name_down(alternative, term_of(alternative, sequence, i));
        push_reversed(reader, stack, term_of(alternative, sequence, i)->sequences);
    }
    return is_nullable && (group->is_repeated || sequence->terms.count == 0);
}

static void flatten(Reader *reader, Term *group, SequenceList *stack) {
    SequenceList *sequences = &reader->alternative->sequences;
    push_reversed(reader, stack, group->sequences);
    group->sequences.first = sequences->count;
    group->is_optional = group->is_nullable;
    while (stack->count > 0) {
        Sequence sequence = array_pop(stack);
        if (!dissolve(reader, group, &sequence, stack)) {
            group->is_optional &= !sequence_is_nullable(reader->alternative, &sequence);
            array_push(reader->heap, sequences, sequence);
        }
    }
    group->sequences.count = sequences->count - group->sequences.first;
    group->is_repeated &= group->sequences.count > 0;
}

/* ---- Making rules ---- */

static void name_symbols(Reader *reader, Rule *rule, const Sequence *sequence, glr_span left_name) {
    Heap *heap = reader->grammar->heap;
    uint32_t first = rule->right.count - sequence->terms.count + 1;
    for (uint32_t i = 0; i <= sequence->terms.count; i++) {
        glr_span name = i == 0 ? left_name : term_of(reader->alternative, sequence, i - 1)->name;
        if (!span_is_empty(name)) {
            array_fill_to(heap, &rule->names, rule->right.count + 1);
            rule->names.items[i == 0 ? 0 : first + i - 1] = name;
        }
    }
}

/* Adds `left : sequence`, or `left : left sequence`. All its terms have their symbols. */
static RuleId add_rule(Reader *reader, SymbolId left, glr_span left_name, const Sequence *sequence,
                       bool is_recursive) {
    glr_grammar *grammar = reader->grammar;
    RuleId id = grammar_add_rule(grammar, left, &left, is_recursive, sequence->span);
    Rule *rule = &grammar->rules.items[id];
    array_reserve(grammar->heap, &rule->right, rule->right.count + sequence->terms.count);
    for (uint32_t i = 0; i < sequence->terms.count; i++) {
        const Term *term = term_of(reader->alternative, sequence, i);
        ASSERT(term->symbol < grammar->symbols.count);
        if (term->kind == TERM_ACTION) {
            Rule *marker =
                &grammar->rules.items[reader_symbol(reader, term->symbol)->rules.items[0]];
            ASSERT(marker->user == GLR_NO_RULE); /* an action stands in one rule only */
            marker->user = id;
            marker->host_position = rule->right.count;
        }
        array_push(grammar->heap, &rule->right, term->symbol);
    }
    rule->precedence_token = sequence->precedence_token;
    rule->has_fixed_precedence = sequence->precedence_token != GLR_NO_SYMBOL;
    rule->action = sequence->action;
    rule->has_action = !span_is_empty(sequence->action);
    name_symbols(reader, rule, sequence, left_name);
    return id;
}

static SymbolId last_token(const Reader *reader, const Sequence *sequence, uint32_t before) {
    while (before-- > 0) {
        const Term *term = term_of(reader->alternative, sequence, before);
        if (term->kind == TERM_SYMBOL &&
            grammar_symbol_is(reader->grammar, term->symbol, SYMBOL_TOKEN)) {
            return term->symbol;
        }
    }
    return GLR_NO_SYMBOL;
}

static void add_helper_rule(Reader *reader, SymbolId left, Sequence sequence, const Helper *helper,
                            bool is_recursive) {
    if (sequence.precedence_token == GLR_NO_SYMBOL &&
        (helper->inheritance.is_by_prec ||
         last_token(reader, &sequence, sequence.terms.count) == GLR_NO_SYMBOL)) {
        sequence.precedence_token = helper->inheritance.token;
    }
    RuleId rule = add_rule(reader, left, NO_SPAN, &sequence, is_recursive);
    reader->grammar->rules.items[rule].is_choice =
        helper->sequences.count > 1 && sequence.terms.count > 0;
    if (sequence.label) {
        add_label(reader, rule, sequence.label);
    }
}

/* ---- Helpers ---- */

static bool is_one_symbol(const Alternative *alternative, Range sequences) {
    return sequences.count == 1 && sequence_of(alternative, sequences, 0)->terms.count == 1 &&
           sequence_is_plain(sequence_of(alternative, sequences, 0));
}

static void spell_sequence(const Reader *reader, const Sequence *sequence, Text *name) {
    const char *separator = "";
    for (uint32_t i = 0; i < sequence->terms.count && name->bytes.count <= LONGEST_NAME; i++) {
        const Term *term = term_of(reader->alternative, sequence, i);
        if (term->kind != TERM_ACTION) {
            text_format(name, "%s%s", separator, reader_symbol(reader, term->symbol)->name);
            separator = " ";
        }
    }
    text_add(name, *separator ? "" : "%empty");
}

/* Long names are cut short, or deep nesting would make them quadratic. */
static const char *spell_helper(const Reader *reader, const Helper *helper, Text *name) {
    bool is_bare = is_one_symbol(reader->alternative, helper->sequences);
    text_add(name, is_bare ? "" : "(");
    text_add(name, helper->sequences.count == 0 ? "%empty" : "");
    for (uint32_t i = 0; i < helper->sequences.count && name->bytes.count <= LONGEST_NAME; i++) {
        text_add(name, i > 0 ? " | " : "");
        spell_sequence(reader, sequence_of(reader->alternative, helper->sequences, i), name);
    }
    if (!is_bare && name->bytes.count > LONGEST_NAME) {
        name->bytes.count = (uint32_t)utf8_valid_length(name->bytes.items, LONGEST_NAME);
        text_add(name, "...");
    }
    text_add(name, is_bare ? "" : ")");
    if (helper->is_optional && is_bare && array_last(&name->bytes) == '+') {
        array_last(&name->bytes) = '*';
    } else if (helper->is_optional || helper->is_repeated) {
        text_add(name, !helper->is_optional ? "+" : helper->is_repeated ? "*" : "?");
    }
    return text_string(name);
}

static InternId number_name(Reader *reader, glr_span name) {
    return span_is_empty(name)
               ? NOT_INTERNED
               : intern(reader->heap, &reader->field_names,
                        grammar_text(reader->grammar) + name.start, name.end - name.start, NULL);
}

/* Numbers the helper by all that its rules depend on. */
static InternId find_shape(Reader *reader, const Helper *helper, bool *is_new) {
    Alternative *alternative = reader->alternative;
    uint32_t header[] = {helper->is_optional, helper->is_lazy, helper->is_repeated,
                         helper->inheritance.token, helper->inheritance.is_by_prec};
    Array(uint32_t) key = {0};
    array_append(reader->heap, &key, header, COUNT_OF(header));
    for (uint32_t i = 0; i < helper->sequences.count; i++) {
        const Sequence *sequence = sequence_of(alternative, helper->sequences, i);
        uint32_t fields[] = {sequence->terms.count, sequence->precedence_token,
                             (uint32_t)sequence->action.start,
                             sequence->label ? (uint32_t)sequence->label->span.start : 0};
        array_append(reader->heap, &key, fields, COUNT_OF(fields));
        for (uint32_t j = 0; j < sequence->terms.count; j++) {
            const Term *term = term_of(alternative, sequence, j);
            array_push(reader->heap, &key, term->symbol);
            array_push(reader->heap, &key, number_name(reader, term->name));
        }
    }
    InternId shape =
        intern(reader->heap, &reader->shapes, key.items, key.count * sizeof *key.items, is_new);
    array_release(reader->heap, &key);
    return shape;
}

static SymbolId find_helper(Reader *reader, Helper helper) {
    Alternative *alternative = reader->alternative;
    bool is_new = false;
    InternId shape = find_shape(reader, &helper, &is_new);
    if (!is_new) {
        return reader->shape_symbols.items[shape];
    }
    Text name = {.heap = reader->heap};
    SymbolId symbol = grammar_add_symbol(
        reader->grammar, spell_helper(reader, &helper, &name),
        SYMBOL_HELPER |
            (helper.is_lazy && (helper.is_optional || helper.is_repeated) ? SYMBOL_LAZY : 0),
        helper.span);
    array_release(reader->heap, &name.bytes);
    array_push(reader->heap, &reader->shape_symbols, symbol);
    if (helper.is_optional) {
        Sequence empty = {.precedence_token = GLR_NO_SYMBOL, .span = helper.span};
        add_helper_rule(reader, symbol, empty, &helper, false);
    }
    for (uint32_t round = helper.is_optional && helper.is_repeated; round <= helper.is_repeated;
         round++) {
        for (uint32_t i = 0; i < helper.sequences.count; i++) {
            add_helper_rule(reader, symbol, *sequence_of(alternative, helper.sequences, i), &helper,
                            round > 0);
        }
    }
    return symbol;
}

/* One sequence of just that symbol. */
static Range wrap_symbol(Reader *reader, SymbolId symbol, glr_span span) {
    Alternative *alternative = reader->alternative;
    Sequence sequence = {
        .terms = {alternative->terms.count, 1}, .precedence_token = GLR_NO_SYMBOL, .span = span};
    array_push(reader->heap, &alternative->terms, (Term){.symbol = symbol, .span = span});
    array_push(reader->heap, &alternative->sequences, sequence);
    return (Range){alternative->sequences.count - 1, 1};
}

static bool has_actions_or_labels(const Alternative *alternative, Range sequences) {
    bool found = false;
    for (uint32_t i = 0; i < sequences.count; i++) {
        const Sequence *sequence = sequence_of(alternative, sequences, i);
        found |= !span_is_empty(sequence->action) || sequence->label;
        for (uint32_t j = 0; j < sequence->terms.count; j++) {
            found |= term_of(alternative, sequence, j)->kind == TERM_ACTION;
        }
    }
    return found;
}

static SymbolId lower_group(Reader *reader, Term group, Inheritance inheritance) {
    const Alternative *alternative = reader->alternative;
    Helper helper = {group.sequences, false, false, no_inheritance, group.span, group.is_lazy};
    if (group.is_repeated) {
        /* An action or a label must stand in one rule, and a list has two for each sequence. */
        if (has_actions_or_labels(alternative, helper.sequences)) {
            helper.sequences = wrap_symbol(reader, find_helper(reader, helper), group.span);
        }
        helper.is_repeated = true;
        if (group.is_optional && group.starts_like_next) {
            helper.is_optional = true;
            return find_helper(reader, helper);
        }
        helper.sequences = wrap_symbol(reader, find_helper(reader, helper), group.span);
    }
    if (!group.is_optional && is_one_symbol(alternative, helper.sequences)) {
        const Term *only = term_of(alternative, sequence_of(alternative, helper.sequences, 0), 0);
        if (span_is_empty(only->name)) {
            return only->symbol;
        }
    }
    return find_helper(reader, (Helper){helper.sequences, group.is_optional, false, inheritance,
                                        group.span, group.is_lazy});
}

static SymbolId lower_action(Reader *reader, const Term *action) {
    RuleId id = grammar_add_marker(reader->grammar, action->span);
    Rule *marker = &reader->grammar->rules.items[id];
    marker->action = action->span;
    reader_symbol(reader, marker->left)->type = action->type;
    return marker->left;
}

/* ---- A whole alternative ---- */

typedef Array(TermId) TermIdList;

/* The symbol that a term is first written to start with, if that is near. */
static SymbolId leading_symbol(const Alternative *alternative, const Term *term) {
    enum {
        DEEPEST_LOOK = 4
    };
    for (uint32_t depth = 0; term->kind == TERM_GROUP && depth < DEEPEST_LOOK; depth++) {
        if (term->sequences.count == 0 ||
            sequence_of(alternative, term->sequences, 0)->terms.count == 0) {
            break;
        }
        term = term_of(alternative, sequence_of(alternative, term->sequences, 0), 0);
    }
    return term->kind == TERM_SYMBOL ? term->symbol : GLR_NO_SYMBOL;
}

static void push_unlowered(Reader *reader, TermIdList *stack, const Sequence *sequence) {
    const Alternative *alternative = reader->alternative;
    for (uint32_t i = 0; i < sequence->terms.count; i++) {
        Term *term = term_of(alternative, sequence, i);
        SymbolId leader = leading_symbol(alternative, term);
        term->starts_like_next = leader != GLR_NO_SYMBOL && i + 1 < sequence->terms.count &&
                                 leader == leading_symbol(alternative, term + 1);
        if (term->kind != TERM_SYMBOL) {
            array_push(reader->heap, stack, sequence->terms.first + i);
        }
    }
}

/* Flattens all groups from the outside in. Read backwards, the result goes from the inside out
 * and from left to right. */
static TermIdList flatten_all(Reader *reader, const Sequence *top) {
    const Alternative *alternative = reader->alternative;
    TermIdList order = {0};
    TermIdList stack = {0};
    SequenceList work = {0};
    push_unlowered(reader, &stack, top);
    while (stack.count > 0) {
        array_push(reader->heap, &order, array_pop(&stack));
        Term *term = &alternative->terms.items[array_last(&order)];
        flatten(reader, term, &work);
        for (uint32_t i = 0; i < term->sequences.count; i++) {
            push_unlowered(reader, &stack, sequence_of(alternative, term->sequences, i));
        }
    }
    array_release(reader->heap, &stack);
    array_release(reader->heap, &work);
    return order;
}

/* The index of the first term that can be the last one present. */
static uint32_t start_of_tail(const Alternative *alternative, const Sequence *top) {
    uint32_t index = top->terms.count;
    while (index > 0 && term_of(alternative, top, --index)->is_nullable) {
    }
    return index;
}

static Inheritance inheritance_of_tail(const Reader *reader, const Sequence *top) {
    if (top->precedence_token != GLR_NO_SYMBOL) {
        return (Inheritance){top->precedence_token, true};
    }
    return reader->grammar->has_no_default_precedence
               ? no_inheritance
               : (Inheritance){last_token(reader, top, top->terms.count), false};
}

RuleId lower_alternative(Reader *reader, Alternative *alternative, SymbolId left,
                         glr_span left_name) {
    glr_grammar *grammar = reader->grammar;
    Sequence sequence = alternative->top;
    ASSERT(sequence.terms.first + sequence.terms.count == alternative->terms.count);
    reader->alternative = alternative;
    RuleId first_helper = grammar->rules.count;
    TermId tail = sequence.terms.first + start_of_tail(alternative, &sequence);
    Inheritance inheritance = inheritance_of_tail(reader, &sequence);
    TermIdList order = flatten_all(reader, &sequence);
    while (order.count > 0) {
        TermId id = array_pop(&order);
        Term term = alternative->terms.items[id];
        SymbolId symbol =
            term.kind == TERM_ACTION
                ? lower_action(reader, &term)
                : lower_group(reader, term, id >= tail ? inheritance : no_inheritance);
        alternative->terms.items[id].symbol = symbol;
    }
    array_release(reader->heap, &order);
    RuleId rule = add_rule(reader, left, left_name, &sequence, false);
    for (RuleId helper = first_helper; helper < rule; helper++) {
        grammar->rules.items[helper].host = rule;
    }
    return rule;
}
