#include "disambig/signature/declare.h"

#include "disambig/signature/identifiers.h"
#include "engine/base/assertion.h"
#include "engine/text/utf8.h"
#include "generator/lexer/lexer.h"

#include <string.h>

#define MENTIONED(mention) (int)(mention).length, (mention).text

enum {
    MANY_OVERLOADS = 16
};

bool declare_type(Declarer declarer, Mention name, uint32_t arity) {
    Terms *terms = &declarer.signature->terms;
    ConstructorId constructor = terms_constructor(terms, name.text, name.length);
    uint32_t earlier = terms->arities.items[constructor];
    if (earlier == UNDECLARED) {
        signature_note(declarer.signature, DECLARED_TYPE, constructor);
        terms->arities.items[constructor] = arity;
    } else if (earlier != arity) {
        report(declarer.reporter, GLR_ERROR, "redeclared-type", name.span,
               "type %.*s is already declared with %u parameter%s", MENTIONED(name), earlier,
               text_plural(earlier));
        return false;
    }
    return true;
}

static bool find_type(Declarer declarer, Mention name, ConstructorId *constructor) {
    Terms *terms = &declarer.signature->terms;
    if (terms_arity(terms, name.text, name.length) == UNDECLARED) {
        report(declarer.reporter, GLR_ERROR, "unknown-type", name.span,
               "unknown type %.*s; declare it with `type %.*s`", MENTIONED(name), MENTIONED(name));
        return false;
    }
    *constructor = terms_constructor(terms, name.text, name.length);
    return true;
}

bool declare_subtype(Declarer declarer, Mention lower, Mention higher) {
    glr_signature *signature = declarer.signature;
    ConstructorId below = 0;
    ConstructorId above = 0;
    if (!find_type(declarer, lower, &below) || !find_type(declarer, higher, &above)) {
        return false;
    }
    if (signature->terms.arities.items[below] != signature->terms.arities.items[above]) {
        report(declarer.reporter, GLR_ERROR, "subtype", higher.span,
               "%.*s and %.*s differ in their number of parameters", MENTIONED(lower),
               MENTIONED(higher));
        return false;
    }
    if (!subtypes_add(&signature->subtypes, below, above)) {
        report(declarer.reporter, GLR_ERROR, "subtype-cycle", higher.span,
               "this makes a cycle of subtypes: %.*s is already at or below %.*s",
               MENTIONED(higher), MENTIONED(lower));
        return false;
    }
    signature_note(signature, DECLARED_SUBTYPE, 0);
    signature->inference.as_of = 0;
    return true;
}

static uint32_t count_holes(Mention name) {
    uint32_t holes = 0;
    for (size_t i = 0; i < name.length; i++) {
        holes += name.text[i] == '_';
    }
    return holes;
}

/* NULL if the name will do. */
static const char *fault_of_name(Mention name) {
    size_t spaces = 0;
    while (spaces < name.length && name.text[spaces] == ' ') {
        spaces++;
    }
    if (spaces == name.length) {
        return "an operator's name needs a part to write, or two holes";
    }
    for (size_t i = 0; i < name.length; i++) {
        if ((unsigned char)name.text[i] < ' ' || name.text[i] == INT8_MAX) {
            return "an operator's name cannot have tabs or control characters";
        }
    }
    return utf8_valid_length(name.text, name.length) < name.length
               ? "an operator's name must be UTF-8"
               : NULL;
}

static Operator *change_operator(glr_signature *signature, NameId name) {
    signature_note(signature, CHANGED_OPERATOR, name);
    return &signature->operators.items[name];
}

