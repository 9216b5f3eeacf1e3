/* overloads: resolves the calls of an Ada-like program, with a type system of its own. See
 * tour.ada, and docs/library/types.md.
 *
 * Names may be overloaded on parameters and on results. A literal converts to any type of its
 * class, and a program may declare more conversions. Of a statement's well-typed readings, the one
 * with the fewest conversions wins. */
#include "checker.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char grammar_text[] =
    "%case-insensitive\n"
    "%token NAME /[a-z]\\w*/i OPERATOR /\"[-+*\\/<]\"/ INTEGER /\\d+/ REAL /\\d+\\.\\d+/\n"
    "%skip /\\s+/ /--.*/\n"
    "%nonassoc ':='\n%nonassoc '<'\n%left '+' '-'\n%left '*' '/'\n"
    "%%\n"
    "program : (line ';')* ;\n"
    "line : 'type' NAME -> private | 'type' NAME 'is' 'range' -> discrete\n"
    "     | 'type' NAME 'is' 'digits' -> floating | 'convert' NAME 'to' NAME -> conversion\n"
    "     | 'function' (NAME | OPERATOR) parameters? 'return' NAME -> function\n"
    "     | 'procedure' NAME parameters? -> procedure | NAME ':' NAME -> variable\n"
    "     | e -> statement ;\n"
    "parameters : '(' NAME (',' NAME)* ')' ;\n"
    "arguments : NAME '(' e -> opening | arguments ',' e -> continuation ;\n"
    "e : NAME -> name | arguments ')' -> call | NAME ':=' e -> assignment | '(' e ')' -> group\n"
    "  | e '+' e -> sum | e '-' e -> difference | e '*' e -> product | e '/' e -> quotient\n"
    "  | e '<' e -> comparison | INTEGER -> integer | REAL -> real ;\n";

void say(Checker *checker, glr_severity severity, glr_span span, const char *pattern, ...) {
    char message[2 * LONGEST_TEXT];
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(message, sizeof message, pattern, arguments);
    va_end(arguments);
    glr_diagnostics_add(checker->diagnostics, severity, "ada", &checker->source, &span, message);
    checker->has_errors |= severity == GLR_ERROR;
}

Name find_name(const Checker *checker, const char *text, size_t length) {
    for (Name name = 1; name < checker->name_count; name++) {
        if (strncasecmp(checker->names[name], text, length) == 0 && !checker->names[name][length]) {
            return name;
        }
    }
    return NO_NAME;
}

static glr_status too_many(Checker *checker, glr_span span) {
    say(checker, GLR_ERROR, span, "a name is too long, or there are too many of something");
    return GLR_LIMIT;
}

static glr_status mention(void *context, glr_node node) {
    Checker *checker = context;
    const char *symbol = glr_symbol_name(checker->tables, glr_node_symbol(checker->program, node));
    size_t quotes = strcmp(symbol, "OPERATOR") == 0;
    if (!quotes && strcmp(symbol, "NAME") != 0) {
        return GLR_OK;
    }
    glr_span span = glr_node_span(checker->program, node);
    const char *text = checker->source.text + span.start + quotes;
    size_t length = span.end - span.start - 2 * quotes;
    if (find_name(checker, text, length) == NO_NAME) {
        if (checker->name_count == MOST_NAMES || length >= LONGEST_NAME) {
            return too_many(checker, span);
        }
        memcpy(checker->names[checker->name_count++], text, length);
    }
    if (checker->mentioned_count++ < MOST_PARAMETERS + 2) {
        checker->mentioned[checker->mentioned_count - 1] = find_name(checker, text, length);
    }
    return GLR_OK;
}

static glr_status declare(Checker *checker, const char *kind, glr_span span) {
    const Name *names = checker->mentioned;
    size_t count = checker->mentioned_count;
    bool has_result = strcmp(kind, "procedure") != 0;
    if (count > MOST_PARAMETERS + 1U + has_result || checker->entity_count + 2 > MOST_ENTITIES) {
        return too_many(checker, span);
    }
    for (size_t i = strcmp(kind, "conversion") != 0; i < count; i++) {
        if (!checker->is_type[names[i]]) {
            say(checker, GLR_ERROR, span, "%s is no type", checker->names[names[i]]);
        }
    }
    if (strcmp(kind, "conversion") == 0) {
        checker->converts[names[0]][names[1]] = true;
    } else if (count == 1 && has_result) {
        checker->is_type[names[0]] = true;
        checker->converts[UNIVERSAL_INTEGER][names[0]] = strcmp(kind, "discrete") == 0;
        checker->converts[UNIVERSAL_REAL][names[0]] = strcmp(kind, "floating") == 0;
    } else {
        Entity entity = {names[0],
                         false,
                         count - 1 - has_result,
                         .span = span,
                         .result = has_result ? names[count - 1] : NO_NAME,
                         .line = checker->place.line};
        memcpy(entity.parameters, names + 1, entity.parameter_count * sizeof *names);
        checker->entities[checker->entity_count++] = entity;
        if (strcmp(kind, "variable") == 0) {
            checker->entities[checker->entity_count++] =
                (Entity){names[0], true, 1, {entity.result}, NO_NAME, span, entity.line};
        }
    }
    return GLR_OK;
}

