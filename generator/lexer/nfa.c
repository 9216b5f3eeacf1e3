#include "generator/lexer/nfa.h"

#include "generator/lexer/syntax.h"

#include <string.h>

enum {
    LONGEST_PROGRAM = 50000
};

#define NO_INSTRUCTION UINT32_MAX

/* A group that has not been closed, or the whole pattern. */
typedef struct OpenGroup {
    uint32_t options;
    InstructionId start;
    InstructionId branch;     /* the start of the alternative being read */
    InstructionId item;       /* the start of what a quantifier would repeat, if anything */
    InstructionId last_exit;  /* the jumps to the group's end, chained through their offsets */
    bool has_nullable_branch; /* among the earlier alternatives */
    bool prefix_is_nullable;  /* the alternative, before its last item */
    bool item_is_nullable;
} OpenGroup;

typedef struct Compiler {
    Nfa *nfa;
    OpenGroup groups[DEEPEST_GROUP];
    OpenGroup *group; /* the innermost */
} Compiler;

static void emit(Nfa *nfa, Instruction instruction) {
    array_push(nfa->heap, &nfa->code, instruction);
}

static void emit_jump(Nfa *nfa, Operation operation, InstructionId target) {
    emit(nfa, (Instruction){operation, .offset = (int32_t)target - (int32_t)nfa->code.count});
}

static void open_group(Compiler *compiler, uint32_t options) {
    InstructionId here = compiler->nfa->code.count;
    *compiler->group =
        (OpenGroup){options, here, here, NO_INSTRUCTION, NO_INSTRUCTION, false, true, true};
}

static void start_item(OpenGroup *group, InstructionId item, bool is_nullable) {
    group->prefix_is_nullable &= group->item_is_nullable;
    group->item = item;
    group->item_is_nullable = is_nullable;
}

static void add_atom(Compiler *compiler, TrieId trie) {
    start_item(compiler->group, compiler->nfa->code.count, false);
    emit(compiler->nfa, (Instruction){CONSUME, .trie = trie});
}

static bool is_nullable(const OpenGroup *group) {
    return group->has_nullable_branch || (group->prefix_is_nullable && group->item_is_nullable);
}

/* Puts a choice before the finished alternative, and a jump to the group's end after it. */
static void start_branch(Nfa *nfa, OpenGroup *group) {
    uint32_t length = nfa->code.count - group->branch;
    array_append(nfa->heap, &nfa->code, NULL, 1);
    Instruction *branch = nfa->code.items + group->branch;
    memmove(branch + 1, branch, length * sizeof *branch);
    *branch = (Instruction){PREFER_NEXT, .offset = (int32_t)length + 2};
    emit(nfa, (Instruction){JUMP, .offset = (int32_t)group->last_exit});
    group->last_exit = nfa->code.count - 1;
    group->branch = nfa->code.count;
    group->has_nullable_branch = is_nullable(group);
    group->prefix_is_nullable = group->item_is_nullable = true;
    group->item = NO_INSTRUCTION;
}

static void join_branches(Nfa *nfa, const OpenGroup *group) {
    for (InstructionId exit = group->last_exit; exit != NO_INSTRUCTION;) {
        Instruction *jump = &nfa->code.items[exit];
        InstructionId earlier = (InstructionId)jump->offset;
        jump->offset = (int32_t)(nfa->code.count - exit);
        exit = earlier;
    }
}

typedef struct Body {
    Instruction *code;
    uint32_t length;
    bool is_nullable;
} Body;

static void emit_body(Nfa *nfa, const Body *body) {
    array_append(nfa->heap, &nfa->code, body->code, body->length);
}

/* One or more rounds. */
static void emit_loop(Nfa *nfa, const Body *body, bool is_lazy) {
    InstructionId start = nfa->code.count;
    if (body->is_nullable) {
        emit(nfa, (Instruction){.operation = BEGIN_ROUND});
    }
    emit_body(nfa, body);
    if (body->is_nullable) {
        emit(nfa, (Instruction){.operation = END_ROUND});
    }
    emit_jump(nfa, is_lazy ? PREFER_NEXT : PREFER_JUMP, start);
}

