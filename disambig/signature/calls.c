/* Declarations made by calls. */
#include "disambig/signature/declare.h"
#include "disambig/signature/schemes.h"
#include "disambig/types/type_reader.h"
#include "engine/text/encoding.h"
#include "generator/lexer/lexer.h"

#include <string.h>

/* The arguments of any one call, and its result. */
typedef struct Call {
    glr_signature *signature;
    glr_diagnostics *diagnostics;
    bool (*perform)(struct Call *call, Declarer declarer);
    const char *name;
    const char *other_name;
    glr_source type;
    size_t number;
    Associativity associativity;
    BindingPower power;
    uint32_t *result;
} Call;

static void perform(Heap *scratch, void *context) {
    Call *call = context;
    Reporter reporter = {.heap = scratch, .list = call->diagnostics, .source = &call->type};
    if (!call->perform(call, (Declarer){call->signature, &reporter})) {
        heap_fail(scratch, GLR_BAD_GRAMMAR);
    }
}

static glr_status make(bool has_good_arguments, Call call) {
    return has_good_arguments ? signature_run(call.signature, perform, &call) : GLR_BAD_ARGUMENT;
}

static Mention mention(const char *name) {
    return (Mention){name, strlen(name), NO_SPAN};
}

static glr_source type_source(const char *type) {
    return (glr_source){"<type>", type, type ? strlen(type) : 0};
}

static Line type_line(const Call *call, Declarer declarer) {
    return (Line){declarer.reporter, &call->signature->letters, 0, call->type.length};
}

static TermId type_of(const Call *call, Declarer declarer) {
    Line line = type_line(call, declarer);
    return encoding_check(declarer.reporter, (glr_span){0, line.end})
               ? read_type(&call->signature->terms, &line)
               : NO_TERM;
}

static Scheme scheme_of(const Call *call, Declarer declarer, bool has_operands) {
    Line line = type_line(call, declarer);
    return encoding_check(declarer.reporter, (glr_span){0, line.end})
               ? read_scheme(call->signature, &line, has_operands)
               : (Scheme){NO_TERM, 0};
}

static bool give(const Call *call, uint32_t value, uint32_t failure) {
    if (call->result && value != failure) {
        *call->result = value;
    }
    return value != failure;
}

static bool add_type(Call *call, Declarer declarer) {
    Line line = type_line(call, declarer);
    glr_span name = line_take_identifier(&line);
    if (span_is_empty(name) || span_length(name) != call->type.length) {
        report(declarer.reporter, GLR_ERROR, "type-name", NO_SPAN,
               "a type's name is made of letters and digits");
        return false;
    }
    return declare_type(declarer, mention(call->type.text), (uint32_t)call->number);
}

glr_status glr_signature_add_type(glr_signature *signature, const char *name,
                                  size_t parameter_count, glr_diagnostics *diagnostics) {
    return make(name && parameter_count < UNDECLARED,
                (Call){signature, diagnostics, add_type, .type = type_source(name),
                       .number = parameter_count});
}

static bool add_operator(Call *call, Declarer declarer) {
    Scheme scheme = scheme_of(call, declarer, true);
    return scheme.type != NO_TERM &&
           give(call, declare_operator(declarer, mention(call->name), scheme), GLR_NO_RULE);
}

glr_status glr_signature_add_operator(glr_signature *signature, const char *name, const char *type,
                                      glr_diagnostics *diagnostics, glr_rule *rule) {
    return make(name && type, (Call){signature, diagnostics, add_operator, name,
                                     .type = type_source(type), .result = rule});
}

static bool add_literal(Call *call, Declarer declarer) {
    Scheme scheme = scheme_of(call, declarer, false);
    Pattern pattern = {GLR_NO_SYMBOL, call->name, (uint32_t)call->number, .span = NO_SPAN};
    return scheme.type != NO_TERM &&
           give(call, declare_literal(declarer, &pattern, scheme), GLR_NO_RULE);
}

