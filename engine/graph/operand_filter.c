/* Priorities for operands that a rule has only through others, as in
 *
 *     expr : binary | "n" ;     binary : expr "+" expr "!"? ;
 *
 * A node tells its parent which operands lie at its two ends, and the edges of each. At the left
 * end that goes through EBNF, empty parts and one-symbol rules, and at the right through any rule.
 */
#include "engine/graph/priority_edges.h"

typedef InternId OperandList; /* the highest operand of each symbol */

typedef enum Width {
    ONE_CHILD,
    NO_CHILD,
    SEVERAL_CHILDREN /* only a helper brings several */
} Width;

typedef struct Ends {
    uint32_t width;
    Operand own;           /* while it has yet to reach that symbol */
    uint32_t is_misplaced; /* so it is dropped if it does */
    OperandList first;
    OperandList last;
} Ends;

void operands_start(PriorityFilter *filter) {
    intern(filter->heap, &filter->operand_lists, NULL, 0, NULL);
    intern(filter->heap, &filter->ends, TEMPORARY(Ends, 0), sizeof(Ends), NULL);
}

static Ends ends_of(const PriorityFilter *filter, EdgeTag tag) {
    return *(const Ends *)interner_key(&filter->ends, summary_of(filter, tag).ends);
}

/* Its symbol is END_SYMBOL if there is none. */
static Operand find_operand(const PriorityFilter *filter, OperandList list, SymbolId symbol) {
    const Operand *operands = (const Operand *)interner_key(&filter->operand_lists, list);
    for (size_t i = interner_key_size(&filter->operand_lists, list) / sizeof *operands; i-- > 0;) {
        if (operands[i].symbol == symbol) {
            return operands[i];
        }
    }
    return (Operand){0};
}

static OperandList list_with(PriorityFilter *filter, OperandList list, Operand added) {
    const Operand *operands = (const Operand *)interner_key(&filter->operand_lists, list);
    filter->operands.count = 0;
    for (size_t i = 0; i < interner_key_size(&filter->operand_lists, list) / sizeof *operands;
         i++) {
        if (operands[i].symbol != added.symbol) {
            array_push(filter->heap, &filter->operands, operands[i]);
        }
    }
    array_push(filter->heap, &filter->operands, added);
    return intern(filter->heap, &filter->operand_lists, filter->operands.items,
                  filter->operands.count * sizeof added, NULL);
}

/* Where bypassing has taken away the operand's own node, the child stands for it. */
static Operand operand_in(const PriorityFilter *filter, Ends child, OperandList list,
                          SymbolId wanted, bool is_bypassed_there) {
    if (is_bypassed_there && child.own.symbol == wanted) {
        return child.own;
    }
    Operand found = find_operand(filter, list, wanted);
    return found.symbol == END_SYMBOL && is_bypassed_there ? (Operand){.symbol = wanted} : found;
}

/* A tree is dropped only where the other bracketing could stand too. That is sure if the node will
 * become an operand, or if both bracketings have one symbol. */
static bool make_own(PriorityFilter *filter, Reduction reduction, Ends first, Ends last,
                     Ends *node) {
    Operand *own = &node->own;
    SymbolId maker = filter->tables->rules.items[reduction.rule].left;
    const glr_tables *tables = filter->tables;
    RuleOperands rule = tables->priorities.operands.items[reduction.rule];
    Range written = tables->rules.items[reduction.rule].right;
    const SymbolId *symbols = tables->right_sides.items + written.first;
    Operand left = rule.left
                       ? operand_in(filter, first, first.first, rule.left, symbols[0] == rule.left)
                       : (Operand){0};
    Operand right = rule.right ? operand_in(filter, last, last.last, rule.right,
                                            symbols[written.count - 1] == rule.right)
                               : (Operand){0};
    *own = (Operand){left.symbol ? left.symbol : right.symbol, left.left_edge, right.right_edge,
                     maker};
    if (left.symbol && (rule.roles & ROLE_LOSES_AS_LEFT)) {
        own->left_edge = edge_with(filter, own->left_edge, reduction.rule, true);
    }
    if (right.symbol && (rule.roles & ROLE_LOSES_AS_RIGHT)) {
        own->right_edge = edge_with(filter, own->right_edge, reduction.rule, true);
    }
    bool fits_left =
        allows_edge(filter, reduction.rule, left.right_edge, priority_allows_on_right_edge);
    bool fits_right =
        allows_edge(filter, reduction.rule, right.left_edge, priority_allows_on_left_edge);
    node->is_misplaced = !fits_left || !fits_right;
    return !node->is_misplaced ||
           (!(rule.roles & BECOMES_OPERAND) && (fits_left || left.maker != maker) &&
            (fits_right || right.maker != maker));
}

/* Gives the first and the last child that are not empty, and how many there are. */
static Width find_outermost(const PriorityFilter *filter, const EdgeTag *children, uint32_t count,
                            Ends *first, Ends *last) {
    Width width = NO_CHILD;
    for (uint32_t i = 0; i < count; i++) {
        Ends child = ends_of(filter, children[i]);
        if (child.width != NO_CHILD) {
            *first = width == NO_CHILD ? child : *first;
            *last = child;
            width = width == NO_CHILD ? (Width)child.width : SEVERAL_CHILDREN;
        }
    }
    return width;
}

bool operands_allow(PriorityFilter *filter, Reduction reduction, const EdgeTag *children,
                    InternId *ends) {
    const glr_tables *tables = filter->tables;
    uint32_t roles = tables->priorities.operands.items[reduction.rule].roles;
    SymbolId symbol = tables->rules.items[reduction.rule].left;
    bool is_helper = tables_symbol_is(tables, symbol, SYMBOL_HELPER);
    Ends first = {0};
    Ends last = {0};
    Width width = find_outermost(filter, children, reduction.length, &first, &last);
    Ends node = {width, width == ONE_CHILD ? first.own : (Operand){0},
                 width == ONE_CHILD && first.is_misplaced, first.first, last.last};
    if (width == SEVERAL_CHILDREN && !is_helper) {
        node.width = ONE_CHILD;
        node.first = 0;
        if (!make_own(filter, reduction, first, last, &node)) {
            return false;
        }
    }
    if (!(roles & PASSES_OPERAND)) {
        node.first = node.last = 0;
    }
    if (node.is_misplaced && node.own.symbol == symbol) {
        return false;
    }
    if (roles & MAKES_OPERAND) {
        Operand self = node.own.symbol == symbol ? node.own : (Operand){.symbol = symbol};
        node = (Ends){ONE_CHILD, node.own.symbol == symbol ? (Operand){0} : node.own,
                      node.is_misplaced, list_with(filter, node.first, self),
                      list_with(filter, node.last, self)};
    }
    *ends = intern(filter->heap, &filter->ends, &node, sizeof node, NULL);
    return true;
}

bool operands_allow_first(const PriorityFilter *filter, RuleId rule, EdgeTag child) {
    RuleOperands operands = filter->tables->priorities.operands.items[rule];
    SymbolId wanted = operands.left;
    return !wanted || !(operands.roles & BECOMES_OPERAND) ||
           allows_edge(filter, rule,
                       find_operand(filter, ends_of(filter, child).first, wanted).right_edge,
                       priority_allows_on_right_edge);
}
