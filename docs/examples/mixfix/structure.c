#include "compiler.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Expressions and types are just runs of words here. */
static const char coarse_grammar[] =
    "%token WORD /[^\\s;{}()]+/\n"
    "%skip /\\s+/ /--[ \\t][^\\n]*/\n"
    "%%\n"
    "program   : (item | module)* ;\n"
    "module    : 'module' name '{' definition* '}' -> make_module ;\n"
    "item      : definition | 'print' term ';' -> print | '{' item* '}' -> block ;\n"
    "definition: head ('{' definition* '}')? term ';' -> function\n"
    "          | 'use' name ';' -> use | order ';' ;\n"
    "head      : 'fun' name fixity? parameter* ':' type '=' -> start_function ;\n"
    "fixity    : ('infixl' | 'infixr' | 'infix') WORD -> set_fixity ;\n"
    "parameter : '(' name ':' type ')' ;\n"
    "order     : 'priority' WORD+ -> set_order ;\n"
    "name      : WORD -> note_name ;\n"
    "type      : word+ -> note_type ;\n"
    "word      : WORD | '(' word+ ')' ;\n"
    "term      : (WORD | '(' | ')' | ':' | '=')+ -> note_term ;\n";

/* What a definition adds to a scope, so that `use` can add it to another. */
typedef struct Definition {
    glr_span span;
    const char *name; /* NULL for a priority, which is read from its span */
    const char *type;
    size_t function;
    const char *fixity; /* a line of a signature, or NULL */
} Definition;

typedef struct Module {
    const char *name;
    size_t first_export;
    size_t export_end;
} Module;

typedef struct OpenFunction {
    size_t index;
    glr_type result;
} OpenFunction;

typedef struct Structure {
    Compiler *compiler;
    const glr_forest *forest;
    Vector(char *) strings;
    /* Of the construct being read. */
    Vector(const char *) names;
    Vector(const char *) types;
    const char *fixity;
    glr_span term;

    Vector(OpenFunction) functions;
    Vector(Module) modules;
    Vector(Definition) exports;
    bool is_in_module;
} Structure;

static const char *joined(Structure *structure, const char *start, const char *more,
                          size_t length) {
    char *string = with_room(NULL, 0, strlen(start) + length + 1);
    memcpy(string, start, strlen(start));
    memcpy(string + strlen(start), more, length);
    string[strlen(start) + length] = '\0';
    push(&structure->strings, string);
    return string;
}

static const char *plus(Structure *structure, const char *start, const char *more) {
    return joined(structure, start, more, strlen(more));
}

static const char *text_of(Structure *structure, glr_span span) {
    return joined(structure, "", structure->compiler->source.text + span.start,
                  span.end - span.start);
}

static glr_status define(Structure *structure, Definition definition) {
    Compiler *compiler = structure->compiler;
    if (!definition.name) {
        return glr_signature_read(compiler->signature, &compiler->source, &definition.span,
                                  compiler->diagnostics);
    }
    glr_status status = declare(compiler, definition.name, definition.type,
                                (Meaning){AS_FUNCTION, definition.function});
    if (status == GLR_OK && definition.fixity) {
        glr_source line = {"<fixity>", definition.fixity, strlen(definition.fixity)};
        status = glr_signature_read(compiler->signature, &line, NULL, compiler->diagnostics);
    }
    return status == GLR_BAD_GRAMMAR ? complain(compiler, definition.span, "in this definition")
                                     : status;
}

static glr_status define_and_export(Structure *structure, Definition definition) {
    if (structure->is_in_module && structure->functions.count == 0) {
        push(&structure->exports, definition);
    }
    return define(structure, definition);
}

/* A parameter for each hole is an operand, and any others are curried. */
static const char *type_of_function(Structure *structure, const char *name) {
    const char *operands = "";
    size_t i = 0;
    for (; i + 1 < structure->types.count && (name = strchr(name, '_')); i++, name++) {
        operands =
            plus(structure, plus(structure, operands, i ? "), (" : "("), structure->types.items[i]);
    }
    const char *type = plus(structure, operands, i ? ") -> ((" : "((");
    for (; i < structure->types.count; i++) {
        type = plus(structure, plus(structure, type, structure->types.items[i]),
                    i + 1 < structure->types.count ? ") -> (" : "))");
    }
    return type;
}