glr_status glr_signature_add_literal(glr_signature *signature, const char *pattern,
                                     const char *flags, const char *type,
                                     glr_diagnostics *diagnostics, glr_rule *rule) {
    uint32_t bits = 0;
    bool has_good_flags = pattern_read_flags(flags, &bits);
    return make(pattern && type && has_good_flags,
                (Call){signature, diagnostics, add_literal, pattern, .type = type_source(type),
                       .number = bits, .result = rule});
}

static bool add_identifier(Call *call, Declarer declarer) {
    TermId type = call->type.text ? type_of(call, declarer) : NO_TERM;
    Pattern pattern = {GLR_NO_SYMBOL, call->name, (uint32_t)call->number, .span = NO_SPAN};
    return (type != NO_TERM || !call->type.text) &&
           give(call, declare_identifier(declarer, &pattern, type), GLR_NO_RULE);
}

glr_status glr_signature_add_identifier(glr_signature *signature, const char *pattern,
                                        const char *flags, const char *type,
                                        glr_diagnostics *diagnostics, glr_rule *rule) {
    uint32_t bits = 0;
    bool has_good_flags = pattern_read_flags(flags, &bits);
    return make(pattern && has_good_flags,
                (Call){signature, diagnostics, add_identifier, pattern, .type = type_source(type),
                       .number = bits, .result = rule});
}

static bool add_subtype(Call *call, Declarer declarer) {
    return declare_subtype(declarer, mention(call->name), mention(call->other_name));
}

glr_status glr_signature_add_subtype(glr_signature *signature, const char *lower,
                                     const char *higher, glr_diagnostics *diagnostics) {
    return make(lower && higher,
                (Call){signature, diagnostics, add_subtype, lower, .other_name = higher});
}

static bool set_fixity(Call *call, Declarer declarer) {
    return declare_fixity(declarer, mention(call->name), call->associativity, call->power);
}

glr_status glr_signature_set_fixity(glr_signature *signature, const char *name,
                                    glr_associativity associativity, int32_t level,
                                    glr_diagnostics *diagnostics) {
    return make(name && associativity >= GLR_LEFT && associativity <= GLR_NONASSOC,
                (Call){signature, diagnostics, set_fixity, name,
                       .associativity = (Associativity)associativity, .power = level});
}

static bool add_priority(Call *call, Declarer declarer) {
    NameId higher = find_operator(declarer, mention(call->name));
    NameId lower = find_operator(declarer, mention(call->other_name));
    Operator *operators = call->signature->operators.items;
    return higher != NO_NAME && lower != NO_NAME &&
           declare_priority(declarer, &(LevelList){&operators[higher].level, 1, 0},
                            &(LevelList){&operators[lower].level, 1, 0}, NO_SPAN);
}

glr_status glr_signature_add_priority(glr_signature *signature, const char *higher,
                                      const char *lower, glr_diagnostics *diagnostics) {
    return make(higher && lower,
                (Call){signature, diagnostics, add_priority, higher, .other_name = lower});
}

static bool forbid(Call *call, Declarer declarer) {
    return declare_ban(declarer, mention(call->name), call->number, NO_SPAN,
                       mention(call->other_name));
}

glr_status glr_signature_forbid(glr_signature *signature, const char *parent, size_t hole,
                                const char *child, glr_diagnostics *diagnostics) {
    return make(parent && child,
                (Call){signature, diagnostics, forbid, parent, child, .number = hole});
}

static bool hide(Call *call, Declarer declarer) {
    NameId name = signature_find(declarer.signature, call->name, strlen(call->name));
    if (name != NO_NAME) {
        declare_hidden(declarer.signature, name);
    }
    return true;
}

glr_status glr_signature_hide(glr_signature *signature, const char *name) {
    return make(name != NULL, (Call){signature, NULL, hide, .name = name});
}

static bool give_type(Call *call, Declarer declarer) {
    return give(call, type_of(call, declarer), NO_TERM);
}

glr_status glr_signature_read_type(glr_signature *signature, const glr_source *source,
                                   glr_diagnostics *diagnostics, glr_type *type) {
    return make(source && type, (Call){signature, diagnostics, give_type,
                                       .type = source ? *source : type_source(""), .result = type});
}
