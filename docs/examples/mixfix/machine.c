#include "machine.h"

#include <assert.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_CELLS = 1 << 24 /* nothing is collected while an expression runs */
};

typedef enum Kind {
    NUMBER,
    TRUTH,
    LIST,
    CLOSURE
} Kind;

/* The index of a cell. 0 is the empty list. */
typedef size_t List;

typedef struct Value {
    Kind kind;
    long number; /* or a truth value, or a closure's function */
    List list;   /* or a closure's variables */
} Value;

typedef struct Cell {
    Value head;
    List tail;
    size_t length;
} Cell;

typedef struct Frame {
    size_t next;
    List variables;
} Frame;

typedef struct Machine {
    const Program *program;
    Vector(Cell) cells;
    Vector(Value) values;
    Vector(Frame) frames;
    const char *failure;
} Machine;

void *with_room(void *items, size_t count, size_t item_size) {
    if ((count & (count - 1)) == 0 && !(items = realloc(items, (2 * count + 1) * item_size))) {
        fputs("mixfix: out of memory\n", stderr);
        exit(3);
    }
    return items;
}

static Cell cell_at(const Machine *machine, List list, size_t places_down) {
    for (; places_down > 0; places_down--) {
        list = machine->cells.items[list].tail;
    }
    return machine->cells.items[list];
}

static Value take_value(Machine *machine) {
    assert(machine->values.count > 0);
    return pop(&machine->values);
}

static List prepend(Machine *machine, Value head, List tail) {
    size_t length = machine->cells.items[tail].length + 1;
    push(&machine->cells, (Cell){head, tail, length});
    return machine->cells.count - 1;
}

/* Calls the closure if it has all its arguments. */
static void push_closure(Machine *machine, Value closure) {
    const Function *function = &machine->program->functions.items[closure.number];
    if (machine->cells.items[closure.list].length == function->depth + function->parameter_count) {
        push(&machine->frames, (Frame){function->entry, closure.list});
    } else {
        push(&machine->values, closure);
    }
}

static void push_function(Machine *machine, long index, List variables) {
    while (machine->cells.items[variables].length >
           machine->program->functions.items[index].depth) {
        variables = machine->cells.items[variables].tail;
    }
    push_closure(machine, (Value){CLOSURE, index, variables});
}

static void apply(Machine *machine) {
    Value argument = take_value(machine);
    Value closure = take_value(machine);
    closure.list = prepend(machine, argument, closure.list);
    push_closure(machine, closure);
}

static Value calculate(Machine *machine, Opcode opcode, long left, long right) {
    long result = 0;
    bool fails = false;
    if (opcode == DIVIDE) {
        fails = right == 0 || (left == LONG_MIN && right == -1);
        result = fails ? 0 : left / right;
    } else if (opcode == MULTIPLY) {
        fails = __builtin_mul_overflow(left, right, &result);
    } else {
        fails = opcode == ADD ? __builtin_add_overflow(left, right, &result)
                              : __builtin_sub_overflow(left, right, &result);
    }
    machine->failure = fails ? "overflow, or division by zero" : NULL;
    return (Value){NUMBER, result, 0};
}

static Value call_built_in(Machine *machine, Opcode opcode, List arguments) {
    Value right = cell_at(machine, arguments, 0).head;
    Value left = cell_at(machine, arguments, 1).head;
    Cell first = cell_at(machine, right.list, 0);
    switch (opcode) {
    case IS_LESS:
        return (Value){TRUTH, left.number < right.number, 0};
    case IS_EQUAL:
        return (Value){TRUTH, left.number == right.number, 0};
    case MAKE_EMPTY:
        return (Value){LIST, 0, 0};
    case MAKE_LIST:
        return (Value){LIST, 0, prepend(machine, left, right.list)};
    case IS_EMPTY:
        return (Value){TRUTH, right.list == 0, 0};
    case HEAD:
    case TAIL:
        machine->failure = right.list == 0 ? "the list is empty" : NULL;
        return opcode == HEAD ? first.head : (Value){LIST, 0, first.tail};
    default:
        return calculate(machine, opcode, left.number, right.number);
    }
}

static void step(Machine *machine) {
    Frame *frame = &last(&machine->frames);
    Instruction instruction = machine->program->code.items[frame->next++];
    size_t operand = (size_t)instruction.operand;
    switch (instruction.opcode) {
    case PUSH_NUMBER:
        push(&machine->values, (Value){NUMBER, instruction.operand, 0});
        break;
    case PUSH_VARIABLE:
        push(&machine->values, cell_at(machine, frame->variables, operand).head);
        break;
    case PUSH_FUNCTION:
        push_function(machine, instruction.operand, frame->variables);
        break;
    case APPLY:
        apply(machine);
        break;
    case JUMP:
        frame->next = operand;
        break;
    case JUMP_IF_FALSE:
        frame->next = take_value(machine).number ? frame->next : operand;
        break;
    case RETURN:
        machine->frames.count--;
        break;
    default:
        push(&machine->values, call_built_in(machine, instruction.opcode, frame->variables));
    }
}

/* The stack holds what is left of each list that is being printed. */
static void print(Machine *machine, Value value) {
    for (;;) {
        if (value.kind == LIST) {
            push(&machine->values, value);
            fputs("[", stdout);
        } else if (value.kind == NUMBER) {
            printf("%ld", value.number);
        } else {
            fputs(value.kind == CLOSURE ? "<function>" : value.number ? "true" : "false", stdout);
        }
        bool is_first = value.kind == LIST;
        for (; machine->values.count && last(&machine->values).list == 0; is_first = false) {
            machine->values.count--;
            fputs("]", stdout);
        }
        if (machine->values.count == 0) {
            break;
        }
        Cell next = cell_at(machine, last(&machine->values).list, 0);
        last(&machine->values).list = next.tail;
        value = next.head;
        fputs(is_first ? "" : ", ", stdout);
    }
    fputs("\n", stdout);
}

const char *run_and_print(const Program *program, size_t entry) {
    Machine machine = {.program = program};
    push(&machine.cells, (Cell){.tail = 0});
    push(&machine.frames, (Frame){entry, 0});
    while (machine.frames.count && !machine.failure) {
        step(&machine);
        if (machine.cells.count + machine.frames.count > MOST_CELLS) {
            machine.failure = "this takes too much memory";
        }
    }
    if (!machine.failure) {
        print(&machine, take_value(&machine));
    }
    free(machine.cells.items);
    free(machine.values.items);
    free(machine.frames.items);
    return machine.failure;
}