NameId declare_name(Declarer declarer, Mention name) {
    glr_signature *signature = declarer.signature;
    const char *fault = fault_of_name(name);
    if (fault) {
        report(declarer.reporter, GLR_ERROR, "operator-name", name.span, "%s", fault);
        return NO_NAME;
    }
    NameId id = intern(signature->heap, &signature->names, name.text, name.length, NULL);
    array_fill_to(signature->heap, &signature->operators, id + 1);
    if (!signature->operators.items[id].is_in_scope) {
        LevelId level = ordering_add_level(&signature->growing->ordering);
        *change_operator(signature, id) =
            (Operator){true, level, 0, ACCEPT_RULE, ASSOCIATIVITY_UNSET, NO_POWER};
    }
    return id;
}

static void add_symbol(glr_signature *signature, SymbolId symbol) {
    array_push(signature->heap, &signature->right, symbol);
}

static void add_part(Declarer declarer, const char *text, size_t length) {
    char *part = heap_string(declarer.reporter->heap, text, length);
    add_symbol(declarer.signature, growing_literal(declarer.signature->growing, part));
    heap_release(declarer.reporter->heap, part);
}

/* `if_then_` is `"if" term "then" term`, and `max` with two operands `"max" "(" term "," term ")"`.
 */
static void spell_right_side(Declarer declarer, const char *name, uint32_t operand_count,
                             bool is_prefix_form) {
    glr_signature *signature = declarer.signature;
    bool is_called = is_prefix_form || (operand_count > 0 && !strchr(name, '_'));
    signature->right.count = 0;
    while (*name) {
        size_t length = strcspn(name, is_prefix_form ? " " : "_ ");
        if (length) {
            add_part(declarer, name, length);
        } else if (*name == '_') {
            add_symbol(signature, signature->term);
        }
        name += length ? length : 1;
    }
    for (uint32_t i = 0; is_called && i < operand_count; i++) {
        add_part(declarer, i == 0 ? "(" : ",", 1);
        add_symbol(signature, signature->term);
    }
    if (is_called) {
        add_part(declarer, ")", 1);
    }
}

/* Where the rule for this overload is kept. It is ACCEPT_RULE unless that rule is in scope. */
static RuleId *overload_slot(glr_signature *signature, NameId name, uint32_t owner, Scheme scheme) {
    uint32_t key[] = {name, owner, scheme.type, scheme.traits};
    InternId id = intern(signature->heap, &signature->overloads, key, sizeof key, NULL);
    array_fill_to(signature->heap, &signature->overload_rules, id + 1);
    RuleId *slot = &signature->overload_rules.items[id];
    if (*slot >= signature->declarations.count || signature->declarations.items[*slot].key != id ||
        signature->growing->rules.items[*slot].is_hidden) {
        *slot = ACCEPT_RULE;
    }
    return slot;
}

static RuleId add_declaration(glr_signature *signature, Declaration declaration, LevelId level,
                              RuleId *slot) {
    const char *label =
        declaration.name == NO_NAME ? NULL : signature_name(signature, declaration.name);
    declaration.key = slot ? (InternId)(slot - signature->overload_rules.items) : NOT_INTERNED;
    ASSERT(signature->declarations.count == signature->growing->rules.count); /* one id for both */
    array_push(signature->heap, &signature->declarations, declaration);
    RuleId rule =
        growing_add_rule(signature->growing, signature->term, &signature->right, label, level);
    if (slot) {
        *slot = rule;
    }
    return rule;
}

static RuleId warn_of_repeat(Declarer declarer, RuleId rule, glr_span span) {
    Text text = {.heap = declarer.reporter->heap};
    signature_add_rule_text(declarer.signature, rule, &text);
    report(declarer.reporter, GLR_WARNING, "repeated-declaration", span,
           "`%s` is already declared, and counts once", text_string(&text));
    return rule;
}

static bool is_conversion(Mention name) {
    return name.length == 1 && *name.text == '_';
}

/* NULL if the scheme will do. */
static const char *fault_of_conversion(const glr_signature *signature, Scheme scheme) {
    const Traits *traits = interner_key(&signature->traits, scheme.traits);
    if (traits->cost == 0) {
        return "an operator's name needs a part to write, or two holes; a conversion needs a cost, "
               "such as `cost 1`";
    }
    return traits->has_levels ? "a conversion has the level of its operand, so it takes none"
                              : NULL;
}