/* Unrolls as PCRE2 does: x{2,4} is xx(x(x)?)?, x{2,} is xx+, and x* is (x+)?. */
static void emit_repeat(Nfa *nfa, const Body *body, Repeat repeat) {
    Operation optional = repeat.is_lazy ? PREFER_JUMP : PREFER_NEXT;
    for (uint32_t i = repeat.most == UNBOUNDED; i < repeat.least; i++) {
        emit_body(nfa, body);
    }
    if (repeat.most == UNBOUNDED) {
        if (repeat.least == 0) {
            emit_jump(nfa, optional, nfa->code.count + body->length + (body->is_nullable ? 4 : 2));
        }
        emit_loop(nfa, body, repeat.is_lazy);
        return;
    }
    InstructionId end = nfa->code.count + (repeat.most - repeat.least) * (body->length + 1);
    while (nfa->code.count < end) {
        emit_jump(nfa, optional, end);
        emit_body(nfa, body);
    }
}

static bool repeat_item(Compiler *compiler, Repeat repeat) {
    Nfa *nfa = compiler->nfa;
    OpenGroup *group = compiler->group;
    if (group->item == NO_INSTRUCTION) {
        return false;
    }
    Body body = {NULL, nfa->code.count - group->item, group->item_is_nullable};
    if (body.length == 0) {
        group->item = NO_INSTRUCTION;
        return true;
    }
    uint64_t copies = repeat.most == UNBOUNDED ? repeat.least : repeat.most;
    if (copies * (body.length + 1) > LONGEST_PROGRAM) {
        return false;
    }
    body.code = heap_copy(nfa->heap, nfa->code.items + group->item, body.length, sizeof *body.code);
    nfa->code.count = group->item;
    emit_repeat(nfa, &body, repeat);
    heap_release(nfa->heap, body.code);
    group->item_is_nullable |= repeat.least == 0;
    group->item = NO_INSTRUCTION;
    return true;
}

static bool add_piece(Compiler *compiler, const Piece *piece, const char *piece_end) {
    Nfa *nfa = compiler->nfa;
    OpenGroup *group = compiler->group;
    switch (piece->kind) {
    case PIECE_CHARACTER:
        add_atom(compiler, atoms_character(&nfa->atoms, piece->character, group->options));
        return true;
    case PIECE_ATOM:
        add_atom(compiler, atoms_match(&nfa->atoms, piece->start,
                                       (size_t)(piece_end - piece->start), group->options));
        return true;
    case PIECE_OPEN:
        if (++compiler->group == compiler->groups + DEEPEST_GROUP) {
            return false;
        }
        open_group(compiler, piece->options);
        return true;
    case PIECE_OPTIONS:
        group->options = piece->options;
        group->item = NO_INSTRUCTION;
        return true;
    case PIECE_BAR:
        start_branch(nfa, group);
        return true;
    case PIECE_CLOSE:
        if (group == compiler->groups) {
            return false;
        }
        join_branches(nfa, group);
        start_item(--compiler->group, group->start, is_nullable(group));
        return true;
    case PIECE_REPEAT:
        return repeat_item(compiler, piece->repeat);
    default:
        return false;
    }
}

bool nfa_add_pattern(Nfa *nfa, LexemeId lexeme, const char *text, uint32_t options) {
    InstructionId start = nfa->code.count;
    PatternCursor cursor = {text, text + strlen(text), false};
    Compiler compiler = {.nfa = nfa};
    compiler.group = compiler.groups;
    open_group(&compiler, options);
    for (Piece piece = syntax_next(&cursor, options); piece.kind != PIECE_END;
         piece = syntax_next(&cursor, compiler.group->options)) {
        if (!add_piece(&compiler, &piece, cursor.at) || nfa->code.count - start > LONGEST_PROGRAM) {
            nfa->code.count = start;
            return false;
        }
    }
    join_branches(nfa, compiler.groups);
    emit(nfa, (Instruction){ACCEPT, .lexeme = lexeme});
    return true;
}

bool nfa_add_literal(Nfa *nfa, LexemeId lexeme, const char *text, uint32_t options) {
    size_t length = strlen(text);
    if (utf8_valid_length(text, length) < length) {
        return false;
    }
    for (size_t at = 0; at < length;) {
        CodePoint character = 0;
        at += utf8_decode(text + at, length - at, &character);
        TrieId trie = atoms_character(&nfa->atoms, character, options);
        emit(nfa, (Instruction){CONSUME, .trie = trie});
    }
    emit(nfa, (Instruction){ACCEPT, .lexeme = lexeme});
    return true;
}
