#include "compiler.h"

#include <stdlib.h>
#include <string.h>

static const char fixities[] = "infixl 7 _*_ _/_\n"
                               "infixl 6 _+_ _-_\n"
                               "infixr 5 _::_\n"
                               "infix 4 _<_ _==_\n"
                               "infixr 0 if_then_else_\n"
                               "infixl 10 __\n";

static const struct {
    const char *name;
    const char *type;
    size_t parameter_count;
    Opcode opcode;
} built_ins[] = {
    {"_+_", "Int, Int -> Int", 2, ADD},          {"_-_", "Int, Int -> Int", 2, SUBTRACT},
    {"_*_", "Int, Int -> Int", 2, MULTIPLY},     {"_/_", "Int, Int -> Int", 2, DIVIDE},
    {"_<_", "Int, Int -> Bool", 2, IS_LESS},     {"_==_", "Int, Int -> Bool", 2, IS_EQUAL},
    {"nil", "List[a]", 0, MAKE_EMPTY},           {"_::_", "a, List[a] -> List[a]", 2, MAKE_LIST},
    {"empty", "(List[a] -> Bool)", 1, IS_EMPTY}, {"head", "(List[a] -> a)", 1, HEAD},
    {"tail", "(List[a] -> List[a])", 1, TAIL}};

glr_status complain(Compiler *compiler, glr_span span, const char *message) {
    glr_diagnostics_add(compiler->diagnostics, GLR_ERROR, "mixfix", &compiler->source, &span,
                        message);
    return GLR_REJECTED;
}

static void emit(Compiler *compiler, Opcode opcode, size_t operand) {
    push(&compiler->program.code, (Instruction){opcode, (long)operand});
}

static void give_meaning(Compiler *compiler, glr_rule rule, Meaning meaning) {
    while (compiler->meanings.count <= rule) {
        push(&compiler->meanings, (Meaning){AS_PARENTHESES, 0});
    }
    compiler->meanings.items[rule] = meaning;
}

/* Repeating a declaration gets a warning and the first one's rule, which keeps its meaning. */
glr_status declare(Compiler *compiler, const char *name, const char *type, Meaning meaning) {
    size_t rule_count = glr_rule_count(glr_signature_tables(compiler->signature));
    glr_rule rule;
    glr_status status =
        glr_signature_add_operator(compiler->signature, name, type, compiler->diagnostics, &rule);
    if (status == GLR_OK && rule >= rule_count) {
        give_meaning(compiler, rule, meaning);
    }
    return status;
}

static glr_status read_lines(Compiler *compiler, const char *lines) {
    glr_source source = {NULL, lines, strlen(lines)};
    return glr_signature_read(compiler->signature, &source, NULL, compiler->diagnostics);
}

glr_status declare_built_ins(Compiler *compiler) {
    Program *program = &compiler->program;
    glr_status status = read_lines(compiler, "type Int Bool List[a]");
    for (size_t i = 0; i < sizeof built_ins / sizeof *built_ins && status == GLR_OK; i++) {
        push(&program->functions, (Function){program->code.count, built_ins[i].parameter_count, 0});
        emit(compiler, built_ins[i].opcode, 0);
        emit(compiler, RETURN, 0);
        status = declare(compiler, built_ins[i].name, built_ins[i].type, (Meaning){AS_FUNCTION, i});
    }
    if (status == GLR_OK) {
        status = declare(compiler, "if_then_else_", "Bool, a, a -> a", (Meaning){AS_CONDITION, 0});
    }
    if (status == GLR_OK) {
        status = declare(compiler, "__", "(a -> b), a -> b", (Meaning){AS_APPLICATION, 0});
    }
    glr_rule number;
    if (status == GLR_OK) {
        status = glr_signature_add_literal(compiler->signature, "[0-9]{1,18}", NULL, "Int",
                                           compiler->diagnostics, &number);
    }
    if (status != GLR_OK) {
        return status;
    }
    give_meaning(compiler, number, (Meaning){AS_NUMBER, 0});
    return read_lines(compiler, fixities);
}

typedef struct OpenNode {
    Role role;
    size_t operands_done;
    size_t jump; /* whose target is not yet known */
} OpenNode;

typedef struct Walk {
    Compiler *compiler;
    const glr_forest *forest;
    Vector(OpenNode) open;
} Walk;

static size_t number_of(const glr_forest *forest, glr_node node) {
    glr_span span = glr_node_span(forest, node);
    size_t number = 0;
    for (size_t at = span.start; at < span.end; at++) {
        number = 10 * number + (size_t)(glr_forest_source(forest)->text[at] - '0');
    }
    return number;
}

static glr_status enter(void *context, glr_node node, glr_rule rule) {
    Walk *walk = context;
    Compiler *compiler = walk->compiler;
    Meaning meaning = compiler->meanings.items[rule];
    if (meaning.role == AS_NUMBER) {
        emit(compiler, PUSH_NUMBER, number_of(walk->forest, node));
    } else if (meaning.role == AS_VARIABLE) {
        emit(compiler, PUSH_VARIABLE, compiler->depth - 1 - meaning.index);
    } else if (meaning.role == AS_FUNCTION) {
        emit(compiler, PUSH_FUNCTION, meaning.index);
    }
    push(&walk->open, (OpenNode){meaning.role, 0, 0});
    return GLR_OK;
}

static void end_branch(Compiler *compiler, OpenNode *condition) {
    size_t earlier_jump = condition->jump;
    condition->jump = compiler->program.code.count;
    if (condition->operands_done < 3) {
        emit(compiler, condition->operands_done == 1 ? JUMP_IF_FALSE : JUMP, 0);
    }
    if (condition->operands_done > 1) {
        compiler->program.code.items[earlier_jump].operand = (long)compiler->program.code.count;
    }
}

static glr_status leave(void *context, glr_node node, glr_rule rule) {
    (void)node;
    (void)rule;
    Walk *walk = context;
    if (--walk->open.count == 0) {
        emit(walk->compiler, RETURN, 0);
        return GLR_OK;
    }
    OpenNode *parent = &last(&walk->open);
    parent->operands_done++;
    if (parent->role == AS_CONDITION) {
        end_branch(walk->compiler, parent);
    } else if (parent->role == AS_FUNCTION ||
               (parent->role == AS_APPLICATION && parent->operands_done == 2)) {
        emit(walk->compiler, APPLY, 0);
    }
    return GLR_OK;
}

glr_status compile_term(Compiler *compiler, glr_span term, glr_type expected) {
    glr_forest *forest = NULL;
    glr_trees *trees = NULL;
    glr_status status = glr_signature_parse(compiler->signature, &compiler->source, &term, expected,
                                            compiler->diagnostics, &forest);
    if (status == GLR_OK) {
        glr_node root = glr_forest_root(forest);
        status = glr_node_has_ambiguity(forest, root)
                     ? complain(compiler, term, "this has several readings; add parentheses")
                     : glr_trees_new(forest, root, &trees);
    }
    Walk walk = {compiler, forest, {NULL, 0}};
    if (status == GLR_OK) {
        status =
            glr_trees_visit(trees, &(glr_visitor){sizeof(glr_visitor), &walk, enter, NULL, leave});
    }
    free(walk.open.items);
    glr_trees_free(trees);
    glr_forest_free(forest);
    return status;
}
