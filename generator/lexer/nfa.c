#include "generator/lexer/nfa.h"

#include "generator/lexer/compiled.h"
#include "generator/lexer/pieces.h"
#include "generator/lexer/syntax.h"

#include <string.h>

enum {
    LONGEST_PROGRAM = 50000,
    MOST_PIECES = 4 * LONGEST_PROGRAM,
    DEEPEST_GROUP = 250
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
    Operation look; /* what a look-around at one character becomes; CONSUME for other groups */
    uint32_t item_rounds; /* how deep the loops that can match nothing are nested */
    uint32_t deepest_rounds;
    const Pattern *piece; /* if the group is a use of one, and then where its user goes on */
    PatternCursor user;
} OpenGroup;

typedef struct Compiler {
    Nfa *nfa;
    OpenGroup groups[DEEPEST_GROUP];
    OpenGroup *group; /* the innermost */
    PatternCursor cursor;
    bool is_longest;
    bool allows_crlf;
    bool is_token;
    bool only_announces; /* the second attempt, for a pattern that is not regular */
    const char *irregularity;
} Compiler;

static void emit(Nfa *nfa, Instruction instruction) {
    array_push(nfa->heap, &nfa->code, instruction);
}

static void emit_jump(Nfa *nfa, Operation operation, InstructionId target) {
    emit(nfa, (Instruction){operation, .offset = (int32_t)target - (int32_t)nfa->code.count});
}

static void open_group(Compiler *compiler, uint32_t options) {
    InstructionId here = compiler->nfa->code.count;
    *compiler->group = (OpenGroup){options, here, here, NO_INSTRUCTION, NO_INSTRUCTION,
                                   false,   true, true, .look = CONSUME};
}

static void start_item(OpenGroup *group, InstructionId item, bool is_nullable) {
    group->prefix_is_nullable &= group->item_is_nullable;
    group->item = item;
    group->item_is_nullable = is_nullable;
    group->item_rounds = 0;
}

static bool has_byte(const Nfa *nfa, TrieId trie, unsigned char byte) {
    return byte_tries_has_first(&nfa->atoms.tries, trie, byte);
}

static TrieId any_character(Nfa *nfa) {
    return atoms_match(&nfa->atoms, ".", 1, compiled_options(PATTERN_DOT_ALL));
}

/* What matches a line feed matches a CRLF too. */
static void emit_character(Nfa *nfa, TrieId trie, bool allows_crlf) {
    if (allows_crlf && has_byte(nfa, trie, '\n') && !has_byte(nfa, trie, '\r')) {
        emit(nfa, (Instruction){TAKE_RETURN, .trie = atoms_character(&nfa->atoms, '\r', 0)});
    }
    emit(nfa, (Instruction){CONSUME, .trie = trie});
}

static bool looks_behind(const OpenGroup *group) {
    return group->look == IF_AFTER || group->look == UNLESS_AFTER;
}