RuleId declare_operator(Declarer declarer, Mention name, Scheme scheme) {
    glr_signature *signature = declarer.signature;
    NameId id = declare_name(declarer, name);
    if (id == NO_NAME) {
        return GLR_NO_RULE;
    }
    const char *fault = is_conversion(name) ? fault_of_conversion(signature, scheme) : NULL;
    if (fault) {
        report(declarer.reporter, GLR_ERROR, "operator-name", name.span, "%s", fault);
        return GLR_NO_RULE;
    }
    uint32_t holes = count_holes(name);
    uint32_t operand_count = terms_get(&signature->terms, scheme.type).argument_count - 1;
    if (holes > 0 && holes != operand_count) {
        report(declarer.reporter, GLR_ERROR, "operand-count", name.span,
               "%.*s has %u hole%s, but its type has %u operand%s; write one type for each _, with "
               "commas between them, and then -> and the result",
               MENTIONED(name), holes, text_plural(holes), operand_count,
               text_plural(operand_count));
        return GLR_NO_RULE;
    }
    RuleId *slot = overload_slot(signature, id, 0, scheme);
    if (*slot != ACCEPT_RULE) {
        return warn_of_repeat(declarer, *slot, name.span);
    }
    spell_right_side(declarer, signature_name(signature, id), operand_count, false);
    Operator *declared = change_operator(signature, id);
    signature->has_many_overloads |= ++declared->overload_count > MANY_OVERLOADS;
    Declaration declaration = {.kind =
                                   is_conversion(name) ? DECLARES_CONVERSION : DECLARES_OPERATOR,
                               .traits = scheme.traits,
                               .name = id,
                               .type = scheme.type,
                               .earlier = declared->last_overload};
    return declared->last_overload = add_declaration(signature, declaration, declared->level, slot);
}

static bool has_prefix_form(const glr_signature *signature, RuleId rule) {
    RuleId form = signature_declaration(signature, rule)->prefix_form;
    return form < signature->declarations.count &&
           signature_declaration(signature, form)->original == rule;
}

void declare_prefix_forms(Declarer declarer, const char *text, size_t length) {
    glr_signature *signature = declarer.signature;
    for (NameId id = 0; id < signature->operators.count; id++) {
        const char *name = signature_name(signature, id);
        const Operator *declared = &signature->operators.items[id];
        if (!declared->is_in_scope || !strchr(name, '_') || !name[1] ||
            !memmem(text, length, name, strlen(name))) {
            continue;
        }
        for (RuleId rule = declared->last_overload; rule != ACCEPT_RULE;
             rule = signature_declaration(signature, rule)->earlier) {
            if (!has_prefix_form(signature, rule)) {
                Declaration form = *signature_declaration(signature, rule);
                form.original = rule;
                spell_right_side(declarer, name, signature_hole_count(signature, rule), true);
                RuleId added = add_declaration(
                    signature, form, ordering_add_level(&signature->growing->ordering), NULL);
                signature->declarations.items[rule].prefix_form = added;
            }
        }
    }
}

/* The token is named as the pattern is written. A literal's is fuzzy, so that a word gets every
 * reading, while an identifier's yields to all others. */
static SymbolId token_of_pattern(Declarer declarer, const Pattern *pattern, bool is_literal) {
    Text name = {.heap = declarer.reporter->heap};
    text_format(&name, "%s/%s/", is_literal ? "" : "identifier ", pattern->text);
    for (const char *letter = "isxu"; *letter; letter++) {
        text_add_bytes(&name, letter, (pattern->flags & grammar_pattern_flag(*letter)) != 0);
    }
    glr_growing *growing = declarer.signature->growing;
    SymbolId token = growing_symbol(growing, text_string(&name), SYMBOL_TOKEN);
    growing->grammar->symbols.items[token].is_fuzzy = is_literal;
    return token;
}

