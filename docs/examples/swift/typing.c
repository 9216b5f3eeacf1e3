/* The type system. Each phrase offers every type that it can have, at a cost. */
#include "swift.h"

#include <stdio.h>
#include <string.h>

const char swift_grammar[] =
    "%token LET /let +\\w+/ SCALAR /Int64|Int|UInt|Double|CGFloat|Float|String|Bool/ NAME "
    "/[a-z_]\\w*/i\n"
    "%token INTEGER /\\d+/ REAL /\\d+\\.\\d+/ TEXT /\"[^\"]*\"/ TIMES /[*\\/%]/\n"
    "%token COMPARES /[<>]=?|[=!]=/ LOGIC /&&|\\|\\|/\n"
    "%right '?' ':'\n%left LOGIC\n%nonassoc COMPARES\n%right '?\?'\n%left '+' '-'\n%left TIMES\n"
    "%precedence PREFIX\n%precedence '!' '[' '.'\n"
    "%%\n"
    "line : LET ':' type | LET ':' type '=' e | LET '=' e ;\n"
    "type : SCALAR | type '?' -> optional | '[' type ']' -> array_type | '[' pair_type ']'\n"
    "     | '(' SCALAR ')' '->' SCALAR -> function ;\n"
    "pair_type : SCALAR ':' type -> pair_type_ ;\n"
    "items : e | items ',' e ;\npairs : pair | pairs ',' pair ;\npair : e ':' e -> pair_ ;\n"
    "closure : '{' e '}' -> closure_ ;\n"
    "e : INTEGER -> integer | REAL -> real | TEXT -> text | 'nil' -> nil | '[' ']' -> empty\n"
    "  | '$0' -> parameter | NAME -> value | '(' e ')' | closure | '[' items ']' -> array\n"
    "  | '[' pairs ']' | e '+' e -> sum | e '-' e -> difference | e TIMES e -> product\n"
    "  | '-' e %prec PREFIX -> negation | 'sqrt' '(' e ')' -> root | e COMPARES e -> comparison\n"
    "  | e LOGIC e -> logic | e '?\?' e -> coalescing | e '?' e ':' e -> choice | e '!' -> "
    "unwrapping\n"
    "  | SCALAR '(' e ')' -> conversion | e '[' e ']' -> subscript | e '.' 'count' -> count\n"
    "  | e '.' 'map' closure -> map | e '.' 'filter' closure -> filter ;\n";

/* A rule with no label only asks that its operands agree, and has their type. */
typedef enum Kind {
    AGREEMENT,
    OPTIONAL_TYPE,
    ARRAY_TYPE,
    FUNCTION_TYPE,
    PAIR_TYPE,
    PAIR,
    CLOSURE,
    /* From here on the result may be converted. */
    INTEGER,
    REAL,
    TEXT,
    NIL,
    EMPTY,
    PARAMETER,
    VALUE,
    ARRAY_LITERAL,
    SUM,
    DIFFERENCE,
    PRODUCT,
    NEGATION,
    ROOT,
    COMPARISON,
    LOGIC,
    COALESCING,
    CHOICE,
    UNWRAPPING,
    CONVERSION,
    SUBSCRIPT,
    COUNT,
    MAP,
    FILTER,
    KIND_COUNT
} Kind;

static const char *const labels[KIND_COUNT] = {
    "",           "optional",   "array_type", "function", "pair_type_", "pair_",
    "closure_",   "integer",    "real",       "text",     "nil",        "empty",
    "parameter",  "value",      "array",      "sum",      "difference", "product",
    "negation",   "root",       "comparison", "logic",    "coalescing", "choice",
    "unwrapping", "conversion", "subscript",  "count",    "map",        "filter"};

static const char *const scalars[] = {"",        "Int",   "UInt",   "Int64", "Double",
                                      "CGFloat", "Float", "String", "Bool"};

/* As in Swift, a literal would rather have its default type, and Double is the better of the two
 * that stand for each other. The smallest cost only says where a conversion goes. */
enum {
    TIE_BREAK = 1,
    NOT_DEFAULT = 100,
    PROMOTION = 10000,
    TO_DOUBLE = 20000,
    TO_CGFLOAT = 21000
};

/* NO_TYPE if it has too many parts. */
static glr_type wrapped(glr_type inner, glr_type digit) {
    return inner != NO_TYPE && inner < ASSUMPTION / RADIX && digit < RADIX ? inner * RADIX + digit
                                                                           : NO_TYPE;
}