static glr_status end_line(void *context, glr_node node, glr_rule rule) {
    Checker *checker = context;
    if (strcmp(glr_symbol_name(checker->tables, glr_node_symbol(checker->program, node)), "line") !=
        0) {
        return GLR_OK;
    }
    const char *kind = glr_rule_label(checker->tables, rule);
    glr_span span = glr_node_span(checker->program, node);
    glr_place_move(&checker->place, &checker->source, span.start);
    glr_status status = strcmp(kind, "statement") == 0 ? resolve_statement(checker, span)
                                                       : declare(checker, kind, span);
    checker->mentioned_count = 0;
    return status;
}

/* The whole program is parsed without types, and then each statement again with them. */
static glr_status check(Checker *checker, const glr_grammar *grammar) {
    glr_tables *whole = NULL;
    glr_tables *expressions = NULL;
    glr_parser *parser = NULL;
    glr_forest *forest = NULL;
    glr_trees *trees = NULL;
    glr_tables_options from_e = {.size = sizeof from_e, .start = "e"};
    glr_visitor visitor = {sizeof visitor, checker, NULL, mention, end_line};
    glr_status status = glr_tables_build(grammar, NULL, checker->diagnostics, &whole);
    status = status == GLR_OK ? glr_tables_build(grammar, &from_e, NULL, &expressions) : status;
    status = status == GLR_OK ? start_resolver(checker, expressions) : status;
    status = status == GLR_OK ? glr_parser_new(whole, NULL, &parser) : status;
    if (status == GLR_OK) {
        status = glr_parse(parser, &checker->source, checker->diagnostics, &forest);
    }
    checker->tables = whole;
    checker->program = forest;
    status = status == GLR_OK ? glr_trees_new(forest, glr_forest_root(forest), &trees) : status;
    status = status == GLR_OK ? glr_trees_visit(trees, &visitor) : status;
    glr_trees_free(trees);
    glr_forest_free(forest);
    glr_parser_free(parser);
    glr_resolver_free(checker->resolver);
    glr_tables_free(expressions);
    glr_tables_free(whole);
    return status;
}

static glr_status write_message(void *context, const char *bytes, size_t length) {
    return fwrite(bytes, 1, length, context) == length ? GLR_OK : GLR_ABORTED;
}

int main(int argc, char **argv) {
    static Checker checker = {
        .names = {"no value", "universal integer", "universal real", "+", "-", "*", "/", "<"},
        .name_count = 8,
        .entities = {[UNIVERSAL_INTEGER] = {UNIVERSAL_INTEGER, .result = UNIVERSAL_INTEGER},
                     [UNIVERSAL_REAL] = {UNIVERSAL_REAL, .result = UNIVERSAL_REAL}},
        .entity_count = 3};
    static char text[MOST_FILE_SIZE];
    static glr_result results[MOST_ENTITIES * MOST_NAMES];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    size_t length = file ? fread(text, 1, sizeof text, file) : 0;
    if (!file || !feof(file) || glr_diagnostics_new(NULL, &checker.diagnostics) != GLR_OK) {
        fputs("usage: overloads FILE, which must be readable and under 4 MB\n", stderr);
        return 2;
    }
    fclose(file);
    checker.source = (glr_source){argv[1], text, length};
    checker.results = results;

    glr_grammar *grammar = NULL;
    glr_source rules = {"<grammar>", grammar_text, sizeof grammar_text - 1};
    glr_status status = glr_grammar_read(&rules, NULL, checker.diagnostics, &grammar);
    status = status == GLR_OK ? check(&checker, grammar) : status;

    fflush(stdout);
    glr_diagnostics_write(checker.diagnostics, false, &(glr_writer){write_message, stderr});
    glr_diagnostics_free(checker.diagnostics);
    glr_grammar_free(grammar);
    return status == GLR_OK && !checker.has_errors ? 0 : 1;
}