/* Within a function, its type variables stand for types that it knows nothing about. */
static glr_status fix_type_variables(Structure *structure, const char *type) {
    Compiler *compiler = structure->compiler;
    glr_status status = GLR_OK;
    for (size_t length; *type && status == GLR_OK; type += length + (length == 0)) {
        for (length = 0; isalnum((unsigned char)type[length]);) {
            length++;
        }
        if (islower((unsigned char)*type)) {
            status = glr_signature_add_type(
                compiler->signature, joined(structure, "", type, length), 0, compiler->diagnostics);
        }
    }
    return status;
}

static glr_status bind_parameters(Structure *structure) {
    Compiler *compiler = structure->compiler;
    glr_status status = GLR_OK;
    for (size_t i = 1; i < structure->names.count && status == GLR_OK; i++) {
        const char *type =
            plus(structure, plus(structure, "(", structure->types.items[i - 1]), ")");
        status = glr_signature_hide(compiler->signature, structure->names.items[i]);
        if (status == GLR_OK) {
            status = declare(compiler, structure->names.items[i], type,
                             (Meaning){AS_VARIABLE, compiler->depth++});
        }
    }
    return status;
}

static glr_status start_function(Structure *structure, glr_span span) {
    Compiler *compiler = structure->compiler;
    const char *name = structure->names.items[0];
    const char *type = type_of_function(structure, name);
    OpenFunction function = {compiler->program.functions.count, GLR_ANY_TYPE};
    push(&compiler->program.functions, (Function){0, structure->names.count - 1, compiler->depth});
    const char *fixity = structure->fixity ? plus(structure, structure->fixity, name) : NULL;
    glr_status status =
        define_and_export(structure, (Definition){span, name, type, function.index, fixity});
    status = status == GLR_OK ? glr_signature_open_scope(compiler->signature) : status;
    status = status == GLR_OK ? fix_type_variables(structure, type) : status;
    status = status == GLR_OK ? bind_parameters(structure) : status;
    if (status == GLR_OK) {
        glr_source result = {"<type>", last(&structure->types), strlen(last(&structure->types))};
        status = glr_signature_read_type(compiler->signature, &result, compiler->diagnostics,
                                         &function.result);
    }
    push(&structure->functions, function);
    return status == GLR_BAD_GRAMMAR ? complain(compiler, span, "in this definition") : status;
}

static glr_status end_function(Structure *structure, glr_span span) {
    (void)span;
    Compiler *compiler = structure->compiler;
    OpenFunction open = pop(&structure->functions);
    Function *function = &compiler->program.functions.items[open.index];
    function->entry = compiler->program.code.count;
    glr_status status = compile_term(compiler, structure->term, open.result);
    compiler->depth = function->depth;
    return status == GLR_OK ? glr_signature_close_scope(compiler->signature) : status;
}

static glr_status print(Structure *structure, glr_span span) {
    Compiler *compiler = structure->compiler;
    size_t entry = compiler->program.code.count;
    glr_status status = compile_term(compiler, structure->term, GLR_ANY_TYPE);
    const char *failure = status == GLR_OK ? run_and_print(&compiler->program, entry) : NULL;
    return failure ? complain(compiler, span, failure) : status;
}

static glr_status open_scope(Structure *structure, glr_span span) {
    (void)span;
    return glr_signature_open_scope(structure->compiler->signature);
}

static glr_status close_scope(Structure *structure, glr_span span) {
    (void)span;
    return glr_signature_close_scope(structure->compiler->signature);
}

static glr_status start_module(Structure *structure, glr_span span) {
    push(&structure->modules, (Module){NULL, structure->exports.count, structure->exports.count});
    structure->is_in_module = true;
    return open_scope(structure, span);
}

static glr_status end_module(Structure *structure, glr_span span) {
    last(&structure->modules).export_end = structure->exports.count;
    structure->is_in_module = false;
    return close_scope(structure, span);
}

static glr_status use(Structure *structure, glr_span span) {
    for (size_t i = structure->modules.count; i-- > 0;) {
        Module module = structure->modules.items[i];
        if (strcmp(module.name, last(&structure->names)) == 0) {
            glr_status status = GLR_OK;
            for (size_t k = module.first_export; k < module.export_end && status == GLR_OK; k++) {
                status = define(structure, structure->exports.items[k]);
            }
            return status;
        }
    }
    return complain(structure->compiler, span, "there is no such module");
}

