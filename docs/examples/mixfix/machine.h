/* The stack machine that runs the mixfix language. Every operator is a curried function, and the
 * variables in scope are a list, innermost first. */
#ifndef MIXFIX_MACHINE_H
#define MIXFIX_MACHINE_H

#include <stddef.h>

typedef enum Opcode {
    PUSH_NUMBER,
    PUSH_VARIABLE, /* so many places down the list */
    PUSH_FUNCTION, /* by its index; one with no parameters is called at once */
    APPLY,
    JUMP,
    JUMP_IF_FALSE,
    RETURN,
    /* The built-in functions, which find their arguments in the list. */
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    IS_LESS,
    IS_EQUAL,
    MAKE_EMPTY,
    MAKE_LIST,
    IS_EMPTY,
    HEAD,
    TAIL
} Opcode;

typedef struct Instruction {
    Opcode opcode;
    long operand;
} Instruction;

typedef struct Function {
    size_t entry;
    size_t parameter_count;
    size_t depth; /* the variables in scope where it was defined */
} Function;

#define Vector(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count;                                                                              \
    }

/* Returns `items` with room for one more than `count`. */
void *with_room(void *items, size_t count, size_t item_size);

#define push(vector, ...)                                                                          \
    ((vector)->items = with_room((vector)->items, (vector)->count, sizeof *(vector)->items),       \
     (vector)->items[(vector)->count] = (__VA_ARGS__), (void)(vector)->count++)
#define last(vector) ((vector)->items[(vector)->count - 1])
#define pop(vector) ((vector)->items[--(vector)->count])

typedef struct Program {
    Vector(Instruction) code;
    Vector(Function) functions;
} Program;

/* Runs the code at `entry` and prints its value. Returns NULL, or what went wrong. */
const char *run_and_print(const Program *program, size_t entry);

#endif