static void add_atom(Compiler *compiler, TrieId trie) {
    start_item(compiler->group, compiler->nfa->code.count, false);
    emit_character(compiler->nfa, trie, compiler->allows_crlf && !looks_behind(compiler->group));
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

/* Whether one byte tells if a character is in the set: it has all that is not ASCII, or none. A
 * token that may end before a CRLF would need two. */
static bool is_told_by_byte(Compiler *compiler, TrieId trie) {
    Nfa *nfa = compiler->nfa;
    TrieId any = any_character(nfa);
    size_t count;
    size_t all_count;
    const TrieEdge *edges = byte_tries_edges(&nfa->atoms.tries, trie, &count);
    const TrieEdge *all = byte_tries_edges(&nfa->atoms.tries, any, &all_count);
    for (; count > 0 && edges->last_byte <= INT8_MAX; count--) {
        edges++;
    }
    return (count == 0 ||
            (count == all_count - 1 && memcmp(edges, all + 1, count * sizeof *all) == 0)) &&
           !(compiler->is_token && compiler->allows_crlf && !looks_behind(compiler->group) &&
             has_byte(nfa, trie, '\r') != has_byte(nfa, trie, '\n'));
}

/* Whether the code from `start` on takes one character, of such a set. */
static bool is_one_byte_test(Compiler *compiler, InstructionId start) {
    const Nfa *nfa = compiler->nfa;
    return start != NO_INSTRUCTION && nfa->code.count == start + 1 &&
           nfa->code.items[start].operation == CONSUME &&
           is_told_by_byte(compiler, nfa->code.items[start].trie);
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

/* x*+ is x*(?!x), and x{1,3}+ is x(x|(?!x)){2}. */
static Repeat make_possessive(Nfa *nfa, Body *body, Repeat repeat) {
    Instruction take = body->code[0];
    Instruction refuse = {UNLESS_BEFORE, .trie = take.trie};
    if (repeat.most == UNBOUNDED) {
        emit_repeat(nfa, body, repeat);
        body->code[0] = refuse;
        return (Repeat){.least = 1, .most = 1};
    }
    emit_repeat(nfa, body, (Repeat){.least = repeat.least, .most = repeat.least});
    Instruction choice[] = {{PREFER_NEXT, .offset = 3}, take, {JUMP, .offset = 2}, refuse};
    heap_release(nfa->heap, body->code);
    body->length = COUNT_OF(choice);
    body->code = heap_copy(nfa->heap, choice, body->length, sizeof *choice);
    return (Repeat){.least = repeat.most - repeat.least, .most = repeat.most - repeat.least};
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
    uint32_t rounds = group->item_rounds + (body.is_nullable && repeat.most == UNBOUNDED);
    group->deepest_rounds = rounds > group->deepest_rounds ? rounds : group->deepest_rounds;
    if (copies * (body.length + 1) > LONGEST_PROGRAM || rounds > DEEPEST_ROUND) {
        return false;
    }
    body.code = heap_copy(nfa->heap, nfa->code.items + group->item, body.length, sizeof *body.code);
    nfa->code.count = group->item;
    if (repeat.is_lazy && compiler->is_longest && !compiler->only_announces) {
        emit(nfa, (Instruction){.operation = BECOME_CUTTABLE});
    }
    bool is_possessive = repeat.is_possessive && !compiler->only_announces;
    emit_repeat(nfa, &body, is_possessive ? make_possessive(nfa, &body, repeat) : repeat);
    heap_release(nfa->heap, body.code);
    group->item_is_nullable |= repeat.least == 0;
    group->item = NO_INSTRUCTION;
    return true;
}

static bool enter_group(Compiler *compiler, uint32_t options) {
    if (compiler->group + 1 == compiler->groups + DEEPEST_GROUP) {
        return false;
    }
    compiler->group++;
    open_group(compiler, options);
    return true;
}

/* An announcement takes every look-around to hold. */
static bool leave_group(Compiler *compiler) {
    OpenGroup *inner = compiler->group;
    if (inner == compiler->groups) {
        return false;
    }
    join_branches(compiler->nfa, inner);
    bool is_look = inner->look != CONSUME;
    if (is_look && compiler->only_announces) {
        compiler->nfa->code.count = inner->start;
    } else if (is_look && is_one_byte_test(compiler, inner->start)) {
        array_last(&compiler->nfa->code).operation = inner->look;
    } else if (is_look) {
        compiler->irregularity = A_LOOK_AROUND;
        return false;
    }
    OpenGroup *outer = --compiler->group;
    start_item(outer, inner->start, is_look || is_nullable(inner));
    outer->item_rounds = inner->deepest_rounds;
    outer->deepest_rounds = inner->deepest_rounds > outer->deepest_rounds ? inner->deepest_rounds
                                                                          : outer->deepest_rounds;
    compiler->cursor = inner->piece ? inner->user : compiler->cursor;
    return true;
}

/* It may match nothing. If it matches anything, the first character is enough to announce it. */
static void add_reference(Compiler *compiler, LexemeId lexeme) {
    Nfa *nfa = compiler->nfa;
    start_item(compiler->group, nfa->code.count, true);
    emit_jump(nfa, PREFER_JUMP, nfa->code.count + 3);
    emit(nfa, (Instruction){CONSUME, .trie = any_character(nfa)});
    emit(nfa, (Instruction){ANNOUNCE, .lexeme = lexeme});
}

static bool is_being_read(const Compiler *compiler, const Pattern *piece) {
    const OpenGroup *group = compiler->group;
    while (group > compiler->groups && group->piece != piece) {
        group--;
    }
    return group->piece == piece;
}

static bool enter_piece(Compiler *compiler, const Pattern *piece) {
    if (!enter_group(compiler, compiled_options(piece->flags))) {
        return false;
    }
    compiler->group->piece = piece;
    compiler->group->user = compiler->cursor;
    compiler->cursor = syntax_start(piece->text);
    return true;
}

static void add_end_of_text(Compiler *compiler) {
    Nfa *nfa = compiler->nfa;
    TrieEdge edge = {END_BYTE, END_BYTE, CHARACTER_END};
    nfa->matches_end = true;
    add_atom(compiler, intern(nfa->heap, &nfa->atoms.tries.nodes, &edge, sizeof edge, NULL));
}

/* Whether a piece that is not regular may need only the bytes on either side. */
static bool needs_only_neighbours(Compiler *compiler, const Piece *piece) {
    if (compiler->is_longest) {
        return false;
    }
    if (piece->kind == PIECE_ASSERTION) {
        return strchr("Az", (int)piece->character) ||
               (piece->character == '^' && !(piece->options & PCRE2_MULTILINE)) ||
               (strchr("bB", (int)piece->character) && !(piece->options & PCRE2_UCP));
    }
    return piece->kind == PIECE_LOOK ||
           (piece->kind == PIECE_REPEAT && is_one_byte_test(compiler, compiler->group->item));
}

/* `end` is that of the look-around's opening. */
static Operation look_of(const char *end) {
    if (end[-2] == '<') {
        return end[-1] == '!' ? UNLESS_AFTER : IF_AFTER;
    }
    return end[-1] == '!' ? UNLESS_BEFORE : IF_BEFORE;
}

static void add_assertion(Compiler *compiler, CodePoint letter) {
    Nfa *nfa = compiler->nfa;
    start_item(compiler->group, nfa->code.count, true);
    if (compiler->only_announces) {
        return;
    }
    if (letter == 'b' || letter == 'B') {
        emit(nfa, (Instruction){letter == 'b' ? IF_BOUNDARY : UNLESS_BOUNDARY,
                                .trie = atoms_match(&nfa->atoms, "\\w", 2, compiled_options(0))});
    } else {
        emit(nfa, (Instruction){letter == 'z' ? UNLESS_BEFORE : UNLESS_AFTER,
                                .trie = any_character(nfa)});
    }
}

static bool add_piece(Compiler *compiler, const Piece *piece, LexemeId lexeme) {
    Nfa *nfa = compiler->nfa;
    OpenGroup *group = compiler->group;
    const Pattern *called = pieces_called(nfa->grammar, piece, compiler->cursor.at);
    if (called && !is_being_read(compiler, called)) {
        return enter_piece(compiler, called);
    }
    if (piece->kind == PIECE_ASSERTION && piece->character == 'z' && compiler->is_longest &&
        !compiler->only_announces) {
        add_end_of_text(compiler);
        return true;
    }
    if (piece->irregularity && !compiler->only_announces &&
        !needs_only_neighbours(compiler, piece)) {
        compiler->irregularity = called ? "a recursive piece" : piece->irregularity;
        return false;
    }
    switch (piece->kind) {
    case PIECE_CHARACTER:
        add_atom(compiler, atoms_character(&nfa->atoms, piece->character, group->options));
        return true;
    case PIECE_ATOM:
        add_atom(compiler,
                 atoms_match(&nfa->atoms, piece->start,
                             (size_t)(compiler->cursor.at - piece->start), group->options));
        return true;
    case PIECE_OPEN:
    case PIECE_LOOK:
        if (!enter_group(compiler, piece->options)) {
            return false;
        }
        compiler->group->look = piece->kind == PIECE_LOOK ? look_of(compiler->cursor.at) : CONSUME;
        return true;
    case PIECE_OPTIONS:
        group->options = piece->options;
        group->item = NO_INSTRUCTION;
        return true;
    case PIECE_BAR:
        start_branch(nfa, group);
        return true;
    case PIECE_CLOSE:
    case PIECE_END:
        return leave_group(compiler);
    case PIECE_REPEAT:
        return repeat_item(compiler, piece->repeat);
    case PIECE_ASSERTION:
        add_assertion(compiler, piece->character);
        return true;
    case PIECE_REFERENCE:
    case PIECE_CALL:
        add_reference(compiler, lexeme);
        return true;
    default:
        compiler->irregularity = "syntax that only PCRE2 knows";
        return false;
    }
}

static bool compile(Compiler *compiler, LexemeId lexeme, const Pattern *pattern) {
    Nfa *nfa = compiler->nfa;
    InstructionId start = nfa->code.count;
    if (!compiler->is_longest && !compiler->only_announces) {
        emit(nfa, (Instruction){.operation = BECOME_CUTTABLE});
    }
    compiler->cursor = syntax_start(pattern->text);
    compiler->group = compiler->groups;
    open_group(compiler, compiled_options(pattern->flags));
    for (uint32_t count = 0;; count++) {
        Piece piece = syntax_next(&compiler->cursor, compiler->group->options);
        if (piece.kind == PIECE_END && compiler->group == compiler->groups) {
            break;
        }
        if (!add_piece(compiler, &piece, lexeme) || nfa->code.count - start > LONGEST_PROGRAM ||
            count > MOST_PIECES) {
            nfa->code.count = start;
            return false;
        }
    }
    join_branches(nfa, compiler->groups);
    emit(nfa, (Instruction){compiler->only_announces ? ANNOUNCE : ACCEPT, .lexeme = lexeme});
    return true;
}

const char *nfa_add_pattern(Nfa *nfa, LexemeId lexeme, const Pattern *pattern) {
    Compiler compiler; /* too large to zero */
    compiler.nfa = nfa;
    compiler.is_longest = pattern->flags & PATTERN_LONGEST;
    compiler.allows_crlf = pattern_ignores_returns(nfa->heap, nfa->grammar, pattern);
    compiler.is_token = pattern->symbol != GLR_NO_SYMBOL;
    compiler.only_announces = false;
    compiler.irregularity = TOO_LARGE_FOR_DFA;
    if (compile(&compiler, lexeme, pattern)) {
        return NULL;
    }
    const char *reason = compiler.irregularity;
    compiler.only_announces = true;
    compile(&compiler, lexeme, pattern);
    return reason;
}

bool nfa_add_literal(Nfa *nfa, LexemeId lexeme, const char *text, uint32_t flags) {
    uint32_t options = compiled_options(flags);
    bool allows_crlf = !(flags & PATTERN_LONGEST) && !strchr(text, '\r');
    size_t length = strlen(text);
    if (utf8_valid_length(text, length) < length) {
        return false;
    }
    for (size_t at = 0; at < length;) {
        CodePoint character = 0;
        at += utf8_decode(text + at, length - at, &character);
        emit_character(nfa, atoms_character(&nfa->atoms, character, options), allows_crlf);
    }
    emit(nfa, (Instruction){ACCEPT, .lexeme = lexeme});
    return true;
}