static glr_type unwrapped(glr_type type, glr_type digit) {
    return type % RADIX == digit ? type / RADIX : NO_TYPE;
}

static glr_type type_if(bool condition, glr_type type) {
    return condition ? type : NO_TYPE;
}

/* What is known of a rule after one more operand. `later` is NO_TYPE for the last. */
static glr_type combine(Kind kind, size_t index, glr_type type, glr_type later) {
    glr_type same = type_if(later == NO_TYPE || later == type, type);
    glr_type element = unwrapped(type, ARRAY);
    switch (later != NO_TYPE || kind <= ARRAY_TYPE || (kind >= ARRAY_LITERAL && kind <= ROOT) ||
                    kind == UNWRAPPING || kind == COUNT
                ? kind
                : AGREEMENT) {
    case OPTIONAL_TYPE:
        return wrapped(type, OPTIONAL);
    case ARRAY_TYPE:
    case ARRAY_LITERAL:
        return wrapped(type, ARRAY);
    case FUNCTION_TYPE:
        return wrapped(wrapped(later, type), FUNCTION);
    case PAIR_TYPE:
    case PAIR:
        return wrapped(wrapped(later, type), DICTIONARY);
    case SUM:
        return type_if(type <= STRING || element != NO_TYPE, same);
    case DIFFERENCE:
    case PRODUCT:
        return type_if(type <= FLOAT, same);
    case NEGATION:
        return type_if(type <= FLOAT && type != UINT, type);
    case ROOT:
        return type_if(type >= DOUBLE && type <= FLOAT, type);
    case COMPARISON:
        return type_if(same != NO_TYPE && type % RADIX != FUNCTION, BOOL);
    case LOGIC:
        return type_if(same == BOOL, BOOL);
    case COALESCING:
        return type_if(type % RADIX == OPTIONAL && (later == type || later == type / RADIX), later);
    case CHOICE:
        return index == 0 ? type_if(type == BOOL, later) : same;
    case UNWRAPPING:
        return unwrapped(type, OPTIONAL);
    case CONVERSION:
        return type_if(type != BOOL && (later <= FLOAT || (type == STRING && later <= BOOL)), type);
    case SUBSCRIPT:
        return element != NO_TYPE
                   ? type_if(later == INT, element)
                   : wrapped(unwrapped(unwrapped(type, DICTIONARY), later), OPTIONAL);
    case COUNT:
        return type_if(type == STRING || element != NO_TYPE || type % RADIX == DICTIONARY, INT);
    case MAP:
        return wrapped(unwrapped(later / RADIX, element), ARRAY);
    case FILTER:
        return type_if(unwrapped(later / RADIX, element) == BOOL, type);
    default:
        return same;
    }
}

static glr_status step(void *context, const glr_operand *operand, glr_partial *next, bool *fits) {
    const Checker *checker = context;
    glr_type own = operand->type / ASSUMPTION;
    glr_type others = operand->partial / ASSUMPTION;
    *next = operand->partial;
    if (operand->type != NO_TYPE) {
        glr_type type = combine((Kind)checker->kinds[operand->rule], operand->index,
                                operand->type % ASSUMPTION, operand->partial % ASSUMPTION);
        *fits = type != NO_TYPE && (own == others || own == NO_TYPE || others == NO_TYPE);
        *next = type + (own | others) * ASSUMPTION;
    }
    return GLR_OK;
}

/* The choice is the type before any conversion. */
static void offer(Checker *checker, Kind kind, glr_type assumed, glr_type type, uint32_t cost) {
    glr_type twin = type == DOUBLE ? CGFLOAT : type == CGFLOAT ? DOUBLE : NO_TYPE;
    const glr_result results[] = {
        {type, cost, type},
        {type_if(type <= BOOL, wrapped(type, OPTIONAL)), cost + PROMOTION, type},
        {type_if(kind > REAL, twin), cost + (twin == DOUBLE ? TO_DOUBLE : TO_CGFLOAT), type}};
    for (size_t i = 0; i < (kind >= INTEGER ? 3 : 1); i++) {
        if (results[i].type != NO_TYPE) {
            checker->results[checker->result_count] = results[i];
            checker->results[checker->result_count++].type += assumed * ASSUMPTION;
        }
    }
}