static RuleId declare_pattern(Declarer declarer, const Pattern *pattern, Scheme scheme,
                              DeclarationKind kind) {
    glr_signature *signature = declarer.signature;
    if (!pattern_validate(declarer.reporter, NULL, pattern)) {
        return GLR_NO_RULE;
    }
    SymbolId token = token_of_pattern(declarer, pattern, kind == DECLARES_LITERAL);
    RuleId *slot = overload_slot(signature, NO_NAME, token, scheme);
    if (*slot != ACCEPT_RULE) {
        return warn_of_repeat(declarer, *slot, pattern->span);
    }
    RuleId earlier = kind == DECLARES_IDENTIFIER ? identifiers_rule(signature, token) : GLR_NO_RULE;
    if (earlier != GLR_NO_RULE && scheme.type != NO_TERM &&
        signature_declaration(signature, earlier)->type != NO_TERM) {
        report(declarer.reporter, GLR_ERROR, "identifier", pattern->span,
               "a free identifier has one type, and these have theirs already");
        return GLR_NO_RULE;
    }
    growing_add_pattern(signature->growing, token, pattern->text, pattern->flags);
    signature->right.count = 0;
    add_symbol(signature, token);
    return add_declaration(
        signature,
        (Declaration){.kind = kind, .traits = scheme.traits, .name = NO_NAME, .type = scheme.type},
        ordering_add_level(&signature->growing->ordering), slot);
}

RuleId declare_literal(Declarer declarer, const Pattern *pattern, Scheme scheme) {
    return declare_pattern(declarer, pattern, scheme, DECLARES_LITERAL);
}

RuleId declare_identifier(Declarer declarer, const Pattern *pattern, TermId type) {
    glr_signature *signature = declarer.signature;
    Scheme scheme = {type == NO_TERM
                         ? NO_TERM
                         : terms_apply(&signature->terms, DECLARATION_CONSTRUCTOR, &type, 1),
                     0};
    RuleId rule = declare_pattern(declarer, pattern, scheme, DECLARES_IDENTIFIER);
    if (rule != GLR_NO_RULE) {
        array_push(signature->heap, &signature->identifiers.rules, rule);
    }
    return rule;
}

void declare_hidden(glr_signature *signature, NameId name) {
    Operator *hidden = change_operator(signature, name);
    for (RuleId rule = hidden->last_overload; rule != ACCEPT_RULE;
         rule = signature->declarations.items[rule].earlier) {
        growing_hide_rule(signature->growing, rule);
        if (has_prefix_form(signature, rule)) {
            growing_hide_rule(signature->growing,
                              signature_declaration(signature, rule)->prefix_form);
        }
    }
    *hidden = (Operator){0};
}

/* A name such as `+` for `_+_`, else a misspelling. */
static const char *likely_name(Declarer declarer, Mention name) {
    static const char *const shapes[][2] = {{"_", "_"}, {"", "_"}, {"_", ""}};
    Text text = {.heap = declarer.reporter->heap};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        text.bytes.count = 0;
        text_format(&text, "%s%.*s%s", shapes[i][0], MENTIONED(name), shapes[i][1]);
        if (signature_find(declarer.signature, text.bytes.items, text.bytes.count) != NO_NAME) {
            return text_string(&text);
        }
    }
    return signature_nearest_name(declarer.signature, text.heap,
                                  heap_string(text.heap, name.text, name.length));
}

NameId find_operator(Declarer declarer, Mention name) {
    NameId id = signature_find(declarer.signature, name.text, name.length);
    if (id == NO_NAME) {
        const char *likely = likely_name(declarer, name);
        report(declarer.reporter, GLR_ERROR, "unknown-operator", name.span,
               "unknown operator %.*s%s%s%s", MENTIONED(name), likely ? "; did you mean " : "",
               likely ? likely : "", likely ? "?" : "");
    }
    return id;
}

