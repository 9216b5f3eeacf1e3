/* Two readings of one phrase, each in brackets down to the parts that they share:
 *
 *     [e: [e: e '+' e] '+' e] and as [e: e '+' [e: e '+' e]] */
#include "engine/yacc/split.h"

enum {
    LONGEST_READING = 400
};

/* A value that is being written. */
typedef struct Bracket {
    SplitValueId value;
    uint32_t next_operand;
} Bracket;

/* A value's operands are older than it, so one pass from the newest finds all beneath it. */
static bool *values_beneath(const Split *split, SplitValueId root) {
    bool *is_beneath =
        NEW_ARRAY(split->parser->heap, bool, (size_t)split->height + split->values.count);
    is_beneath[root] = true;
    for (SplitValueId id = root; id >= split->height; id--) {
        Range operands = split_value(split, id)->operands;
        for (uint32_t i = 0; is_beneath[id] && i < operands.count; i++) {
            is_beneath[split->operands.items[operands.first + i]] = true;
        }
    }
    return is_beneath;
}

/* Any reading of a merged value will do. */
static Bracket open_bracket(Split *split, SplitValueId id) {
    while (split_value(split, id)->is_merged) {
        id = split->operands.items[split_value(split, id)->operands.first];
    }
    text_format(&split->explanation, "[%s:", split->name_of(split_value(split, id)->symbol));
    return (Bracket){id, 0};
}

static void write_reading(Split *split, SplitValueId root, SplitValueId rival) {
    const glr_tables *tables = split->parser->tables;
    Text *text = &split->explanation;
    const bool *is_shared = values_beneath(split, rival);
    uint32_t longest = text->bytes.count + LONGEST_READING;
    Array(Bracket) open = {0};
    array_push(text->heap, &open, open_bracket(split, root));
    while (open.count > 0 && text->bytes.count < longest) {
        const SplitValue *value = split_value(split, array_last(&open).value);
        Range right = tables->rules.items[value->rule].right;
        uint32_t index = array_last(&open).next_operand++;
        if (index == right.count) {
            text_add(text, index == 0 ? " %empty]" : "]");
            open.count--;
            continue;
        }
        SplitValueId operand = split->operands.items[value->operands.first + index];
        text_add(text, " ");
        if (operand < split->height || is_shared[operand] ||
            split_value(split, operand)->rule == GLR_NO_RULE) {
            text_add(text, split->name_of(tables->right_sides.items[right.first + index]));
        } else {
            array_push(text->heap, &open, open_bracket(split, operand));
        }
    }
    text_add(text, open.count > 0 ? " ..." : "");
}

void split_explain(Split *split, SplitValueId first, SplitValueId second) {
    Text *text = &split->explanation;
    text_format(text, "this %s is ambiguous: it reads as ",
                split->name_of(split_value(split, first)->symbol));
    write_reading(split, first, second);
    text_add(text, " and as ");
    write_reading(split, second, first);
    text_add(text, "; no %dprec chooses, and no %merge joins them");
    text_string(text);
}