static void offer_for_scalar(Checker *checker, Kind kind, glr_type assumed, glr_type body,
                             glr_type scalar) {
    if (kind == INTEGER && scalar <= FLOAT) {
        offer(checker, kind, NO_TYPE, scalar,
              scalar == INT      ? 0
              : scalar == DOUBLE ? NOT_DEFAULT
                                 : 2 * NOT_DEFAULT);
    } else if (kind == REAL && scalar >= DOUBLE && scalar <= FLOAT) {
        offer(checker, kind, NO_TYPE, scalar, scalar == DOUBLE ? 0 : 2 * NOT_DEFAULT);
    } else if (kind == NIL || kind == EMPTY) {
        offer(checker, kind, NO_TYPE, wrapped(scalar, kind == NIL ? OPTIONAL : ARRAY), 0);
    } else if (kind == PARAMETER) {
        offer(checker, kind, scalar, scalar, 0);
    } else if (kind == CLOSURE && (assumed == NO_TYPE || assumed == scalar)) {
        offer(checker, kind, NO_TYPE, wrapped(wrapped(body, scalar), FUNCTION), 0);
    }
}

static glr_status finish(void *context, glr_rule rule, glr_span span, glr_partial partial,
                         const glr_result **results, size_t *count) {
    Checker *checker = context;
    Kind kind = (Kind)checker->kinds[rule];
    glr_type type = kind == TEXT ? STRING : partial % ASSUMPTION;
    (void)span;
    checker->result_count = 0;
    if (kind >= CLOSURE && kind <= PARAMETER && kind != TEXT) {
        for (glr_type scalar = INT; scalar <= BOOL; scalar++) {
            offer_for_scalar(checker, kind, partial / ASSUMPTION, type, scalar);
        }
    } else {
        bool is_early = kind >= SUM && (type == DOUBLE || type % RADIX == OPTIONAL);
        offer(checker, kind, partial / ASSUMPTION, type, is_early ? TIE_BREAK : 0);
    }
    *results = checker->results;
    *count = checker->result_count;
    return GLR_OK;
}

Variable *find_variable(Checker *checker, const char *name, size_t length) {
    Variable *variable = checker->variables;
    while (variable < checker->variables + checker->variable_count &&
           (variable->length != length || memcmp(variable->name, name, length) != 0)) {
        variable++;
    }
    return variable;
}

static glr_status type_token(void *context, const char *text, const glr_token *token,
                             glr_type *type) {
    Checker *checker = context;
    const char *word = text + token->span.start;
    size_t length = token->span.end - token->span.start;
    *type =
        token->symbol == checker->name_token ? find_variable(checker, word, length)->type : NO_TYPE;
    for (glr_type scalar = INT; token->symbol == checker->scalar_token && scalar <= BOOL;
         scalar++) {
        *type = strlen(scalars[scalar]) == length && memcmp(scalars[scalar], word, length) == 0
                    ? scalar
                    : *type;
    }
    return GLR_OK;
}

static bool is_closed(void *context, glr_type type) {
    (void)context;
    return type < ASSUMPTION;
}

glr_typing start_typing(Checker *checker, const glr_tables *tables) {
    for (int kind = AGREEMENT + 1; kind < KIND_COUNT; kind++) {
        checker->kinds[glr_rule_find(tables, labels[kind])] = kind;
    }
    checker->name_token = glr_symbol_find(tables, "NAME");
    checker->scalar_token = glr_symbol_find(tables, "SCALAR");
    return (glr_typing){sizeof(glr_typing),   checker,      .token = type_token,
                        .accepts = is_closed, .step = step, .finish = finish};
}

/* From the outside in: each part adds to what goes before the rest, and to what goes after. */
glr_status write_type(void *context, glr_type type, const glr_writer *writer) {
    char text[128] = "";
    char after[RADIX] = "";
    size_t length = 0;
    size_t closers = sizeof after - 1;
    (void)context;
    for (type %= ASSUMPTION; type > BOOL;
         type /= type % RADIX >= DICTIONARY ? RADIX * RADIX : RADIX) {
        glr_type outer = type % RADIX;
        length += (size_t)snprintf(text + length, sizeof text - length, "%s%s%s",
                                   outer == OPTIONAL   ? ""
                                   : outer == FUNCTION ? "("
                                                       : "[",
                                   outer >= DICTIONARY ? scalars[type / RADIX % RADIX] : "",
                                   outer == FUNCTION     ? ") -> "
                                   : outer == DICTIONARY ? ": "
                                                         : "");
        if (outer != FUNCTION) {
            after[--closers] = outer == OPTIONAL ? '?' : ']';
        }
    }
    length += (size_t)snprintf(text + length, sizeof text - length, "%s%s", scalars[type],
                               after + closers);
    return writer->write(writer->context, text, length);
}