bool declare_fixity(Declarer declarer, Mention name, Associativity associativity,
                    BindingPower power) {
    glr_signature *signature = declarer.signature;
    NameId id = find_operator(declarer, name);
    if (id == NO_NAME) {
        return false;
    }
    Operator *fixed = change_operator(signature, id);
    if ((fixed->associativity != ASSOCIATIVITY_UNSET && fixed->associativity != associativity) ||
        (fixed->power != NO_POWER && power != NO_POWER && fixed->power != power)) {
        report(declarer.reporter, GLR_ERROR, "second-fixity", name.span,
               "%.*s already has another fixity, which all its overloads share", MENTIONED(name));
        return false;
    }
    fixed->associativity = associativity;
    if (fixed->power != NO_POWER) {
        return true;
    }
    fixed->power = power;
    if (!ordering_set_fixity(growing_change_ordering(signature->growing), fixed->level,
                             associativity, power)) {
        report(declarer.reporter, GLR_ERROR, "priority-cycle", name.span,
               "level %d makes a cycle with the priorities of %.*s", power, MENTIONED(name));
        return false;
    }
    return true;
}

static const char *name_of_level(const glr_signature *signature, LevelId level) {
    NameId id = 0;
    while (!signature->operators.items[id].is_in_scope ||
           signature->operators.items[id].level != level) {
        id++;
    }
    return signature_name(signature, id);
}

bool declare_priority(Declarer declarer, const LevelList *higher, const LevelList *lower,
                      glr_span span) {
    glr_signature *signature = declarer.signature;
    Ordering *ordering = growing_change_ordering(signature->growing);
    uint32_t step_count = ordering->steps.count;
    if (ordering_add_edges(ordering, higher, lower)) {
        return true;
    }
    ordering_undo(ordering, step_count);
    for (size_t pair = 0;; pair++) {
        LevelId top = higher->items[pair % higher->count];
        LevelId bottom = lower->items[pair / higher->count];
        if (top == bottom || ordering_compare(ordering, bottom, top) == STANDS_ABOVE) {
            report(declarer.reporter, GLR_ERROR, "priority-cycle", span,
                   top == bottom ? "%s cannot be above %s: that is a cycle"
                                 : "this makes a cycle of priorities: %s is already above %s",
                   name_of_level(signature, bottom), name_of_level(signature, top));
            return false;
        }
    }
}

/* Where a hole, from 1, stands in the rules of a name. UINT32_MAX if there is no such hole. */
static uint32_t position_of_hole(const char *name, size_t hole) {
    bool is_called = !strchr(name, '_');
    uint32_t position = 0;
    while (*name) {
        if (*name == '_' && --hole == 0) {
            return position;
        }
        position += *name != ' ';
        name += *name == '_' || *name == ' ' ? 1 : strcspn(name, "_ ");
    }
    return is_called && hole > 0 && hole < UINT32_MAX / 4 ? position + 2 * (uint32_t)hole - 1
                                                          : UINT32_MAX;
}

bool declare_ban(Declarer declarer, Mention parent, size_t hole, glr_span hole_span,
                 Mention child) {
    glr_signature *signature = declarer.signature;
    NameId outer = find_operator(declarer, parent);
    NameId inner = find_operator(declarer, child);
    if (outer == NO_NAME || inner == NO_NAME) {
        return false;
    }
    uint32_t position = position_of_hole(signature_name(signature, outer), hole);
    if (position == UINT32_MAX) {
        report(declarer.reporter, GLR_ERROR, "no-such-hole", hole_span,
               "%.*s has no hole %zu; they count from 1", MENTIONED(parent), hole);
        return false;
    }
    ordering_add_ban(growing_change_ordering(signature->growing),
                     signature->operators.items[outer].level, position,
                     signature->operators.items[inner].level);
    return true;
}
