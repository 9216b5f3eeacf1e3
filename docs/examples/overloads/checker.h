/* What the two halves share: declarations.c reads a program, and resolution.c resolves each of its
 * statements. */
#ifndef OVERLOADS_CHECKER_H
#define OVERLOADS_CHECKER_H

#include <glr/disambig.h>

enum {
    MOST_NAMES = 1024,
    MOST_ENTITIES = 1024,
    MOST_PARAMETERS = 8,
    LONGEST_NAME = 64,
    LONGEST_TEXT = 1 << 14,
    MOST_FILE_SIZE = 1 << 22
};

/* Types are known by their names. */
typedef uint32_t Name;

enum {
    NO_NAME, /* also the type of a statement */
    UNIVERSAL_INTEGER,
    UNIVERSAL_REAL
};

/* Whatever can be called: a subprogram, a variable, the assignment to one, or a literal. */
typedef struct Entity {
    Name name;
    bool is_assignment;
    size_t parameter_count;
    Name parameters[MOST_PARAMETERS];
    Name result;
    glr_span span;
    size_t line;
} Entity;

typedef struct Checker {
    glr_source source;
    glr_diagnostics *diagnostics;
    glr_resolver *resolver;
    const glr_tables *tables;
    char names[MOST_NAMES][LONGEST_NAME];
    size_t name_count;
    bool is_type[MOST_NAMES];
    bool converts[MOST_NAMES][MOST_NAMES];
    Entity entities[MOST_ENTITIES]; /* 0 is none, and 1 and 2 are the literals */
    size_t entity_count;
    glr_result *results;
    const glr_forest *program;
    Name mentioned[MOST_PARAMETERS + 2]; /* by the line being read */
    size_t mentioned_count;
    glr_place place;
    bool has_errors;
} Checker;

__attribute__((format(printf, 4, 5))) void say(Checker *checker, glr_severity severity,
                                               glr_span span, const char *pattern, ...);
/* NO_NAME if the program has not mentioned it. */
Name find_name(const Checker *checker, const char *text, size_t length);

/* Makes `checker->resolver`. */
glr_status start_resolver(Checker *checker, const glr_tables *expressions);
/* Prints the statement's calls, or says why it cannot. */
glr_status resolve_statement(Checker *checker, glr_span span);

#endif