static glr_status set_order(Structure *structure, glr_span span) {
    return define_and_export(structure, (Definition){.span = span});
}

static glr_status start_head(Structure *structure, glr_span span) {
    (void)span;
    structure->names.count = structure->types.count = 0;
    structure->fixity = NULL;
    return GLR_OK;
}

static glr_status set_fixity(Structure *structure, glr_span span) {
    structure->fixity = plus(structure, text_of(structure, span), " ");
    return GLR_OK;
}

static glr_status note_name(Structure *structure, glr_span span) {
    push(&structure->names, text_of(structure, span));
    if (structure->is_in_module && !last(&structure->modules).name) {
        last(&structure->modules).name = last(&structure->names);
    }
    return GLR_OK;
}

static glr_status note_type(Structure *structure, glr_span span) {
    push(&structure->types, text_of(structure, span));
    return GLR_OK;
}

static glr_status note_term(Structure *structure, glr_span span) {
    structure->term = span;
    return GLR_OK;
}

typedef glr_status Step(Structure *structure, glr_span span);

static const struct {
    const char *label;
    Step *steps[2]; /* on entering its nodes, and on leaving them */
} constructs[] = {{"make_module", {start_module, end_module}},
                  {"block", {open_scope, close_scope}},
                  {"start_function", {start_head, start_function}},
                  {"function", {NULL, end_function}},
                  {"print", {NULL, print}},
                  {"use", {NULL, use}},
                  {"set_order", {NULL, set_order}},
                  {"set_fixity", {NULL, set_fixity}},
                  {"note_name", {NULL, note_name}},
                  {"note_type", {NULL, note_type}},
                  {"note_term", {NULL, note_term}}};

static glr_status take_step(Structure *structure, glr_node node, glr_rule rule, bool is_leaving) {
    const char *label = glr_rule_label(glr_forest_tables(structure->forest), rule);
    for (size_t i = 0; label && i < sizeof constructs / sizeof *constructs; i++) {
        Step *step = constructs[i].steps[is_leaving];
        if (step && strcmp(label, constructs[i].label) == 0) {
            return step(structure, glr_node_span(structure->forest, node));
        }
    }
    return GLR_OK;
}

static glr_status enter(void *structure, glr_node node, glr_rule rule) {
    return take_step(structure, node, rule, false);
}

static glr_status leave(void *structure, glr_node node, glr_rule rule) {
    return take_step(structure, node, rule, true);
}

static glr_status walk(Compiler *compiler, const glr_forest *forest) {
    Structure structure = {.compiler = compiler, .forest = forest};
    glr_visitor visitor = {sizeof visitor, &structure, enter, NULL, leave};
    glr_trees *trees = NULL;
    glr_status status = glr_trees_new(forest, glr_forest_root(forest), &trees);
    status = status == GLR_OK ? glr_trees_visit(trees, &visitor) : status;
    glr_trees_free(trees);
    while (structure.strings.count) {
        free(pop(&structure.strings));
    }
    free(structure.strings.items);
    free(structure.names.items);
    free(structure.types.items);
    free(structure.functions.items);
    free(structure.modules.items);
    free(structure.exports.items);
    return status;
}

glr_status compile_program(Compiler *compiler) {
    glr_diagnostics *diagnostics = compiler->diagnostics;
    glr_source text = {"<coarse grammar>", coarse_grammar, sizeof coarse_grammar - 1};
    glr_grammar *grammar = NULL;
    glr_tables *tables = NULL;
    glr_parser *parser = NULL;
    glr_forest *forest = NULL;
    glr_status status = glr_grammar_read(&text, NULL, diagnostics, &grammar);
    status = status == GLR_OK ? glr_tables_build(grammar, NULL, diagnostics, &tables) : status;
    status = status == GLR_OK ? glr_parser_new(tables, NULL, &parser) : status;
    status = status == GLR_OK ? glr_parse(parser, &compiler->source, diagnostics, &forest) : status;
    status = status == GLR_OK ? walk(compiler, forest) : status;
    glr_forest_free(forest);
    glr_parser_free(parser);
    glr_tables_free(tables);
    glr_grammar_free(grammar);
    return status;
}
